"""The generalised stress: four values at each solid point, then two at each joint point."""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.strength.coulomb import Coulomb
from shakedown.strength.mohr_coulomb import MohrCoulomb


@dataclass(frozen=True, eq=False)
class Strength:
    solid: MohrCoulomb
    joint: Coulomb

    def split(self, stress: Array) -> tuple[Array, Array]:
        solid = 4 * len(self.solid)
        return stress[:solid].reshape(-1, 4), stress[solid:].reshape(-1, 2)

    def spread(self, values: Array) -> Array:
        """Repeat a value at each point for each of the point's stresses."""
        return np.repeat(values, np.repeat([4, 2], [len(self.solid), len(self.joint)]))

    def violation(self, stress: Array) -> Array:
        solid, joint = self.split(stress)
        return np.concatenate([self.solid.violation(solid), self.joint.violation(joint)])

    def range_use(self, change: Array, sides: int | None) -> Array:
        solid, joint = self.split(change)
        return np.concatenate([self.solid.range_use(solid, sides), self.joint.range_use(joint)])
