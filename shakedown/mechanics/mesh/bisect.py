"""Refinement of tetrahedra by splitting edges. The finer mesh nests in the coarser one."""

from itertools import combinations

import numpy as np

from shakedown.arrays import Array

_PASSES = 6


def edges_of(cells: Array) -> tuple[Array, Array]:
    """The distinct edges, and each cell's, in the order of its pairs of vertices."""
    local = list(combinations(range(cells.shape[1]), 2))
    edges, own = np.unique(np.sort(cells[:, local]).reshape(-1, 2), axis=0, return_inverse=True)
    return edges, own.reshape(len(cells), -1)


def bisected(points: Array, cells: Array, indicator: Array, growth: float) -> tuple[Array, Array]:
    """Split where `indicator` is largest, to about `growth` times the cells."""
    target = growth * len(cells)
    for left in range(_PASSES, 0, -1):
        wanted = len(cells) * ((target / len(cells)) ** (1 / left) - 1)
        edges, own = edges_of(cells)
        # An edge earns its cells' error as far as it is their longest, and costs a cell for each.
        length = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)[own]
        gain = indicator[:, None] * (length / length.max(axis=1, keepdims=True)) ** 4
        cost = np.bincount(own.ravel())
        merit = np.bincount(own.ravel(), gain.ravel()) / cost
        rank = np.argsort(np.argsort(merit, kind="stable"))
        best = rank[own].argmax(axis=1)
        chosen = own[np.arange(len(cells)), best]
        # Only an edge that is the best of all its cells is split, so no cell splits twice.
        ready = np.flatnonzero(np.bincount(chosen, minlength=len(edges)) == cost)
        ready = ready[np.argsort(-rank[ready])]
        ready = ready[: np.searchsorted(np.cumsum(cost[ready]), wanted) + 1]
        middle = np.full(len(edges), -1)
        middle[ready] = len(points) + np.arange(len(ready))
        points = np.vstack([points, points[edges[ready]].mean(axis=1)])
        cut = middle[chosen] >= 0
        halves = [
            np.where(cells == edges[chosen, end, None], middle[chosen, None], cells)[cut]
            for end in (0, 1)
        ]
        cells = np.vstack([cells[~cut], *halves])
        indicator = np.r_[indicator[~cut], np.tile(0.4 * indicator[cut], 2)]
    return points, cells
