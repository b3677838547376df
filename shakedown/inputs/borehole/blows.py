"""The standard penetration test (SPT), as logs write it."""

import re
from statistics import fmean, pstdev

from shakedown.inputs.borehole.hole import Reading
from shakedown.inputs.case.estimates import MOST_BLOWS

_STANDARD_ENERGY = 60  # percent
_POSSIBLE_ENERGY = (30, 100)
_FULL_DRIVE = 300  # mm
_COUNT = re.compile(r"(?i)(?:N\s*=?\s*)?(\d+(?:[.,]\d+)?)\s*(?:\(.*)?")
_STOPPED_SHORT = re.compile(r"(?i)\bfor\b|refus|bounc|^r$|^ref\b|^(n\s*=?\s*)?(>|\d+\s*[/+])|^\(")
_SINKS = re.compile(r"(?i)\b(wo?h|wo?r|self.?weight)\b")


def blow_count(
    depth: float | None,
    count: str,
    reported: str = "",
    energy: str = "",
    driven: float | None = None,
) -> Reading:
    """`count` is N, and `reported` the whole result. `driven` is the penetration in mm."""
    words = f"SPT: {reported or f'N={count}'}"
    is_short = driven is not None and 0 < driven < _FULL_DRIVE
    if is_short or any(_STOPPED_SHORT.search(text) for text in (count, reported)):
        return Reading("refusal", depth, (), f"{words}, a refusal")
    if _SINKS.search(count or reported):
        return Reading("spt", depth, (0.0,), words)
    if not (found := _COUNT.fullmatch(count or reported)):
        return Reading("spt", depth, (), f"{words}; it is no blow count")
    ratio = _energy(energy)
    if ratio:
        words += f", at an energy ratio of {ratio:g} %"
    elif energy:
        words += f"; its energy ratio of '{energy}' is not possible, and is taken as 60 %"
    blows = float(found[1].replace(",", ".")) * (ratio or _STANDARD_ENERGY) / _STANDARD_ENERGY
    return Reading("spt", depth, (min(blows, MOST_BLOWS),), words)


def _energy(text: str) -> float | None:
    try:
        ratio = float(text.rstrip("% ").replace(",", "."))
    except ValueError:
        return None
    if ratio <= 1:  # a spreadsheet keeps 72 % as 0.72
        ratio *= 100
    return ratio if _POSSIBLE_ENERGY[0] <= ratio <= _POSSIBLE_ENERGY[1] else None


def cautious(values: list[float]) -> float:
    """Half a standard deviation below the mean, after Schneider."""
    return max(fmean(values) - pstdev(values) / 2, min(values))
