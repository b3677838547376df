"""A run for a leg whose shear is a fixed share of its vertical load."""

from dataclasses import replace

import numpy as np

from shakedown.analyses.lateral.base import Base, Vertical
from shakedown.analyses.lateral.bending import bending_warning
from shakedown.analyses.lateral.family import Estimate, Family, on_base
from shakedown.analyses.lateral.level import Query
from shakedown.analyses.lateral.record import largest, warnings_of
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.arrays import Array
from shakedown.concrete.checking import cutting
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS
from shakedown.results.polygons import hull
from shakedown.results.run import Collapse, Ratio, Result
from shakedown.workers import Inline

_BETWEEN = 9  # directions that shape the boundary, beside its vertical corners


def inclined(case: Case, result: Result, pool: Inline, progress: Progress) -> Result:
    """The vertical `result`, with the inclined leg's loads in place of its own."""
    ratio, area = case.loads.shear_ratio, result.head_area_m2
    if not ratio:
        return result
    leg = np.array([1, ratio, ratio * case.loads.shear_height])
    base = Base.of(case, case.changed(result.case))
    vertical = Vertical.of(result, result.collapse.pull_kN)
    (coarse,) = pool.map(on_base, [(base.problem,)])
    once, repeated = (
        Family(base, coarse, count, False, pool, told)
        for count, told in ((1, quiet), (2, progress))
    )
    ends = [(1, vertical.push), (-1, vertical.pull), (-1, max(result.design_pull_kN, 0))]
    singles = [Query(sign * leg[None], most) for sign, most in ends]
    directions = _directions(result)
    cycles = [Query(np.outer(d * [1, -1], leg), vertical.domain.reach(d)) for d in directions]
    cyclic, (push, pull, low) = pool.together(
        lambda: repeated.estimates(cycles, vertical.error, gap=0.01, anchors=2),
        lambda: once.estimates(singles, vertical.error, gap=0.01, anchors=2),
    )
    most = np.array([push.factor, pull.factor])
    domain = hull(directions * np.array([[one.factor] for one in cyclic])).cut(np.eye(2), most)

    def row(upright: Ratio, direction: Array, own: Estimate) -> Ratio:
        loads = domain.reach(direction) * direction
        shares = loads / np.maximum(most, 1e-300)
        mode, where = (own.like.mode, own.like.where) if own.like else (upright.mode, upright.where)
        if shares.max() > 0.99:
            own = (push, pull)[shares.argmax()]
            mode, where = "collapse", f"{[*DIRECTIONS][shares.argmax()]}: {_where(own)}"
        values = (domain.reach(direction) / area, *loads, *loads / area, *shares)
        alpha, down, up, on_down, on_up, first, second = map(float, values)
        return Ratio(
            upright.ratio, alpha, down, up, on_down, on_up, first, second, mode, where, own.error
        )

    programs = once.solved + repeated.solved
    error = largest([one.error for one in (push, pull, low, *cyclic)])
    warnings = warnings_of(base, programs, error)
    for name, one in zip(DIRECTIONS, (push, pull), strict=True):
        warnings += bending_warning(one.like and one.like.bending, f"At collapse in {name}")
    kept, tolerance = result.to_dict(), base.tolerance
    reached = error is not None and error <= tolerance if tolerance else None
    return replace(
        result,
        collapse=Collapse(
            *(push.factor, pull.factor, push.factor / area, pull.factor / area),
            *(_where(push), _where(pull), push.error, pull.error),
        ),
        ratios=[row(*each) for each in zip(result.ratios, directions, cyclic, strict=False)],
        boundary_kN=domain.boundary().tolist(),
        accuracy=result.accuracy
        | {"tolerance": tolerance, "estimated_error": error}
        | {"reached": reached},
        checks=result.checks | {"shear": largest_residuals(programs)},
        concrete=cutting(result.concrete, domain.boundary()),
        low_dilation=result.low_dilation
        and result.low_dilation
        | {"pull_kN": min(low.factor, pull.factor, result.design_pull_kN), "error": low.error},
        yielding=None,
        vertical={key: kept[key] for key in ("collapse", "ratios", "boundary_kN")},
        warnings=list(dict.fromkeys([*result.warnings, *warnings])),
    )


def _where(load: Estimate) -> str:
    return load.like.where if load.like else "nothing resists"


def _directions(result: Result) -> Array:
    """(push, pull): the case's ratios, and then enough for the boundary."""
    corners, share = np.array(result.boundary_kN), np.linspace(0, 1, _BETWEEN)
    between = np.c_[share, 1 - share] * np.maximum(corners.max(axis=0), 1)
    ratios = np.array([ratio.ratio[::-1] for ratio in result.ratios], float).reshape(-1, 2)
    return np.vstack([ratios, corners[corners.any(axis=1)], between])
