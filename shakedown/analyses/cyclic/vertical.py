"""The most that the head moves under any vertical cycle up to a leg's push and pull.

More load must never count as less movement. But a pull can lift the head further after a moderate
push than after none, or after the largest, and the same holds the other way round.
"""

import math

import numpy as np

from shakedown.analyses.cyclic.histories import in_either_order
from shakedown.analyses.cyclic.life import largest_cycles, through_life
from shakedown.analyses.cyclic.meshes import mesh_scales, movement_problem
from shakedown.analyses.cyclic.outcome import Outcome, worst
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.cyclic.service import (
    STOP_AT,
    Run,
    contenders,
    moved,
    raised,
    rise_to_come,
    runner_for,
)
from shakedown.analyses.cyclic.wind import bands_of, most_stepped
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.results.records import Moved

_SHARES = (0.75, 0.5, 0.25)  # of the other load; each is tried while the head goes further
_COULD_GOVERN = 0.5  # of the movement; a part of the other load has not been seen to double it
_ALIKE = 0.01  # if all the cycles agree so well, the other load makes no difference
_LEAST_STOP = 1.0  # m


def vertical_movement(case: Case, push: float, pull: float, may_drift: bool = True) -> Moved:
    """`case` has its defaults. The loads are in kN, from the permanent load.

    A third mesh follows if two leave it open whether the head stays within its limit.
    """
    limit, bands, scales = case.design.movement or 0, bands_of(case.design), mesh_scales(case)
    runner, enough = runner_for(_runner, case, 0, may_drift), STOP_AT * limit + _LEAST_STOP
    largest, cycles = bands[0].share, largest_cycles(runner, bands)
    runs = _cycles_up_to(runner, largest * push, largest * pull, cycles, enough)
    last = outcome = worst(run.outcome for run in runs)
    if math.isinf(last.movement):
        return moved(last, None, runner)
    down_and_up = np.array([(run.outcome.highest[0], -run.outcome.lowest[0]) for run in runs])
    # A drift may show only on a finer mesh, so that always runs the push and the pull in turn.
    histories = [runs[index].history for index in contenders(down_and_up / limit, chosen=[0])]
    errors = None

    def in_all_cycles(runner: CycleRunner) -> Outcome:
        return worst(through_life(runner, one / largest, bands, enough) for one in histories)

    if case.design.has_life or (may_drift and len(scales) == 1):  # the runs had only the largest
        last = outcome = worst([last, in_all_cycles(runner)])
    for mesh in range(1, len(scales) if math.isfinite(last.movement) else 0):
        runner = runner_for(_runner, case, mesh, may_drift)
        coarser, last = last, in_all_cycles(runner)
        added, errors = rise_to_come(coarser, last, scales[mesh] / scales[mesh - 1])
        outcome = raised(last, added)
        if abs(1 - limit / max(outcome.movement, limit / STOP_AT)) > errors[0]:
            break
    return moved(outcome, errors, runner)


def fine_runner(case: Case) -> CycleRunner:
    return runner_for(_runner, case, min(1, len(mesh_scales(case)) - 1))


def _runner(case: Case, mesh: int) -> CycleRunner:
    return CycleRunner(movement_problem(case, mesh_scales(case)[mesh]), most_stepped(case.design))


def _cycles_up_to(
    runner: CycleRunner, push: float, pull: float, cycles: int, enough: float
) -> list[Run]:
    """The first has the push and the pull in turn."""
    runs = list(
        map(Run, in_either_order(push, pull), runner.in_either_order(push, pull, cycles, enough))
    )
    in_turn = [run.outcome for run in runs]
    if push <= 0 or pull <= 0 or math.isinf(in_turn[-1].movement):
        return runs

    def reach_of(history: Array) -> float:
        runs.append(Run(history, runner.repeat(history, cycles, enough)))
        return _toward(history[0, 0], runs[-1].outcome)

    for load, other in ((push, -pull), (-pull, push)):
        both = [_toward(load, outcome) for outcome in in_turn]
        reached = [*both, reach_of(np.array([[load], [0.0]]))]
        other_load_matters = min(reached) < (1 - _ALIKE) * max(reached)
        could_govern = max(reached) >= _COULD_GOVERN * max(run.outcome.movement for run in runs)
        if not (other_load_matters and could_govern):
            continue
        furthest = max(both)
        for share in _SHARES:
            reach = reach_of(np.array([[load], [share * other]]))
            if reach <= furthest:
                break
            furthest = reach
    return runs


def _toward(load: float, outcome: Outcome) -> float:
    """How far the head goes in the direction of `load`."""
    return float(outcome.highest[0] if load > 0 else -outcome.lowest[0])
