"""The utilisation of legs under their own shear and moment, which may come from any side."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from shakedown.analyses.lateral.base import Base, Vertical
from shakedown.analyses.lateral.envelopes import corners, traced
from shakedown.analyses.lateral.family import Estimate, Family, on_base
from shakedown.analyses.lateral.level import Query
from shakedown.analyses.lateral.record import largest, warnings_of
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.results.check import NO_CAPACITY
from shakedown.results.records import Envelope, ShearAnalysis, Sheared, ShearedLegs
from shakedown.results.run import Result
from shakedown.workers import Inline

Loads = tuple[tuple[float, ...], ...]  # a leg's (V, H, M) over the permanent load; H, M ≥ 0
_ANCHORS = 1


def outermost(loads: Array) -> Loads:
    """Those of a leg's loads that are no mean of the others and of zero."""
    from scipy.spatial import ConvexHull

    loads = np.unique(loads[loads.any(axis=1)], axis=0)
    if len(loads) > 8:
        scaled = loads / np.maximum(np.abs(loads).max(axis=0), 1e-300)
        # Loads in one plane have no hull in space, so QJ jogs them, by round-off.
        kept = ConvexHull(np.vstack([scaled, np.zeros(3)]), qhull_options="QJ").vertices
        loads = loads[kept[kept < len(loads)]]
    return tuple(map(tuple, loads.tolist()))


def covering_cycle(loads: Array) -> Array:
    """(2, 3): the largest push and the largest pull, with enough H and M to cover every load."""
    forces = loads[:, 0]
    ends = np.array([max(forces.max(), 0), min(forces.min(), 0)])
    share = (ends[0] - forces) / (ends[0] - ends[1] or 1)
    cycle = [ends]
    for sizes in loads[:, 1:].T:
        own = np.array([sizes[forces == end].max(initial=0) for end in ends])
        cycle.append(own + max((sizes - own[0] - share * (own[1] - own[0])).max(), 0))
    return np.array(cycle).T


def sheared_legs(
    case: Case,
    result: Result,
    legs: Sequence[tuple[Loads, Loads]],
    drawn: bool,
    pool: Inline,
    progress: Progress = quiet,
) -> ShearedLegs:
    """Each leg has the loads of its cycle, and further ones that must not collapse the ground.

    With `drawn`, the collapse envelope is traced too, at the worst load's ratio of M to H.
    """
    base = Base.of(case, case.changed(result.case))
    vertical = Vertical.of(result, max(result.design_pull_kN, 0))
    (coarse,) = pool.map(on_base, [(base.problem,)])
    once, repeated = (
        Family(base, coarse, count, True, pool, told) for count, told in ((1, quiet), (2, progress))
    )
    each = [np.array([*cyclic, *further]).reshape(-1, 3) for cyclic, further in legs]
    loads = np.vstack(each)
    groups = 2 * np.repeat(np.arange(len(legs)), list(map(len, each))) + (loads[:, 0] < 0)
    cycles = [covering_cycle(np.array(cyclic or [(0.0, 0, 0)])) for cyclic, _ in legs]

    def estimates(family: Family, asked: Any, groups: list[int]) -> list[Estimate]:
        queries = [Query(one, vertical.factor(one[:, 0]), True) for one in asked]
        return family.estimates(queries, vertical.error, groups, anchors=_ANCHORS)

    cyclic, single = pool.together(
        lambda: estimates(repeated, cycles, list(range(len(legs)))),
        lambda: estimates(once, loads[:, None], groups.tolist()),
    )
    worst: dict[int, Estimate] = {}
    for group, one in sorted(zip(groups.tolist(), single, strict=True), key=lambda p: -p[1].factor):
        worst[group] = one
    nothing = Estimate(np.inf, 0.0)
    found = [
        _leg(
            worst.get(2 * i, nothing), worst.get(2 * i + 1, nothing), cyclic[i], cycles[i], each[i]
        )
        for i in range(len(legs))
    ]
    envelope = None
    if drawn and loads[:, 1:].any():
        use = [_use(one) * load[1:].any() for one, load in zip(single, loads, strict=True)]
        side = loads[np.argmax(use)] * [0, 1, 1]
        side /= side[1] or side[2] or 1
        ((polygon, _),) = traced(once, vertical, [np.array([(1, 0, 0), side])], 0.05, 0)
        envelope = Envelope(side=side[1:].tolist(), collapse=corners(polygon))
    programs = once.solved + repeated.solved
    # Each leg states its own error, so only a missing one is worth a warning.
    error = largest([leg["error"] for leg in found]) and 0.0
    analysis = ShearAnalysis(
        envelope=envelope, checks=largest_residuals(programs), solver="clarabel"
    )
    return ShearedLegs(legs=found, analysis=analysis, warnings=warnings_of(base, programs, error))


def _use(found: Estimate) -> float:
    return min(1 / found.factor, NO_CAPACITY) if found.factor > 0 else NO_CAPACITY


def _leg(push: Estimate, pull: Estimate, cyclic: Estimate, cycle: Array, loads: Array) -> Sheared:
    three = (push, pull, cyclic)
    most, error = max(map(_use, three)), None
    if largest([one.error for one in three]) is not None:
        highest = max(_use(one) * (1 + (one.error or 0)) for one in three)
        error = highest / most - 1 if most else 0.0
    # Bending grows about as the load does, up to that at collapse.
    bending = [
        (one.like.bending.steel * share, one.like.bending.moment * share, one.like.bending.depth)
        for one in (push, pull)
        if one.like and one.like.bending and (share := min(_use(one), 1))
    ]
    return Sheared(
        push=_use(push),
        pull=_use(pull),
        shakedown=_use(cyclic),
        error=error,
        loads=loads.tolist(),
        cycle=cycle.tolist(),
        bending=list(max(bending, default=(0.0, 0.0, 0.0))),
        mode=cyclic.like.mode if cyclic.like else "",
        where=cyclic.like.where if cyclic.like else "",
    )
