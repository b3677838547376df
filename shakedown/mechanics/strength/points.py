"""The generalised stress: the components at each solid point, then those at each joint point."""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb
from shakedown.mechanics.strength.reinforced import Reinforced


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

    def violation(self, stress: Array, added: Array | None = None) -> Array:
        """A solution's `added` variables hold the stress of any steel; without them it has none."""
        solid, joint = self.split(stress)
        if isinstance(self.solid, Reinforced) and added is not None:
            solid = self.solid.in_concrete(solid, added)
        return np.concatenate([self.solid.violation(solid), self.joint.violation(joint)])

    def range_use(self, change: Array, sides: int | None) -> Array:
        solid, joint = self.split(change)
        return np.concatenate([self.solid.range_use(solid, sides), self.joint.range_use(joint)])
