"""The shakedown domain on one mesh, in as few solves as its shape allows.

Every solve adds a point to the inner polygon and a supporting line to the outer one. The two
collapse loads and the pointwise alternating limit give the first outer lines for nothing.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shakedown.analyses.limit.factor import Limit, range_use, solve_limit
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.solvers.check import NEGLIGIBLE
from shakedown.progress import Progress
from shakedown.results.polygons import Polygon, hull
from shakedown.workers import Inline

PUSH_AND_PULL = np.array([[1.0], [-1.0]])
RATIO_GAP, TRACE_GAP = 1e-3, 5e-3
_BATCH = 2  # fixed, so that the numbers do not depend on the count of workers
_MOST_SOLVES = 160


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
        return range_use(self.model, np.array([[1.0], [0.0]]), self.method)

    @property
    def kept(self) -> list[Limit]:
        return [limit for i, limit in enumerate(self.solves) if i not in self.spare]

    @cached_property
    def inner(self) -> Polygon:
        return hull(np.array([np.abs(s.loads[:, 0]) * (s.alpha > 0) for s in self.kept]))

    @cached_property
    def outer(self) -> Polygon:
        """Its sides: push collapse, pull collapse, the alternating limit, then each solve's."""
        normals = np.array([(1, 0), (0, 1), (1, 1), *(s.support for s in self.solves)], float)
        alternating = 1 / max(self.use.max(), 1e-30)
        alphas = [s.alpha for s in self.collapse] + [alternating] + [s.alpha for s in self.solves]
        offsets = np.array(alphas)
        offsets[offsets < NEGLIGIBLE * self.model.problem.stress_scale] = 0
        normals[normals < 1e-7 * normals.max(axis=1, keepdims=True)] = 0
        return Polygon(normals, offsets)

    def safe(self, area: float = 1.0) -> Polygon:
        """What the solves prove safe, within collapse and the alternating limit; kN with `area`."""
        cut = self.inner.cut(self.outer.normals[:3], self.outer.offsets[:3])
        return Polygon(cut.normals, area * cut.offsets)

    def alpha(self, direction: Array) -> float:
        """The factor that the solves prove safe on this mesh."""
        return min(self.inner.reach(direction), self.outer.reach(direction))

    def gap(self, direction: Array) -> float:
        inner, reaches = self.inner.reach(direction), self.outer.reaches(direction)
        if self.collapse[1].at_rest or not self.own_collapse:  # the solves know nothing of a cap
            inner = min(inner, *reaches[:2])
        return 1 - inner / reaches.min() if reaches.min() > 0 else 0.0

    def governing(self, direction: Array, within: float = 0.005) -> tuple[str, Limit | None]:
        """The mode, and its mechanism unless one point's stress range decides."""
        reaches = self.outer.reaches(direction)
        close = reaches.min() / (1 - within)
        if reaches[:2].min() <= close:
            return "collapse", self.collapse[int(reaches[:2].argmin())]
        if reaches[2] <= close or not self.solves:
            return "alternating", None
        limit = self.solves[int(reaches[3:].argmin())]
        return "alternating" if limit.reverses else "ratcheting", limit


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
    corners = [c for c in domain.outer.corners() if c.any() and domain.gap(c) > gap]
    return with_solves(domain, sorted(corners, key=domain.gap, reverse=True)[:_BATCH], pool)


def with_solves(domain: Domain, directions: list[Array], pool: Inline) -> Domain:
    calls = [(domain.model, PUSH_AND_PULL, domain.method, d / d.max()) for d in directions]
    return replace(domain, solves=(*domain.solves, *pool.map(solve_limit, calls)))


def governing_solves(domain: Domain, directions: Array, gap: float) -> list[Limit]:
    """As few as give the outer polygon in those directions. One on an axis is a corner too."""
    kept = list(domain.solves)
    for limit in sorted(kept, key=lambda one: one.program[1].min() == 0):
        fewer = replace(domain, solves=tuple(one for one in kept if one is not limit))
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
    ratios = [d for d in directions if domain.gap(d) > gap]
    if not (whole or ratios):
        return []
    trace = max(TRACE_GAP, 3 * gap)
    corners = [c for c in domain.outer.corners() if c.any() and domain.gap(c) > trace]
    if domain.hint and corners and not domain.solves:
        corners = [c for c in domain.hint.corners() if c.any() and domain.gap(c) > 0] or corners
    # An outer corner that proves safe settles both of its sides, so corners go first.
    if corners and not domain.solves:
        shares = corners / np.maximum(np.max(corners, axis=0), 1e-300)
        knee = int(shares.sum(axis=1).argmax())
        batch = [corners[i] for i in sorted({0, knee or len(corners) - 1})]
        # A ratio beside the knee would need a solve of its own, and shows as much.
        size = np.maximum(np.max(corners, axis=0), 1e-300)
        near = [d for d in ratios if abs(np.arctan2(*d / size) - np.arctan2(*shares[knee])) < 0.1]
        return [batch[0], near[0]] if domain.hint and knee and near else batch
    batch = []
    while ratios and len(batch) < _BATCH:
        # Then the ratio that would leave fewest others open, if it reached the outer polygon.
        left = [_left_open(domain, [*batch, d], ratios, gap) for d in ratios]
        best = min(range(len(ratios)), key=lambda i: (len(left[i]), -domain.gap(ratios[i])))
        batch.append(ratios[best])
        ratios = left[best]
    return [*batch, *sorted(corners, key=domain.gap, reverse=True)][:_BATCH]


def _left_open(domain: Domain, tried: list[Array], ratios: list[Array], gap: float) -> list[Array]:
    reached = [d * domain.outer.reach(d) for d in tried]
    hoped = hull(np.vstack([domain.inner.corners(), *reached]))
    return [d for d in ratios if hoped.reach(d) < (1 - gap) * domain.outer.reach(d)]
