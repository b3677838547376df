"""The generalised stress: the components at each solid point, then those at each joint point."""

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
        solid, joint = np.split(stress, [self.solid.components * len(self.solid)])
        return solid.reshape(-1, self.solid.components), joint.reshape(-1, self.joint.components)

    def spread(self, values: Array) -> Array:
        """Repeat a value at each point for each of the point's stresses."""
        each = [self.solid.components, self.joint.components]
        return np.repeat(values, np.repeat(each, [len(self.solid), len(self.joint)]))

    def violation(self, stress: Array) -> Array:
        solid, joint = self.split(stress)
        return np.concatenate([self.solid.violation(solid), self.joint.violation(joint)])

    def range_use(self, change: Array, sides: int | None) -> Array:
        solid, joint = self.split(change)
        return np.concatenate([self.solid.range_use(solid, sides), self.joint.range_use(joint)])
