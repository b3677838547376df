"""The strength of a foundation with bars: a pad or bell below `top`, and a shaft above it."""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.strength.effective import FRICTION, Effective, cohesion_of
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb
from shakedown.mechanics.strength.reinforced import Reinforced
from shakedown.mechanics.strength.steel import Steel, steel_at


@dataclass(frozen=True)
class Cage:
    top: float
    pad: Effective
    shaft: Effective
    steel: tuple[Steel, ...]

    def strength(self, ground: MohrCoulomb, concrete: Array, middles: Array) -> Reinforced:
        """`ground`, changed at the `concrete` points. `middles` are those of their elements."""
        compression, tension, tie = np.where(middles[:, 1:] < self.top, self.pad, self.shaft).T
        steel = steel_at(self.steel, middles) + np.outer(tie, [0, 1, 0])
        return Reinforced(
            np.where(concrete, cohesion_of(1) * compression, ground.cohesion),
            np.where(concrete, FRICTION, ground.friction),
            np.where(concrete, tension, ground.tension),
            steel * concrete[:, None],
        )
