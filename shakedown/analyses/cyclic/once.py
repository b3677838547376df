"""A run, with the loads that reach the movement limit when each is applied once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from shakedown.analyses.cyclic.gauge import Gauge
from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem
from shakedown.analyses.lateral.base import require_size
from shakedown.analyses.lateral.inclined import inclined
from shakedown.analyses.limit.adapt import Refined
from shakedown.analyses.limit.fields import fields_of
from shakedown.analyses.limit.run import result_of
from shakedown.analyses.limit.search import Found, confirmed, search
from shakedown.analyses.prepare.setup import Setup
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.mesh.fields import Fields
from shakedown.mechanics.mesh.series import SPLIT
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS
from shakedown.results.records import AtMovement
from shakedown.results.run import Result
from shakedown.workers import Inline

_NOISE = 0.003


def run_with_movement(
    case: Case,
    pool: Inline,
    progress: Progress = quiet,
    watched: Sequence[tuple[float, float]] = (),
    meanwhile: Callable[[Result], None] | None = None,
    with_fields: bool = True,
) -> Result:
    """`meanwhile` gets the search's result, whose fields are final, while the workers go on."""
    if case.loads.shear_ratio:
        require_size(case, 2)
    at_limit: list[tuple[Array, float | None] | SolveError] = []
    pictures: list[Fields | None] = []

    def finish(early: Found) -> Found:
        if early.meshed.method.confirmed:
            progress("HiGHS, on planes placed at the stress")
        pictures.append(fields_of(early, pool) if with_fields else None)

        def tell_the_caller() -> None:
            if meanwhile:
                meanwhile(replace(result_of(early), fields=pictures[0]))

        final: Found = pool.together(tell_the_caller, partial(confirmed, early, pool))[1]
        return final

    def find_movement(setup: Setup, collapse: list[Refined]) -> None:
        at_limit.append(loads_at_limit(setup, collapse, pool))

    found = search(case, pool, progress, watched, find_movement, finish)
    (moved,), (fields,) = at_limit, pictures
    result = inclined(case, replace(result_of(found), fields=fields), pool, progress)
    if isinstance(moved, SolveError):
        warning = f"The loads at the movement limit are not known: {moved}."
        return replace(result, warnings=[*result.warnings, warning])
    loads, error = moved
    push, pull = loads.tolist()
    at_movement = AtMovement(
        limit_mm=1000 * (found.setup.case.design.movement or 0),
        push_kN=min(push, result.collapse.push_kN),
        pull_kN=min(pull, result.collapse.pull_kN),
        error=error,
    )
    return replace(result, at_movement=at_movement)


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
            left = (before - last[todo]) / ((scale / scales[i - 1]) ** SPLIT.fastest - 1)
            loads[todo] -= left.clip(0, loads[todo] / 2)
            least = loads[todo] * (1 - _NOISE) - np.abs(left)
            reported = np.minimum(loads, collapse)[todo]
            errors[todo] = np.clip(1 - least / np.maximum(reported, 1e-9), 0, reported > 0)
    return loads, float(errors.max()) if np.isfinite(errors).all() else None


def loads_once(problem: Problem, sign: float, limits: list[float]) -> list[float]:
    return Gauge(problem).once(sign, limits)
