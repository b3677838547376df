"""When refinement stops, and how much the next mesh grows."""

import numpy as np

from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.mechanics.mesh.series import Series
from shakedown.mechanics.solvers.attempts import Method

_LEAST_GROWTH, _GROWTH = 1.2, 1.35  # each step also turns the elements, so many small ones pay


def next_growth(series: Series, tolerance: float, method: Method) -> float | None:
    """How much the next mesh grows; None at the tolerance, or near the element limit."""
    # A loose tolerance asks for a quick answer, even where it cannot be reached.
    patience = max(100 / tolerance, ADAPTIVE_ELEMENTS["highs"], 4 * series.elements[0])
    room = min(ADAPTIVE_ELEMENTS[method.kind], patience) / series.elements[-1]
    error, rate = series.mesh_error.max(), series.law.fastest
    if error <= tolerance or room < 1.25:
        return None
    if room < 2 and np.inf > error > 2 * tolerance * room**rate:
        return None  # the last and costliest mesh would still be far off
    # Near the tolerance the last step alone says best how much more is needed.
    left = series.mesh_error - series.excess() + series.excess(1)
    needed = (1.15 * left[series.mesh_error > tolerance].max(initial=0) / tolerance) ** (1 / rate)
    enough = np.clip(needed, _LEAST_GROWTH, _GROWTH) if error < 2 * tolerance else _GROWTH
    return float(min(room, enough))
