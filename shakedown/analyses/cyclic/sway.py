"""How far the head moves sideways and turns under a leg's whole force, and whether that governs.

A coarse mesh runs every history of the loads. A fine one runs those that could move the head most.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.demands import STOP_OWN_LOAD
from shakedown.analyses.cyclic.gauge import Gauge
from shakedown.analyses.cyclic.histories import alone, from_both_sides, push_and_pull
from shakedown.analyses.cyclic.limit_load import LimitLoad, Used
from shakedown.analyses.cyclic.meshes import COARSE_PLANES, FINE_PLANES, swaying_problems
from shakedown.analyses.cyclic.outcome import Outcome, worst
from shakedown.analyses.cyclic.profile import profile_of
from shakedown.analyses.cyclic.rays import Ray
from shakedown.analyses.lateral.legs import Loads
from shakedown.arrays import TINY, Array
from shakedown.inputs.case.schema import Case
from shakedown.results.records import Profile, Swayed

LIMITS = ("movement", "sideways", "rotation")  # in the order of the head's movements
_WORTH_CYCLES = 0.6  # a load that moves the head this share as far as any other, when applied once
# Near the limit the fine mesh also runs histories that come this close to the worst.
_NEAR_THE_LIMIT, _RIVAL = 0.7, 0.9
_AS_FAR = 0.98  # a history that moves this share as far stands for the one that moves furthest
_FAR_WITHIN = 0.25  # of the limit: a search needs no fine mesh to know that this is within it
_AMPLE = 0.6  # of the limit: if no drift could take the head further, few cycles are enough
# Meshes are too stiff. What a still finer one would add is this share of the last rise, or less.
_STILL_TO_RISE, _MOST_ADDED = 1 / 3, 0.05


class SwayDemand(NamedTuple):
    loads: Loads  # the service loads (V, H, M) over the permanent load, with H and M as sizes
    any_side: bool  # False where the shear is known to reverse with V
    design_factor: float  # the design loads over the service loads
    collapse_factor: float  # on the service loads
    other_utilisation: float  # the leg's, by every other check


def swayed_by(case: Case, demands: list[SwayDemand]) -> list[Swayed]:
    """`case` is a solved one, with its defaults."""
    design = case.design
    limits = (design.movement or 0, design.sideways or 0, math.radians(design.rotation))
    coarse, fine = swaying_problems(case)
    meshes = (
        Gauge(coarse, design.cycles, COARSE_PLANES, limits, _AMPLE),
        Gauge(fine, design.cycles, FINE_PLANES, limits, _AMPLE),
    )
    return [_swayed(_Leg(demand, *meshes, design.cycles)) for demand in demands]


@dataclass(eq=False)
class _Leg:
    demand: SwayDemand
    coarse: Gauge
    fine: Gauge
    cycles: int
    _runs: dict[float, list[tuple[Array, Outcome]]] = field(default_factory=dict)  # coarse ones

    @property
    def has_two_meshes(self) -> bool:
        return self.coarse.problem is not self.fine.problem

    def roughly(self, factor: float, enough: float) -> Outcome:
        if factor not in self._runs:
            runs = []
            for history in self._histories(factor * np.array(self.demand.loads), enough):
                runs.append((history, self.coarse.repeat(history, self.cycles, enough)))
                if math.isinf(runs[-1][1].movement):
                    break
            self._runs[factor] = runs
        return worst(outcome for _, outcome in self._runs[factor])

    def _histories(self, loads: Array, enough: float) -> list[Array]:
        once = [self.coarse.repeat(load[None], 1, enough).shares for load in loads]
        furthest = np.max(once, axis=0)
        histories = [
            alone(load)
            for load, shares in zip(loads, once, strict=True)
            if (shares >= _WORTH_CYCLES * furthest).any()
        ]
        histories += push_and_pull(loads, self.demand.any_side)
        # Only a wall that wears moves further under a load that reverses.
        if self.demand.any_side and self.coarse.problem.residual_factor < 1:
            swaying_most = loads[np.argmax([shares[1:].max() for shares in once])]
            histories.append(from_both_sides(swaying_most))
        return histories

    def closely(self, factor: float, enough: float) -> Outcome:
        rough, is_own_load = self.roughly(factor, enough), factor == 1
        is_plain = rough.movement > enough or (rough.movement < _FAR_WITHIN and not is_own_load)
        if is_plain:
            return rough
        histories = _contenders(self._runs[factor], rough, each_movement=is_own_load)
        fine = self.fine.worst_of(histories, self.cycles, enough)
        if math.isinf(fine.movement):
            return fine
        if self.has_two_meshes:
            rise = 1 - rough.sizes / np.maximum(fine.sizes, TINY)
            more = 1 + np.clip(_STILL_TO_RISE * rise, 0, _MOST_ADDED)
            fine = replace(fine, highest=more * fine.highest, lowest=more * fine.lowest)
        return worst([fine, rough])

    def profile(self) -> Profile | None:
        """Under the design load that bends the foundation most. None if one is not carried."""
        loads = self.demand.design_factor * np.array(self.demand.loads)
        rough = [_profile_under(self.coarse, load) for load in loads]
        moments = [max(map(abs, profile["moment_kNm"])) for profile in rough if profile]
        if len(moments) < len(loads):
            return None
        return _profile_under(self.fine, loads[np.argmax(moments)])


def _contenders(
    runs: list[tuple[Array, Outcome]], together: Outcome, each_movement: bool
) -> list[Array]:
    """The histories for the fine mesh, from their runs on the coarse one."""
    runs = sorted(runs, key=lambda run: -run[1].movement)
    chosen = runs[:1]
    if together.movement > _NEAR_THE_LIMIT:
        chosen = [run for run in runs if run[1].movement >= _RIVAL * together.movement]
    if each_movement:
        for index, furthest in enumerate(together.sizes):
            if not any(outcome.sizes[index] >= _AS_FAR * furthest for _, outcome in chosen):
                chosen.append(runs[np.argmax([outcome.sizes[index] for _, outcome in runs])])
    return [history for history, _ in chosen]


def _profile_under(gauge: Gauge, load: Array) -> Profile | None:
    path = gauge.loaded_once(load)
    return profile_of(path) if path else None


def _swayed(leg: _Leg) -> Swayed:
    demand = leg.demand
    steps = LimitLoad(
        Ray(leg.closely, demand.collapse_factor, STOP_OWN_LOAD), 1.0, demand.other_utilisation
    )
    own, used = None, Used()
    if demand.collapse_factor > 0:
        own = steps.own_load("the leg's shear and moment")
        coarser = Ray(leg.roughly, demand.collapse_factor, STOP_OWN_LOAD)
        used = steps.used(coarser if leg.has_two_meshes else None)
    nearest = steps.at_the_limit
    swayed = Swayed(
        utilisation=used.utilisation,
        utilisation_below=used.below,
        error=used.error,
        limit=LIMITS[int(nearest.shares.argmax())] if nearest else "sideways",
        failed_in_cycle=own.failed_in_cycle if own else None,
        unconverged=steps.ray.unconverged and used.utilisation is not None,
        moved=None,
        profile=leg.profile() if demand.collapse_factor > demand.design_factor else None,
    )
    if own and math.isfinite(own.movement):
        swayed["moved"] = {
            "down_mm": 1000 * float(own.highest[0]),
            "up_mm": -1000 * float(own.lowest[0]),
            "sideways_mm": 1000 * float(own.sizes[1]),
            "rotation_deg": math.degrees(own.sizes[2]),
            "ending": own.ending,
            "cycles_stepped": own.stepped,
            "drifts": own.drifts,
        }
    return swayed
