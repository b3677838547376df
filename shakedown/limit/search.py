"""Every program that a run reports: found by one solver, and solved again by the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from shakedown.arrays import Array
from shakedown.case.schema import Case
from shakedown.concrete.checking import concrete_limits
from shakedown.fem.model import Model
from shakedown.limit.adapt import Refined, refine_collapse, refine_domain, refine_pull
from shakedown.limit.collapse import Start, require_standing, solve_pull, start
from shakedown.limit.domain import Domain, settle, thinned
from shakedown.limit.estimate import Series
from shakedown.limit.factor import confirm
from shakedown.prepare.setup import Setup
from shakedown.progress import Progress
from shakedown.solvers.attempts import Infeasible, Method
from shakedown.workers import Inline

FIRST_ELEMENTS = 200
_WORTH_A_HINT = 2500  # soil elements


@dataclass(frozen=True, eq=False)
class Found:
    setup: Setup
    meshed: Domain  # with the collapse loads of its own mesh
    collapse: list[Refined]  # push, pull
    low: Refined | None  # the pull with the usual dilation; None if that ground cannot stand
    ratios: Series | None = None

    @property
    def directions(self) -> Array:
        return _directions(self.setup.case)

    @property
    def singles(self) -> list[Refined]:
        return [*self.collapse, *filter(None, [self.low])]

    @property
    def domain(self) -> Domain:
        """Cut by the collapse loads that are reported."""
        caps = [
            own.with_load_of(best.limit)
            for own, best in zip(self.meshed.collapse, self.collapse, strict=True)
        ]
        return replace(self.meshed, collapse=caps)


def search(
    case: Case, pool: Inline, progress: Progress, watched: Sequence[tuple[float, float]] = ()
) -> Found:
    """A tolerance holds at the case's ratios, and in each `watched` direction (push, pull)."""
    method, tolerance = Method.of(case), case.analysis.target
    concrete_limits(case)  # a check that does not fit is refused before any solve
    if not (case.mesh or case.analysis.elements):
        case = case.changed({"analysis.elements": FIRST_ELEMENTS})
    first = start(case.changed({"analysis.tolerance": tolerance}), method, pool, progress)
    setup, model, directions = first.setup, first.model, _directions(case)
    domain = _hinted(first, method, pool, progress)

    def low() -> Refined | None:
        if setup.low_dilation is None:
            return None
        calls = [(model.with_strengths(setup.low_dilation), method, tolerance)]
        return pool.map(_low_pull, calls)[0]

    if tolerance is None:
        domain, pull = pool.together(partial(settle, domain, directions, pool, progress), low)
        domain = thinned(domain, directions)
        return Found(setup, domain, [Refined(model, limit) for limit in first.collapse], pull)
    # Without ratios the axes and the diagonal stand in for the boundary.
    along = np.array([*map(tuple, directions), *watched] or [(1.0, 0), (1, 1), (0, 1)])
    (domain, ratios), [push], [pull], least = pool.together(
        partial(refine_domain, domain, along, tolerance, pool, progress),
        partial(pool.map, refine_collapse, [(model, first.collapse[0], method, tolerance)]),
        partial(pool.map, refine_pull, [(model, method, tolerance)]),
        low,
    )
    require_standing(model, push.limit.alpha, pull.limit.alpha)
    # Meshes read high, so of two values for one collapse load the lower is the better.
    collapse = [
        replace(own, model=domain.model, limit=limit) if limit.alpha < own.limit.alpha else own
        for own, limit in zip((push, pull), domain.collapse, strict=True)
    ]
    return Found(setup, domain, collapse, least, ratios)


def _directions(case: Case) -> Array:
    return np.array(case.loads.ratios, float).reshape(-1, 2)[:, ::-1]


def _hinted(first: Start, method: Method, pool: Inline, progress: Progress) -> Domain:
    """A few solves on a coarse mesh show where the corners are, and save costly ones."""
    case, domain = first.setup.case, Domain(first.model, method, first.collapse)
    if case.mesh or first.model.problem.soil_elements <= _WORTH_A_HINT:
        return domain
    coarse = start(case.changed({"analysis.elements": 400}), method, pool, progress)
    rough = Domain(coarse.model, method, coarse.collapse)
    return replace(domain, hint=settle(rough, _directions(case), pool, progress, 0.05, False).outer)


def _low_pull(model: Model, method: Method, tolerance: float | None) -> Refined | None:
    try:
        if tolerance:
            return refine_pull(model, method, tolerance)
        return Refined(model, solve_pull(model, method, Inline()))
    except Infeasible:
        return None


def confirmed(found: Found, pool: Inline) -> Found:
    """With the loads of HiGHS for collapse, and for each solve that is a corner of the domain."""
    domain = found.meshed
    if not domain.method.confirmed:
        return found
    calls = [(domain.model, limit) for limit in domain.kept]
    calls += [(one.model, one.limit) for one in found.singles]
    # The slowest go first, so that the workers end together.
    calls.sort(key=lambda call: -call[1].stresses.size)
    linear = dict(zip([limit for _, limit in calls], pool.map(confirm, calls), strict=True))
    push, pull, *low = (replace(one, limit=linear[one.limit]) for one in found.singles)
    return replace(
        found,
        meshed=replace(domain, solves=tuple(linear.get(one, one) for one in domain.solves)),
        collapse=[push, pull],
        low=next(iter(low), None),
    )
