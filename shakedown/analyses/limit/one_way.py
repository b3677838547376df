"""The shakedown domain for cycles that never come back to the permanent load."""

import numpy as np

from shakedown.analyses.limit.domain import PUSH_AND_PULL
from shakedown.analyses.limit.factor import confirm, solve_limit
from shakedown.arrays import Array
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.solvers.attempts import Method


def one_way_corners(
    model: Model, method: Method, axis: int, repeated: float, collapse: float
) -> list[list[float]]:
    """Safe (push, pull), kN, from a load repeated from zero to the collapse load held steady.

    `axis` is 0 for push and 1 for pull. The stress range mostly decides, so the boundary runs at
    the same range up to collapse; one solve toward that corner shows how far it really does.
    """
    corners: list[Array] = [np.array([collapse, -collapse])]
    if 0 < repeated < 0.995 * collapse:
        direction = np.array([1, repeated / collapse - 1])[:: 1 - 2 * axis]
        limit = solve_limit(model, PUSH_AND_PULL, method, direction)
        alpha = (confirm(model, limit) if method.confirmed else limit).alpha
        load = min(alpha * model.problem.mesh.area_of("head"), collapse)
        corners.insert(0, load * np.array([1, repeated / collapse - 1]))
    return [corner[:: 1 - 2 * axis].tolist() for corner in corners]
