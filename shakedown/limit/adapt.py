"""Refinement until the estimated error of every reported load is below a tolerance.

Each collapse load gets meshes of its own, and the domain another series. One mesh that served
all three would need twice the elements in the shakedown solves, which cost the most.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from shakedown.arrays import Array
from shakedown.fem.model import Model, build_model
from shakedown.limit.collapse import PULL
from shakedown.limit.domain import (
    RATIO_GAP,
    Domain,
    at_corners,
    governing_solves,
    settle,
    thinned,
    with_solves,
)
from shakedown.limit.factor import Limit, range_use, solve_limit
from shakedown.limit.growth import next_growth
from shakedown.limit.mechanism import elastic_error, per_element, plastic_error
from shakedown.limit.sides import Sides
from shakedown.mesh.refine import refine
from shakedown.mesh.series import Series
from shakedown.progress import Progress
from shakedown.results.polygons import Polygon
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline

_SMOOTH = 0.002  # a summed indicator below this is noise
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
    series = Series(ceiling=cap)
    while True:
        series = series.extended(model.problem.yielding_elements, [limit.alpha], limit.reverses)
        if (growth := next_growth(series, tolerance, method)) is None:
            series = replace(series, polygon_loss=limit.polygon_loss)
            return Refined(model, limit, series, float(series.mesh_error[0]))
        model = _finer(model, where_to_refine(model, limit), growth)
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
        model = _finer(domain.model, _indicator(domain, errors), growth)
        progress(f"Shakedown, {model.problem.yielding_elements:,} elements")
        again = [limit.program[1] for limit in governing_solves(sides, directions, gap / 2)]
        if series.mesh_error.max() < 2 * tolerance:
            again += _foreseen_corner(domain, sides)
        earlier.append(domain)
        domain = with_solves(replace(domain, model=model, solves=()), again, pool)


def _foreseen_corner(domain: Domain, sides: Domain) -> list[Array]:
    """Where the next mesh's sides will meet a collapse load. That mesh may well be the last."""
    caps = np.array([limit.alpha for limit in domain.collapse])
    lower = Polygon(sides.outer.normals, 0.99 * sides.outer.offsets).cut(np.eye(2), caps)
    return [corner for corner in lower.corners() if corner.all()][-1:]


def _finer(model: Model, indicator: Array, growth: float) -> Model:
    return build_model(replace(model.problem, mesh=refine(model.problem.mesh, indicator, growth)))


def where_to_refine(model: Model, limit: Limit) -> Array:
    """Each element's share of a load's error."""
    if limit.alpha <= 0:
        return np.zeros(len(model.problem.mesh.triangles))
    # Slip alone has next to no plastic error, and scaling that up would chase noise.
    plastic = plastic_error(model, limit)
    where = plastic / max(plastic.sum(), _SMOOTH)
    if len(limit.loads) == 1:
        return np.asarray(where)
    elastic = elastic_error(model, limit.loads[0] - limit.loads[-1])
    use = range_use(model, limit.loads, Method("clarabel"))
    return (
        where + elastic * (1 if limit.reverses else 0.1) + _peak(model, use) * (use.max() > 0.995)
    )


def _peak(model: Model, use: Array) -> Array:
    """Where the stress range is nearest to the yield surface's width."""
    peak = (use / max(use.max(), 1e-300)) ** 8 * model.weight
    return np.asarray(per_element(model, peak) / max(peak.sum(), 1e-300))


def _indicator(domain: Domain, errors: dict[Limit | None, float]) -> Array:
    """Where to refine, with each mechanism counted by its error. None is one point's range."""
    model = domain.model
    total = 1e-6 * elastic_error(model)
    for limit, error in errors.items():
        if np.isinf(error):  # before there is an estimate
            rough = plastic_error(model, limit).sum() if limit and limit.alpha > 0 else 0
            error = max(0.15 * rough, 0.01)
        if limit is None:
            where = elastic_error(model) + _peak(model, domain.use)
        else:
            where = where_to_refine(model, limit)
        total = np.maximum(total, error * where)
    return total
