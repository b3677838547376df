"""`combined`: the factors of given loads, or the envelopes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from shakedown.analyses.lateral.base import Base, Vertical, require_size
from shakedown.analyses.lateral.bending import bending_warning
from shakedown.analyses.lateral.converge import Converged, converge
from shakedown.analyses.lateral.envelopes import envelopes
from shakedown.analyses.lateral.level import CONES, Query, solve_level, vertical_vertices
from shakedown.analyses.lateral.record import largest, warnings_of
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.analyses.limit.adapt import refine_collapse, refine_pull
from shakedown.analyses.limit.advice import ground_warnings, unused_shear, zone_warnings
from shakedown.analyses.limit.collapse import solve_pull, start
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.run import run
from shakedown.analyses.limit.search import first_case
from shakedown.analyses.prepare.settings import Settings
from shakedown.arrays import Array
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_LOADS
from shakedown.mechanics.fem.model import Model
from shakedown.progress import Progress, quiet
from shakedown.results.combined import CombinedResult, LoadFactor
from shakedown.results.common import versions
from shakedown.workers import Inline, solver_workers

_ENVELOPE_TOLERANCE = 0.08  # each of their points to 3 % would take a quarter of an hour


def combined(
    case: Case,
    loads: Sequence[Sequence[float]],
    planes: int | None,
    settings: Settings,
    progress: Progress,
) -> CombinedResult:
    given = _checked(loads)
    notes = unused_shear(case, "each load has its own shear")
    changes = {"analysis.solver": "clarabel", "loads.ratios": [[0, 1], [1, 0]]}
    case = settings.applied(case).upright().changed(changes)
    require_size(case, len(given) or 2, planes)
    with solver_workers(settings.jobs) as pool:
        if len(given):
            found = load_factors(case, given, planes, pool, progress)
        else:
            found = _envelopes(case, planes, pool, progress)
    if case.checks:
        notes.append("These are the ground's capacities; the concrete checks do not cut them.")
    return replace(found, warnings=list(dict.fromkeys([*found.warnings, *notes])))


def _checked(loads: Sequence[Sequence[float]]) -> Array:
    if len(loads) > MAX_LOADS:
        raise InputError(f"there are {len(loads)} loads; a cycle takes {MAX_LOADS} at most")
    for load in loads:
        values = list(load) if np.iterable(load) else []
        numbers = [x for x in values if isinstance(x, Real) and not isinstance(x, bool)]
        if not len(values) == len(numbers) == 3 or not all(abs(float(x)) < 1e15 for x in numbers):
            raise InputError(f"load = {load!r}: must be three finite numbers, V, H and M")
    given = np.array(loads, float).reshape(-1, 3) + 0.0
    if len(given) and np.abs(given).max() < 1e-9:
        raise InputError("load = 0, 0, 0: no factor on it would fail the ground")
    return given


def _envelopes(case: Case, planes: int | None, pool: Inline, progress: Progress) -> CombinedResult:
    vertical = case
    if case.analysis.target:
        tolerance = case.analysis.tolerance or _ENVELOPE_TOLERANCE
        case = case.changed({"analysis.tolerance": tolerance})
        vertical = case.changed({"analysis.tolerance": max(tolerance / 2, 0.01)})
    result = run(vertical, pool, progress)
    base = Base.of(case, case.changed(result.case), planes)
    found, programs = envelopes(base, Vertical.of(result, result.collapse.pull_kN), pool, progress)
    error = largest(
        [one[f"{k}_error"] for one in found.values() for k in ("collapse", "shakedown")]
    )
    usual = (one for one in programs if one.loads[0, 1] * one.loads[0, 2] >= 0)
    bending = max((one.bending for one in usual if one.bending), default=None)
    warnings = warnings_of(base, programs, error) + bending_warning(bending, "On the envelopes")
    return CombinedResult(
        title=case.title,
        envelopes=found,
        estimated_error=error,
        case=result.case,
        materials=result.materials,
        checks=largest_residuals(programs),
        warnings=[*result.warnings, *warnings],
        versions=versions(),
        inputs=tuple(case.files),
    )


def load_factors(
    case: Case, loads: Array, planes: int | None, pool: Inline, progress: Progress
) -> CombinedResult:
    first = start(first_case(case), CONES, pool, progress)
    base = Base.of(case, first.setup.case, planes)
    distinct = np.unique(loads, axis=0)
    asked = [distinct] * (len(distinct) > 1) + [load[None] for load in distinct if load.any()]
    jobs = [
        partial(_factor, base, first.model, one, pool, quiet if i else progress)
        for i, one in enumerate(asked)
    ]
    answers = pool.together(*jobs)
    alone = {
        tuple(one[0]): found for one, found in zip(asked, answers, strict=True) if len(one) == 1
    }
    cycle = None
    if len(loads) > 1:
        # Of a cycle's own program and each load's, which has the capped pull, the least holds.
        cycle = min(answers, key=lambda one: one.factor)
        least = min(one.factor * (1 - (one.error or 0)) for one in answers)
        known = largest([one.error for one in answers]) is not None
        cycle = replace(cycle, error=1 - least / cycle.factor if known and cycle.factor else None)
    programs = [program for one in answers for program in one.programs]
    each = [alone.get(tuple(load)) for load in loads]
    error = largest([one.error for one in [*alone.values(), cycle] if one])
    used = {"push": loads[:, 0].max() > 0, "pull": loads[:, 0].min() < 0}
    limits = {name: limit for name, limit in zip(used, first.collapse, strict=True) if used[name]}
    warnings = [*first.setup.notes, *ground_warnings(base.case, first.model, limits)]
    warnings += zone_warnings(base.case, first.model.problem) if cycle else []
    warnings += warnings_of(base, programs, error)
    named = {f"load {i}": one for i, one in enumerate(each, 1)} | {"cycle": cycle}
    shown = {name: one.programs[-1] for name, one in named.items() if one and one.programs}
    for name, one in shown.items():
        warnings += bending_warning(one.bending, f"At the collapse of {name}") * (name != "cycle")
    last = shown.get("cycle")
    return CombinedResult(
        title=case.title,
        loads=[
            LoadFactor(load, one.factor, one.error, _where(one), _records(one))
            if one
            else LoadFactor(load, None)
            for load, one in zip(loads.tolist(), each, strict=True)
        ],
        shakedown_factor=cycle and cycle.factor,
        shakedown=cycle
        and {
            "error": cycle.error,
            "mode": last.mode if last else "",
            "where": _where(cycle),
            "programs": _records(cycle),
        },
        estimated_error=error,
        case=base.case.to_dict(),
        materials=first.setup.materials(),
        checks=largest_residuals(programs),
        warnings=warnings,
        versions=versions(),
        fields={name: one.fields for name, one in shown.items() if one.factor > 0},
        inputs=tuple(case.files),
    )


def _where(found: Converged) -> str:
    return found.programs[-1].where if found.programs else "as under vertical load"


def _records(found: Converged) -> list[dict[str, Any]]:
    return [one.record() for one in found.programs]


def _factor(base: Base, flat: Model, loads: Array, pool: Inline, progress: Progress) -> Converged:
    query, tolerance = Query(loads), base.tolerance
    vertical, error = np.inf, 0.0 if tolerance else None
    if loads[:, 0].any():
        if query.sheared and tolerance:
            # The vertical capacity has to be known only as well as it matters.
            (probe,) = pool.map(solve_level, [(base.case, base.problem, 2, query)])
            tolerance = 0.4 * tolerance / float(np.clip(abs(probe.vertical_share), 0.1, 1))
        elif tolerance:
            tolerance = base.case.analysis.tolerance
        ((vertical, error),) = pool.map(_vertical, [(flat, loads[:, 0], tolerance)])
    if not query.sheared or vertical == 0:
        return Converged(vertical, error, [])
    found = converge(base, replace(query, vertical=vertical), error or 0, pool, progress)
    return replace(found, factor=min(found.factor, vertical))


def _vertical(flat: Model, forces: Array, tolerance: float | None) -> tuple[float, float | None]:
    """The factor on the vertical forces alone, and its error."""
    vertices, size = vertical_vertices(forces), np.abs(forces).max()
    found = []
    if vertices.max() > 0 or len(vertices) > 1:
        limit = solve_limit(flat, vertices, CONES)
        refined = refine_collapse(flat, limit, CONES, tolerance) if tolerance else None
        found.append((refined.alpha, refined.error) if refined else (limit.alpha, np.inf))
    if vertices.min() < 0 and (not found or flat.problem.in_pull):
        pull = refine_pull(flat, CONES, tolerance) if tolerance else None
        alpha = (pull or solve_pull(flat, CONES, Inline())).alpha
        found.append((alpha / -vertices.min(), pull.error if pull else np.inf))
    alpha, error = min(found)
    factor = max(alpha, 0) * flat.problem.mesh.area_of("head") / size
    return float(factor), float(error) if np.isfinite(error) else None
