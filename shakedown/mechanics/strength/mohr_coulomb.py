"""Mohr-Coulomb in three principal stresses, with a tension cut-off.

Stresses are (rr, zz, hoop, rz), tension positive.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.strength.conic import Conic, Kind, Rows, point_rows, polygon


@dataclass(frozen=True, eq=False)
class MohrCoulomb:
    components: ClassVar[int] = 4

    cohesion: Array  # kPa, at each point
    friction: Array  # radians
    tension: Array  # kPa; inf without a cut-off

    def __len__(self) -> int:
        return len(self.cohesion)

    def take(self, points: Array) -> Self:
        return type(self)(**{name: values[points] for name, values in vars(self).items()})

    @property
    def cut_off(self) -> Array:
        """The points at which the tensile strength comes before the apex."""
        sine, cut = np.sin(self.friction), np.isfinite(self.tension)
        strength = self.cohesion * np.cos(self.friction)
        cut[cut] = (self.tension[cut] * sine[cut] < strength[cut]) | (sine[cut] == 0)
        return cut

    def conic(self) -> Conic:
        """One cone, R ≥ the in-plane Mohr circle's radius, and linear rows in R."""
        n = len(self)
        columns = np.c_[np.arange(4 * n).reshape(n, 4), 4 * n + np.arange(n)]
        major, minor = np.array([0.5, 0.5, 0, 0, 1]), np.array([0.5, 0.5, 0, 0, -1])
        hoop = np.array([0, 0, 1.0, 0, 0])
        sine = np.sin(self.friction)[:, None]
        pairs = ((major, minor), (major, hoop), (hoop, minor))
        rows = [((1 + sine) * high - (1 - sine) * low) / 2 for high, low in pairs]
        strength = self.cohesion * np.cos(self.friction)
        cut = self.cut_off
        rows += [np.tile(row, (int(cut.sum()), 1)) for row in (major, hoop)]
        limit = np.concatenate([strength] * 3 + [self.tension[cut]] * 2)
        circle = np.array([[0, 0, 0, 0, 1], [0.5, -0.5, 0, 0, 0], [0, 0, 0, 1, 0]])
        planes = Rows(
            point_rows(np.vstack(rows), np.vstack([columns] * 3 + [columns[cut]] * 2), 5 * n),
            limit,
            np.concatenate([np.arange(n)] * 3 + [np.flatnonzero(cut)] * 2),
        )
        cones = Rows(
            point_rows(-np.tile(circle, (n, 1)), np.repeat(columns, 3, axis=0), 5 * n),
            np.zeros(3 * n),
            np.repeat(np.arange(n), 3),
        )
        return Conic({Kind.UNEQUAL: planes, Kind.CONE: cones}, added=n)

    def violation(self, stress: Array) -> Array:
        """How far each stress lies outside, kPa; negative inside."""
        low, high = self.extremes(stress)
        shear = (high - low) / 2 + (high + low) / 2 * np.sin(self.friction)
        return np.asarray(
            np.maximum(shear - self.cohesion * np.cos(self.friction), high - self.tension)
        )

    def range_use(self, change: Array, sides: int | None) -> Array:
        """The share of the yield surface's width that a change of stress fills.

        A frictional surface widens without end under pressure, so there it is 0.
        """
        low, high = self.extremes(change, sides)
        return np.where(self.friction > 0, 0, (high - low) / np.maximum(4 * self.cohesion, 1e-30))

    @staticmethod
    def extremes(stress: Array, sides: int | None = None) -> tuple[Array, Array]:
        """The least and the largest principal stress."""
        centre = (stress[:, 0] + stress[:, 1]) / 2
        deviator = np.c_[(stress[:, 0] - stress[:, 1]) / 2, stress[:, 3]]
        radius = (deviator @ polygon(sides).T).max(axis=1) if sides else np.hypot(*deviator.T)
        return np.minimum(centre - radius, stress[:, 2]), np.maximum(centre + radius, stress[:, 2])


def davis(cohesion: float, friction: float, dilation: float) -> tuple[float, float]:
    """Davis's reduced cohesion and friction angle for non-associated flow; radians."""
    share = np.cos(dilation) * np.cos(friction) / (1 - np.sin(dilation) * np.sin(friction))
    return float(share * cohesion), float(np.arctan(share * np.tan(friction)))


def at_rest(cohesion: float, friction: float, dilation: float, k0: float) -> tuple[float, float]:
    """Soil with friction ψ on its actual stress, and the rest of its strength fixed at rest.

    With p₀ = σ′v·(1 + k0)/2, its cohesion c̃ has c̃·cos ψ = c·cos φ + p₀·(sin φ − sin ψ).
    Returns c̃ at the surface, and its growth with σ′v. Angles are in radians.
    """
    growth = (1 + k0) / 2 * (np.sin(friction) - np.sin(dilation))
    return float(cohesion * np.cos(friction) / np.cos(dilation)), float(growth / np.cos(dilation))
