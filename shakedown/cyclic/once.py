"""A run, with the loads that reach the movement limit when each is applied once."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shakedown.case.schema import Case
from shakedown.cyclic.gauge import Gauge
from shakedown.cyclic.meshes import GROWTH, movement_problem
from shakedown.errors import SolveError
from shakedown.fem.problem import Problem
from shakedown.limit.run import run
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS
from shakedown.results.run import Result
from shakedown.workers import Inline


def run_with_movement(
    case: Case,
    pool: Inline,
    progress: Progress = quiet,
    watched: Sequence[tuple[float, float]] = (),
) -> Result:
    result = run(case, pool, progress, watched)
    progress("Loads at the movement limit")
    solved = case.changed(result.case)
    limit = solved.design.movement or 0
    found: dict[str, Any] = {"limit_mm": 1000 * limit}
    scales = (1, GROWTH) if case.analysis.tolerance else (1,)
    try:
        meshes = [
            pool.map(loads_once, [(problem, sign, [limit]) for sign in DIRECTIONS.values()])
            for problem in (movement_problem(solved, scale) for scale in scales)
        ]
    except SolveError as error:
        warning = f"The loads at the movement limit are not known: {error}."
        return replace(result, warnings=[*result.warnings, warning])
    changes = []
    for name, loads in zip(DIRECTIONS, zip(*meshes, strict=True), strict=True):
        first, last = (
            min(max(load, 0), getattr(result.collapse, f"{name}_kN"))
            for (load,) in (loads[0], loads[-1])
        )
        found[f"{name}_kN"] = last
        changes.append(abs(first / last - 1) if last else 0.0)
    return replace(result, at_movement=found | {"error": max(changes) if len(meshes) > 1 else None})


def loads_once(problem: Problem, sign: float, limits: list[float]) -> list[float]:
    return Gauge(problem).once(sign, limits)
