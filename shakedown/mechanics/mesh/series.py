"""What is left of a mesh's error, from a load's values on a series of meshes.

The constants are calibrated on random cases, by benchmarks/estimate.py.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from shakedown.arrays import Array

_NOISE = 5e-4  # the least error claimed


class Convergence(NamedTuple):
    """The error falls as a power of the elements: the one shown, held between two."""

    slowest: float
    fastest: float  # a series that starts faster slows down later
    plastic: float  # over the elements, added to the error
    elastic: float  # the same for stress at a point, which converges unevenly


SPLIT = Convergence(0.5, 0.85, 2.0, 15.0)  # meshes from `refine`
ALIGNED = Convergence(0.8, 1.15, 0.3, 3.0)  # from `aligned`


@dataclass(frozen=True, eq=False)
class Series:
    """Some loads on ever finer meshes."""

    elements: tuple[int, ...] = ()
    values: tuple[Array, ...] = ()
    ceiling: Array | float = np.inf  # a load above it is not reported, so may be further out
    elastic: Array | bool = False  # which loads the elastic stress alone decides
    polygon_loss: Array | float = 0.0  # by which polygons leave the last values low
    dimensions: int = 2
    law: Convergence = SPLIT

    def extended(self, elements: int, values: Sequence[float], elastic: Any = False) -> "Series":
        counts, loads = (*self.elements, elements), (*self.values, np.array(values))
        return replace(self, elements=counts, values=loads, elastic=np.array(elastic))

    @property
    def rate(self) -> Array:
        """From the last fall and an earlier one, each over two steps where there are enough."""
        steps = min(2, len(self.elements) - 2)
        back = max(1, min(2, len(self.elements) - 3))
        late, early = (self.values[-i - steps] - self.values[-i] for i in (1, 1 + back))
        falling = (late > 0) & (early > 0)
        slowing = np.log(np.where(falling, early, 1) / np.where(falling, late, 1))
        shown = slowing / np.log(self.elements[-1] / self.elements[-1 - back])
        slowest, fastest = np.array([self.law.slowest, self.law.fastest]) * (2 / self.dimensions)
        return np.where(falling, shown.clip(slowest, fastest), fastest)

    def excess(self, steps: int = 2) -> Array:
        """The share by which the last values read high, from their falls over the last `steps`."""
        last = self.values[-1]
        if len(self.elements) < 3:
            return np.zeros(len(last))
        falls = -np.diff(self.values[-1 - steps :], axis=0).clip(max=0)
        fall = falls.sum(axis=0) / np.where(last > 0, last, np.inf)
        growth = self.elements[-1] / self.elements[-1 - steps]
        return np.minimum(fall / (growth**self.rate - 1), 0.5)

    @property
    def kept(self) -> Array:
        """What extrapolation to a fine mesh leaves of the last programs' loads."""
        return np.asarray(1 - np.maximum(self.excess() - self.polygon_loss, 0))

    @property
    def mesh_error(self) -> Array:
        """Of the extrapolated loads: all that came off, and twice any rise from mesh to mesh."""
        last = self.values[-1]
        if len(self.elements) < 3:
            return np.where(last > 0, np.inf, 0)
        rise = np.diff(np.minimum(self.values[-3:], self.ceiling), axis=0).clip(0).sum(axis=0)
        doubt = 2 * rise / np.where(last > 0, last, np.inf) + _NOISE
        doubt += np.where(self.elastic, self.law.elastic, self.law.plastic) / self.elements[-1]
        doubt += self.excess() * (len(self.elements) == 3)  # the first mesh was not adapted
        fine = last * (1 - self.excess())
        reported = np.minimum(fine, self.ceiling)
        least = fine - last * (self.excess() + doubt)
        return np.maximum(reported - least, 0) / np.where(reported > 0, reported, np.inf)

    @property
    def error(self) -> Array:
        return np.asarray(np.maximum(self.mesh_error, self.polygon_loss))
