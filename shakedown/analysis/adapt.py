"""Refinement until the estimated error of every reported load is below a tolerance."""

from dataclasses import dataclass, replace

import numpy as np

from shakedown.analysis.collapse import Progress, solve_collapse
from shakedown.analysis.domain import RATIO_GAP, Domain, settle
from shakedown.analysis.limit import Limit
from shakedown.analysis.mechanism import elastic_error, per_element, plastic_error
from shakedown.arrays import Array
from shakedown.fem.model import build_model
from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.mesh.refine import refine
from shakedown.workers import Inline

GROWTH = 1.6
_NOISE = 2e-3  # the least error claimed: elastic stress at a point converges unevenly


@dataclass(frozen=True, eq=False)
class Refinement:
    """The reported loads on each mesh: the two collapse loads, then each ratio's α."""

    elements: list[int]
    values: Array  # (meshes, loads)
    mesh_error: Array  # (loads,), relative
    polygon_loss: Array

    @property
    def error(self) -> Array:
        """The mesh reads high and the polygons low, so the larger of the two remains."""
        return np.maximum(self.mesh_error, self.polygon_loss)


def adapt(
    domain: Domain, directions: Array, tolerance: float, pool: Inline, progress: Progress
) -> tuple[Domain, Refinement]:
    """The settled domain on the last mesh. Earlier meshes need only their outer polygon."""
    elements: list[int] = []
    values: list[Array] = []
    while True:
        problem = domain.model.problem
        elements.append(problem.soil_elements)
        growth = min(GROWTH, ADAPTIVE_ELEMENTS[domain.method.solver] / elements[-1])
        domain = settle(domain, directions, pool, progress, rough=tolerance)
        values.append(_loads(domain, [domain.outer.reach(d) for d in directions]))
        error = estimate_error(np.array(elements), np.array(values))
        if error.max() <= tolerance or growth < 1.25:
            domain = settle(domain, directions, pool, progress)
            settled = _loads(domain, [domain.alpha(d) for d in directions])
            # A drop here comes from a mechanism that the coarser meshes were not asked about.
            error += np.abs(values[-1] - settled) / np.maximum(settled, 1e-300)
            values[-1] = settled
        limits = [*domain.collapse, *(domain.governing(d, RATIO_GAP)[1] for d in directions)]
        if error.max() <= tolerance or growth < 1.25:
            loss = np.array([limit.polygon_loss if limit else 0.0 for limit in limits])
            return domain, Refinement(elements, np.array(values), error, loss)
        indicator = _indicator(domain, limits, np.minimum(error, 0.05))
        model = build_model(replace(problem, mesh=refine(problem.mesh, indicator, growth)))
        progress(f"Collapse loads, {model.problem.soil_elements:,} elements")
        domain = Domain(model, domain.method, solve_collapse(model, domain.method, pool))


def _loads(domain: Domain, alphas: list[float]) -> Array:
    return np.array([limit.alpha for limit in domain.collapse] + alphas)


def estimate_error(elements: Array, values: Array) -> Array:
    """The relative error left in the last row of `values`; infinite before three meshes.

    An error C·N^(−p) leaves a known multiple of the last change. p is 0.8 of the observed rate,
    held between 0.5 (first order in element size) and 1. Two meshes can agree by chance, so the
    change before the last counts too, carried forward at a rate that no load has beaten.
    """
    if len(elements) < 3:
        return np.full(values.shape[1], np.inf)
    before, last = np.abs(np.diff(values[-3:], axis=0)) / np.maximum(values[-1], 1e-300) + 1e-12
    early, growth = elements[-2] / elements[-3], elements[-1] / elements[-2]
    fall = before / last
    # A ratio can change its mechanism from mesh to mesh, so all take the rate of the worst.
    fall[2:] = before[2:].max(initial=1e-12) / last[2:].max(initial=1e-12)
    rate = np.clip(0.8 * np.log(fall) / np.log(np.sqrt(early * growth)), 0.5, 1.0)
    left = np.maximum(last / (growth**rate - 1), before / (early**1.5 - 1) / growth**1.5)
    return np.where(values[-1] > 0, left + _NOISE, 0)


def _indicator(domain: Domain, limits: list[Limit | None], errors: Array) -> Array:
    """Where to refine, with each load counted by its error."""
    model = domain.model
    weights: dict[Limit | None, float] = {}
    for limit, error in zip(limits, errors, strict=True):
        weights[limit] = max(weights.get(limit, 0.0), error)
    total = np.zeros(len(model.problem.mesh.triangles))
    for limit, weight in weights.items():
        if limit is None:
            peak = (domain.use / max(domain.use.max(), 1e-300)) ** 8 * model.weight
            parts = [per_element(model, peak) / max(peak.sum(), 1e-300), elastic_error(model)]
        elif limit.alpha > 0:
            # Slip alone has next to no plastic error, and scaling that up would chase noise.
            plastic = plastic_error(model, limit)
            parts = [plastic / max(plastic.sum(), 0.01)]
            if len(limit.flows) > 1:
                parts.append(elastic_error(model) * (1 if limit.reverses else 0.1))
        else:
            parts = []
        total = np.maximum(total, weight * sum(parts))
    return total
