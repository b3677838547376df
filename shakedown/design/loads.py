"""A leg's vertical loads, as a range about its permanent load."""

from dataclasses import dataclass
from typing import Self

from shakedown.analyses.prepare.materials import with_usual_dilation
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg, Reactions
from shakedown.results.check import Rules

Direction = tuple[float, float]  # (push, pull), scaled so that the larger is 1


@dataclass(frozen=True)
class LoadRange:
    """Total forces on the head before any factor, in kN with push positive."""

    highest: float
    highest_case: str
    lowest: float
    lowest_case: str
    permanent: float

    @classmethod
    def of(cls, leg: Leg, permanent: float) -> Self:
        highest_case, highest = max(leg.forces, key=_force)
        lowest_case, lowest = min(leg.forces, key=_force)
        return cls(highest, highest_case, lowest, lowest_case, permanent)

    @property
    def push(self) -> float:
        """How far the load rises above the permanent load."""
        return max(0.0, self.highest - self.permanent)

    @property
    def pull(self) -> float:
        """How far it falls below the permanent load."""
        return max(0.0, self.permanent - self.lowest)

    @property
    def direction(self) -> Direction | None:
        """None for a load that never changes."""
        larger = max(self.push, self.pull)
        if larger == 0:
            return None
        return self.push / larger, self.pull / larger


def _force(load_case: tuple[str, float]) -> float:
    return load_case[1]


def case_for(case: Case, leg: Leg, rules: Rules) -> Case:
    """The case as every part of this leg's check solves it."""
    return rules.case_for(with_usual_dilation(case), leg)


def leg_cases(
    case: Case, reactions: Reactions, rules: Rules
) -> list[tuple[Case, Direction | None]]:
    """For each leg its case, and the direction in which the domain has to be accurate."""
    cases = []
    for leg in reactions.legs:
        leg_case = case_for(case, leg, rules)
        cases.append((leg_case, LoadRange.of(leg, leg_case.loads.permanent).direction))
    return cases


def leg_names(legs: list[Leg]) -> list[str]:
    """With their towers, if the table holds several."""
    if len({leg.tower.casefold() for leg in legs}) > 1:
        return [f"{leg.tower} {leg.name}" for leg in legs]
    return [leg.name for leg in legs]
