"""One location of a ground investigation, from whichever kind of file."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from shakedown.arrays import Array
from shakedown.inputs.units import unit_factor

_SAME_DEPTH = 1e-3  # m
_UNITS = {name.lower(): name for name in ("m", "cm", "ft", "kPa", "MPa", "tsf", "psf", "kN/m3")}


class Stratum(NamedTuple):
    top: float
    base: float
    description: str


@dataclass(frozen=True)
class Reading:
    kind: str  # weight, undrained, drained, water, spt, or refusal (of the SPT)
    depth: float | None
    values: tuple[float, ...]  # empty if it is not used
    words: str


@dataclass(frozen=True, eq=False)
class Cone:
    """A cone test, from the top down, in m and kPa."""

    depth: Array
    resistance: Array  # qt
    friction: Array  # fs


@dataclass(eq=False)
class Hole:
    name: str
    strata: list[Stratum] = field(default_factory=list)
    tests: list[Reading] = field(default_factory=list)
    water: list[Reading] = field(default_factory=list)
    cone: Cone | None = None
    notes: list[str] = field(default_factory=list)  # on how it was read
    problem: str = ""  # why it gives no case


def size_of(given: str, unit: str) -> float:
    """As `unit_factor`. Logs write their few units in any letter case."""
    return unit_factor(_UNITS.get(given.lower(), given), unit)


def level_ground(strata: list[Stratum], notes: list[str]) -> list[Stratum]:
    """From the surface down. Raises ValueError where they leave a gap or overlap."""
    kept = []
    for one in sorted(set(strata)):
        if one.base - one.top <= -_SAME_DEPTH:
            raise ValueError(f"the stratum at {one.top:g} m has its base at {one.base:g} m")
        if one.base - one.top < _SAME_DEPTH:
            notes.append(f"'{one.description}' at {one.top:g} m has no thickness, and is left out.")
        else:
            kept.append(one)
    if not kept:
        raise ValueError("it has no strata")
    for upper, lower in pairwise([Stratum(0, 0, ""), *kept]):
        if abs(upper.base - lower.top) > _SAME_DEPTH:
            fault = "has no stratum" if upper.base < lower.top else "has strata that overlap"
            low, high = sorted((upper.base, lower.top))
            raise ValueError(f"it {fault} from {low:g} to {high:g} m")
    return kept
