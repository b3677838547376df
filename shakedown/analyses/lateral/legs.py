"""The utilisation of legs under their own shear and moment, which may come from any side."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from shakedown.analyses.lateral.coarse_mesh import CoarseMesh
from shakedown.analyses.lateral.converge import Factor
from shakedown.analyses.lateral.envelopes import corners, limited_in_pull, mirrored
from shakedown.analyses.lateral.meter import Meter
from shakedown.analyses.lateral.one_mesh import Query
from shakedown.analyses.lateral.record import SOLVER, largest, warnings_of
from shakedown.analyses.lateral.safe_loads import Group, SafeLoads
from shakedown.analyses.lateral.upright import (
    PullScale,
    pull_scale,
    upright_cycles,
    upright_factor,
    upright_loads,
)
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.results.check import NO_CAPACITY
from shakedown.results.records import Envelope, ShearAnalysis, Sheared, ShearedLegs
from shakedown.results.run import Result
from shakedown.workers import Inline

Loads = tuple[tuple[float, ...], ...]  # a leg's (V, H, M) over the permanent load; H, M ≥ 0
# A utilisation far from 1 may have an error of a fifth of that distance, up to the second figure.
_MARGINS, _WIDEST_ERROR = 5, 0.1
_ONE_MESH_GAP = 0.005
AT_ONCE = 2
_NO_LOAD = Factor(math.inf, 0.0)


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
    pool: Inline,
    progress: Progress = quiet,
    service_factor: float = 1.0,
) -> ShearedLegs:
    """Each leg has the loads of its cycle, and further ones. None may collapse the ground.

    `service_factor` times the first must shake down. A code has design loads of its own for
    collapse, so with one only shakedown is found.
    """
    coarse = CoarseMesh.of(case, case.changed(result.case))
    wanted = wanted_error(coarse, is_the_users=case.analysis.tolerance is not None)
    if case.design.has_code and case.design.basis != "shakedown" and not case.analysis.tolerance:
        wanted = _roughly(wanted)  # it decides nothing
    meter = Meter(progress, lambda factor: f"highest utilisation {utilisation_at(factor):.2f}")
    once, repeated = (SafeLoads(coarse, wanted, lambda f: wanted(f) / 2, pool, meter) for _ in "ab")
    each = [np.array([*cyclic, *further]).reshape(-1, 3) for cyclic, further in legs]
    if case.design.has_code:
        each = [np.zeros((0, 3))] * len(legs)
    cycles = [
        service_factor * covering_cycle(np.array(cyclic or [(0.0, 0, 0)])) for cyclic, _ in legs
    ]

    def shakedown() -> list[Factor]:
        repeated.know(upright_cycles(result), result.error)
        groups = [Group([Query(one, True)], [upright_factor(result, one[:, 0])]) for one in cycles]
        return repeated.factors(groups, AT_ONCE)

    def collapse() -> tuple[list[Factor], PullScale]:
        scale = PullScale()
        if any((loads[:, 0] < 0).any() for loads in each):
            scale = pool.call(pull_scale, coarse.problem, result.case["analysis"].get("tolerance"))
        once.know(upright_loads(result, scale), result.error)
        sides = [side for one in each for side in (one[one[:, 0] >= 0], one[one[:, 0] < 0])]
        factors = iter(once.factors([_group(s, result, scale) for s in sides if len(s)], AT_ONCE))
        return [next(factors) if len(side) else _NO_LOAD for side in sides], scale

    cyclic, (single, scale) = pool.together(shakedown, collapse)
    sheared = [
        _leg(single[2 * i], single[2 * i + 1], cyclic[i], cycles[i], each[i])
        for i in range(len(legs))
    ]
    programs = once.programs + repeated.programs
    envelope = _envelope(once, single, scale)
    analysis = ShearAnalysis(envelope=envelope, checks=largest_residuals(programs), solver=SOLVER)
    # Each leg states its own error, so only a missing one is worth a warning.
    error = None if largest([leg["error"] for leg in sheared]) is None else 0.0
    return ShearedLegs(
        legs=sheared, analysis=analysis, warnings=warnings_of(coarse, programs, error)
    )


def wanted_error(coarse: CoarseMesh, is_the_users: bool) -> Callable[[float], float]:
    """A leg that passes or fails by far is reported early, unless the user asks for a tolerance."""

    def wanted(factor: float) -> float:
        if not coarse.tolerance:
            return 2 * _ONE_MESH_GAP
        if is_the_users:
            return coarse.tolerance
        distance = abs(math.log(factor)) if factor > 0 else math.inf
        return max(coarse.tolerance, min(distance / _MARGINS, _WIDEST_ERROR))

    return wanted


def _roughly(wanted: Callable[[float], float]) -> Callable[[float], float]:
    return lambda factor: max(wanted(factor), _WIDEST_ERROR)


def _group(loads: Array, result: Result, scale: PullScale) -> Group:
    group = Group([], [])
    for load in loads:
        for query in scale.variants(load, turning=True):
            group.queries.append(query)
            group.upright.append(upright_factor(result, load[:1]))
    return group


def _envelope(once: SafeLoads, factors: list[Factor], scale: PullScale) -> Envelope | None:
    """What the solved loads prove safe, at the worst one's ratio of M to H. It takes no solve."""
    worst = min((one for one in factors if one.mechanism), key=lambda one: one.value, default=None)
    if not (worst and worst.mechanism):
        return None
    side = worst.mechanism.query.loads[0] * [0, 1, 1]
    side = side / (side[1] or side[2])
    axes = np.array([(1, 0, 0), side])
    toward = np.array(once.hull.points) @ np.linalg.pinv(axes)
    toward = toward[toward.any(axis=1)]
    points = toward * once.hull.inner(toward @ axes)[:, None] if len(toward) else toward
    polygon = limited_in_pull(mirrored(points, axes), scale)
    return Envelope(side=side[1:].tolist(), collapse=corners(polygon))


def utilisation_at(factor: float) -> float:
    return min(1 / factor, NO_CAPACITY) if factor > 0 else NO_CAPACITY


def _leg(push: Factor, pull: Factor, cyclic: Factor, cycle: Array, loads: Array) -> Sheared:
    three = (push, pull, cyclic)
    most, error = max(utilisation_at(factor.value) for factor in three), None
    if largest([factor.error for factor in three]) is not None:
        highest = max(utilisation_at(factor.value) * (1 + (factor.error or 0)) for factor in three)
        error = highest / most - 1 if most else 0.0
    bendings = [(0.0, 0.0, 0.0)]
    for factor in (push, pull):
        if factor.mechanism and (bending := factor.mechanism.bending):
            share = min(utilisation_at(factor.value), 1)  # bending grows about as the load does
            bendings.append((bending.steel * share, bending.moment * share, bending.depth))
    return Sheared(
        push=utilisation_at(push.value),
        pull=utilisation_at(pull.value),
        shakedown=utilisation_at(cyclic.value),
        error=error,
        push_error=push.error,
        pull_error=pull.error,
        shakedown_error=cyclic.error,
        loads=loads.tolist(),
        cycle=cycle.tolist(),
        bending=list(max(bendings)),
        mode=cyclic.mechanism.mode if cyclic.mechanism else "",
        where=cyclic.mechanism.where if cyclic.mechanism else "",
    )
