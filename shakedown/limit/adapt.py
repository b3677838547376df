"""Refinement until the estimated error of every reported load is below a tolerance.

Each collapse load gets meshes of its own, and the domain another series. One mesh that served
all three would need twice the elements in the shakedown solves, which cost the most.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from shakedown.arrays import Array
from shakedown.fem.model import Model, build_model
from shakedown.limit.collapse import PULL, solve_collapse
from shakedown.limit.domain import RATIO_GAP, Domain, settle, thinned
from shakedown.limit.estimate import SMOOTH, Series, next_growth
from shakedown.limit.factor import Limit, solve_limit
from shakedown.limit.mechanism import elastic_error, per_element, plastic_error
from shakedown.mesh.refine import refine
from shakedown.progress import Progress
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline

_GAP = 0.3  # of the tolerance, between the polygons; the inner one errs on the safe side


@dataclass(frozen=True, eq=False)
class Refined:
    """A collapse load on its last mesh."""

    model: Model
    limit: Limit
    series: Series = field(default_factory=Series)
    error: float = np.inf


def refine_collapse(
    model: Model, limit: Limit, method: Method, tolerance: float, cap: float = np.inf
) -> Refined:
    """The load `limit` on finer meshes. The error is that of the lesser of it and `cap`."""
    series = Series()
    while True:
        indicator = _plastic(model, limit)
        series = series.extended(model.problem.soil_elements, [limit.alpha], [indicator.sum()])
        error = float(series.mesh_error[0])
        if limit.alpha > cap > 0:
            error = max(0.0, 1 - limit.alpha * (1 - error) / cap)
        if (growth := next_growth(series, error, tolerance, method)) is None:
            series = replace(series, polygon_loss=limit.polygon_loss)
            return Refined(model, limit, series, error)
        model = _finer(model, indicator, growth)
        limit = solve_limit(model, limit.program[0], method)


def refine_pull(model: Model, method: Method, tolerance: float) -> Refined:
    """The least of the model's pulls. A higher one is refined until it is plainly higher."""
    pulls = [Refined(own, solve_limit(own, PULL, method)) for own in model.pull_models]
    found: list[Refined] = []
    for one in sorted(pulls, key=lambda pull: pull.limit.alpha):
        cap = found[0].limit.alpha if found else np.inf
        if cap > 0:
            found.append(refine_collapse(one.model, one.limit, method, tolerance, cap))
    least = min(found, key=lambda pull: pull.limit.alpha)
    return replace(least, error=max(pull.error for pull in found))


def refine_domain(
    domain: Domain, directions: Array, tolerance: float, pool: Inline, progress: Progress
) -> tuple[Domain, Series]:
    """The settled domain on its last mesh. Those before it need only their outer polygon."""
    before = Series()
    while True:
        for whole in (False, True):
            domain = settle(domain, directions, pool, progress, tolerance * _GAP, whole)
            values = [domain.outer.reach(d) for d in directions]
            limits = [domain.governing(d, RATIO_GAP)[1] for d in directions]
            plastic = {limit: _plastic(domain.model, limit) for limit in set(limits)}
            roughness = [plastic[limit].sum() for limit in limits]
            series = before.extended(domain.model.problem.soil_elements, values, roughness)
            if growth := next_growth(series, series.mesh_error.max(), tolerance, domain.method):
                break
        if growth is None:
            domain = thinned(domain, directions, tolerance * _GAP)
            # The inner polygon is reported, and reads low as a yield polygon does.
            loss = [
                domain.gap(d) + (limit.polygon_loss if limit else 0)
                for d, limit in zip(directions, limits, strict=True)
            ]
            return domain, replace(series, polygon_loss=np.array(loss))
        model = _finer(domain.model, _indicator(domain, limits, plastic, series.mesh_error), growth)
        progress(f"Collapse loads, {model.problem.soil_elements:,} elements")
        collapse = solve_collapse(model, domain.method, pool)
        domain, before = Domain(model, domain.method, collapse, hint=domain.outer), series


def _finer(model: Model, indicator: Array, growth: float) -> Model:
    return build_model(replace(model.problem, mesh=refine(model.problem.mesh, indicator, growth)))


def _plastic(model: Model, limit: Limit | None) -> Array:
    if limit is None or limit.alpha <= 0:
        return np.zeros(len(model.problem.mesh.triangles))
    return plastic_error(model, limit)


def _indicator(
    domain: Domain, limits: list[Limit | None], plastic: dict[Limit | None, Array], errors: Array
) -> Array:
    """Where to refine, with each ratio counted by its error."""
    model, elastic = domain.model, elastic_error(domain.model)
    peak = (domain.use / max(domain.use.max(), 1e-300)) ** 8 * model.weight
    peak = per_element(model, peak) / max(peak.sum(), 1e-300)
    total = np.zeros(len(elastic))
    for limit, error in zip(limits, errors, strict=True):
        own = plastic[limit]
        # Slip alone has next to no plastic error, and scaling that up would chase noise.
        where = own / max(own.sum(), SMOOTH)
        if limit is None or limit.reverses:
            where = where + elastic + peak * (limit is None)
        elif len(limit.flows) > 1:
            where = where + 0.1 * elastic
        guess = max(0.15 * own.sum(), 0.01)  # before there is an estimate
        total = np.maximum(total, (error if np.isfinite(error) else guess) * where)
    return total
