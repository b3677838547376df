"""What the two analyses of a leg's movement share: from a coarse mesh's runs to a fine one's.

A coarse mesh runs every history of the loads. A finer one repeats those that move the head most.
"""

import json
import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.meshes import still_to_come
from shakedown.analyses.cyclic.outcome import Outcome
from shakedown.analyses.cyclic.runner import SHORTCUT, CycleRunner
from shakedown.arrays import TINY, Array
from shakedown.inputs.case.schema import Case
from shakedown.results.records import HeadMovement, Moved

# Cycles run on to this many times a limit, so that a failing leg still gets its millimetres.
STOP_AT = 100
# Near the limit the fine mesh also runs histories that come this close to the worst.
_NEAR_THE_LIMIT, _RIVAL = 0.7, 0.9
_AS_FAR = 0.98  # a history that moves this share as far stands for the one that moves furthest
_MOST_ADDED = 0.1  # a larger rise is rather a drift that one mesh has, and counts in the error
_RUNNERS_KEPT = 6  # the meshes of one foundation, whose legs come one after another


class Run(NamedTuple):
    history: Array
    outcome: Outcome


def runner_for(
    build: Callable[[Case, int], CycleRunner], case: Case, mesh: int, may_drift: bool = True
) -> CycleRunner:
    """The legs of a foundation share its meshes, but no leg's answer depends on another's."""
    if case.mesh:  # its file may have changed
        return build(case, mesh).afresh(may_drift)
    return _kept(build, json.dumps(case.to_dict()), mesh, threading.get_ident()).afresh(may_drift)


@lru_cache(_RUNNERS_KEPT)
def _kept(build: Callable[[Case, int], CycleRunner], tables: str, mesh: int, _: int) -> CycleRunner:
    return build(Case(**json.loads(tables)), mesh)


def contenders(shares: Array, chosen: Sequence[int] = ()) -> list[int]:
    """The runs that a finer mesh repeats. `shares` is (runs, movements), each over its limit."""
    furthest = shares.max(axis=1)
    indices = {*chosen, int(furthest.argmax())}
    if furthest.max() > _NEAR_THE_LIMIT:
        indices.update(np.flatnonzero(furthest >= _RIVAL * furthest.max()).tolist())
    for of_one_movement in shares.T:
        if of_one_movement[list(indices)].max() < _AS_FAR * of_one_movement.max():
            indices.add(int(of_one_movement.argmax()))
    return sorted(indices)


def rise_to_come(coarse: Outcome, fine: Outcome, growth: float) -> tuple[Array, Array]:
    """The share that endless elements would add to each movement, and its relative error.

    Only a rise is extrapolated, since a fall would make the head seem to move less.
    """
    if math.isinf(fine.movement):
        return np.zeros(len(fine.limits)), np.zeros(len(fine.limits))
    change = still_to_come(coarse.sizes, fine.sizes, growth) / np.maximum(fine.sizes, TINY)
    return change.clip(0, _MOST_ADDED), np.minimum(np.abs(change), 1) + SHORTCUT


def raised(outcome: Outcome, share: Array | float) -> Outcome:
    return replace(
        outcome, highest=(1 + share) * outcome.highest, lowest=(1 + share) * outcome.lowest
    )


def moved(outcome: Outcome, errors: Array | None, runner: CycleRunner) -> Moved:
    """As a record, in millimetres and degrees."""
    head = None
    if math.isfinite(outcome.movement):
        sideways, rotation = outcome.sizes[1:3] if len(outcome.sizes) > 1 else (0.0, 0.0)
        head = HeadMovement(
            down_mm=1000 * float(outcome.highest[0]),
            up_mm=0.0 - 1000 * float(outcome.lowest[0]),
            sideways_mm=1000 * float(sideways),
            rotation_deg=math.degrees(rotation),
            ending=outcome.ending,
            cycles_stepped=outcome.stepped,
            drifts=outcome.drifts,
        )
        if runner.problem.residual_factor < 1:
            head["wall_left"] = outcome.wall_left
        if len(outcome.sizes) > 1:
            lasting_sideways, lasting_rotation = outcome.sizes[3:]
            head["lasting_sideways_mm"] = 1000 * float(lasting_sideways)
            head["lasting_rotation_deg"] = math.degrees(lasting_rotation)
    return Moved(
        head=head,
        errors=None if errors is None else errors.tolist(),
        failed_in_cycle=outcome.failed_in_cycle,
        permanent_mm=1000 * runner.under_permanent_load,
    )
