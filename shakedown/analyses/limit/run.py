"""The main job: from a case to its collapse loads and shakedown domain."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from shakedown.analyses.limit.adapt import Refined
from shakedown.analyses.limit.advice import (
    accuracy_warnings,
    ground_warnings,
    slip_warning,
    zone_warnings,
)
from shakedown.analyses.limit.domain import Domain
from shakedown.analyses.limit.extrapolate import fine_domain
from shakedown.analyses.limit.factor import Limit
from shakedown.analyses.limit.fields import fields_of
from shakedown.analyses.limit.footing import concrete_share, failing_place, footing_warnings
from shakedown.analyses.limit.mechanism import place
from shakedown.analyses.limit.search import Found, confirmed, search
from shakedown.analyses.prepare.materials import usual_dilation
from shakedown.concrete.checking import concrete_limits, crushing_limit
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS, versions
from shakedown.results.run import Collapse, Ratio, Result, ratio_label
from shakedown.workers import Inline


def run(
    case: Case,
    pool: Inline,
    progress: Progress = quiet,
    watched: Sequence[tuple[float, float]] = (),
) -> Result:
    found = search(case, pool, progress, watched)
    return replace(result_of(confirmed(found, pool)), fields=fields_of(found, pool))


def result_of(found: Found) -> Result:
    case, result = found.setup.case, _result(found)
    limits, cautions = concrete_limits(case)
    crushing, crushes = crushing_limit(case, found.setup.problem.mesh, result.collapse.push_kN)
    most = dict(zip(DIRECTIONS, np.max(result.boundary_kN, axis=0).tolist(), strict=True))
    shares = _concrete_shares(found) if case.foundation.bars else None
    return replace(
        result,
        concrete_share=shares,
        concrete=[c | {"governs": c["limit_kN"] < most[c["direction"]]} for c in limits + crushing],
        low_dilation=_low_dilation(found, result),
        warnings=[*crushes, *footing_warnings(shares or {}), *result.warnings, *cautions],
    )


def _concrete_shares(found: Found) -> dict[str, float]:
    domain = found.domain
    own = [concrete_share(one.model, one.limit) for one in found.collapse]
    shares = {f"collapse in {name}": share for name, share in zip(DIRECTIONS, own, strict=True)}
    for direction in found.directions:
        limit = domain.governing(direction)[1]
        if limit and limit not in domain.collapse:
            name = f"shakedown at {ratio_label(direction[::-1])}"
            shares[name] = concrete_share(domain.model, limit)
    return shares


def _low_dilation(found: Found, result: Result) -> dict[str, Any] | None:
    """The pull at ψ = max(0, φ − 30°); None if every frictional layer gives its own angle.

    It is negative if such ground cannot hold the permanent load.
    """
    case, low = found.setup.case, found.low
    if not (angles := usual_dilation(case)):
        return None
    pull = low.alpha * result.head_area_m2 if low else 0.0
    return {
        "pull_kN": min(pull, result.collapse.pull_kN),
        "error": _finite(_error(low)) if low else None,
        "layers": [{"name": case.layer_names[i], "dilation_deg": angles[i]} for i in angles],
    }


def _error(load: Refined) -> float:
    return max(load.error, float(load.series.polygon_loss))


def _result(found: Found) -> Result:
    setup, domain, directions = found.setup, found.domain, found.directions
    case, model = setup.case, domain.model
    area = model.problem.mesh.area_of("head")
    errors = [_finite(_error(one)) for one in found.collapse]
    errors += map(_finite, found.ratios.error) if found.ratios else [None] * len(directions)
    (push, pull), fine = (one.alpha for one in found.collapse), fine_domain(found)
    places = [
        failing_place(one.model, one.limit)[0] if one.limit.alpha else "nothing resists"
        for one in found.collapse
    ]
    ratios, slips = [], []
    for direction, error in zip(directions, errors[2:], strict=False):
        mode, limit = domain.governing(direction)
        alpha, last = fine.reach(direction), domain.alpha(direction)
        down, up = (alpha * direction).tolist()
        shares = (down / push if push else 0.0, up / pull if pull else 0.0)
        if max(shares) > 0.995:
            mode, limit = "collapse", domain.collapse[int(np.argmax(shares))]
        if error is not None and alpha > 0:
            own = errors[domain.collapse.index(limit)] if limit in domain.collapse else None
            error = max(error, own or 0, last / alpha - 1)
        if limit in domain.collapse:
            which = domain.collapse.index(limit)
            where = f"{[*DIRECTIONS][which]}: {places[which]}"
        else:
            where, on_wall = _where(domain, limit)
            slips += [slip_warning(case, where)] * (mode == "alternating" and on_wall)
        loads = (down * area, up * area, down, up)
        ratios.append(Ratio(direction[::-1].tolist(), alpha, *loads, *shares, mode, where, error))
    solves = [*domain.collapse, *domain.solves] + ([found.low.limit] if found.low else [])
    residuals = [asdict(limit.checks) for limit in solves]
    accuracy = _accuracy(found, ratios, area)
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
        boundary_kN=(area * fine.boundary()).tolist(),
        accuracy=accuracy,
        checks={key: max(one[key] for one in residuals) for key in residuals[0]}
        | {"solves": len(solves), "methods": sorted({limit.way for limit in solves})}
        | ({"solvers": _both_solvers(domain, solves, area)} if domain.method.confirmed else {}),
        warnings=[
            *setup.notes,
            *dict.fromkeys(
                text
                for name, one in zip(DIRECTIONS, found.collapse, strict=True)
                for text in ground_warnings(case, one.model, {name: one.limit})
            ),
            *slips[:1],
            *zone_warnings(case, model.problem),
            *accuracy_warnings(found, accuracy["estimated_error"]),
        ],
        versions=versions(),
        inputs=tuple(case.files),
    )


def _both_solvers(domain: Domain, solves: list[Limit], area: float) -> list[dict[str, Any]]:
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
        for name, limit in zip([*names, "pull with little dilation"], solves, strict=False)
        if limit.searched is not None
    ]


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _where(domain: Domain, limit: Limit | None) -> tuple[str, bool]:
    if limit is None:
        return place(domain.model, 1.0 * (domain.use >= 0.999 * domain.use.max()))
    return failing_place(domain.model, limit)


def _accuracy(found: Found, ratios: list[Ratio], area: float) -> dict[str, Any]:
    tolerance = found.setup.case.analysis.tolerance
    if tolerance is None or found.ratios is None:
        return {"tolerance": None, "estimated_error": None, "reached": None, "meshes": {}}
    error = max(
        *map(_error, found.singles), found.ratios.error.max(), *(r.error or 0 for r in ratios)
    )
    names = (*DIRECTIONS, "low_dilation_pull")
    series = [*(one.series for one in found.collapse), found.ratios]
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
        "last_programs": {
            **{
                f"{n}_kN": area * one.limit.alpha
                for n, one in zip(names, found.singles, strict=False)
            },
            "alphas": [found.domain.alpha(d) for d in found.directions],
            "boundary_kN": found.domain.safe(area).boundary().tolist(),
        },
    }
