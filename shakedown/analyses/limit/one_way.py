"""The shakedown domain for cycles that never come back to the permanent load."""

import numpy as np

from shakedown.analyses.limit.domain import PUSH_AND_PULL, SAME_LOAD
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

    def as_push_and_pull(along_and_against: Array) -> Array:
        return along_and_against if axis == 0 else along_and_against[::-1]

    corners = [np.array([collapse, -collapse])]
    if 0 < repeated < (1 - SAME_LOAD) * collapse:
        toward_corner = np.array([1, repeated / collapse - 1])
        limit = solve_limit(model, PUSH_AND_PULL, method, as_push_and_pull(toward_corner))
        if method.confirmed:
            limit = confirm(model, limit)
        load = min(limit.alpha * model.problem.mesh.area_of("head"), collapse)
        corners.insert(0, load * toward_corner)
    return [as_push_and_pull(corner).tolist() for corner in corners]
