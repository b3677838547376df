"""The loss of friction where a wall slips back and forth.

τ = τ₀·(r + (1 − r)·exp(−3·s/s₉₅))        s = ∫|ds| − |∫ds|, the slip that has been reversed
"""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.fem.problem import Problem


def with_length(slip: Array) -> Array:
    """Each point's slip in one step, after its length. Sums of these are a point's `slips`."""
    return np.c_[np.linalg.norm(slip, axis=1), slip]


def reversed_slip(slips: Array) -> Array:
    """At each joint point, from its ∫|ds| and then the components of its ∫ds, m."""
    return np.maximum(slips[:, 0] - np.linalg.norm(slips[:, 1:], axis=1), 0)


def strength_left(problem: Problem, slips: Array) -> Array:
    """τ/τ₀ at each joint point."""
    worn = -np.expm1(-3 * reversed_slip(slips) / problem.residual_slip)
    return np.asarray(1 - (1 - problem.residual_factor) * worn)


def wall_left(body: Deformable, left: Array) -> float:
    """The share of the wall's fixed strength that is left, from that at each joint point."""
    if not len(left):
        return 1.0
    upright = np.abs(body.problem.mesh.frame(body.joint_sides)[1][:, 1])
    weights = body.weight[body.solids :] * (upright * body.strength.joint.adhesion + 1e-12)
    return float(np.average(left, weights=weights))
