"""The loss of friction where a wall slips back and forth.

τ = τ₀·(r + (1 − r)·exp(−3·s/s₉₅))        s = ∫|ds| − |∫ds|, the slip that has been reversed
"""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.problem import Problem


def with_length(slip: Array) -> Array:
    """Each point's slip in one step, after its length. Sums of these are a point's `slips`."""
    return np.c_[np.linalg.norm(slip, axis=1), slip]


def strength_left(problem: Problem, slips: Array) -> Array:
    """τ/τ₀ at each joint point, from its ∫|ds| and then the components of its ∫ds, m."""
    reversed_slip = np.maximum(slips[:, 0] - np.linalg.norm(slips[:, 1:], axis=1), 0)
    lost = (1 - problem.residual_factor) * -np.expm1(-3 * reversed_slip / problem.residual_slip)
    return np.asarray(1 - lost)
