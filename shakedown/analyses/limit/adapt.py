"""Refinement until the estimated error of every reported load is below a tolerance.

Each collapse load gets meshes of its own, and the domain another series. One mesh that served
all three would need twice the elements in the shakedown solves, which cost the most.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from shakedown.analyses.limit.domain import (
    RATIO_GAP,
    Domain,
    at_corners,
    governing_solves,
    settle,
    thinned,
    with_solves,
)
from shakedown.analyses.limit.factor import Limit, solve_limit
from shakedown.analyses.limit.growth import next_growth
from shakedown.analyses.limit.remesh import domain_error, finer, load_error
from shakedown.analyses.limit.sides import Sides
from shakedown.arrays import Array
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.mesh.series import ALIGNED, Series
from shakedown.mechanics.solvers.attempts import Method
from shakedown.progress import Progress
from shakedown.results.polygons import Polygon
from shakedown.workers import Inline

_GAP = 0.3  # of the tolerance, between the polygons; the inner one errs on the safe side
_MESHES_READ = 4  # the error estimate looks no further back than so many earlier meshes
_NEARLY_THERE = 3  # times the tolerance: with a smaller error, the next mesh may be the last
_NEXT_MESH_KEEPS = 0.99  # about this share of the loads, so near the end


@dataclass(frozen=True, eq=False)
class Refined:
    """A collapse load on its last mesh."""

    model: Model
    limit: Limit
    series: Series = field(default_factory=Series)
    error: float = np.inf

    @property
    def alpha(self) -> float:
        """Extrapolated to a fine mesh, if there was a series of meshes."""
        if not self.series.values:
            return self.limit.alpha
        return self.limit.alpha * float(self.series.kept[0])


def refine_collapse(
    model: Model, limit: Limit, method: Method, tolerance: float | None, cap: float = np.inf
) -> Refined:
    """The load `limit` on finer meshes. The error is that of the lesser of it and `cap`."""
    if not tolerance:
        return Refined(model, limit)
    series = Series(ceiling=cap, law=ALIGNED)
    while True:
        series = series.extended(model.problem.yielding_elements, [limit.alpha], limit.reverses)
        growth = next_growth(series, tolerance, method)
        if growth is None:
            series = replace(series, polygon_loss=limit.polygon_loss)
            return Refined(model, limit, series, float(series.mesh_error[0]))
        model = finer(model, load_error(model, limit), growth)
        limit = solve_limit(model, limit.vertices, method)


def refine_domain(
    domain: Domain,
    collapse: list[Refined],
    directions: Array,
    tolerance: float,
    pool: Inline,
    progress: Progress,
) -> tuple[Domain, Series]:
    """The settled domain on its last mesh, within the refined `collapse` loads.

    The meshes before it need only the sides of the outer polygon that govern, one solve each.
    """
    gap, method = tolerance * _GAP, domain.method
    caps = [replace(load.limit, alpha=load.alpha) for load in collapse]
    sides = Sides(caps, directions)
    domain = replace(domain, collapse=caps, own_collapse=False)
    earlier: list[Domain] = []

    def series_to(last: Domain) -> Series:
        earlier[-_MESHES_READ:] = [
            with_solves(coarser, sides.lacking(coarser, last, gap / 2), pool)
            for coarser in earlier[-_MESHES_READ:]
        ]
        return sides.series([*earlier, last])

    while True:
        series = series_to(domain)
        growth = next_growth(series, tolerance, method)
        if growth is None:  # it looks like the last mesh, but the whole domain may show otherwise
            domain = settle(at_corners(domain, gap, pool), directions, pool, progress, gap)
            series = series_to(domain)
            growth = next_growth(series, tolerance, method)
        cyclic = sides.of(domain)
        limits = [cyclic.governing(direction, RATIO_GAP).limit for direction in directions]
        if growth is None:
            domain = thinned(domain, directions, gap)
            return domain, replace(series, polygon_loss=_losses(domain, directions, limits))

        errors: dict[Limit | None, float] = {}  # the largest that each mechanism has anywhere
        for limit, error in zip(limits, series.mesh_error, strict=True):
            if limit not in sides.beyond:
                errors[limit] = max(error, errors.get(limit, error))
        model = finer(domain.model, domain_error(domain, errors), growth)
        progress(domain.so_far(f"Shakedown, {model.problem.yielding_elements:,} elements"))
        again = [limit.direction for limit in governing_solves(cyclic, directions, gap / 2)]
        if series.mesh_error.max() < _NEARLY_THERE * tolerance:
            again += _foreseen_corner(domain, cyclic, again)
        earlier.append(domain)
        domain = with_solves(replace(domain, model=model, solves=()), again, pool)


def _losses(domain: Domain, directions: Array, limits: list[Limit | None]) -> Array:
    """The inner polygon is reported, and reads low as a yield polygon does."""
    losses = np.array([domain.gap(direction) for direction in directions])
    return losses + [limit.polygon_loss if limit else 0 for limit in limits]


def _foreseen_corner(domain: Domain, cyclic: Domain, again: list[Array]) -> list[Array]:
    """Where the next mesh's sides will meet a collapse load, or else an axis.

    The last mesh needs that corner, and solving it along with the others keeps both workers busy.
    """
    caps = np.array([limit.alpha for limit in domain.collapse])
    foreseen = Polygon(cyclic.outer.normals, _NEXT_MESH_KEEPS * cyclic.outer.offsets)
    new = [
        corner
        for corner in foreseen.cut(np.eye(2), caps).corners()
        if corner.any() and not any(np.allclose(corner / corner.max(), known) for known in again)
    ]
    off_the_axes = [corner for corner in new if corner.all()]
    if off_the_axes:
        return off_the_axes[-1:]
    a_worker_is_idle = len(again) < 2
    return new[-1:] if a_worker_is_idle else []
