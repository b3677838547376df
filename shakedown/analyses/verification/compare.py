"""Runs the reference cases and sets each result beside its reference."""

import time
from dataclasses import replace

import numpy as np

from shakedown.analyses.cyclic.drift import largest_factor
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.limit.adapt import refine_collapse
from shakedown.analyses.limit.bounds import enclose
from shakedown.analyses.limit.collapse import solve_pull
from shakedown.analyses.limit.factor import first_yield, range_use, solve_limit
from shakedown.analyses.limit.pull import pull_of
from shakedown.analyses.verification.problems import ROD_VERTICES
from shakedown.analyses.verification.references import REFERENCES, Reference
from shakedown.errors import InputError
from shakedown.limits import BOUNDS_ELEMENTS
from shakedown.mechanics.fem.deformable import deformable
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.path import Path as LoadPath
from shakedown.progress import Progress
from shakedown.results.common import DIRECTIONS
from shakedown.results.verify import Comparison, Verification
from shakedown.workers import Inline, solver_workers

_DRIFT_BRACKET = 1.0005


def verify(
    quick: bool, bounds: bool, only: str, jobs: int | None, progress: Progress
) -> Verification:
    """Run the reference cases; with `bounds`, each collapse value must be enclosed too."""
    chosen = [
        i for i, r in enumerate(REFERENCES) if only.lower() in r.name.lower() and r.quick >= quick
    ]
    if not chosen:
        raise InputError(f"only = '{only}': no reference case has that in its name")
    found: dict[int, Comparison] = {}
    with solver_workers(jobs) as pool:
        for i, comparison in pool.results(_compare, [(index,) for index in chosen]):
            if isinstance(comparison, Exception):
                raise comparison
            found[chosen[i]] = comparison
            progress(f"{len(found)} of {len(chosen)}: {_without_unit(comparison.name)}")
        for index in chosen:
            if bounds and REFERENCES[index].limit in DIRECTIONS:
                progress(f"Bounds: {_without_unit(REFERENCES[index].name)}")
                found[index] = with_bounds(REFERENCES[index], found[index], pool)
    return Verification([found[index] for index in chosen])


def _compare(index: int) -> Comparison:
    return compare(REFERENCES[index])


def compare(reference: Reference, method: Method | None = None) -> Comparison:
    ours = float(_our_value(reference, method or Method("clarabel"))) / reference.unit
    difference = ours / reference.value - 1
    tolerance = reference.tolerance
    if reference.span:
        tolerance = abs(reference.span[int(difference > 0)] / reference.value - 1)
    passes = abs(difference) <= tolerance
    return Comparison(
        reference.name,
        ours,
        reference.value,
        difference,
        tolerance,
        reference.source,
        passes,
    )


def with_bounds(reference: Reference, found: Comparison, pool: Inline) -> Comparison:
    began = time.perf_counter()
    assert reference.problem
    enclosure = enclose(reference.problem(), reference.limit, reference.gap, BOUNDS_ELEMENTS, pool)
    lower, upper = enclosure.lower_kPa / reference.unit, enclosure.upper_kPa / reference.unit
    least, most = reference.span or (reference.value, reference.value)
    inside = lower - reference.precision <= most and least <= upper + reference.precision
    seconds = time.perf_counter() - began
    return replace(
        found,
        passes=found.passes and inside,
        lower=lower,
        upper=upper,
        gap=enclosure.gap,
        bounds_seconds=seconds,
    )


def _our_value(reference: Reference, method: Method) -> float:
    if reference.ours:
        return reference.ours()
    assert reference.problem
    problem = reference.problem()
    if reference.limit in DIRECTIONS:
        return _refined_collapse(problem, DIRECTIONS[reference.limit], method, reference.tolerance)
    if reference.limit == "stiffness":
        return problem.mesh.area_of("head") / LoadPath(Stepper(deformable(problem))).compliance
    if reference.limit == "drift":
        runner = CycleRunner(problem, limits=(1, 1))
        cycle = ROD_VERTICES[1:] * runner.body.units
        return largest_factor(runner, cycle, _DRIFT_BRACKET)
    model = build_model(problem)
    vertices = ROD_VERTICES if len(problem.patterns) == 2 else np.array([[0.0], [1.0]])
    if reference.limit == "first yield":
        return first_yield(model, vertices)
    if reference.limit == "alternating":
        return float(1 / range_use(model, vertices, method).max())
    return solve_limit(model, vertices, method).alpha


def _refined_collapse(problem: Problem, sign: float, method: Method, tolerance: float) -> float:
    """Refined as `run` does, with no knowledge of the reference value."""
    model = build_model(problem)
    push = np.eye(len(problem.patterns))[:1]
    limit = solve_limit(model, push, method) if sign > 0 else solve_pull(model, method)
    if not len(problem.mesh.corners):  # such a mesh is made for its problem
        return limit.alpha
    if sign > 0:
        return refine_collapse(model, limit, method, tolerance).alpha
    return pull_of(model, method, tolerance).capacity.alpha


def _without_unit(name: str) -> str:
    return name.removesuffix(", kN")
