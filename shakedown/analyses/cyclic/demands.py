"""How far a foundation moves under its legs' vertical loads, and whether that governs."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.limit_load import LimitLoad
from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem
from shakedown.analyses.cyclic.outcome import Outcome
from shakedown.analyses.cyclic.rays import Ray
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.cyclic.up_to import cycles_up_to
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case

_COARSE, _USUAL, _FINE = 0, 1, 2  # the three meshes
_CLOSE_PASS = 0.9  # a utilisation that the usual mesh's error could take past 1
# The leg's own load runs on to this many times its limit, and a metre more, so that a failing leg
# still gets its millimetres.
STOP_OWN_LOAD = 100
_ROUND_OFF = 1 + 1e-9


class Demand(NamedTuple):
    push: float  # the service loads, kN over the permanent load
    pull: float
    collapse_factor: float  # the factor on both at which one of them collapses
    other_utilisation: float  # the leg's utilisation by every other check

    @property
    def loads(self) -> Array:
        return np.array([self.push, self.pull])


@dataclass(frozen=True)
class Moved:
    movement_mm: float | None  # None if the head runs away, or the load is not carried
    utilisation: float | None = None  # None where it is no more than the other checks'
    error: float | None = None
    failed_in_cycle: int | None = None
    drifts: bool = False
    unconverged: bool = False  # a run at some other load did not converge
    utilisation_below: float | None = None  # where the utilisation itself is None
    down_mm: float = 0.0  # the furthest that the head goes each way
    up_mm: float = 0.0
    permanent_mm: float = 0.0  # how far the permanent load had pressed it down before


def moved_by(case: Case, demands: list[Demand]) -> list[Moved]:
    """`case` is a solved one, with its defaults."""
    scales = mesh_scales(case)
    within_limit: dict[int, list[Array]] = defaultdict(list)  # on each mesh, loads known to be so

    @cache
    def runner(mesh: int) -> CycleRunner:
        return CycleRunner(movement_problem(case, scales[mesh]), case.design.cycles)

    def on_mesh(mesh: int, demand: Demand) -> Moved:
        coarser = runner(mesh - 1) if mesh > _COARSE else None
        moved = _moved(case, demand, runner(mesh), coarser, within_limit[mesh])
        return replace(moved, permanent_mm=1000 * runner(mesh).under_permanent_load)

    def on_enough_meshes(demand: Demand) -> Moved:
        if len(scales) == 1:
            return on_mesh(_COARSE, demand)
        fails_anyway = demand.other_utilisation > 1
        if fails_anyway or len(scales) <= _FINE:
            return on_mesh(_USUAL, demand)
        # With the other checks taken as no closer, any close pass on movement shows itself.
        eased = demand._replace(other_utilisation=min(demand.other_utilisation, _CLOSE_PASS))
        moved = on_mesh(_USUAL, eased)
        is_close_pass = moved.utilisation is not None and _CLOSE_PASS < moved.utilisation <= 1
        return on_mesh(_FINE, demand) if is_close_pass else moved

    moved = {
        demand: on_enough_meshes(demand) for demand in sorted(set(demands), key=_largest_first)
    }
    return [moved[demand] for demand in demands]


def _largest_first(demand: Demand) -> tuple[float, Demand]:
    """A large load that stays within the limit spares smaller ones a run."""
    return -demand.push / (demand.other_utilisation or 1), demand


def _moved(
    case: Case,
    demand: Demand,
    runner: CycleRunner,
    coarser: CycleRunner | None,
    within_limit: list[Array],
) -> Moved:
    """`within_limit` gains the load that uses up this leg's other checks, if that is so."""
    if not demand.loads.any():
        return Moved(0.0, utilisation=0.0)
    if demand.collapse_factor <= 0:
        return Moved(None)
    limit, cycles = case.design.movement or 0, case.design.cycles

    def ray_on(mesh: CycleRunner) -> Ray:
        def run(factor: float, enough: float) -> Outcome:
            return cycles_up_to(mesh, factor * demand.push, factor * demand.pull, cycles, enough)

        return Ray(run, demand.collapse_factor, STOP_OWN_LOAD * limit + 1)

    leg = LimitLoad(ray_on(runner), limit, demand.other_utilisation)
    own = leg.own_load(f"{demand.push:,.0f} kN of push and {demand.pull:,.0f} kN of pull")
    other_loads = leg.other_factor * demand.loads
    is_within = any((other_loads <= known * _ROUND_OFF).all() for known in within_limit)
    used = leg.used(ray_on(coarser) if coarser else None, is_within)
    if used.below is not None:
        within_limit.append(other_loads)

    moved = Moved(
        movement_mm=None,
        utilisation=used.utilisation,
        error=used.error,
        failed_in_cycle=own.failed_in_cycle if own else None,
        unconverged=leg.ray.unconverged and used.utilisation is not None,
        utilisation_below=used.below,
    )
    if own is None or np.isinf(own.movement):
        return moved
    down, up = 1000 * float(own.highest[0]), -1000 * float(own.lowest[0])
    return replace(moved, movement_mm=max(down, up), down_mm=down, up_mm=up, drifts=own.drifts)
