"""Mohr-Coulomb and the joint in three dimensions.

Stresses are (rr, zz, hoop, rz, rθ, zθ), or (xx, yy, zz, xy, xz, yz). Tractions are (normal,
shear, shear). Tension is positive.
"""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.strength.conic import TRIANGLE, Conic, Kind, Rows, point_rows
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb

TENSOR = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])  # the component at each place of the matrix


@dataclass(frozen=True, eq=False)
class SpatialMohrCoulomb(MohrCoulomb):
    components = 6

    def conic(self) -> Conic:
        """a·I − σ and σ − b·I are semidefinite, with (1 + sin φ)·a − (1 − sin φ)·b = 2c·cos φ.

        a is the added variable, and the cut-off limits it.
        """
        n, sine = len(self), np.sin(self.friction)
        columns = np.c_[np.arange(6 * n).reshape(n, 6), 6 * n + np.arange(n)]
        row, column, factor = TRIANGLE
        stress, unit = np.eye(7)[TENSOR[row, column]] * factor[:, None], 1.0 * (row == column)
        added = np.outer(unit, np.eye(7)[6])
        lower = ((1 + sine) / (1 - sine))[:, None, None] * added - stress
        strength = 2 * self.cohesion * np.cos(self.friction) / (1 - sine)
        rows = np.concatenate([np.broadcast_to(stress - added, lower.shape), lower], axis=1)
        cut = np.flatnonzero(self.cut_off)
        return Conic(
            {
                Kind.UNEQUAL: Rows(
                    point_rows(np.ones((len(cut), 1)), columns[cut, 6], 7 * n),
                    self.tension[cut],
                    cut,
                ),
                Kind.SEMIDEFINITE: Rows(
                    point_rows(rows.reshape(-1, 7), np.repeat(columns, 12, axis=0), 7 * n),
                    np.outer(strength, np.r_[0 * unit, unit]).ravel(),
                    np.repeat(np.arange(n), 12),
                ),
            },
            added=n,
        )

    @staticmethod
    def extremes(stress: Array, sides: int | None = None) -> tuple[Array, Array]:
        values = np.linalg.eigvalsh(stress[:, TENSOR])
        return values[:, 0], values[:, 2]


@dataclass(frozen=True, eq=False)
class SpatialCoulomb(Coulomb):
    components = 3

    def conic(self) -> Conic:
        """The two shears lie within a circle."""
        points, adhesion, slope = self.slip_lines()
        columns, ones = 3 * points[:, None] + np.arange(3), np.ones((len(points), 2))
        cones = Rows(
            point_rows(np.c_[slope, ones].reshape(-1, 1), columns, 3 * len(self)),
            np.c_[adhesion, 0 * ones].ravel(),
            np.repeat(points, 3),
        )
        return Conic(
            {Kind.EQUAL: self.no_shear(), Kind.UNEQUAL: self.normal_limits(), Kind.CONE: cones}
        )
