"""The shakedown domain on one mesh, in as few solves as its shape allows.

The domain is convex. So every solve adds a point to a polygon inside it, and a side to a polygon
round it, and solving stops when the two agree. The two collapse loads and the alternating limit,
where the stress range at one point fills its yield surface, give three outer sides for nothing.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shakedown.analyses.limit.factor import Limit, range_use, solve_limit
from shakedown.arrays import TINY, Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.solvers.check import NEGLIGIBLE
from shakedown.progress import Progress, Provisional
from shakedown.results.polygons import Polygon, hull
from shakedown.workers import Inline

PUSH_AND_PULL = np.array([[1.0], [-1.0]])
# The outer polygon's sides: the two collapse loads, the alternating limit, then one for each solve.
ALTERNATING_SIDE, FIRST_SOLVED_SIDE = 2, 3
# How well the polygons must agree at a ratio that is reported, and on the rest of the diagram.
RATIO_GAP, TRACE_GAP = 1e-3, 5e-3
SAME_LOAD = 0.005  # loads this close cannot be told apart, and the simpler mode is named
_TRACE_OVER_RATIO = 3  # where the ratios' gap is looser, the diagram's follows it
_BATCH = 2  # fixed, so that the numbers do not depend on the count of workers
_MOST_SOLVES = 160  # several times what any domain has needed; past it something is wrong
_NOISE_IN_A_NORMAL = 1e-7  # the solvers' duals are no better
_LEAST_USE = 1e-30  # a foundation that lies wholly in the local zone has no alternating limit
_BESIDE_THE_KNEE = 0.1  # radians


class Governing(NamedTuple):
    mode: str  # "collapse", "alternating" or "ratcheting"
    limit: Limit | None  # with the mechanism; None where one point's stress range decides


@dataclass(frozen=True, eq=False)
class Domain:
    """Loads and directions are (push, pull), in kPa on the head."""

    model: Model
    method: Method
    collapse: list[Limit]
    solves: tuple[Limit, ...] = ()
    hint: Polygon | None = None  # the outer polygon of a coarser mesh
    own_collapse: bool = True  # else `collapse` is that of finer meshes, and cuts the solves
    spare: frozenset[int] = frozenset()  # the solves that the inner polygon does without

    @cached_property
    def use(self) -> Array:
        """The share of each point's strength that a load range of 1 kPa swings through."""
        return range_use(self.model, np.array([[1.0], [0.0]]), self.method)

    @property
    def kept(self) -> list[Limit]:
        return [limit for i, limit in enumerate(self.solves) if i not in self.spare]

    def so_far(self, words: str) -> Provisional:
        problem = self.model.problem
        area = problem.mesh.area_of("head")
        return Provisional(words).about(
            (area * self.outer.boundary()).tolist(), area * problem.permanent
        )

    @cached_property
    def inner(self) -> Polygon:
        return hull(np.array([np.abs(limit.loads[:, 0]) for limit in self.kept if limit.alpha > 0]))

    @cached_property
    def outer(self) -> Polygon:
        normals = np.array([(1, 0), (0, 1), (1, 1), *(s.support for s in self.solves)], float)
        alternating = 1 / max(self.use.max(), _LEAST_USE)
        collapse = [limit.alpha for limit in self.collapse]
        offsets = np.array([*collapse, alternating, *(limit.alpha for limit in self.solves)])
        offsets[offsets < NEGLIGIBLE * self.model.problem.stress_scale] = 0
        normals[normals < _NOISE_IN_A_NORMAL * normals.max(axis=1, keepdims=True)] = 0
        return Polygon(normals, offsets)

    def safe(self, area: float = 1.0) -> Polygon:
        """What the solves prove safe, within collapse and the alternating limit; kN with `area`."""
        given = slice(FIRST_SOLVED_SIDE)
        cut = self.inner.cut(self.outer.normals[given], self.outer.offsets[given])
        return Polygon(cut.normals, area * cut.offsets)

    def alpha(self, direction: Array) -> float:
        """The factor that the solves prove safe on this mesh."""
        return min(self.inner.reach(direction), self.outer.reach(direction))

    def gap(self, direction: Array) -> float:
        """The share by which the inner polygon falls short of the outer one."""
        inner, reaches = self.inner.reach(direction), self.outer.reaches(direction)
        solves_pass_collapse = self.collapse[1].at_rest or not self.own_collapse
        if solves_pass_collapse:
            inner = min(inner, *reaches[:ALTERNATING_SIDE])
        outer = reaches.min()
        return 1 - inner / outer if outer > 0 else 0.0

    def governing(self, direction: Array, within: float = SAME_LOAD) -> Governing:
        reaches = self.outer.reaches(direction)
        as_good_as_least = reaches.min() / (1 - within)
        to_collapse = reaches[:ALTERNATING_SIDE]
        if to_collapse.min() <= as_good_as_least:
            return Governing("collapse", self.collapse[int(to_collapse.argmin())])
        if reaches[ALTERNATING_SIDE] <= as_good_as_least or not self.solves:
            return Governing("alternating", None)
        limit = self.solves[int(reaches[FIRST_SOLVED_SIDE:].argmin())]
        return Governing("alternating" if limit.reverses else "ratcheting", limit)

    def open_corners(self, gap: float) -> list[Array]:
        """The outer polygon's corners that the inner one misses by more than `gap`."""
        return [c for c in self.outer.corners() if c.any() and self.gap(c) > gap]


def settle(
    domain: Domain,
    directions: Array,
    pool: Inline,
    progress: Progress,
    gap: float = RATIO_GAP,
    whole: bool = True,
) -> Domain:
    """Solve until the polygons agree within `gap` in the directions, or on the `whole`."""
    while batch := _next_directions(domain, directions, max(gap, RATIO_GAP), whole):
        done = len(domain.solves)
        if done >= _MOST_SOLVES:
            raise SolveError(f"the inner and outer domains still differ after {done} solves")
        elements = domain.model.problem.soil_elements
        progress(f"Shakedown, {elements:,} elements, solve {done + 1}")
        domain = with_solves(domain, batch, pool)
        if any(abs(domain.gap(direction)) > RATIO_GAP for direction in batch):
            raise SolveError("two checked solves contradict each other about the domain")
    return domain


def at_corners(domain: Domain, gap: float, pool: Inline) -> Domain:
    """With solves toward the outer corners that are least known; each may settle two sides."""
    corners = sorted(domain.open_corners(gap), key=domain.gap, reverse=True)
    return with_solves(domain, corners[:_BATCH], pool)


def with_solves(domain: Domain, directions: list[Array], pool: Inline) -> Domain:
    calls = [(domain.model, PUSH_AND_PULL, domain.method, d / d.max()) for d in directions]
    return replace(domain, solves=(*domain.solves, *pool.map(solve_limit, calls)))


def governing_solves(domain: Domain, directions: Array, gap: float) -> list[Limit]:
    """As few solves as give the outer polygon in those directions."""

    def is_on_an_axis(limit: Limit) -> bool:
        return bool(limit.direction.min() == 0)

    kept = list(domain.solves)
    # One on an axis is a corner of the domain too, so it is the last to go.
    for limit in sorted(kept, key=is_on_an_axis):
        fewer = replace(domain, solves=tuple(other for other in kept if other is not limit))
        if all(fewer.outer.reach(d) <= (1 + gap) * domain.outer.reach(d) for d in directions):
            kept.remove(limit)
    return kept


def thinned(domain: Domain, directions: Array, gap: float = RATIO_GAP) -> Domain:
    """A settled domain on as few of its solves as keep it settled, since HiGHS repeats those."""
    for i in range(len(domain.solves)):
        fewer = replace(domain, spare=domain.spare | {i})
        if not _next_directions(fewer, directions, max(gap, RATIO_GAP), True):
            domain = fewer
    return domain


def _next_directions(domain: Domain, directions: Array, gap: float, whole: bool) -> list[Array]:
    """Where to solve next; nowhere once the domain is settled."""
    ratios = [direction for direction in directions if domain.gap(direction) > gap]
    if not whole and not ratios:
        return []
    corners = domain.open_corners(max(TRACE_GAP, _TRACE_OVER_RATIO * gap))
    if corners and not domain.solves:
        return _first_directions(domain, corners, ratios)
    batch: list[Array] = []
    while ratios and len(batch) < _BATCH:
        # The ratio that would leave fewest others open, if it reached the outer polygon.
        left = [_left_open(domain, [*batch, ratio], ratios, gap) for ratio in ratios]
        best = min(range(len(ratios)), key=lambda i: (len(left[i]), -domain.gap(ratios[i])))
        batch.append(ratios[best])
        ratios = left[best]
    return [*batch, *sorted(corners, key=domain.gap, reverse=True)][:_BATCH]


def _first_directions(domain: Domain, corners: list[Array], ratios: list[Array]) -> list[Array]:
    """An outer corner that proves safe settles both of its sides, so corners go first.

    They are the one with most push, and the knee, which has the most of push and pull together.
    """
    if domain.hint:
        hinted = [c for c in domain.hint.corners() if c.any() and domain.gap(c) > 0]
        corners = hinted or corners
    size = np.maximum(np.max(corners, axis=0), TINY)
    shares = corners / size
    knee = int(shares.sum(axis=1).argmax())
    if knee == 0:
        return [corners[0], corners[-1]] if len(corners) > 1 else corners
    if domain.hint:
        # A ratio beside the knee would need a solve of its own, and shows as much.
        for ratio in ratios:
            if abs(np.arctan2(*ratio / size) - np.arctan2(*shares[knee])) < _BESIDE_THE_KNEE:
                return [corners[0], ratio]
    return [corners[0], corners[knee]]


def _left_open(domain: Domain, tried: list[Array], ratios: list[Array], gap: float) -> list[Array]:
    reached = [direction * domain.outer.reach(direction) for direction in tried]
    hoped = hull(np.vstack([domain.inner.corners(), *reached]))
    return [ratio for ratio in ratios if hoped.reach(ratio) < (1 - gap) * domain.outer.reach(ratio)]
