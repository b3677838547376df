"""Every program that a run reports: found by one solver, and solved again by the other."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from shakedown.analyses.limit.adapt import Refined, refine_collapse, refine_domain
from shakedown.analyses.limit.collapse import Start, require_standing, start
from shakedown.analyses.limit.domain import Domain, settle, thinned
from shakedown.analyses.limit.factor import confirm
from shakedown.analyses.limit.pull import pull_of
from shakedown.analyses.prepare.setup import Setup
from shakedown.arrays import Array
from shakedown.concrete.checking import concrete_limits
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.mesh.series import Series
from shakedown.mechanics.solvers.attempts import Infeasible, Method
from shakedown.progress import Progress, quiet
from shakedown.workers import Inline

_FIRST_ELEMENTS = 200  # about the fewest that show which mechanism governs
# One mesh of more soil elements than this is so slow that a rough domain on a coarse one pays.
_WORTH_A_HINT, _HINT_ELEMENTS, _HINT_GAP = 2500, 400, 0.05
_AXES_AND_DIAGONAL = [(1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]  # watched where a case has no ratios


@dataclass(frozen=True, eq=False)
class Solutions:
    """The solved programs of one run, from which its result is made."""

    setup: Setup
    meshed: Domain
    collapse: list[Refined]  # push, pull
    low: Refined | None  # the pull with the usual dilation; None if that ground cannot stand
    ratios: Series | None = None
    along: Array | None = None  # the directions of that series; the case's ratios come first

    @property
    def directions(self) -> Array:
        return _directions(self.setup.case)

    @property
    def singles(self) -> list[Refined]:
        """The loads that are applied once."""
        return [*self.collapse, self.low] if self.low else self.collapse

    @cached_property
    def domain(self) -> Domain:
        """Cut by the collapse loads of the last programs."""
        return replace(self.meshed, collapse=[load.limit for load in self.collapse])


def search(
    case: Case,
    pool: Inline,
    progress: Progress,
    watched: Sequence[tuple[float, float]] = (),
    beside: Callable[[Setup, list[Refined]], None] | None = None,
    then: Callable[[Solutions], Solutions] | None = None,
) -> Solutions:
    """A tolerance holds at the case's ratios, and in each `watched` direction (push, pull).

    `beside` is called with the collapse loads, and runs while the domain is searched for.
    `then` may replace the domain as soon as it is found, while the single loads are still solved.
    """
    method, tolerance = Method.of(case), case.analysis.target
    concrete_limits(case)  # a check that does not fit is refused before any solve
    first = start(first_case(case), method, pool, progress)
    setup, model, directions = first.setup, first.model, _directions(case)
    domain = _hinted(first, method, pool, progress)
    collapse = [Refined(model, limit) for limit in first.collapse]
    along = np.array([*map(tuple, directions), *watched] or _AXES_AND_DIAGONAL)
    if tolerance:

        def settle_roughly() -> Domain:
            rough = settle(domain, along, pool, quiet, tolerance / 2, whole=False)
            progress(rough.so_far("Refining the collapse loads"))
            return rough

        domain, push, (pull, _) = pool.together(
            settle_roughly,
            partial(pool.call, refine_collapse, model, first.collapse[0], method, tolerance),
            partial(pool.call, pull_of, model, method, tolerance),
        )
        require_standing(model, push.alpha, pull.alpha)
        collapse = [push, pull]

    def find_domain() -> Solutions:
        if tolerance:
            meshed, ratios = refine_domain(domain, collapse, along, tolerance, pool, progress)
        else:
            meshed, ratios = thinned(settle(domain, directions, pool, progress), directions), None
        early = Solutions(setup, meshed, collapse, None, ratios, along)
        return then(early) if then else early

    def confirm_load(load: Refined) -> Refined:
        if not method.confirmed:
            return load
        return replace(load, limit=pool.call(confirm, load.model, load.limit))

    def find_low_pull() -> Refined | None:
        if setup.low_dilation is None:
            return None
        pull = pool.call(_low_pull, model.with_strengths(setup.low_dilation), method, tolerance)
        return confirm_load(pull) if pull else None

    def do_the_callers_work() -> None:
        if beside:
            beside(setup, collapse)

    found, _, low_pull, push, pull = pool.together(
        find_domain,
        do_the_callers_work,  # the longest chain of solves, so it must not start last
        find_low_pull,
        partial(confirm_load, collapse[0]),
        partial(confirm_load, collapse[1]),
    )
    return replace(found, collapse=[push, pull], low=low_pull)


def first_case(case: Case) -> Case:
    """With the defaults of refinement filled in."""
    elements = case.analysis.elements
    if elements is None and not case.mesh:
        elements = _FIRST_ELEMENTS
    return case.changed({"analysis.elements": elements, "analysis.tolerance": case.analysis.target})


def _directions(case: Case) -> Array:
    """The case's ratios pull:push, as (push, pull)."""
    return np.array(case.loads.ratios, float).reshape(-1, 2)[:, ::-1]


def _hinted(first: Start, method: Method, pool: Inline, progress: Progress) -> Domain:
    """A few solves on a coarse mesh show where the corners are, and save costly ones."""
    case, domain = first.setup.case, Domain(first.model, method, first.collapse)
    if case.mesh or first.model.problem.soil_elements <= _WORTH_A_HINT:
        return domain
    coarse = start(case.changed({"analysis.elements": _HINT_ELEMENTS}), method, pool, progress)
    rough = Domain(coarse.model, method, coarse.collapse)
    rough = settle(rough, _directions(case), pool, progress, _HINT_GAP, whole=False)
    return replace(domain, hint=rough.outer)


def _low_pull(model: Model, method: Method, tolerance: float | None) -> Refined | None:
    try:
        return pull_of(model, method, tolerance).capacity
    except Infeasible:
        return None


def confirmed(found: Solutions, pool: Inline) -> Solutions:
    """With the load of HiGHS for each solve that is a corner of the domain."""
    domain = found.meshed
    if not domain.method.confirmed:
        return found
    calls = [(domain.model, limit) for limit in domain.kept]
    by_highs = dict(zip(domain.kept, pool.map(confirm, calls), strict=True))
    solves = tuple(by_highs.get(limit, limit) for limit in domain.solves)
    return replace(found, meshed=replace(domain, solves=solves))
