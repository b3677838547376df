"""A triangle mesh with named edges.

y, up
|                 Triangles run anticlockwise. Side s of triangle t runs from its vertex s
+----+--- r       to s + 1 and has the number 3·t + s. A named edge is a pair of points
|    |  y = 0     (a, b), and belongs to the triangle that has the side a → b: a load
+----+            presses on that triangle, and an interface takes its strength from it.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shakedown.arrays import Array


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Array  # (n, 2): r and y, m
    triangles: Array  # (m, 3)
    region: Array  # (m,): index of the material
    zone: Array  # (m,): in the local zone
    edges: dict[str, Array]  # head, surface, interface, fixed_r, fixed_z and further loads
    axisymmetric: bool = True
    corners: Array = field(default_factory=lambda: np.zeros(0, int))  # singular points
    burden: Array | None = None  # (m, 3): a + b·r + c·y is the weight of soil above; None if level

    @cached_property
    def sides(self) -> Array:
        """(3m, 2): the two points of every side."""
        return np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=2).reshape(
            -1, 2
        )

    @cached_property
    def twin(self) -> Array:
        """(3m,): the side that faces each side, or -1 on the boundary."""
        return self.find(self.sides[:, ::-1])

    @cached_property
    def areas(self) -> Array:
        return signed_areas(self.points, self.triangles)

    @cached_property
    def centroids(self) -> Array:
        return np.asarray(self.points[self.triangles].mean(axis=1))

    @cached_property
    def gradients(self) -> Array:
        """(m, 3, 2): gradient of each barycentric coordinate."""
        xy = self.points[self.triangles]
        opposite = np.roll(xy, -2, axis=1) - np.roll(xy, -1, axis=1)
        return np.asarray(opposite[:, :, ::-1] * [-1, 1] / (2 * self.areas[:, None, None]))

    def find(self, pairs: Array) -> Array:
        """The side a → b for each pair, or -1."""
        code = np.array([len(self.points), 1], dtype=np.int64)
        keys, wanted = self.sides @ code, pairs.reshape(-1, 2) @ code
        order = np.argsort(keys)
        found = order[np.minimum(np.searchsorted(keys, wanted, sorter=order), len(keys) - 1)]
        return np.where(keys[found] == wanted, found, -1)

    def named(self, name: str) -> Array:
        """The sides that carry a name."""
        return self.find(self.edges[name]) if name in self.edges else np.zeros(0, int)

    def frame(self, sides: Array) -> tuple[Array, Array, Array]:
        """Length, unit tangent and outward unit normal of the sides."""
        along = self.points[self.sides[sides, 1]] - self.points[self.sides[sides, 0]]
        length = np.hypot(*along.T)
        tangent = along / length[:, None]
        return length, tangent, tangent[:, ::-1] * [1, -1]

    def along(self, sides: Array, fractions: Array) -> Array:
        """(sides, fractions, 2): points on the sides."""
        ends = self.points[self.sides[sides]]
        return np.asarray(ends[:, :1] + fractions[..., None] * (ends[:, 1:] - ends[:, :1]))

    def girth(self, xy: Array) -> Array:
        """The out-of-plane length at each point: 2πr, or 1 m in plane strain."""
        return 2 * np.pi * xy[..., 0] if self.axisymmetric else np.ones(xy.shape[:-1])

    def area_of(self, name: str) -> float:
        sides = self.named(name)
        middle = self.along(sides, np.array([0.5]))[:, 0]
        return float(self.frame(sides)[0] @ self.girth(middle))


def signed_areas(points: Array, triangles: Array) -> Array:
    a, b = (points[triangles[:, i]] - points[triangles[:, 0]] for i in (1, 2))
    return np.asarray((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2)


def anticlockwise(points: Array, triangles: Array) -> Array:
    return np.where((signed_areas(points, triangles) < 0)[:, None], triangles[:, ::-1], triangles)
