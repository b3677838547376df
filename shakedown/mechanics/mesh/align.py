"""Refinement that lays long, thin elements along a mechanism's shear bands.

Each element's error is a 2 × 2 tensor. Its trace is the amount, and it is largest in the direction
across the band. Smoothed onto the points it is a metric, in which good elements are equilateral.
Sides are split and flipped, and points moved, toward that. Borders and corners stay as they are.
"""

from dataclasses import replace

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.mesh.mesh import Mesh, signed_areas
from shakedown.mechanics.mesh.refine import ERROR_POWER, PASSES, both_sides, split_worst

_SLENDERNESS = 8.0  # the most that the metric asks for
_IDLE = 0.05  # of the mean error, added to each, so that no element is squeezed away
_FLIPS, _POOR, _STEP = 6, 0.3, 0.5


def aligned(mesh: Mesh, error: Array, kinds: Array, growth: float) -> Mesh:
    """About `growth` times the elements. None spreads into a neighbour of other `kinds`, (m, k)."""
    target = growth * len(mesh.triangles)
    for left in range(PASSES, 0, -1):
        mesh, error = _reshaped(mesh, error, kinds)
        lengths = np.sqrt(_squares(mesh.points, mesh.sides, _metric(mesh, error))).reshape(-1, 3)
        mesh, parent, share = split_worst(mesh, _trace(error), target, left, lengths)
        error, kinds = error[parent] * share[:, None, None], kinds[parent]
    return _reshaped(mesh, error, kinds)[0]


def error_nearby(mesh: Mesh, error: Array) -> Array:
    """For each element, the mean error round the worst of its points."""
    return np.asarray(_mean_round(mesh, _trace(error))[mesh.triangles].max(axis=1))


def _reshaped(mesh: Mesh, error: Array, kinds: Array) -> tuple[Mesh, Array]:
    metric = _metric(mesh, error)
    for _ in range(_FLIPS):
        mesh, pairs = _flipped(mesh, metric, _borders(mesh, kinds))
        if not len(pairs):
            break
        error = error.copy()
        error[pairs] = error[pairs].mean(axis=1, keepdims=True)
    moved = _moved(mesh, metric, _trace(error), _borders(mesh, kinds))
    return moved, error * ((moved.areas / mesh.areas) ** ERROR_POWER)[:, None, None]


def _trace(tensors: Array) -> Array:
    return np.asarray(tensors[..., 0, 0] + tensors[..., 1, 1])


def _root(tensors: Array) -> Array:
    """Of the determinant."""
    return np.asarray(np.sqrt(tensors[:, 0, 0] * tensors[:, 1, 1] - tensors[:, 0, 1] ** 2))


def _gathered(mesh: Mesh, values: Array) -> Array:
    """At each point, the sum of (m, 3, ...) values at the vertices."""
    total = np.zeros((len(mesh.points), *values.shape[2:]))
    np.add.at(total, mesh.triangles, values)
    return total


def _mean_round(mesh: Mesh, values: Array) -> Array:
    """At each point, the mean of its elements' values."""
    count = _gathered(mesh, np.ones((len(values), 1)))
    return np.asarray(_gathered(mesh, values[:, None]) / count.clip(1))


def _metric(mesh: Mesh, error: Array) -> Array:
    """(points, 2, 2), with determinant 1."""
    total = _gathered(mesh, error[:, None]) + (1e-9 * error.max() + 1e-200) * np.eye(2)
    metric = total / _trace(total)[:, None, None] + np.eye(2) / _SLENDERNESS**2
    metric[mesh.corners] = np.eye(2)
    return np.asarray(metric / _root(metric)[:, None, None])


def _squares(points: Array, pairs: Array, metric: Array) -> Array:
    along = points[pairs[:, 1]] - points[pairs[:, 0]]
    return np.asarray(np.einsum("si,sij,sj->s", along, metric[pairs].mean(axis=1), along))


def _perimeter(points: Array, triangles: Array, metric: Array) -> Array:
    """The sum of the squared sides, in each triangle's own `metric`."""
    along = points[np.roll(triangles, -1, axis=1)] - points[triangles]
    return np.asarray((along @ metric * along).sum(axis=(1, 2)))


def _quality(points: Array, triangles: Array, metric: Array) -> Array:
    """1 if equilateral in the metric, and negative if turned over."""
    own = metric[triangles].mean(axis=1)
    area = signed_areas(points, triangles) * _root(own)
    return np.asarray(4 * np.sqrt(3) * area / _perimeter(points, triangles, own))


def _borders(mesh: Mesh, kinds: Array) -> Array:
    """The sides that must stay where they are."""
    own, other = np.arange(len(mesh.sides)) // 3, mesh.twin // 3
    fixed = (mesh.twin < 0) | (np.abs(kinds[own] - kinds[other]) > 1e-4).any(axis=1)
    fixed[mesh.find(np.vstack([*mesh.edges.values()]))] = True
    return both_sides(mesh, fixed)


def _flipped(mesh: Mesh, metric: Array, borders: Array) -> tuple[Mesh, Array]:
    """With the better diagonal in pairs of triangles, and those pairs. A corner keeps its fan."""
    free = ~borders & ~np.isin(mesh.sides, mesh.corners).any(axis=1)
    sides = np.flatnonzero(free & (np.arange(len(free)) > mesh.twin))
    both = np.c_[sides, mesh.twin[sides]]
    pairs, (a, b) = both // 3, mesh.sides[sides].T
    c, d = mesh.triangles[pairs, (both + 2) % 3].T
    new = np.stack([np.c_[c, a, d], np.c_[d, b, c]], axis=1)
    after = _quality(mesh.points, new.reshape(-1, 3), metric).reshape(-1, 2).min(axis=1)
    gain = after / _quality(mesh.points, mesh.triangles, metric)[pairs].min(axis=1)
    # A flip must be the best for both of its triangles, so that no two touch one.
    rank = np.argsort(np.argsort(gain, kind="stable"))
    best = np.zeros(len(mesh.triangles), int)
    np.maximum.at(best, pairs, rank[:, None])
    chosen = (gain > 1.05) & (best[pairs] == rank[:, None]).all(axis=1)
    triangles = mesh.triangles.copy()
    triangles[pairs[chosen]] = new[chosen]
    return replace(mesh, triangles=triangles) if chosen.any() else mesh, pairs[chosen]


def _moved(mesh: Mesh, metric: Array, error: Array, borders: Array) -> Mesh:
    """Each point goes part of the way to the middle of its elements, weighted by error per area."""
    own = metric[mesh.triangles].mean(axis=1)
    density = (error + _IDLE * error.mean() + 1e-200) / mesh.areas
    pull = own * (density / _root(own))[:, None, None]
    force = _gathered(mesh, (mesh.centroids[:, None] - mesh.points[mesh.triangles]) @ pull)
    stiffness, free = _gathered(mesh, pull[:, None]), _freedom(mesh, borders)
    size = np.maximum(_trace(stiffness), 1e-300)[:, None, None]
    held = free @ (stiffness / size) @ free + np.eye(2) - free + 1e-12 * np.eye(2)
    step = _STEP * (free @ np.linalg.solve(held, free @ force[..., None] / size))[..., 0]
    # Idle ground keeps its mesh, for the elastic stress and for mechanisms that may come to govern.
    near = _mean_round(mesh, error)
    step *= (near / (near + 2 * _IDLE * error.mean() + 1e-200))[:, None]
    least = 0.999 * np.minimum(_quality(mesh.points, mesh.triangles, metric), _POOR)
    tries = 0
    while True:
        points = mesh.points + step
        spoilt = _quality(points, mesh.triangles, metric) < least
        spoilt |= signed_areas(points, mesh.triangles) < _POOR * mesh.areas
        if not spoilt.any():
            return replace(mesh, points=points)
        step[mesh.triangles[spoilt]] *= 0.5 * (tries < 4)
        tries += 1


def _freedom(mesh: Mesh, borders: Array) -> Array:
    """(points, 2, 2): projects onto the ways that a point may move; on a border, along it."""
    ends, tangent = mesh.sides[borders], mesh.frame(np.flatnonzero(borders))[1]
    along = np.zeros((len(mesh.points), 2))
    along[ends] = tangent[:, None]
    free = along[:, :, None] * along[:, None]
    free[~along.any(axis=1)] = np.eye(2)
    bent = np.abs((along[ends] * (tangent[:, None, ::-1] * [1, -1])).sum(axis=2)) > 1e-9
    free[ends[bent]] = free[mesh.corners] = 0
    for pairs in mesh.edges.values():
        free[np.bincount(pairs.ravel(), minlength=len(free)) == 1] = 0  # where a name ends
    return free
