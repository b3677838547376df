"""The error that is left in a load, from its values on a series of meshes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.solvers.attempts import Method

SMOOTH = 0.002  # a summed indicator below this is noise
_NOISE = 3e-3  # the least error claimed: elastic stress at a point converges unevenly


@dataclass(frozen=True, eq=False)
class Series:
    """Some loads on ever finer meshes."""

    elements: tuple[int, ...] = ()
    values: tuple[Array, ...] = ()
    roughness: tuple[Array, ...] = ()  # each load's summed error indicator
    polygon_loss: Array | float = 0.0

    def extended(self, elements: int, values: Sequence[float], rough: Sequence[float]) -> "Series":
        return Series(
            (*self.elements, elements),
            (*self.values, np.array(values)),
            (*self.roughness, np.array(rough)),
        )

    @property
    def mesh_error(self) -> Array:
        last = self.values[-1]
        if len(self.elements) < 3:
            return np.where(last > 0, np.inf, 0)
        growth = self.elements[-1] / self.elements[-3]
        change = np.ptp(self.values[-3:], axis=0) / np.maximum(last, 1e-300)
        return np.where(last > 0, change / (growth**0.8 - 1) + _NOISE, 0)

    @property
    def error(self) -> Array:
        """The mesh reads high and the polygons low, so the larger of the two remains."""
        return np.asarray(np.maximum(self.mesh_error, self.polygon_loss))


def next_growth(series: Series, error: float, tolerance: float, method: Method) -> float | None:
    """How much the next mesh grows; None at the tolerance or at the element limit."""
    room = ADAPTIVE_ELEMENTS[method.slowest] / series.elements[-1]
    if error <= tolerance or room < 1.25:
        return None
    return min(room, 1.6)
