"""Return mappings: the admissible stress nearest to a trial stress, and its tangent.

In ordered principal stresses the admissible set has a few faces, edges and corners. The trial
stress is projected onto each, and the nearest projection that is admissible is the answer.
"""

import numpy as np

from shakedown.arrays import Array
from shakedown.strength.coulomb import Coulomb
from shakedown.strength.mohr_coulomb import MohrCoulomb


class _Polyhedron:
    """planes·s ≤ limits at each point, in the metric of the elastic `moduli`."""

    def __init__(self, planes: Array, limits: Array, moduli: Array, parts: list[list[int]]) -> None:
        self.planes, self.limits, self.moduli = planes, limits, moduli
        self.compliance = np.linalg.inv(moduli)
        maps, shifts = [], []
        for part in parts:
            flow = moduli @ planes[:, part].mT
            pull = flow @ np.linalg.pinv(planes[:, part] @ flow, rcond=1e-12, hermitian=True)
            maps.append(np.eye(planes.shape[2]) - pull @ planes[:, part])
            shifts.append(np.einsum("nij,nj->ni", pull, limits[:, part]))
        self.maps, self.shifts = np.stack(maps, axis=1), np.stack(shifts, axis=1)

    def outside(self, trial: Array) -> Array:
        excess = np.einsum("nkd,nd->nk", self.planes, trial) - self.limits
        return np.flatnonzero((excess > 0).any(axis=1))

    def project(self, points: Array, trial: Array) -> tuple[Array, Array]:
        options = np.einsum("nfij,nj->nfi", self.maps[points], trial) + self.shifts[points]
        excess = (options @ self.planes[points].mT - self.limits[points, None]).max(axis=2)
        change = options - trial[:, None]
        distance = ((change @ self.compliance[points]) * change).sum(axis=2)
        slack = 1e-11 * np.abs(trial).max(axis=1) + 1e-11 * self.limits[points, 0]
        admissible = excess <= np.maximum(slack, excess.min(axis=1))[:, None]
        best = np.where(admissible, distance, np.inf).argmin(axis=1)
        return options[np.arange(len(points)), best], self.maps[points, best] @ self.moduli[points]


def _apex(cohesion: Array, slope: Array, tension: Array, far: float) -> Array:
    """The largest tension; `far` stands in where there is no limit."""
    own = np.where(slope > 0, cohesion / np.where(slope > 0, slope, 1), np.inf)
    return np.minimum(np.minimum(tension, own), far)


class SolidReturn:
    def __init__(self, strength: MohrCoulomb, moduli: Array, far: float) -> None:
        self.moduli = moduli
        sine = np.sin(strength.friction)
        planes = np.zeros((len(sine), 8, 3))
        planes[:, [0, 1, 2], [0, 1, 0]] = (1 + sine)[:, None]
        planes[:, [0, 1, 2], [2, 2, 1]] = (sine - 1)[:, None]
        planes[:, 3:6] = np.eye(3)
        planes[:, 6:] = [[-1, 1, 0], [0, -1, 1]]  # the principal stresses keep their order
        limits = np.zeros((len(sine), 8))
        limits[:, :3] = (2 * strength.cohesion * np.cos(strength.friction))[:, None]
        limits[:, 3:6] = _apex(strength.cohesion, np.tan(strength.friction), strength.tension, far)[
            :, None
        ]
        parts = [[0], [0, 6], [0, 7], [3], [3, 6], [0, 3], [0, 3, 6], [0, 3, 7], [3, 6, 7]]
        self._set = _Polyhedron(planes, limits, moduli[:, :3, :3], parts)

    def __call__(self, trial: Array) -> tuple[Array, Array, Array]:
        """The stress (n, 4), the points that yield, and their tangents."""
        centre, half = (trial[:, 0] + trial[:, 1]) / 2, (trial[:, 0] - trial[:, 1]) / 2
        radius = np.hypot(half, trial[:, 3])
        principal = np.c_[centre + radius, centre - radius, trial[:, 2]]
        order = np.argsort(-principal, axis=1, kind="stable")
        ordered = np.take_along_axis(principal, order, axis=1)
        points = self._set.outside(ordered)
        found, stiffness = self._set.project(points, ordered[points])

        back = np.eye(3)[order[points]]
        values = np.einsum("nij,ni->nj", back, found)
        local = np.zeros((len(points), 4, 4))
        local[:, :3, :3] = back.mT @ stiffness @ back
        kept = (values[:, 0] - values[:, 1]) / np.maximum(2 * radius[points], 1e-300)
        local[:, 3, 3] = self.moduli[points, 3, 3] * np.clip(kept, 0, 1)
        angle = np.arctan2(trial[points, 3], half[points])
        cos, sin, zero = np.cos(angle), np.sin(angle), np.zeros(len(points))
        turn = np.array(
            [
                [(1 + cos) / 2, (1 - cos) / 2, zero, sin / 2],
                [(1 - cos) / 2, (1 + cos) / 2, zero, -sin / 2],
                [zero, zero, zero + 1, zero],
                [-sin, sin, zero, cos],
            ]
        ).transpose(2, 0, 1)
        stress = trial.copy()
        stress[points] = np.einsum("nij,ni->nj", turn[:, :3], values)
        return stress, points, turn.mT @ local @ turn


class JointReturn:
    def __init__(self, strength: Coulomb, moduli: Array, far: float) -> None:
        planes = np.tile([[0, 1.0], [1, 0], [0, -1]], (len(strength), 1, 1))
        planes[:, 0, 0] = strength.slope
        tension = _apex(strength.adhesion, strength.slope, strength.tension, far)
        limits = np.c_[strength.adhesion, tension, np.zeros(len(strength))]
        self._set = _Polyhedron(planes, limits, moduli, [[0], [1], [0, 1]])

    def __call__(self, trial: Array) -> tuple[Array, Array, Array]:
        """The traction (n, 2), the points that slip or open, and their tangents."""
        flip = np.c_[np.ones(len(trial)), np.where(trial[:, 1] < 0, -1, 1)]
        points = self._set.outside(trial * flip)
        found, stiffness = self._set.project(points, (trial * flip)[points])
        traction = trial.copy()
        traction[points] = found * flip[points]
        return traction, points, stiffness * flip[points, :, None] * flip[points, None, :]
