"""Many loads from few solves.

The safe loads are a convex set. On the coarse mesh each solve adds a point to an inner set and a
plane to an outer one, until they agree where it matters. A few of the loads, the anchors, are then
refined, and the others take the corrections of the anchors that they resemble.
"""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from shakedown.analyses.lateral.base import TOLERANCE, Base, Vertical
from shakedown.analyses.lateral.converge import converge
from shakedown.analyses.lateral.hull import Hull
from shakedown.analyses.lateral.level import CONES, Query, Solved, solve_level
from shakedown.analyses.limit.collapse import PULL, solve_collapse
from shakedown.analyses.limit.domain import Domain, settle
from shakedown.analyses.limit.factor import solve_limit
from shakedown.arrays import Array
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.progress import Progress, quiet
from shakedown.workers import Inline

_BATCH = 2  # fixed, so that the numbers do not depend on the count of workers
_MOST_SOLVES = 16  # in one call; what is left open only lowers a factor
_UNLIKE = 0.06  # how far the corrections of two unlike loads may differ
_NEAR = 0.15  # a factor this near to 1 gets the whole tolerance
_COARSE = 0.2  # how far the coarse mesh may be off, where shear alone uses the capacity


def on_base(problem: Problem) -> Vertical:
    """What the coarse mesh gives for vertical load. Its pull is not capped, but its domain is."""
    model, area = build_model(problem), problem.mesh.area_of("head")
    collapse = solve_collapse(model, CONES, Inline())
    domain = settle(Domain(model, CONES, collapse), np.eye(2), Inline(), quiet)
    pull = solve_limit(model, PULL, CONES).alpha
    return Vertical(area * collapse[0].alpha, area * pull, domain.safe(area))


@dataclass(frozen=True, eq=False)
class Estimate:
    factor: float
    error: float | None
    like: Solved | None = None  # the solve whose mechanism limits it; None without shear


@dataclass(eq=False)
class Family:
    """Collapse loads, or cycles between two loads whose vertical forces enclose zero."""

    base: Base
    coarse: Vertical
    vertices: int
    turning: bool
    pool: Inline
    progress: Progress
    solved: list[Solved] = field(default_factory=list)  # every program, for the record
    _owners: list[Solved] = field(default_factory=list)  # of the hull's planes

    def __post_init__(self) -> None:
        self._hull = Hull(np.tile([False, self.turning, self.turning], self.vertices))
        ends = np.array([[self.coarse.push], [-self.coarse.pull]])
        if self.vertices == 2:
            corners = self.coarse.domain.boundary() * [1, -1]
            ends = np.vstack([corners, corners[:, ::-1]])
        self._hull.points += [np.outer(forces, [1, 0, 0]).ravel() for forces in ends]

    def estimates(
        self,
        queries: list[Query],
        vertical_error: float,
        groups: list[int] | None = None,
        gap: float = 0.02,
        anchors: int = 0,
    ) -> list[Estimate]:
        """With `groups`, only the least factor of each matters, and low factors matter most."""
        known = vertical_error if self.base.tolerance else None
        found = [Estimate(query.vertical or 0.0, known) for query in queries]
        todo = [i for i, query in enumerate(queries) if query.sheared and query.vertical != 0]
        if not todo:
            return found
        asked = [queries[i] for i in todo]
        group = np.arange(len(todo)) if groups is None else np.array(groups)[todo]
        loads = np.array([self._biased(query).ravel() for query in asked])
        inner, outer = self._settle(loads, group, gap)
        vertical = np.array([query.vertical for query in asked], float)
        # What of the utilisation is the shear's. With none, there is nothing to correct.
        effect = np.clip(1 - inner / vertical, 0, 1)
        taken: dict[int, tuple[float, float]] = {}
        while True:
            change, error = self._corrections(loads, effect, taken, vertical_error)
            factor = np.minimum(inner * change, vertical)
            chosen = self._to_anchor(loads, factor, error, group, taken, groups is None, anchors)
            if not chosen:
                break
            bases = {i: self.base if groups is None else self._eased(factor[i]) for i in chosen}
            jobs = [
                partial(converge, bases[i], asked[i], vertical_error, self.pool, progress)
                for i, progress in zip(chosen, (self.progress, quiet), strict=False)
            ]
            for i, one in zip(chosen, self.pool.together(*jobs), strict=True):
                self.solved += one.programs
                taken[i] = one.factor / outer[i], _UNLIKE if one.error is None else one.error
        error = np.maximum(error, _gaps(inner, outer))
        for i, plane in enumerate(self._hull.outer(loads).argmin(axis=1)):
            stated = None if known is None else float(error[i])
            found[todo[i]] = Estimate(float(factor[i]), stated, self._owners[plane])
        return found

    def _eased(self, factor: float) -> Base:
        """A check that is far from its limit gets up to twice the usual tolerance."""
        if (tolerance := self.base.tolerance or 0) < TOLERANCE:
            return self.base
        eased = TOLERANCE * min(abs(factor - 1) / _NEAR, 2)
        return replace(self.base, tolerance=max(tolerance, eased))

    def _biased(self, query: Query) -> Array:
        forces = query.loads[:, 0]
        bias = self.coarse.factor(forces) / (query.vertical or 1) if forces.any() else 1
        return np.asarray(query.loads * [bias, 1, 1])

    def _settle(self, loads: Array, group: Array, gap: float) -> tuple[Array, Array]:
        for solves in range(0, _MOST_SOLVES + 1, _BATCH):
            outer = self._hull.outer(loads).min(axis=1, initial=np.inf)
            inner = np.minimum(self._hull.inner(loads), outer)
            least = np.full(group.max() + 1, np.inf)
            np.minimum.at(least, group, outer)
            # Of loads that nothing is known of, the largest is likeliest to govern.
            size = np.abs(loads / self._hull.span).sum(axis=1)
            open_ = _gaps(inner, least[group])
            need = (open_ > gap) * open_ * (1 + 0.01 * size / size.max())
            if not need.any() or solves == _MOST_SOLVES:
                break
            self.progress(f"Shear and moment, solve {len(self.solved) + 1}")
            self._solve(loads[self._unlike(loads, need)])
        return inner, outer

    def _solve(self, loads: Array) -> None:
        base, queries = self.base, (Query(x.reshape(-1, 3), None, self.turning) for x in loads)
        calls = [(base.case, base.problem, base.planes, query) for query in queries]
        for one in self.pool.map(solve_level, calls):
            self.solved.append(one)
            for mirror in [(1, 1, 1)] if self.turning else [(1, 1, 1), (1, -1, -1)]:
                self._hull.points.append((one.factor * one.loads * mirror).ravel())
                self._hull.normals.append((one.plane * mirror).ravel())
                self._hull.offsets.append(one.factor)
                self._owners.append(one)

    def _distance(self, loads: Array, other: Array) -> Array:
        """From 0 for loads in proportion, to 1 for those with nothing in common."""
        a, b = (x / self._hull.span for x in (loads, other))
        a, b = a / np.abs(a).sum(axis=1, keepdims=True), b / np.abs(b).sum()
        mirrors = (1, np.tile([1, -1, -1], self.vertices))
        return np.asarray(np.min([np.abs(a - b * m).sum(axis=1) for m in mirrors], axis=0) / 2)

    def _unlike(self, loads: Array, need: Array) -> list[int]:
        """The load with the most need, and a second that its solve would hardly help."""
        first = int(need.argmax())
        apart = self._distance(loads, loads[first])
        rest = need * apart * (apart > 0.02)
        return [first, int(rest.argmax())] if rest.any() else [first]

    def _corrections(
        self, loads: Array, effect: Array, taken: dict[int, tuple[float, float]], known: float
    ) -> tuple[Array, Array]:
        """Means by inverse distance, of the anchors and of the same load without its shear."""
        changes, errors = np.array([(1.0, known), *taken.values()]).T
        apart = [effect] + [
            np.maximum(self._distance(loads, loads[i]), np.abs(effect - effect[i])) for i in taken
        ]
        distance = np.array(apart).T + 1e-6
        weight = distance**-2 / (distance**-2).sum(axis=1, keepdims=True)
        change = weight @ changes
        spread = (weight * np.abs(changes - change[:, None])).sum(axis=1)
        apart_by = (distance * [_COARSE, *[_UNLIKE] * len(taken)]).min(axis=1)
        return change, weight @ errors + np.maximum(spread, apart_by)

    def _to_anchor(
        self,
        loads: Array,
        factor: Array,
        error: Array,
        group: Array,
        taken: dict[int, tuple[float, float]],
        evenly: bool,
        anchors: int,
    ) -> list[int]:
        """Up to `anchors`, and as many again for passes that their error could overturn."""
        if not self.base.tolerance or len(taken) >= anchors * (2 - evenly):
            return []
        least = np.full(group.max() + 1, np.inf)
        np.minimum.at(least, group, factor)
        # What an anchor's own error leaves, a second one beside it would not remove.
        enough = max([self.base.tolerance, *(1.2 * own for _, own in taken.values())])
        need = error * (error > enough) * (factor == least[group]) * (factor > 0)
        need[list(taken)] = 0
        if not evenly:
            need /= np.maximum(factor, 1e-9)
        if len(taken) >= anchors:
            need *= (factor >= 1) & (factor * (1 - error) < 1)
        if not need.any():
            return []
        chosen = self._unlike(loads, need)
        return chosen if self._distance(loads[chosen], loads[chosen[0]])[-1] > 0.2 else chosen[:1]


def _gaps(inner: Array, outer: Array) -> Array:
    return np.asarray(np.where(outer > 0, 1 - inner / np.where(outer > 0, outer, 1), 0).clip(0))
