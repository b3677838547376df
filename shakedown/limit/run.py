"""The main job: from a case to its collapse loads and shakedown domain."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from shakedown.arrays import Array
from shakedown.case.schema import Case
from shakedown.concrete.checking import concrete_limits, crushing_limit
from shakedown.limit.adapt import Series, adapt
from shakedown.limit.advice import accuracy_warnings, ground_warnings, slip_warning, zone_warnings
from shakedown.limit.collapse import start
from shakedown.limit.dilation import low_dilation
from shakedown.limit.domain import Domain, confirm_domain, settle
from shakedown.limit.factor import Limit
from shakedown.limit.fields import limit_fields
from shakedown.limit.mechanism import place, shearing
from shakedown.mesh.fields import Fields
from shakedown.prepare.setup import Setup
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS, versions
from shakedown.results.run import Collapse, Ratio, Result, ratio_label
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline, Workers, job_count

_WORTH_A_HINT = 2500  # soil elements


def solver_workers(jobs: int | None) -> Workers:
    """One case has two independent solves at a time, so more workers would idle."""
    return Workers(job_count(jobs, most=2), preload="shakedown.limit.factor")


def run(
    case: Case,
    pool: Inline,
    progress: Progress = quiet,
    watched: Sequence[tuple[float, float]] = (),
) -> Result:
    """A tolerance holds at the case's ratios, and in each `watched` direction (push, pull)."""
    method = Method.of(case)
    limits, cautions = concrete_limits(case)
    first = start(case, method, pool, progress)
    directions = np.array(case.loads.ratios, float).reshape(-1, 2)[:, ::-1]
    domain = Domain(first.model, method, first.collapse)
    if not case.mesh and first.model.problem.soil_elements > _WORTH_A_HINT:
        # A few solves on a coarse mesh show where the corners are, and save costly ones.
        coarse = start(first.setup.case.changed({"analysis.elements": 400}), method, pool, progress)
        rough = settle(
            Domain(coarse.model, method, coarse.collapse), directions, pool, progress, 0.05
        )
        domain = replace(domain, hint=rough.outer)
    series: list[Series] = []
    if case.analysis.tolerance is None:
        domain = settle(domain, directions, pool, progress)
    else:
        # Without ratios the axes and the diagonal stand in for the boundary.
        along = np.array([*map(tuple, directions), *watched] or [(1.0, 0), (1, 1), (0, 1)])
        domain, series = adapt(domain, along, case.analysis.tolerance, pool, progress)
    if method.confirmed:
        progress("HiGHS, on planes placed at the stress")
        domain = confirm_domain(domain, pool)
    result = _result(first.setup, domain, directions, series)
    crushing, crushes = crushing_limit(case, first.model.problem.mesh, result.collapse.push_kN)
    limits += crushing
    low = low_dilation(first, method, pool, progress)
    if low:
        low["pull_kN"] = min(low["pull_kN"], result.collapse.pull_kN)
        result = replace(result, accuracy=_with_error(result.accuracy, low["error"]))
    most = dict(zip(DIRECTIONS, np.max(result.boundary_kN, axis=0).tolist(), strict=True))
    limits = [c | {"governs": c["limit_kN"] < most[c["direction"]]} for c in limits]
    warnings = [*crushes, *result.warnings, *cautions]
    return replace(result, concrete=limits, low_dilation=low, warnings=warnings)


def _result(setup: Setup, domain: Domain, directions: Array, series: list[Series]) -> Result:
    case, model = setup.case, domain.model
    area = model.problem.mesh.area_of("head")
    errors = [_finite(e) for one in series for e in one.error] or [None] * (2 + len(directions))
    push, pull = (limit.alpha for limit in domain.collapse)
    places = [_where(domain, limit)[0] for limit in domain.collapse]
    ratios, slips = [], []
    for direction, error in zip(directions, errors[2:], strict=False):
        mode, limit = domain.governing(direction)
        where, on_wall = _where(domain, limit)
        if mode == "collapse":
            where = f"{'push' if limit is domain.collapse[0] else 'pull'}: {where}"
        slips += [slip_warning(case, where)] * (mode == "alternating" and on_wall)
        alpha = domain.alpha(direction)
        down, up = (alpha * direction).tolist()
        shares = (down / push if push else 0.0, up / pull if pull else 0.0)
        loads = (down * area, up * area, down, up)
        ratios.append(Ratio(direction[::-1].tolist(), alpha, *loads, *shares, mode, where, error))
    solves = [*domain.collapse, *domain.solves]
    residuals = [asdict(limit.checks) for limit in solves]
    return Result(
        title=case.title,
        case=case.to_dict(),
        materials=setup.materials(),
        mesh={"elements": model.problem.soil_elements, "joints": len(model.joint_sides) // 3},
        head_area_m2=area,
        local_zone_m=case.analysis.local_zone,
        wall_in_zone=model.problem.wall_in_zone,
        collapse=Collapse(push * area, pull * area, push, pull, places[0], places[1], *errors[:2]),
        ratios=ratios,
        boundary_kN=(area * _boundary(domain)).tolist(),
        accuracy=_accuracy(case, series, area),
        checks={key: max(found[key] for found in residuals) for key in residuals[0]}
        | {"solves": len(solves), "methods": sorted({limit.way for limit in solves})}
        | ({"solvers": _both_solvers(domain, area)} if domain.method.confirmed else {}),
        warnings=[
            *setup.notes,
            *ground_warnings(case, model, dict(zip(DIRECTIONS, domain.collapse, strict=True))),
            *slips[:1],
            *zone_warnings(case, model.problem),
            *accuracy_warnings(case, series),
        ],
        versions=versions(),
        fields=_fields(domain, directions),
        inputs=tuple(case.files),
    )


def _both_solvers(domain: Domain, area: float) -> list[dict[str, Any]]:
    """Each reported program's larger load, as the two solvers give it."""
    names = [f"collapse in {name}" for name in DIRECTIONS]
    names += [f"shakedown at {ratio_label(s.program[1][::-1].round(3))}" for s in domain.solves]
    return [
        {
            "load": name,
            "highs_kN": area * limit.alpha,
            "clarabel_kN": area * limit.searched,
            "method": limit.way,
        }
        for name, limit in zip(names, [*domain.collapse, *domain.solves], strict=True)
        if limit.searched is not None
    ]


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _where(domain: Domain, limit: Limit | None) -> tuple[str, bool]:
    if limit is None:
        return place(domain.model, 1.0 * (domain.use >= 0.999 * domain.use.max()))
    if limit.alpha == 0 and limit in domain.collapse:
        return "nothing resists", False
    return place(domain.model, shearing(domain.model, limit))


def _boundary(domain: Domain) -> Array:
    return domain.inner.cut(domain.outer.normals[:3], domain.outer.offsets[:3]).boundary()


def _accuracy(case: Case, series: list[Series], area: float) -> dict[str, Any]:
    tolerance = case.analysis.tolerance
    if tolerance is None:
        return {"tolerance": None, "estimated_error": None, "reached": None, "meshes": {}}
    error = max(one.error.max() for one in series)
    meshes = {
        name: [
            {"elements": count}
            | ({"kN": values[0] * area} if name in DIRECTIONS else {"alphas": values})
            for count, values in zip(one.elements, np.array(one.values).tolist(), strict=True)
        ]
        for name, one in zip((*DIRECTIONS, "ratios"), series, strict=True)
    }
    return {
        "tolerance": tolerance,
        "estimated_error": _finite(error),
        "reached": bool(error <= tolerance),
        "meshes": meshes,
    }


def _with_error(accuracy: dict[str, Any], error: float | None) -> dict[str, Any]:
    if error is None or accuracy["estimated_error"] is None:
        return accuracy
    worst = max(error, accuracy["estimated_error"])
    return accuracy | {"estimated_error": worst, "reached": worst <= accuracy["tolerance"]}


def _fields(domain: Domain, directions: Array) -> Fields:
    mechanisms = {
        n: limit for n, limit in zip(DIRECTIONS, domain.collapse, strict=True) if limit.alpha
    }
    shown: list[Limit] = []
    for direction in directions:
        mode, limit = domain.governing(direction)
        # Solves on one straight side of the domain share their mechanism.
        new = limit and not any(_same_side(limit, other) for other in shown)
        if limit and new and mode != "collapse" and len(shown) < 4:
            shown.append(limit)
            mechanisms[f"{mode} at {ratio_label(direction[::-1])}"] = limit
    safe = max(domain.solves, key=lambda s: (np.abs(s.loads).prod(), s.alpha), default=None)
    widest = domain.inner.corners().sum(axis=1).max()
    return limit_fields(domain.model, mechanisms, safe, domain.use * widest)


def _same_side(a: Limit, b: Limit) -> bool:
    return bool(np.allclose(a.support / a.support.sum(), b.support / b.support.sum(), atol=0.02))
