"""The most that the head moves under any vertical cycle up to a leg's push and pull.

More load must never count as less movement. But a pull can lift the head further after a moderate
push than after none, or after the largest, and the same holds the other way round.
"""

import math

import numpy as np

from shakedown.analyses.cyclic.outcome import Outcome, worst
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.arrays import Array

_SHARES = (0.75, 0.5, 0.25)  # of the other load; each is tried while the head goes further
_COULD_GOVERN = 0.5  # of the movement; a part of the other load has not been seen to double it
_ALIKE = 0.01  # if all the cycles agree so well, the other load makes no difference


def cycles_up_to(
    runner: CycleRunner, push: float, pull: float, cycles: int, enough: float
) -> Outcome:
    def run(history: Array) -> Outcome:
        return runner.repeat(history, cycles, enough)

    both = runner.in_either_order(push, pull, cycles, enough)
    if push <= 0 or pull <= 0 or math.isinf(both[-1].movement):
        return both[-1]
    outcomes = list(both)
    for load, other in ((push, -pull), (-pull, push)):
        outcomes.append(run(np.array([[load], [0.0]])))
        reached = [_toward(load, outcome) for outcome in (*both, outcomes[-1])]
        other_load_matters = min(reached) < (1 - _ALIKE) * max(reached)
        if not other_load_matters or max(reached) < _COULD_GOVERN * worst(outcomes).movement:
            continue
        furthest = max(reached[:2])
        for share in _SHARES:
            outcomes.append(run(np.array([[load], [share * other]])))
            if _toward(load, outcomes[-1]) <= furthest:
                break
            furthest = _toward(load, outcomes[-1])
    return worst(outcomes)


def _toward(load: float, outcome: Outcome) -> float:
    """How far the head goes in the direction of `load`."""
    return float(outcome.highest[0] if load > 0 else -outcome.lowest[0])
