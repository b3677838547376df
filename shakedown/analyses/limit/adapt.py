"""Refinement until the estimated error of every reported load is below a tolerance.

Each collapse load gets meshes of its own, and the domain another series. One mesh that served
all three would need twice the elements in the shakedown solves, which cost the most.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from shakedown.analyses.limit.collapse import PULL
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


@dataclass(frozen=True, eq=False)
class Refined:
    """A collapse load on its last mesh."""

    model: Model
    limit: Limit
    series: Series = field(default_factory=Series)
    error: float = np.inf

    @property
    def alpha(self) -> float:
        """Extrapolated to a fine mesh."""
        return self.limit.alpha * float(self.series.kept[0] if self.series.values else 1)


def refine_collapse(
    model: Model, limit: Limit, method: Method, tolerance: float, cap: float = np.inf
) -> Refined:
    """The load `limit` on finer meshes. The error is that of the lesser of it and `cap`."""
    series = Series(ceiling=cap, law=ALIGNED)
    while True:
        series = series.extended(model.problem.yielding_elements, [limit.alpha], limit.reverses)
        if (growth := next_growth(series, tolerance, method)) is None:
            series = replace(series, polygon_loss=limit.polygon_loss)
            return Refined(model, limit, series, float(series.mesh_error[0]))
        model = finer(model, load_error(model, limit), growth)
        limit = solve_limit(model, limit.program[0], method)


def refine_pull(model: Model, method: Method, tolerance: float) -> Refined:
    """The least of the model's pulls. A higher one is refined until it is plainly higher."""
    pulls = [Refined(own, solve_limit(own, PULL, method)) for own in model.pull_models]
    found: list[Refined] = []
    for one in sorted(pulls, key=lambda pull: pull.limit.alpha):
        cap = found[0].alpha if found else np.inf
        if cap > 0:
            found.append(refine_collapse(one.model, one.limit, method, tolerance, cap))
    least = min(found, key=lambda pull: pull.alpha)
    return replace(least, error=max(pull.error for pull in found))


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
    caps = [replace(one.limit, alpha=one.alpha) for one in collapse]
    followed, domain = Sides(caps, directions), replace(domain, collapse=caps, own_collapse=False)
    earlier: list[Domain] = []

    def series_to(last: Domain) -> Series:
        earlier[-4:] = [
            with_solves(own, followed.lacking(own, last, gap / 2), pool) for own in earlier[-4:]
        ]
        return followed.series([*earlier, last])

    while True:
        series = series_to(domain)
        if (growth := next_growth(series, tolerance, method)) is None:
            domain = settle(at_corners(domain, gap, pool), directions, pool, progress, gap)
            series = series_to(domain)
            growth = next_growth(series, tolerance, method)
        sides = followed.of(domain)
        limits = [sides.governing(d, RATIO_GAP)[1] for d in directions]
        if growth is None:
            domain = thinned(domain, directions, gap)
            # The inner polygon is reported, and reads low as a yield polygon does.
            loss = [
                domain.gap(d) + (limit.polygon_loss if limit else 0)
                for d, limit in zip(directions, limits, strict=True)
            ]
            return domain, replace(series, polygon_loss=np.array(loss))
        errors = {
            limit: max(e for one, e in zip(limits, series.mesh_error, strict=True) if one is limit)
            for limit in limits
            if limit not in followed.beyond
        }
        model = finer(domain.model, domain_error(domain, errors), growth)
        progress(f"Shakedown, {model.problem.yielding_elements:,} elements")
        again = [limit.program[1] for limit in governing_solves(sides, directions, gap / 2)]
        if series.mesh_error.max() < 3 * tolerance:
            again += _foreseen_corner(domain, sides, again)
        earlier.append(domain)
        domain = with_solves(replace(domain, model=model, solves=()), again, pool)


def _foreseen_corner(domain: Domain, sides: Domain, again: list[Array]) -> list[Array]:
    """Where the next mesh's sides will meet a collapse load, or else an axis.

    That mesh may well be the last.
    """
    caps = np.array([limit.alpha for limit in domain.collapse])
    lower = Polygon(sides.outer.normals, 0.99 * sides.outer.offsets).cut(np.eye(2), caps)
    corners = [corner for corner in lower.corners() if corner.any()]
    new = [c for c in corners if not any(np.allclose(c / c.max(), d) for d in again)]
    return ([corner for corner in new if corner.all()] or new * (len(again) < 2))[-1:]
