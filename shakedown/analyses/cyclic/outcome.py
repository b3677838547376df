"""What a run of cycles comes to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from shakedown.arrays import Array

DRIFTING = 0.1  # a head drifts if the last half of the cycles adds this share of its movement
# How the movement after the last cycle was found.
EVERY_CYCLE, DIED_AWAY, EXTRAPOLATED = "every cycle", "died away", "extrapolated"


@dataclass(frozen=True, eq=False)
class Outcome:
    """Movements are downward, and under shear also sideways (both in m) and the rotation (rad).

    What stays of those two once the load is off may follow, as two more.
    """

    highest: Array  # of each movement, at any time; infinite if a load is not carried
    lowest: Array
    limits: Array  # by which they are measured; 1 m under vertical load
    drifting: float = 0.0  # the share of `movement` that the last half of the cycles add
    failed_in_cycle: int | None = None
    ending: str = EVERY_CYCLE
    stepped: int = 0  # the cycles that were solved one by one
    wall_left: float = 1.0  # the share of its strength, at the end

    @classmethod
    def endless(cls, limits: Array, failed_in_cycle: int | None = None) -> "Outcome":
        """Of a head that runs away, or of a load that is not carried."""
        far = np.full(len(limits), np.inf)
        return cls(far, -far, limits, failed_in_cycle=failed_in_cycle)

    def with_lasting(self, sizes: Array, limits: Array) -> "Outcome":
        highest, lowest = np.r_[self.highest, sizes], np.r_[self.lowest, np.zeros(len(sizes))]
        return replace(self, highest=highest, lowest=lowest, limits=np.r_[self.limits, limits])

    @property
    def sizes(self) -> Array:
        """Each movement's largest distance from the start."""
        return np.asarray(np.maximum(self.highest, -self.lowest))

    @property
    def shares(self) -> Array:
        return np.asarray(self.sizes / self.limits)

    @property
    def movement(self) -> float:
        return float(self.shares.max())

    @property
    def drifts(self) -> bool:
        return self.drifting > DRIFTING


def worst(outcomes: Iterable[Outcome]) -> Outcome:
    """The one that moves most, with the extremes of all. None is run after an endless one."""
    seen = []
    for outcome in outcomes:
        if np.isinf(outcome.movement):
            return outcome
        seen.append(outcome)
    return replace(
        max(seen, key=lambda outcome: outcome.movement),
        highest=np.max([outcome.highest for outcome in seen], axis=0),
        lowest=np.min([outcome.lowest for outcome in seen], axis=0),
        wall_left=min(outcome.wall_left for outcome in seen),
    )
