"""The steady cycle between two loads, found in one solve and not by stepping through the cycles.

Loads are a factor on each pattern, over the fixed loads, as in path.py.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import FIXED, Deformable
from shakedown.mechanics.programs.steady import Cyclic, steady_program
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.attempts import Infeasible, Method, solve_checked
from shakedown.mechanics.stepping.conic import require_admissible
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.wear import with_length
from shakedown.mechanics.strength.coulomb import Coulomb

DRIFTING = 1e-3  # of the head's elastic range in one cycle: more than this, and the head drifts
_NOISE = 0.05  # of that drift; the solver cannot tell less from zero
# The energy is a thousand times the swing's work on that drift, so the gap is judged by the latter.
# With λ in this many swings, a gap of 3 % of that work passes. It can only lower the load at a
# given drift. The drift under a given load needs a tenth of it, if the solver gets so far.
_SWINGS = 100
_FOR_A_LOAD, _FOR_A_DRIFT = Method("interior", gap=3e-3), Method("interior", gap=3e-3, aim=3e-4)
_RUNAWAY = 100  # times the elastic work; a cycle that needs more is not carried
_CARRIED = 0.999  # of the loads; the rest is the solver's round-off


@dataclass(frozen=True, eq=False)
class Steady:
    drift: Array  # of the head in one cycle, along each pattern
    over_the_limit: float  # that drift, over the most at which the head is said to stay put
    slips: Array  # of one cycle at each joint point, as `wear.py` keeps them
    yielding: Array  # at each point: volume × the plastic strain of both half cycles, m³


class _Solved(NamedTuple):
    share: float  # λ
    stress_range: Array
    drift: Array
    difference: Array


def steady_cycle(stepper: Stepper, joint: Coulomb, first: Array, second: Array) -> Steady | None:
    """None if the two loads are not carried, or the head runs away under them."""
    body, loads = stepper.body, Cyclic((first + second) / 2, (first - second) / 2)
    slips, yielding = np.zeros((len(joint), joint.components)), np.zeros(len(body.weight))
    if not loads.swing.any():
        return Steady(np.zeros(len(first)), 0.0, slips, yielding)
    elastic_work = _elastic_work(stepper, loads.swing)
    work = _SWINGS * 2 * DRIFTING * elastic_work
    unit = work / (_RUNAWAY * 4 * elastic_work)  # of the loads, for λ = 1
    try:
        solved = _solved(body, joint, loads, Cyclic(*(unit * part for part in loads)), work, True)
    except Infeasible:
        return None
    if 1 + unit * solved.share < _CARRIED:
        return None
    drift = body.head @ solved.drift
    over_the_limit = _as_a_range(stepper, drift, elastic_work) / DRIFTING
    if over_the_limit < _NOISE:
        drift, over_the_limit = np.zeros(len(drift)), 0.0
    elastic_range = (
        2 * np.abs(body.freedoms @ stepper.elastic(np.r_[np.zeros(FIXED), loads.swing])).max()
    )
    least_slip = _NOISE * DRIFTING * elastic_range
    for sign in (1, -1):
        strain = body.strain @ (solved.drift + sign * solved.difference) / 2
        plastic = strain - sign * (body.compliance @ solved.stress_range)
        slip = body.strength.split(plastic)[1][:, 1:]
        slip[np.linalg.norm(slip, axis=1) < least_slip] = 0
        slips += with_length(slip)
        yielding += body.sizes(body.stress_weight * plastic)
    return Steady(drift, over_the_limit, slips, yielding)


def mean_at_the_limit(stepper: Stepper, swing: Array) -> float | None:
    """The mean load at which the head starts to drift the way of `swing`, as a multiple of it.

    None if no mean load carries that swing.
    """
    body, nothing = stepper.body, np.zeros(len(swing))
    work = _SWINGS * 2 * DRIFTING * _elastic_work(stepper, swing)
    loads, growth = Cyclic(nothing, swing), Cyclic(_SWINGS * swing, nothing)
    try:
        return _SWINGS * _solved(body, body.strength.joint, loads, growth, work, False).share
    except Infeasible:
        return None


def _elastic_work(stepper: Stepper, loads: Array) -> float:
    on_the_head = np.r_[np.zeros(FIXED), loads]
    return float(stepper.body.forces @ on_the_head @ stepper.elastic(on_the_head))


def _as_a_range(stepper: Stepper, movement: Array, elastic_work: float) -> float:
    """Over the head's elastic range. Its energy weighs a rotation against the other movements."""
    body, patterns = stepper.body, len(movement)
    unit_loads = np.r_[np.zeros((FIXED, patterns)), np.diag(1 / body.units)]
    flexibility = body.head @ stepper.elastic(unit_loads)
    return float(np.sqrt(movement @ np.linalg.solve(flexibility, movement) / elastic_work) / 2)


def _solved(
    body: Deformable, joint: Coulomb, loads: Cyclic, growth: Cyclic, work: float, up_to: bool
) -> _Solved:
    fixed, patterns = body.forces[:, :FIXED].sum(axis=1), body.forces[:, FIXED:]
    force = Cyclic(fixed + patterns @ loads.mean, patterns @ loads.swing)
    more = Cyclic(patterns @ growth.mean, patterns @ growth.swing)
    built = steady_program(body, joint, force, more, work, up_to)

    def accept(answer: Answer, _gap: float, _way: str) -> _Solved:
        share, variables = float(answer.x[-1]), answer.x[: 2 * len(body.at_rest)]
        first, second = (body.at_rest + change @ variables for change in built.stress_changes)
        mean, swing = force.mean + share * more.mean, force.swing + share * more.swing
        require_admissible(body, joint, first, mean + swing)
        require_admissible(body, joint, second, mean - swing)
        duals = answer.duals
        return _Solved(share, first - second, built.drift @ duals, built.difference @ duals)

    return solve_checked(built.program, _FOR_A_DRIFT if up_to else _FOR_A_LOAD, accept)
