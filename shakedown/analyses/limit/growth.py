"""When refinement stops, and how much the next mesh grows."""

import numpy as np

from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.mechanics.mesh.series import Series
from shakedown.mechanics.solvers.attempts import Method

_LEAST_GROWTH, _GROWTH = 1.2, 1.35  # each step also turns the elements, so many small ones pay
_WORTHWHILE_GROWTH = 1.25  # with less room under the element limit, a last mesh gains too little
_ROOM_FOR_ONE_MESH = 2  # with less, the next mesh is about the last
_FAR_OFF = 2  # times the tolerance
_OVERSHOOT = 1.15  # aim this far past the tolerance, since a near miss costs a whole mesh
# A loose tolerance asks for a quick answer, even where it cannot be reached. So refinement gives
# up at this many elements over the tolerance, but always allows a few times the first mesh.
_PATIENCE, _TIMES_THE_FIRST_MESH = 100, 4


def next_growth(series: Series, tolerance: float, method: Method) -> float | None:
    """How much the next mesh grows; None at the tolerance, or near the element limit."""
    patience = max(
        _PATIENCE / tolerance,
        ADAPTIVE_ELEMENTS["highs"],
        _TIMES_THE_FIRST_MESH * series.elements[0],
    )
    room = min(ADAPTIVE_ELEMENTS[method.kind], patience) / series.elements[-1]
    error, rate = series.mesh_error.max(), series.law.fastest
    if error <= tolerance or room < _WORTHWHILE_GROWTH:
        return None
    finest_would_be_far_off = np.isfinite(error) and error > _FAR_OFF * tolerance * room**rate
    if room < _ROOM_FOR_ONE_MESH and finest_would_be_far_off:
        return None
    if error >= _FAR_OFF * tolerance:
        return min(room, _GROWTH)
    # Near the tolerance the last step alone says best how much more is needed.
    left = series.mesh_error - series.excess() + series.excess(1)
    worst = left[series.mesh_error > tolerance].max(initial=0)
    needed = (_OVERSHOOT * worst / tolerance) ** (1 / rate)
    return float(min(room, np.clip(needed, _LEAST_GROWTH, _GROWTH)))
