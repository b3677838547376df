"""Refinement until the estimated error of every reported load is below a tolerance.

Each collapse load gets meshes of its own, and the domain another series. One mesh that served
all three would need twice the elements in the shakedown solves, which cost the most.
"""

from dataclasses import dataclass, replace

import numpy as np

from shakedown.arrays import Array
from shakedown.fem.model import Model, build_model
from shakedown.limit.collapse import solve_collapse, solve_pull
from shakedown.limit.domain import RATIO_GAP, Domain, settle
from shakedown.limit.factor import Limit, confirm, solve_limit
from shakedown.limit.mechanism import elastic_error, per_element, plastic_error
from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.mesh.refine import refine
from shakedown.progress import Progress
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline

_SMOOTH = 0.002  # a summed indicator below this is noise
_NOISE = 3e-3  # the least error claimed: elastic stress at a point converges unevenly


@dataclass(frozen=True, eq=False)
class Series:
    """Some loads on ever finer meshes."""

    elements: tuple[int, ...] = ()
    values: tuple[Array, ...] = ()
    roughness: tuple[float, ...] = ()  # the summed error indicator
    collapses: Array | bool = True  # which values are collapse loads
    polygon_loss: Array | float = 0.0
    searched: float | None = None  # Clarabel's last value, where that of HiGHS replaces it

    def extended(self, model: Model, values: Array, roughness: float) -> "Series":
        count = model.problem.soil_elements
        return Series((*self.elements, count), (*self.values, values), (*self.roughness, roughness))

    @property
    def mesh_error(self) -> Array:
        """The relative error left in the last values; infinite before three meshes.

        An error C·N^(−p) leaves a known multiple of the change over the last three meshes. For
        collapse p is 0.5, first order in element size. Shakedown mechanisms are thin bands that
        refine faster; their loads move too unevenly to show p, so it is 0.8 of the rate at which
        the roughness falls, held between 0.5 and 1.
        """
        last = self.values[-1]
        if len(self.elements) < 3:
            return np.where(last > 0, np.inf, 0)
        growth = self.elements[-1] / self.elements[-3]
        fall = max(self.roughness[-3], _SMOOTH) / max(self.roughness[-1], _SMOOTH)
        rate = np.where(self.collapses, 0.5, np.clip(0.8 * np.log(fall) / np.log(growth), 0.5, 1))
        change = np.ptp(self.values[-3:], axis=0) / np.maximum(last, 1e-300)
        return np.where(last > 0, change / (growth**rate - 1) + _NOISE, 0)

    @property
    def error(self) -> Array:
        """The mesh reads high and the polygons low, so the larger of the two remains."""
        return np.asarray(np.maximum(self.mesh_error, self.polygon_loss))

    def growth(self, tolerance: float, method: Method) -> float | None:
        """How much the next mesh grows; None at the tolerance or at the element limit."""
        room, excess = (
            ADAPTIVE_ELEMENTS[method.slowest] / self.elements[-1],
            self.mesh_error.max() / tolerance,
        )
        if excess <= 1 or room < 1.25:
            return None
        return float(min(room, 1.6 if np.isinf(excess) else np.clip(excess**0.5, 1.4, 1.8)))


def refine_collapse(model: Model, limit: Limit, method: Method, tolerance: float) -> Series:
    """The collapse load `limit`, and the same on finer meshes."""
    series, loads = Series(), np.eye(len(model.problem.patterns))[:1]
    pull = bool(limit.loads[0, 0] < 0)
    while True:
        indicator = _plastic(model.pull_models[-1] if limit.at_rest else model, limit)
        series = series.extended(model, np.array([limit.alpha]), indicator.sum())
        if (growth := series.growth(tolerance, method)) is None:
            limit = confirm(model, limit) if method.confirmed else limit
            values = (*series.values[:-1], np.array([limit.alpha]))
            return replace(
                series, values=values, polygon_loss=limit.polygon_loss, searched=limit.searched
            )
        model = _finer(model, indicator, growth)
        limit = solve_pull(model, method, Inline()) if pull else solve_limit(model, loads, method)


def adapt(
    domain: Domain, directions: Array, tolerance: float, pool: Inline, progress: Progress
) -> tuple[Domain, list[Series]]:
    """The settled domain on its last mesh, and the series of push, of pull and of the ratios."""
    progress("Refining the collapse loads")
    calls = [(domain.model, limit, domain.method, tolerance) for limit in domain.collapse]
    collapse = pool.map(refine_collapse, calls)
    domain, ratios = _refine_domain(domain, directions, tolerance, pool, progress)
    # Meshes read high, so of two values for one collapse load the lower is the better.
    caps = [
        limit if limit.alpha < last else replace(limit, alpha=last, searched=series.searched)
        for limit, series in zip(domain.collapse, collapse, strict=True)
        for last in [float(series.values[-1][0])]
    ]
    return replace(domain, collapse=caps), [*collapse, ratios]


def _refine_domain(
    domain: Domain, directions: Array, tolerance: float, pool: Inline, progress: Progress
) -> tuple[Domain, Series]:
    """Meshes before the last need only their outer polygon."""
    before = Series()
    while True:
        for rough in (tolerance, 0.0):
            domain = settle(domain, directions, pool, progress, rough)
            values = np.array(
                [domain.outer.reach(d) if rough else domain.alpha(d) for d in directions]
            )
            limits = [domain.governing(d, RATIO_GAP)[1] for d in directions]
            plastic = {limit: _plastic(domain.model, limit) for limit in set(limits)}
            # A ratio can change its mechanism from mesh to mesh, so the roughest sets the rate.
            series = before.extended(domain.model, values, max(e.sum() for e in plastic.values()))
            series = replace(series, collapses=np.array([s in domain.collapse for s in limits]))
            if growth := series.growth(tolerance, domain.method):
                break
        if growth is None:
            loss = np.array([limit.polygon_loss if limit else 0.0 for limit in limits])
            return domain, replace(series, polygon_loss=loss)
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
        where = own / max(own.sum(), _SMOOTH)
        if limit is None or limit.reverses:
            where = where + elastic + peak * (limit is None)
        elif len(limit.flows) > 1:
            where = where + 0.1 * elastic
        guess = max(0.15 * own.sum(), 0.01)  # before there is an estimate
        total = np.maximum(total, (error if np.isfinite(error) else guess) * where)
    return total
