"""The loss of friction where a wall slips back and forth.

τ = τ₀·(r + (1 − r)·exp(−3·s/s₉₅))        s = ∫|ds| − |∫ds|, the slip that has been reversed
"""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.problem import Problem


def strength_left(problem: Problem, slips: Array) -> Array:
    """τ/τ₀ at each joint point, from its slip each way in all, (points, 2), m."""
    fading = np.exp(-3 * 2 * slips.min(axis=1) / problem.residual_slip)
    return problem.residual_factor + (1 - problem.residual_factor) * fading
