"""A block of concrete with its steel and its loads. N, mm and MPa.

y, up      held (a column)
|######
+-----------------------+      x is the radius of a round member. A patch is a shape in
|                       |      (x, z) on a level face; a flat member is its cut at z = 0.
|====== steel ==========|
+-----------------------+-- x
                ^^^^  a force (a pile)
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely

from shakedown.arrays import Array
from shakedown.mechanics.strength.effective import Effective
from shakedown.mechanics.strength.steel import Box, Steel, steel_at


@dataclass(frozen=True)
class Patch:
    shape: Any  # a Shapely polygon
    level: float
    force: float = 0.0  # upward and uniform, for a load of 1


def strip(start: float, end: float, level: float, force: float = 0.0) -> Patch:
    return Patch(shapely.box(start, -1, end, 1), level, force)


@dataclass(frozen=True)
class Member:
    kind: Literal["round", "plane", "solid"]
    body: Box  # the part that is meshed; a face at x = 0 or z = 0 is a plane of symmetry
    concrete: Effective
    steel: tuple[Steel, ...]
    forces: tuple[Patch, ...]
    held: Patch | None  # rigid and rough; without it the forces balance each other
    void: Box | None = None
    width: float = 1.0  # of a plane member
    walled: bool = False  # the outer face is held
    upside_down: bool = False  # the real one is

    @property
    def dimensions(self) -> int:
        return 3 if self.kind == "solid" else 2

    @property
    def thickness(self) -> float:
        return self.body.high[1] - self.body.low[1]

    @property
    def patches(self) -> list[Patch]:
        return [*self.forces, *filter(None, [self.held])]

    def girth(self, points: Array) -> Array:
        """The length that a point stands for, out of the mesh's plane."""
        if self.kind == "round":
            return 2 * np.pi * points[..., 0]
        return np.full(points.shape[:-1], self.width)

    def steel_at(self, points: Array) -> Array:
        """(points, 3)."""
        return steel_at(self.steel, points) * [1, 1, self.kind != "plane"]
