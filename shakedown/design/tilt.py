"""The tower as a whole: how far its legs move against each other, as a tilt.

In a load case a leg stands where its permanent load left it, plus its largest settlement or heave
in the design's cycles. A load below its largest moves it in proportion, which is on the safe side.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import permutations

from shakedown.design.loads import LoadRange
from shakedown.inputs.case.design import Design
from shakedown.inputs.tables.reactions import Leg
from shakedown.results.check import NO_CAPACITY
from shakedown.results.records import Tilted

Span = tuple[float, float]  # the least and the largest settlement, mm
_EXTREMES = ""  # in place of a load case's name


@dataclass(frozen=True)
class Standing:
    """A leg, with how far its head moves."""

    leg: Leg
    name: str
    loads: LoadRange
    permanent_mm: float
    down_mm: float
    up_mm: float

    def settlement(self, force: float) -> float:
        swing = force - self.loads.permanent
        if swing > 0:
            return self.permanent_mm + self.down_mm * swing / self.loads.push
        if swing < 0:
            return self.permanent_mm + self.up_mm * swing / self.loads.pull
        return self.permanent_mm

    @property
    def extremes(self) -> Span:
        return self.permanent_mm - self.up_mm, self.permanent_mm + self.down_mm

    def by_load_case(self) -> dict[str, Span]:
        settlements = defaultdict(list)
        for name, force in self.leg.forces:
            settlements[name].append(self.settlement(force))
        return {name: (min(own), max(own)) for name, own in settlements.items()}


def tilts(legs: list[Standing], design: Design) -> dict[str, Tilted]:
    """By the legs' names. Each is set against the others of its own tower."""
    towers = defaultdict(list)
    for leg in legs:
        towers[leg.leg.tower.casefold()].append(leg)
    tilted = {}
    for tower in towers.values():
        for name, (difference_mm, load_case, other) in _differences(tower).items():
            tilt = difference_mm / 1000 / (design.leg_spacing or 1)
            utilisation = min(tilt / design.tilt_limit, NO_CAPACITY)
            tilted[name] = Tilted(
                utilisation=utilisation, tilt=tilt, load_case=load_case, other_leg=other
            )
    return tilted


def _differences(tower: list[Standing]) -> dict[str, tuple[float, str, str]]:
    """For each leg the largest difference in mm, with its load case and the other leg."""
    if len(tower) == 1:  # its neighbour is taken to be like it, and loaded the other way
        (leg,) = tower
        return {leg.name: (leg.down_mm + leg.up_mm, _EXTREMES, leg.name)}
    are_extremes = _holds_extremes(tower)
    spans = {
        leg.name: {_EXTREMES: leg.extremes} if are_extremes else leg.by_load_case() for leg in tower
    }
    found = defaultdict(list)
    for leg, other in permutations(tower, 2):
        for load_case, (low, high) in spans[leg.name].items():
            # A leg that the table leaves out of a load case may stand anywhere.
            other_low, other_high = spans[other.name].get(load_case, other.extremes)
            difference = max(high - other_low, other_high - low)
            found[leg.name].append((difference, load_case, other.name))
            found[other.name].append((difference, load_case, leg.name))
    return {name: max(own) for name, own in found.items()}


def _holds_extremes(tower: list[Standing]) -> bool:
    """No real load case pulls on all the legs at once, but a row of largest uplifts does."""
    pulling = [{name for name, force in leg.leg.forces if force < 0} for leg in tower]
    return bool(set.intersection(*pulling))
