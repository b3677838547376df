"""The two ways in which an analysis can end without a result."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The input cannot be analysed; the message names the cause. Exit status 2."""


class SolveError(RuntimeError):
    """No solution passed the checks; the message gives the reason. Exit status 3."""


def suggest(word: str, known: Iterable[str]) -> str:
    """Name the nearest known word, or else all of them."""
    names = list(known)
    nearest = get_close_matches(word.lower(), names, n=1)
    return f"did you mean '{nearest[0]}'?" if nearest else f"known are: {', '.join(names)}"


def missing_extra(feature: str, extra: str) -> InputError:
    # The name on PyPI is another project's, so the line installs from the source.
    return InputError(
        f"{feature} needs the '{extra}' extra. In shakedown's source folder, run:\n"
        f'  pip install ".[{extra}]"'
    )


def exit_status(error: Exception) -> int:
    return 2 if isinstance(error, InputError) else 3
