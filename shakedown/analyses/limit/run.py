"""From a case to its result: the collapse loads and the shakedown domain."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from shakedown.analyses.hand.methods import hand_methods
from shakedown.analyses.limit.accuracy import accuracy_of, checks_of, error_of, finite
from shakedown.analyses.limit.adapt import Refined
from shakedown.analyses.limit.advice import (
    accuracy_warnings,
    ground_warnings,
    slip_warning,
    zone_warnings,
)
from shakedown.analyses.limit.domain import SAME_LOAD, Domain
from shakedown.analyses.limit.extrapolate import fine_domain
from shakedown.analyses.limit.factor import Limit
from shakedown.analyses.limit.fields import fields_of
from shakedown.analyses.limit.footing import concrete_share, failing_place, footing_warnings
from shakedown.analyses.limit.mechanism import Place, place
from shakedown.analyses.limit.search import Solutions, confirmed, search
from shakedown.analyses.limit.split import split_of
from shakedown.analyses.prepare.materials import assumed_dilation
from shakedown.analyses.prepare.weight import dead_weight
from shakedown.concrete.checking import concrete_limits, crushing_limit, cutting, loaded_concrete
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS, versions
from shakedown.results.polygons import Polygon
from shakedown.results.records import LowDilation, Yielding
from shakedown.results.run import Collapse, Ratio, Result, ratio_label
from shakedown.workers import Inline

_AT_THE_PEAK = 0.999  # of the largest stress range; such points share the alternating limit
_POINTS_A_JOINT = 3


def run(
    case: Case,
    pool: Inline,
    progress: Progress = quiet,
    watched: Sequence[tuple[float, float]] = (),
) -> Result:
    found = search(case, pool, progress, watched)
    return replace(result_of(confirmed(found, pool)), fields=fields_of(found, pool))


def result_of(found: Solutions) -> Result:
    setup, case, model = found.setup, found.setup.case, found.domain.model
    area = model.problem.mesh.area_of("head")
    fine = fine_domain(found)
    boundary = area * fine.boundary()
    collapse = _collapse(found, area)
    ratios, slipping = _ratios(found, fine, collapse, area)
    accuracy = accuracy_of(found, ratios, area)
    limits, concrete_warnings = concrete_limits(case)
    crushing, crushing_warnings = crushing_limit(case, setup.problem.mesh, collapse.push_kN)
    weight = dead_weight(setup.problem)
    shares = _concrete_shares(found) if case.foundation.bars else None

    warnings = [*crushing_warnings, *footing_warnings(shares or {}), *setup.notes]
    warnings += dict.fromkeys(
        text
        for name, load in zip(DIRECTIONS, found.collapse, strict=True)
        for text in ground_warnings(case, load.model, {name: load.limit})
    )
    if slipping:
        warnings.append(slip_warning(case, slipping[0]))
    warnings += zone_warnings(case, model.problem)
    warnings += accuracy_warnings(found, accuracy["estimated_error"])
    warnings += concrete_warnings
    return Result(
        title=case.title,
        case=case.to_dict(),
        materials=setup.materials(),
        mesh={
            "elements": model.problem.soil_elements,
            "joints": len(model.joint_sides) // _POINTS_A_JOINT,
        },
        head_area_m2=area,
        local_zone_m=case.analysis.local_zone,
        wall_in_zone=model.problem.wall_in_zone,
        collapse=collapse,
        ratios=ratios,
        boundary_kN=boundary.tolist(),
        accuracy=accuracy,
        checks=checks_of(found, area),
        concrete=cutting(limits + crushing, boundary),
        concrete_share=shares,
        loaded_concrete=loaded_concrete(case) or None,
        yielding=_yielding(found.domain, fine, collapse, area),
        low_dilation=_low_dilation(found, collapse, area),
        split={
            name: split_of(load, sign, weight, case.interface.bonded)
            for (name, sign), load in zip(DIRECTIONS.items(), found.collapse, strict=True)
        },
        hand_methods=hand_methods(case, weight),
        warnings=warnings,
        versions=versions(),
        inputs=tuple(case.files),
    )


def _collapse(found: Solutions, area: float) -> Collapse:
    def where(load: Refined) -> str:
        if load.limit.alpha == 0:
            return "nothing resists"
        return failing_place(load.model, load.limit).words

    push, pull = found.collapse
    return Collapse(
        push_kN=push.alpha * area,
        pull_kN=pull.alpha * area,
        push_kPa=push.alpha,
        pull_kPa=pull.alpha,
        push_where=where(push),
        pull_where=where(pull),
        push_error=finite(error_of(push)),
        pull_error=finite(error_of(pull)),
    )


def _ratios(
    found: Solutions, fine: Polygon, collapse: Collapse, area: float
) -> tuple[list[Ratio], list[str]]:
    """The case's ratios, and the places on the wall where slip back and forth governs one."""
    domain = found.domain
    in_push, in_pull = domain.collapse
    ratios, slipping = [], []
    for index, direction in enumerate(found.directions):
        alpha = fine.reach(direction)
        push, pull = (alpha * direction).tolist()
        push_share = push / collapse.push_kPa if collapse.push_kPa else 0.0
        pull_share = pull / collapse.pull_kPa if collapse.pull_kPa else 0.0
        mode, limit = domain.governing(direction)
        if max(push_share, pull_share) > 1 - SAME_LOAD:
            mode, limit = "collapse", in_push if push_share >= pull_share else in_pull

        if limit is in_push:
            where, collapse_error = f"push: {collapse.push_where}", collapse.push_error
        elif limit is in_pull:
            where, collapse_error = f"pull: {collapse.pull_where}", collapse.pull_error
        else:
            yielding = _yielding_place(domain, limit)
            where, collapse_error = yielding.words, None
            if mode == "alternating" and yielding.on_wall:
                slipping.append(where)

        error = finite(found.ratios.error[index]) if found.ratios else None
        if error is not None and alpha > 0:
            extrapolated_by = domain.alpha(direction) / alpha - 1
            error = max(error, collapse_error or 0, extrapolated_by)
        ratios.append(
            Ratio(
                ratio=direction[::-1].tolist(),
                alpha=alpha,
                push_kN=push * area,
                pull_kN=pull * area,
                push_kPa=push,
                pull_kPa=pull,
                push_share=push_share,
                pull_share=pull_share,
                mode=mode,
                where=where,
                error=error,
            )
        )
    return ratios, slipping


def _yielding(domain: Domain, fine: Polygon, collapse: Collapse, area: float) -> list[Yielding]:
    sides = []
    for start, end in pairwise(fine.boundary()):
        mode, limit = domain.governing((start + end) / 2)
        if limit is domain.collapse[0]:
            where = collapse.push_where
        elif limit is domain.collapse[1]:
            where = collapse.pull_where
        else:
            where = _yielding_place(domain, limit).words
        sides.append(Yielding(up_to_kN=(area * end).tolist(), mode=mode, where=where))
    return sides


def _yielding_place(domain: Domain, limit: Limit | None) -> Place:
    """Where the ground keeps yielding. Without a mechanism, one point's stress range decides."""
    if limit is not None:
        return failing_place(domain.model, limit)
    at_the_peak = domain.use >= _AT_THE_PEAK * domain.use.max()
    return place(domain.model, at_the_peak.astype(float))


def _concrete_shares(found: Solutions) -> dict[str, float]:
    domain = found.domain
    shares = {
        f"collapse in {name}": concrete_share(load.model, load.limit)
        for name, load in zip(DIRECTIONS, found.collapse, strict=True)
    }
    for direction in found.directions:
        limit = domain.governing(direction).limit
        if limit and limit not in domain.collapse:
            name = f"shakedown at {ratio_label(direction[::-1])}"
            shares[name] = concrete_share(domain.model, limit)
    return shares


def _low_dilation(found: Solutions, collapse: Collapse, area: float) -> LowDilation | None:
    """The pull at ψ = max(0, φ − 30°); None if every frictional layer gives its own angle."""
    layers = assumed_dilation(found.setup.case)
    if not layers:
        return None
    pull, error = 0.0, None  # for such ground that cannot stand at all
    if found.low:
        pull, error = found.low.alpha * area, finite(error_of(found.low))
    return LowDilation(pull_kN=min(pull, collapse.pull_kN), error=error, layers=layers)
