"""Users' text, made harmless."""

import re


def printable(text: str) -> str:
    """Users' text without the control characters that steer a terminal or break XML."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)
