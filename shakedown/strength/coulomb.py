"""Slip and opening of a joint. Tractions are (normal, shear), tension positive."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.strength.conic import Conic, point_rows


@dataclass(frozen=True, eq=False)
class Coulomb:
    adhesion: Array  # kPa, at each point
    slope: Array  # tan δ
    tension: Array  # kPa; inf without a cut-off

    def __len__(self) -> int:
        return len(self.adhesion)

    def take(self, points: Array) -> "Coulomb":
        return Coulomb(self.adhesion[points], self.slope[points], self.tension[points])

    def scaled(self, factor: Array | float) -> "Coulomb":
        """With that share of its shear strength."""
        return Coulomb(factor * self.adhesion, factor * self.slope, self.tension)

    def conic(self) -> Conic:
        n = len(self)
        columns, one = np.arange(2 * n).reshape(n, 2), np.ones(n)
        # Two opposed planes with no room between them would stall an interior-point method.
        smooth = (self.adhesion == 0) & (self.slope == 0)
        cut = np.isfinite(self.tension)
        cut[cut] = ((self.tension[cut] * self.slope[cut]) < self.adhesion[cut]) | smooth[cut]
        keep = np.concatenate([one > 0, ~smooth, cut])
        rows = np.vstack([np.c_[self.slope, one], np.c_[self.slope, -one], np.c_[one, 0 * one]])
        return Conic(
            point_rows(rows[keep], np.vstack([columns] * 3)[keep], 2 * n),
            np.concatenate([self.adhesion, self.adhesion, self.tension])[keep],
            np.tile(np.arange(n), 3)[keep],
            np.concatenate([smooth, np.zeros(2 * n, bool)])[keep],
            sparse.csr_array((0, 2 * n)),
            0,
        )

    def violation(self, traction: Array) -> Array:
        """How far each traction (n, 2) lies outside, kPa; negative inside."""
        normal, shear = traction.T
        slip = np.abs(shear) + normal * self.slope - self.adhesion
        return np.asarray(np.maximum(slip, normal - self.tension))

    def range_use(self, change: Array) -> Array:
        """The share of the width between the slip planes that a change of traction fills."""
        use = np.abs(change[:, 1]) / np.maximum(2 * self.adhesion, 1e-30)
        return np.where(self.slope > 0, 0, use)
