"""The return mappings in three dimensions, for shear and moment.

Both keep the directions of the trial stress and change only its sizes, as `returns.py` finds them.
"""

from itertools import combinations

import numpy as np

from shakedown.arrays import TINY, Array
from shakedown.mechanics.stepping.returns import JointReturn, Returned, SolidReturn
from shakedown.mechanics.strength.spatial import TENSOR

_ROW, _COLUMN = [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]  # of each stress in the matrix


class SpatialSolidReturn(SolidReturn):
    def __call__(self, trial: Array) -> Returned:
        """`trial` is (n, 6)."""
        low, high = _extremes(trial)
        points = np.flatnonzero((self._excess(high, low) > 0) | (high > self._tension))
        rising, axes = np.linalg.eigh(trial[points][:, TENSOR])
        ordered, axes = rising[:, ::-1], axes[:, :, ::-1].mT
        high[points], low[points] = ordered[:, 0], ordered[:, 2]
        excess = self._excess(high, low)[points]
        yields = (excess > 0) | (ordered[:, 0] > self._tension[points])  # by the exact values
        points, ordered, axes = points[yields], ordered[yields], axes[yields]
        found, stiffness = self._project(points, ordered, excess[yields])

        along_axes = axes[:, :, _ROW] * axes[:, :, _COLUMN]  # a unit principal stress, as six
        stress = trial.copy()
        stress[points] = np.einsum("ni,nij->nj", found, along_axes)

        def tangents() -> Array:
            tangent = along_axes.mT @ stiffness() @ along_axes
            for i, j in combinations(range(3), 2):
                # Shear between two axes turns them, and is resisted as far as they still differ.
                spin = axes[:, i, _ROW] * axes[:, j, _COLUMN]
                spin += axes[:, j, _ROW] * axes[:, i, _COLUMN]
                kept = (found[:, i] - found[:, j]) / np.maximum(ordered[:, i] - ordered[:, j], TINY)
                shear = self.moduli[points, 3, 3] * np.clip(kept, 0, 1)
                tangent += (shear[:, None] * spin)[:, :, None] * spin[:, None]
            return np.asarray(tangent)

        return stress, points, tangents


def _extremes(stress: Array) -> tuple[Array, Array]:
    """The least and the largest principal stress, by Lode's angle, which is quick but rough."""
    mean = stress[:, :3].mean(axis=1)
    (a, b, c), (d, e, f) = stress[:, :3].T - mean, stress[:, 3:].T
    radius = np.sqrt(((a * a + b * b + c * c) / 2 + d * d + e * e + f * f) / 3)
    determinant = a * (b * c - f * f) - d * (d * c - e * f) + e * (d * f - b * e)
    angle = np.arccos(np.clip(determinant / np.maximum(2 * radius**3, TINY), -1, 1)) / 3
    return mean + 2 * radius * np.cos(angle + 2 * np.pi / 3), mean + 2 * radius * np.cos(angle)


class SpatialJointReturn(JointReturn):
    def __call__(self, trial: Array) -> Returned:
        """`trial` is (n, 3)."""
        size = np.hypot(trial[:, 1], trial[:, 2])
        heading = np.arctan2(trial[:, 2], trial[:, 1])
        cos, sin = np.cos(heading), np.sin(heading)
        flat, points, flat_tangents = super().__call__(np.c_[trial[:, 0], size])
        normal, shear = flat.T

        def tangents() -> Array:
            turn = np.zeros((len(points), 2, 3))
            turn[:, 0, 0], turn[:, 1, 1], turn[:, 1, 2] = 1, cos[points], sin[points]
            across = np.c_[np.zeros(len(points)), -sin[points], cos[points]]
            kept = shear[points] / np.maximum(size[points], TINY)
            stiffness = (self._moduli[points, 1, 1] * kept)[:, None, None]
            tangent = turn.mT @ flat_tangents() @ turn
            return np.asarray(tangent + stiffness * across[:, :, None] * across[:, None])

        return np.c_[normal, shear * cos, shear * sin], points, tangents
