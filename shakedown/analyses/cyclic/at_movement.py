"""The push and the pull at which the head reaches its limit on movement, each applied once."""

import numpy as np

from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem, still_to_come
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.limit.adapt import Refined
from shakedown.analyses.prepare.setup import Setup
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.problem import Problem
from shakedown.results.common import DIRECTIONS
from shakedown.workers import Inline

_NOISE = 0.003


def loads_at_limit(
    setup: Setup, refined: list[Refined], pool: Inline
) -> tuple[Array, float | None] | SolveError:
    """Push and pull, kN, and their error. A third mesh follows if two miss the tolerance.

    `refined` has the collapse load in push, and that in pull if it is wanted.
    """
    case, area = setup.case, setup.problem.mesh.area_of("head")
    collapse = area * np.array([one.alpha for one in refined])
    tolerance, limits = case.analysis.tolerance or 0, [case.design.movement or 0]
    signs, errors = np.array([*DIRECTIONS.values()]), np.full(len(refined), np.inf)
    scales, loads, last = mesh_scales(case), np.zeros(len(refined)), np.zeros(len(refined))
    for i, scale in enumerate(scales):
        if not (todo := np.flatnonzero(errors > tolerance)).size:
            break
        try:
            problem = movement_problem(case, scale)
            finer = pool.map(loads_once, [(problem, sign, limits) for sign in signs[todo]])
        except SolveError as error:
            if i < 2:
                return error
            break
        before, last[todo] = last[todo], np.maximum(np.ravel(finer), 0)
        loads[todo] = last[todo]
        if i:
            left = -still_to_come(before, last[todo], scale / scales[i - 1])
            loads[todo] -= left.clip(0, loads[todo] / 2)
            least = loads[todo] * (1 - _NOISE) - np.abs(left)
            reported = np.minimum(loads, collapse)[todo]
            errors[todo] = np.clip(1 - least / np.maximum(reported, 1e-9), 0, reported > 0)
    return loads, float(errors.max()) if np.isfinite(errors).all() else None


def loads_once(problem: Problem, sign: float, limits: list[float]) -> list[float]:
    return CycleRunner(problem).once(sign, limits)
