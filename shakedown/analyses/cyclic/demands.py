"""How far a foundation moves under its legs' loads, and whether that governs.

Movement's utilisation is a leg's load over the load that reaches the movement limit. Finding that
load takes many runs, so each leg goes through three steps and stops as soon as it can:

1. One run at the leg's own load gives its millimetres.
2. A second run, at the load that uses up the leg's other checks, shows whether movement comes
   before them. If it does not, movement does not govern.
3. Only then is the load that reaches the limit searched for.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.gauge import SHORTCUT, Gauge
from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem
from shakedown.analyses.cyclic.rays import DRIFTING, NEAR_COLLAPSE, Ray, movement_of
from shakedown.analyses.cyclic.search import Search
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.inputs.case.schema import Case

_COARSE, _USUAL, _FINE = 0, 1, 2  # the three meshes
_CLOSE_PASS = 0.9  # a utilisation that the usual mesh's error could take past 1
_BRACKET = 0.02  # the search ends once it knows the load this well
_TIE = 1.001  # utilisations this close are the same check, reached by two roads
# A run stops once the head has moved this many times its limit. The leg's own load runs on much
# further (and a metre more), so that a failing leg still gets its millimetres.
_STOP_OWN_LOAD, _STOP_SEARCH = 100, 3
_JUST_UNDER_ONE = 1 - 1e-6
_LEAST_FACTOR = 1e-4  # keeps a utilisation finite
_TINY = 1e-9


class Demand(NamedTuple):
    push: float  # kN over the permanent load, unfactored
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


def moved_by(case: Case, demands: list[Demand]) -> list[Moved]:
    """`case` is a solved one, with its defaults."""
    scales = mesh_scales(case)
    within_limit: dict[int, list[Array]] = defaultdict(list)  # on each mesh, loads known to be so

    @cache
    def gauge(mesh: int) -> Gauge:
        return Gauge(movement_problem(case, scales[mesh]), case.design.cycles)

    def on_mesh(mesh: int, demand: Demand) -> Moved:
        coarser = gauge(mesh - 1) if mesh > _COARSE else None
        return _moved(case, demand, gauge(mesh), coarser, within_limit[mesh])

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
    """A large load that stays within the limit in step 2 spares smaller ones their own run."""
    return -demand.push / (demand.other_utilisation or 1), demand


def _moved(
    case: Case, demand: Demand, gauge: Gauge, coarser: Gauge | None, within_limit: list[Array]
) -> Moved:
    """`within_limit` gains this leg's load of step 2, if that stays within the limit."""
    if not demand.loads.any():
        return Moved(0.0, utilisation=0.0)
    if demand.collapse_factor <= 0:
        return Moved(None)
    limit, cycles = case.design.movement or 0, case.design.cycles
    ray = Ray(gauge, demand.loads, demand.collapse_factor, cycles, _STOP_OWN_LOAD * limit + 1)
    search = ray.search(movement_of)
    if demand.collapse_factor > 1:
        moved = _under_own_load(demand, ray, search)
    else:
        moved = _not_carried(demand)

    ray.enough = _STOP_SEARCH * limit
    if _another_check_comes_first(demand, search, limit, within_limit):
        known_within_limit = max(_other_factor(demand, search), _own_factor(search, limit))
        return replace(moved, utilisation_below=1 / known_within_limit)

    search.top = max(search.top, *search.samples)
    factor, doubt = search.find(limit, _BRACKET, search.estimate(limit))
    error = None
    if coarser:
        rough_ray = Ray(coarser, demand.loads, demand.collapse_factor, cycles, ray.enough)
        rough_search = rough_ray.search(movement_of)
        rough_factor, _ = rough_search.find(limit, _BRACKET, factor, search.steepness(limit))
        error = abs(rough_factor - factor) / max(factor, _TINY) + doubt + SHORTCUT
    if _own_load_is_past(search, limit):  # so it fails, wherever in its bracket the search ended
        factor = min(factor, _JUST_UNDER_ONE)
    utilisation = 1 / max(factor, _LEAST_FACTOR)
    return replace(moved, utilisation=utilisation, error=error, unconverged=ray.unconverged)


def _under_own_load(demand: Demand, ray: Ray, search: Search) -> Moved:
    """Step 1."""
    metres, outcome = search.at(1.0), ray.run(1.0)
    clear_of_collapse = search.top > 1
    passes_otherwise = demand.other_utilisation <= 1
    if ray.unconverged and clear_of_collapse and passes_otherwise:
        raise SolveError(
            f"the movement under {demand.push:,.0f} kN of push and {demand.pull:,.0f} kN of "
            "pull is not known: Newton's method does not converge"
        )
    return Moved(
        movement_mm=1000 * metres if np.isfinite(metres) else None,
        failed_in_cycle=None if ray.unconverged else outcome.failed_in_cycle,
        drifts=outcome.drifting > DRIFTING,
    )


def _not_carried(demand: Demand) -> Moved:
    """The unfactored load collapses the ground. A load factor below 1 must not let that pass."""
    unfactored_utilisation = 1 / demand.collapse_factor
    if unfactored_utilisation > _TIE * demand.other_utilisation:
        return Moved(None, unfactored_utilisation)
    return Moved(None)


def _own_factor(search: Search, limit: float) -> float:
    """1 if the leg's own load was run and stayed within the limit."""
    return 1.0 if search.samples.get(1.0, np.inf) <= limit else 0.0


def _own_load_is_past(search: Search, limit: float) -> bool:
    return search.samples.get(1.0, 0) > limit


def _other_factor(demand: Demand, search: Search) -> float:
    """The factor that uses up another check. The last percent before it counts as a tie."""
    return min(NEAR_COLLAPSE / max(demand.other_utilisation, _TINY), search.top)


def _another_check_comes_first(
    demand: Demand, search: Search, limit: float, within_limit: list[Array]
) -> bool:
    """Step 2."""
    other_factor = _other_factor(demand, search)
    other_loads = other_factor * demand.loads
    if not _own_load_is_past(search, limit):
        own_load_was_run = bool(search.samples)
        if own_load_was_run and other_factor <= 1:
            return True
        if any((other_loads <= known * (1 + _TINY)).all() for known in within_limit):
            return True
    _, highest_possible_factor = search.bracket(limit)
    if highest_possible_factor < other_factor:
        return False
    moves_too_far = search.at(other_factor) > limit
    if moves_too_far or _own_load_is_past(search, limit):
        return False
    within_limit.append(other_loads)
    return True
