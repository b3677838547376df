"""How far the head moves sideways and turns under a leg's whole force, and whether that governs.

A coarse mesh runs every history of the loads. A fine one runs those that could move the head most.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.demands import STOP_OWN_LOAD
from shakedown.analyses.cyclic.histories import alone, from_both_sides, push_and_pull
from shakedown.analyses.cyclic.limit_load import LimitLoad, Used
from shakedown.analyses.cyclic.meshes import (
    COARSE_PLANES,
    FINE_PLANES,
    MANY_PLANES,
    swaying_problems,
)
from shakedown.analyses.cyclic.outcome import Outcome, worst
from shakedown.analyses.cyclic.profile import profile_of
from shakedown.analyses.cyclic.rays import Ray
from shakedown.analyses.cyclic.runner import CycleRunner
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
_SOFTER = 1.15  # a coarse mesh that moves so much further than the fine one has too few planes
# Meshes are too stiff. What a still finer one would add is this share of the last rise, or less.
_STILL_TO_RISE, _MOST_ADDED = 1 / 3, 0.05


class SwayDemand(NamedTuple):
    loads: Loads  # the service loads (V, H, M) over the permanent load, with H and M as sizes
    any_side: bool  # False where the shear is known to reverse with V
    design_factor: float  # the design loads over the service loads
    collapse_factor: float  # on the service loads
    other_utilisation: float  # the leg's, by every other check


class _Meshes:
    def __init__(self, case: Case) -> None:
        design = case.design
        limits = (design.movement or 0, design.sideways or 0, math.radians(design.rotation))
        self.cycles = design.cycles
        self._runner = partial(CycleRunner, cycles=design.cycles, limits=limits, ample=_AMPLE)
        coarse, fine = swaying_problems(case)
        self.are_two = coarse is not fine
        self.coarse = self._runner(coarse, planes=COARSE_PLANES)
        self.fine = self._runner(fine, planes=FINE_PLANES)

    @cached_property
    def many_planes(self) -> CycleRunner:
        return self._runner(self.coarse.problem, planes=MANY_PLANES)


def swayed_by(case: Case, demands: list[SwayDemand]) -> list[Swayed]:
    """`case` is a solved one, with its defaults."""
    meshes = _Meshes(case)
    return [_swayed(_Leg(demand, meshes)) for demand in demands]


class _Run(NamedTuple):
    """On the coarse mesh."""

    history: Array
    outcome: Outcome


@dataclass(eq=False)
class _Leg:
    demand: SwayDemand
    meshes: _Meshes
    _runs: dict[float, list[_Run]] = field(default_factory=dict)  # by the factor on the loads

    def roughly(self, factor: float, enough: float) -> Outcome:
        if factor not in self._runs:
            self._runs[factor] = [
                _Run(history, self.meshes.coarse.repeat(history, self.meshes.cycles, enough))
                for history in self._histories(factor * np.array(self.demand.loads), enough)
            ]
        return worst(run.outcome for run in self._runs[factor])

    def _histories(self, loads: Array, enough: float) -> list[Array]:
        coarse = self.meshes.coarse
        once = [coarse.repeat(load[None], 1, enough).shares for load in loads]
        furthest = np.max(once, axis=0)
        histories = [
            alone(load)
            for load, shares in zip(loads, once, strict=True)
            if (shares >= _WORTH_CYCLES * furthest).any()
        ]
        histories += push_and_pull(loads, self.demand.any_side)
        # Only a wall that wears moves further under a load that reverses.
        if self.demand.any_side and coarse.problem.residual_factor < 1:
            swaying_most = loads[np.argmax([shares[1:].max() for shares in once])]
            histories.append(from_both_sides(swaying_most))
        return histories

    def closely(self, factor: float, enough: float) -> Outcome:
        rough, is_own_load, meshes = self.roughly(factor, enough), factor == 1, self.meshes
        if rough.movement < _FAR_WITHIN and not is_own_load:
            return rough
        contenders, others = _contenders(self._runs[factor], rough, each_movement=is_own_load)
        histories = [run.history for run in contenders]
        fine = meshes.fine.worst_of(histories, meshes.cycles, enough)
        base_lifts = math.isinf(rough.movement) or rough.movement > _SOFTER * fine.movement
        if base_lifts:
            fine = _raised(
                meshes.many_planes.worst_of(histories, meshes.cycles, enough), _MOST_ADDED
            )
        elif meshes.are_two and math.isfinite(fine.movement):
            rise = 1 - rough.sizes / np.maximum(fine.sizes, TINY)
            fine = _raised(fine, np.clip(_STILL_TO_RISE * rise, 0, _MOST_ADDED))
        return worst([fine, *(run.outcome for run in others)])

    def profile(self) -> Profile | None:
        """Under the design load that bends the foundation most. None if that is not carried."""

        def largest_moment(load: Array) -> float:
            rough = _profile_under(self.meshes.coarse, load)
            return max(map(abs, rough["moment_kNm"])) if rough else math.inf

        load = max(self.demand.design_factor * np.array(self.demand.loads), key=largest_moment)
        return _profile_under(self.meshes.fine, load) or _profile_under(
            self.meshes.many_planes, load
        )


def _raised(outcome: Outcome, share: Array | float) -> Outcome:
    return replace(
        outcome, highest=(1 + share) * outcome.highest, lowest=(1 + share) * outcome.lowest
    )


def _contenders(
    runs: list[_Run], together: Outcome, each_movement: bool
) -> tuple[list[_Run], list[_Run]]:
    """The runs that the fine mesh repeats, and the others."""
    movements = np.array([run.outcome.movement for run in runs])
    chosen = {int(movements.argmax())}
    if together.movement > _NEAR_THE_LIMIT:
        chosen.update(np.flatnonzero(movements >= _RIVAL * together.movement).tolist())
    if each_movement:
        for sizes in np.array([run.outcome.sizes for run in runs]).T:
            if sizes[list(chosen)].max() < _AS_FAR * sizes.max():
                chosen.add(int(sizes.argmax()))
    others = [run for index, run in enumerate(runs) if index not in chosen]
    return [runs[index] for index in sorted(chosen)], others


def _profile_under(runner: CycleRunner, load: Array) -> Profile | None:
    path = runner.loaded_once(load)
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
        used = steps.used(coarser if leg.meshes.are_two else None)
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
