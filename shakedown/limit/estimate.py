"""What is left of a mesh's error, from a load's values on a series of meshes.

The constants are calibrated on random cases, by benchmarks/estimate.py.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.solvers.attempts import Method

# The error falls as this power of the elements. A series' own rate is too uneven to rely on.
RATE = 0.9
_NOISE, _COARSE = 5e-4, 2.0  # the least error claimed is _NOISE + _COARSE / elements
_LEAST_GROWTH, _GROWTH = 1.3, 1.6


@dataclass(frozen=True, eq=False)
class Series:
    """Some loads on ever finer meshes."""

    elements: tuple[int, ...] = ()
    values: tuple[Array, ...] = ()
    ceiling: Array | float = np.inf  # a load above it is not reported, so may be further out
    polygon_loss: Array | float = 0.0  # by which polygons leave the last values low

    def extended(self, elements: int, values: Sequence[float]) -> "Series":
        return Series((*self.elements, elements), (*self.values, np.array(values)), self.ceiling)

    def excess(self, steps: int = 2) -> Array:
        """The share by which the last values read high, from their fall over the last `steps`."""
        last = self.values[-1]
        if len(self.elements) < 3:
            return np.zeros(len(last))
        fall = np.maximum(self.values[-1 - steps] - last, 0) / np.where(last > 0, last, np.inf)
        growth = self.elements[-1] / self.elements[-1 - steps]
        return np.minimum(fall / (growth**RATE - 1), 0.5)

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
        rise = np.maximum(np.diff(self.values[-3:], axis=0), 0).sum(axis=0)
        doubt = 2 * rise / np.where(last > 0, last, np.inf) + _NOISE + _COARSE / self.elements[-1]
        fine = last * (1 - self.excess())
        reported = np.minimum(fine, self.ceiling)
        least = fine - last * (self.excess() + doubt)
        return np.maximum(reported - least, 0) / np.where(reported > 0, reported, np.inf)

    @property
    def error(self) -> Array:
        return np.asarray(np.maximum(self.mesh_error, self.polygon_loss))


def next_growth(series: Series, tolerance: float, method: Method) -> float | None:
    """How much the next mesh grows; None at the tolerance or at the element limit."""
    # A loose tolerance asks for a quick answer, even where it cannot be reached.
    patience = max(100 / tolerance, ADAPTIVE_ELEMENTS["highs"], 4 * series.elements[0])
    room = min(ADAPTIVE_ELEMENTS[method.kind], patience) / series.elements[-1]
    error = series.mesh_error.max()
    if error <= tolerance or room < 1.25:
        return None
    needed = (1.3 * series.excess(1)[series.mesh_error > tolerance].max() / tolerance) ** (1 / RATE)
    enough = np.clip(needed, _LEAST_GROWTH, _GROWTH) if error < 2 * tolerance else _GROWTH
    return float(min(room, enough))
