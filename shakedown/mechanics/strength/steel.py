"""Where smeared steel lies."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from shakedown.arrays import Array

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Box:
    low: Point
    high: Point

    def contains(self, points: Array) -> Array:
        size = points.shape[1]
        return np.asarray(((points > self.low[:size]) & (points < self.high[:size])).all(axis=1))


def band(x: tuple[float, float] = (-inf, inf), y: tuple[float, float] = (-inf, inf)) -> Box:
    return Box((x[0], y[0], -inf), (x[1], y[1], inf))


@dataclass(frozen=True)
class Steel:
    box: Box
    stress: Point  # ρ·fy along x, y and z


def mats(bottom: float, thickness: float, cover: float, stresses: Sequence[float]) -> list[Steel]:
    """Bottom and top bars, from ρ·fy on the effective depth. Each is spread over twice `cover`."""
    found = []
    for given, low in zip(stresses, (bottom, bottom + thickness - 2 * cover), strict=True):
        if stress := given * (thickness - cover) / (2 * cover):
            found.append(Steel(band(y=(low, low + 2 * cover)), (stress, 0, stress)))
    return found


def steel_at(steel: Sequence[Steel], points: Array) -> Array:
    """(points, 3)."""
    each = (np.outer(one.box.contains(points), one.stress) for one in steel)
    return sum(each, np.zeros((len(points), 3)))
