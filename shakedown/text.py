"""Users' text, made harmless and fitted into sentences."""

import re

TYPED_LEG, POLE_LEG = "leg", "foundation"  # the names of typed loads, and of a table with no legs
UNNAMED_LEGS = (TYPED_LEG, POLE_LEG)


def printable(text: str) -> str:
    """Users' text without the control characters that steer a terminal or break XML."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def leg_called(name: str) -> str:
    """A leg as a sentence names it: "leg A", but never "leg Leg 1" or "leg leg"."""
    if name in UNNAMED_LEGS:
        return "the foundation"
    if name.lower().split()[:1] == ["leg"]:
        return name
    return f"leg {name}"


def capitalised(words: str) -> str:
    """Unlike str.capitalize, this leaves the other letters as they are."""
    return words[:1].upper() + words[1:]
