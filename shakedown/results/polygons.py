"""The shakedown domain, enclosed between an inner and an outer polygon in (push, pull).

The domain is convex, and with a load range it holds every smaller one.
"""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from shakedown.arrays import Array


@dataclass(frozen=True, eq=False)
class Polygon:
    """The loads x ≥ 0 with normals·x ≤ offsets."""

    normals: Array
    offsets: Array

    def reaches(self, direction: Array) -> Array:
        """How many times `direction` fits within each side."""
        rate = self.normals @ direction
        return np.where(rate > 0, self.offsets / np.where(rate > 0, rate, 1), np.inf)

    def reach(self, direction: Array) -> float:
        return float(self.reaches(direction).min())

    def cut(self, normals: Array, offsets: Array) -> "Polygon":
        return Polygon(np.vstack([self.normals, *normals]), np.r_[self.offsets, offsets])

    def boundary(self) -> Array:
        """The corners, from the push axis to the pull axis."""
        corners = self.corners()
        chain = [corners[0] * [1, 0], *corners, corners[-1] * [0, 1]]
        return np.array(list(dict.fromkeys(map(tuple, chain))))

    def corners(self) -> Array:
        """The corners that no other exceeds in both loads, by falling push."""
        found = [axis * self.reach(axis) for axis in np.eye(2)]
        for pair in map(list, combinations(range(len(self.offsets)), 2)):
            if abs(np.linalg.det(self.normals[pair])) > 1e-12:
                point = np.linalg.solve(self.normals[pair], self.offsets[pair])
                if point.min() > 1e-9 * point.max():
                    found.append(point * self.reach(point))
        return frontier(np.array(found))


def frontier(points: Array) -> Array:
    """The corners of the least convex domain that holds the points, by falling push."""
    size = np.maximum(points.max(axis=0), 1e-300)
    chain: list[Array] = []
    for point in sorted(points / size, key=lambda p: (-p[0], -p[1])):
        if chain and point[1] <= chain[-1][1] + 1e-6:
            continue
        while chain and _adds_nothing(chain, point):
            chain.pop()
        chain.append(point)
    return np.asarray(chain * size)


def _adds_nothing(chain: list[Array], point: Array) -> bool:
    if len(chain) == 1:
        return bool(chain[0][0] <= point[0] + 1e-6)
    a, b = chain[-1] - chain[-2], point - chain[-2]
    return bool(a[0] * b[1] - a[1] * b[0] <= 1e-6 * np.hypot(*b))


def hull(points: Array) -> Polygon:
    """The least convex domain that holds the points."""
    chain = frontier(np.vstack([points.reshape(-1, 2), [0, 0]]))
    normals = np.array([(1, 0), (0, 1), *((b[1] - a[1], a[0] - b[0]) for a, b in pairwise(chain))])
    normals = normals / normals.sum(axis=1, keepdims=True)
    return Polygon(normals, (normals @ chain.T).max(axis=1))


def reach_within(boundary: Array, direction: Array) -> float:
    """How many times `direction` fits within corners that run from the push axis to the pull axis.

    They need not be convex, but a ray from the origin crosses them once.
    """
    if not direction.any():
        return np.inf
    # This falls from corner to corner, and is 0 on the ray.
    beside = boundary[:, 0] * direction[1] - boundary[:, 1] * direction[0]
    if (beside == 0).any():
        crossing = boundary[beside == 0].max(axis=0)
    else:
        last = int(np.flatnonzero(beside > 0)[-1])
        share = beside[last] / (beside[last] - beside[last + 1])
        crossing = boundary[last] + share * (boundary[last + 1] - boundary[last])
    return float(crossing.sum() / direction.sum())


def cut_to(boundary: Array, most: Array) -> Array:
    """Such corners, with no push or pull above `most`."""
    corners = [boundary[0]]
    for start, end in pairwise(boundary):
        crosses = (np.minimum(start, end) < most) & (most < np.maximum(start, end))
        shares = np.sort((most - start)[crosses] / (end - start)[crosses])
        corners += [*(start + share * (end - start) for share in shares), end]
    return np.asarray(np.minimum(corners, most))
