"""Concrete with smeared steel. Stress is the concrete's, plus a tension along each of three axes.

The axes are those of the first three stresses: (r, z, hoop), or (x, y, z).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.mechanics.strength.conic import Conic, Kind, Rows
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb
from shakedown.mechanics.strength.spatial import SpatialMohrCoulomb


@dataclass(frozen=True, eq=False)
class Reinforced(MohrCoulomb):
    """`violation` is the concrete's alone, so it takes the stress of `in_concrete`."""

    steel: Array  # (points, 3): the most tension that the steel adds

    def conic(self) -> Conic:
        """The steel's stresses are the last of the added variables."""
        plain, (point, axis) = super().conic(), np.nonzero(self.steel)
        count, width = len(point), self.components * len(self) + plain.added
        own = sparse.eye_array(count, width + count, k=width, format="csr")
        place = (np.ones(count), (self.components * point + axis, np.arange(count)))
        concrete = sparse.hstack(
            [sparse.eye_array(width), -sparse.csr_array(place, (width, count))]
        )
        rows = {k: r._replace(matrix=(r.matrix @ concrete).tocsr()) for k, r in plain.rows.items()}
        planes = rows[Kind.UNEQUAL]
        rows[Kind.UNEQUAL] = Rows(
            sparse.vstack([planes.matrix, own, -own], format="csr"),
            np.r_[planes.limit, self.steel[point, axis], np.zeros(count)],
            np.r_[planes.point, point, point],
        )
        return Conic(rows, plain.added + count, np.r_[np.arange(plain.added), point])

    def in_steel(self, added: Array) -> Array:
        """(points, 3), from a solution's added variables. What passes the steel's range is cut."""
        stress = np.zeros(self.steel.shape)
        stress[self.steel > 0] = added[len(self) :]
        return stress.clip(0, self.steel)

    def in_concrete(self, stress: Array, added: Array) -> Array:
        return stress - np.pad(self.in_steel(added), [(0, 0), (0, self.components - 3)])


@dataclass(frozen=True, eq=False)
class SpatialReinforced(Reinforced, SpatialMohrCoulomb):
    components = 6
