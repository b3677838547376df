r"""Slip, opening and bearing failure of a joint. Tractions are (normal, shear), tension positive.

   |‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\        slip      |τ| ≤ adhesion − slope·σ
   |                   \       contact   |τ| ≤ contact·(tension − σ)
   +--------------------+- σ   opening   σ ≤ tension
−bearing             tension   bearing   −σ ≤ bearing
"""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.mechanics.strength.conic import Conic, Kind, Rows, point_rows


@dataclass(frozen=True, eq=False)
class Coulomb:
    components: ClassVar[int] = 2

    adhesion: Array  # kPa, at each point
    slope: Array  # tan δ
    tension: Array  # kPa; inf without a cut-off
    bearing: Array  # the most pressure, kPa; inf without a limit
    contact: Array  # the most shear for each kPa of pressure; 0 if a gap keeps its adhesion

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

    @property
    def needs_contact(self) -> Array:
        """The points that would otherwise have some shear strength left as they open."""
        return np.asarray((self.contact > 0) & self.cut_off & ~self.smooth)

    def slip_lines(self) -> tuple[Array, Array, Array]:
        """Each condition |τ| ≤ adhesion − slope·σ, as its point, its adhesion and its slope."""
        rough, touching = np.flatnonzero(~self.smooth), np.flatnonzero(self.needs_contact)
        contact = self.contact[touching]
        return (
            np.r_[rough, touching],
            np.r_[self.adhesion[rough], contact * self.tension[touching]],
            np.r_[self.slope[rough], contact],
        )

    def normal_limits(self) -> Rows:
        """Opening and bearing. A joint that needs contact opens at the tip of that line."""
        opens = np.flatnonzero(self.cut_off & ~self.needs_contact)
        bears = np.flatnonzero(np.isfinite(self.bearing))
        points, signs = np.r_[opens, bears], np.r_[np.ones(len(opens)), -np.ones(len(bears))]
        matrix = point_rows(signs[:, None], self.components * points, self.components * len(self))
        return Rows(matrix, np.r_[self.tension[opens], self.bearing[bears]], points)

    def no_shear(self) -> Rows:
        """At the smooth points."""
        shears = self.components * np.flatnonzero(self.smooth)[:, None]
        shears = (shears + np.arange(1, self.components)).ravel()
        matrix = point_rows(np.ones((len(shears), 1)), shears, self.components * len(self))
        return Rows(matrix, np.zeros(len(shears)), shears // self.components)

    def conic(self) -> Conic:
        points, adhesion, slope = (np.tile(values, 2) for values in self.slip_lines())
        either_way = np.repeat([1.0, -1.0], len(points) // 2)
        slip = point_rows(np.c_[slope, either_way], 2 * points[:, None] + [0, 1], 2 * len(self))
        normal = self.normal_limits()
        planes = Rows(
            sparse.vstack([slip, normal.matrix], format="csr"),
            np.r_[adhesion, normal.limit],
            np.r_[points, normal.point],
        )
        return Conic({Kind.EQUAL: self.no_shear(), Kind.UNEQUAL: planes})

    def shear_strength(self, normal: Array) -> Array:
        """kPa, under each normal traction."""
        strength, touching = self.adhesion - self.slope * normal, self.needs_contact
        by_contact = self.contact[touching] * (self.tension - normal)[touching]
        strength[touching] = np.minimum(strength[touching], by_contact)
        return np.asarray(strength)

    def violation(self, traction: Array) -> Array:
        """How far each traction lies outside, kPa; negative inside."""
        normal = traction[:, 0]
        slip = np.linalg.norm(traction[:, 1:], axis=1) - self.shear_strength(normal)
        return np.asarray(np.max([slip, normal - self.tension, -normal - self.bearing], axis=0))

    def range_use(self, change: Array) -> Array:
        """The share of the width between the slip planes that a change of traction fills."""
        use = np.linalg.norm(change[:, 1:], axis=1) / np.maximum(2 * self.adhesion, 1e-30)
        return np.where(self.slope > 0, 0, use)
