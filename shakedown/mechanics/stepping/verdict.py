"""Naming the state that repeated equal cycles tend to.

It goes by plastic strain, not by dissipation: cohesionless soil with associated flow
dissipates nothing, however much it yields.
"""

import numpy as np

from shakedown.arrays import Array


def name_state(yielding: Array, net: Array, noise: float) -> tuple[str, bool]:
    """The state, and whether these cycles decide it. Plastic strain below `noise` is none."""
    if yielding.max() <= noise:
        return "elastic", True
    if len(yielding) > 1 and yielding[-1] <= noise:
        return "shakedown", True
    trend = _trend(yielding)
    if trend == "dies":
        return "shakedown", bool(yielding[-1] < 1e-3 * yielding[0])
    if net[-1] < (0.1 if _trend(net) == "dies" else 0.02) * yielding[-1]:
        return "alternating", trend == "steady"
    return "ratcheting", trend == "steady" == _trend(net)


def _trend(values: Array) -> str:
    """ "steady", "dies" or "unclear", from where the last three would end as a geometric series."""
    if len(values) < 4:
        return "unclear"
    a, b, c = values[-3:]
    if abs(c - b) <= 1e-3 * c and abs(b - a) <= 2e-3 * c:
        return "steady"
    ratio = (c - b) / (b - a) if b != a else np.inf
    if c > b:
        return "steady" if c < 1.02 * b else "unclear"
    if not 0 <= ratio < 1:
        return "unclear"
    limit = c + (c - b) * ratio / (1 - ratio)
    return "steady" if limit > 0.9 * c else "dies" if limit < 0.3 * c else "unclear"
