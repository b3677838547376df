"""The movement of a foundation under its legs' loads, and whether that governs."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.gauge import SHORTCUT, Gauge
from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem
from shakedown.analyses.cyclic.rays import NEAR_COLLAPSE, Ray, movement_of
from shakedown.errors import SolveError
from shakedown.inputs.case.schema import Case

_CLOSE = 0.9  # a utilisation that the second mesh's error could take past 1
_WIDTH = 0.02  # of the last bracket


class Demand(NamedTuple):
    push: float  # kN over the permanent load, unfactored
    pull: float
    collapse: float  # the factor on both at which one collapses
    otherwise: float  # the leg's utilisation by every other check


@dataclass(frozen=True)
class Moved:
    movement_mm: float | None  # None if the head runs away, or the load is not carried
    utilisation: float | None = None  # None where it is no more than the other checks'
    error: float | None = None
    failed_in_cycle: int | None = None
    drifts: bool = False
    unconverged: bool = False  # a run at some other load did not converge


def moved_by(case: Case, demands: list[Demand]) -> list[Moved]:
    """`case` is a solved one, with its defaults. A close pass goes to a third mesh.

    Each demand has a run of its own. A second, scaled to the capacity by the other checks, shows
    whether movement comes first, and only then is its capacity searched for.
    """
    scales = mesh_scales(case)
    gauge = cache(lambda i: Gauge(movement_problem(case, scales[i]), case.design.cycles))
    safe: dict[int, list[np.ndarray]] = defaultdict(list)

    def on_mesh(i: int, demand: Demand) -> Moved:
        return _moved(case, demand, gauge(i), [gauge(i - 1)] if i else [], safe[i])

    found: dict[Demand, Moved] = {}
    for demand in sorted(set(demands), key=lambda d: (-d.push / (d.otherwise or 1), d)):
        if len(scales) < 3 or demand.otherwise > 1:
            found[demand] = on_mesh(min(1, len(scales) - 1), demand)
            continue
        moved = on_mesh(1, demand._replace(otherwise=min(demand.otherwise, _CLOSE)))
        found[demand] = on_mesh(2, demand) if _CLOSE < (moved.utilisation or 0) <= 1 else moved
    return [found[demand] for demand in demands]


def _moved(
    case: Case, demand: Demand, gauge: Gauge, coarse: list[Gauge], safe: list[np.ndarray]
) -> Moved:
    """`safe` holds the scaled loads that stayed within the limit, and gains this one's."""
    loads, limit = np.array(demand[:2]), case.design.movement or 0
    if not loads.any():
        return Moved(0.0)
    if demand.collapse <= 0:
        return Moved(None)
    ray, *others = (
        Ray(g, loads, demand.collapse, case.design.cycles, 100 * limit + 1)
        for g in (gauge, *coarse)
    )
    # A load factor below 1 can pass a load that, unfactored, collapses the ground.
    beyond = 1 / demand.collapse if 1.001 * demand.otherwise < 1 / demand.collapse >= 1 else None
    search, moved = ray.search(movement_of), Moved(None, beyond)
    if demand.collapse > 1:
        distance, own = search.at(1.0), ray.run(1.0)
        if ray.unconverged and search.top > 1 >= demand.otherwise:
            raise SolveError(
                f"the movement under {demand.push:,.0f} kN of push and {demand.pull:,.0f} kN of "
                "pull is not known: Newton's method does not converge"
            )
        mm = 1000 * distance if np.isfinite(distance) else None
        failed = None if ray.unconverged else own.failed_in_cycle
        moved = Moved(mm, failed_in_cycle=failed, drifts=own.drifting > 0.1)
    for one in (ray, *others):
        one.enough = 3 * limit
    # The factor at which another check is used up; the last percent is left to it as a tie.
    probe = min(NEAR_COLLAPSE / max(demand.otherwise, 1e-9), search.top)
    if search.samples.get(1.0, 0) <= limit:
        covered = any((probe * loads <= known * (1 + 1e-9)).all() for known in safe)
        if (probe <= 1 and search.samples) or covered:
            return moved
    if search.bracket(limit)[1] >= probe and search.at(probe) <= limit >= search.samples.get(
        1.0, 0
    ):
        safe.append(probe * loads)
        return moved
    search.top = max(search.top, *search.samples)
    factor, doubt = search.find(limit, _WIDTH, search.estimate(limit))
    error = None
    for other in others:
        rough = other.search(movement_of).find(limit, _WIDTH, factor, search.steepness(limit))[0]
        error = abs(rough - factor) / max(factor, 1e-9) + doubt + SHORTCUT
    if search.samples.get(1.0, 0) > limit:
        factor = min(factor, 1 - 1e-6)
    return replace(
        moved, utilisation=1 / max(factor, 1e-4), error=error, unconverged=ray.unconverged
    )
