"""Slip, opening and bearing failure of a joint. Tractions are (normal, shear), tension positive."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.strength.conic import Conic, Kind, Rows, point_rows


@dataclass(frozen=True, eq=False)
class Coulomb:
    components: ClassVar[int] = 2

    adhesion: Array  # kPa, at each point
    slope: Array  # tan δ
    tension: Array  # kPa; inf without a cut-off
    bearing: Array  # the most pressure, kPa; inf without a limit

    def __len__(self) -> int:
        return len(self.adhesion)

    def take(self, points: Array) -> "Coulomb":
        return Coulomb(**{name: values[points] for name, values in vars(self).items()})

    def scaled(self, factor: Array | float) -> "Coulomb":
        """With that share of its shear strength."""
        return replace(self, adhesion=factor * self.adhesion, slope=factor * self.slope)

    @property
    def smooth(self) -> Array:
        """Planes with no room between them would stall a solver, so these points get equalities."""
        return np.asarray((self.adhesion == 0) & (self.slope == 0))

    @property
    def cut_off(self) -> Array:
        """The points at which the tensile strength comes before the apex."""
        cut = np.isfinite(self.tension)
        cut[cut] = ((self.tension[cut] * self.slope[cut]) < self.adhesion[cut]) | self.smooth[cut]
        return cut

    def conic(self) -> Conic:
        n, smooth = len(self), self.smooth
        point, one = np.tile(np.arange(n), 4), np.ones(n)
        opening = np.c_[one, 0 * one]
        planes = np.vstack([np.c_[self.slope, one], np.c_[self.slope, -one], opening, -opening])
        matrix = point_rows(planes, 2 * point[:, None] + [0, 1], 2 * n)
        limit = np.concatenate([self.adhesion, self.adhesion, self.tension, self.bearing])
        is_limited = np.isfinite(self.bearing)
        chosen = {
            Kind.EQUAL: np.flatnonzero(smooth),
            Kind.UNEQUAL: np.flatnonzero(np.r_[~smooth, ~smooth, self.cut_off, is_limited]),
        }
        return Conic({kind: Rows(matrix[i], limit[i], point[i]) for kind, i in chosen.items()})

    def violation(self, traction: Array) -> Array:
        """How far each traction lies outside, kPa; negative inside."""
        normal = traction[:, 0]
        slip = np.linalg.norm(traction[:, 1:], axis=1) + normal * self.slope - self.adhesion
        return np.asarray(np.max([slip, normal - self.tension, -normal - self.bearing], axis=0))

    def range_use(self, change: Array) -> Array:
        """The share of the width between the slip planes that a change of traction fills."""
        use = np.linalg.norm(change[:, 1:], axis=1) / np.maximum(2 * self.adhesion, 1e-30)
        return np.where(self.slope > 0, 0, use)
