"""The weight of the soil that really lies above each point of a user's mesh."""

from collections.abc import Iterator

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.problem import Material
from shakedown.mechanics.mesh.mesh import Mesh

_CHUNK = 4_000_000  # pairs of a point and a side, at one time


def burden(mesh: Mesh, materials: tuple[Material, ...]) -> Array:
    """(elements, 3): the plane a + b·x + c·y of that weight, kPa, through each triangle's corners.

    Where the foundation lies above a point, the ground beside it takes its place, as it did
    before the foundation was built.
    """
    soil = np.array([m.soil for m in materials])[mesh.region]
    weight = np.array([m.weight for m in materials])[mesh.region] * soil
    corners = mesh.points[mesh.triangles]
    # Just inside its triangle, a corner is plainly on one side of every boundary.
    at = corners + 1e-6 * (mesh.centroids[:, None] - corners)
    x, y = at.reshape(-1, 2).T
    total = _above(mesh, weight, x, y)
    if not soil.all():
        roof = _roof(mesh, ~soil, x, y)
        under = np.isfinite(roof)
        built, whole = corners[~soil, :, 0], corners[..., 0]
        margin = 1e-7 * np.ptp(whole)
        beside = built.max() + margin if built.max() < whole.max() else built.min() - margin
        total[under] -= _above(mesh, weight, x[under], roof[under])
        total[under] += _above(mesh, weight, np.full(under.sum(), beside), roof[under])
    terms = np.concatenate([np.ones((len(at), 3, 1)), at], axis=2)
    return np.linalg.solve(terms, total.reshape(-1, 3, 1))[..., 0]


def _steps(mesh: Mesh, values: Array) -> tuple[Array, Array]:
    """The ends of the sides across which a value changes, and its rise going down each."""
    own = np.repeat(values, 3)
    beyond = np.where(mesh.twin >= 0, own[mesh.twin], 0)
    ends = mesh.points[mesh.sides]
    way = np.sign(ends[:, 0, 0] - ends[:, 1, 0])  # a triangle's upper sides run toward the axis
    chosen = (own > beyond) & (way != 0)
    return ends[chosen], ((own - beyond) * way)[chosen]


def _crossings(ends: Array, x: Array) -> Iterator[tuple[slice, Array]]:
    """For some points at a time, the height of each side over their x; −∞ where it has none."""
    (x0, y0), (x1, y1) = ends.transpose(1, 2, 0)
    count = max(1, _CHUNK // max(1, len(ends)))
    for start in range(0, len(x), count):
        own = x[start : start + count, None]
        spans = (np.minimum(x0, x1) <= own) & (own < np.maximum(x0, x1))
        yield (
            slice(start, start + count),
            np.where(spans, y0 + (own - x0) * (y1 - y0) / (x1 - x0), -np.inf),
        )


def _above(mesh: Mesh, weight: Array, x: Array, y: Array) -> Array:
    (ends, rise), total = _steps(mesh, weight), np.zeros(len(x))
    for part, heights in _crossings(ends, x):
        total[part] = np.maximum(heights - y[part, None], 0) @ rise
    return total


def _roof(mesh: Mesh, concrete: Array, x: Array, y: Array) -> Array:
    """The height of the nearest concrete face above each point; ∞ where there is none."""
    ends, roof = _steps(mesh, 1.0 * concrete)[0], np.zeros(len(x))
    for part, heights in _crossings(ends, x):
        roof[part] = np.where(heights > y[part, None], heights, np.inf).min(axis=1, initial=np.inf)
    return roof
