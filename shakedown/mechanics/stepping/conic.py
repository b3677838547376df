"""A step, solved as a program. It is slower than Newton's method, but needs no good start.

It takes about 15 iterations however long the step is, and it knows collapse when it meets it.
"""

from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.programs.step import StepProgram, step_program
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.attempts import Infeasible, Method, solve_checked
from shakedown.mechanics.solvers.check import require_equilibrium, require_within_yield
from shakedown.mechanics.stepping.state import State
from shakedown.mechanics.strength.coulomb import Coulomb

_SOLVER = Method("interior")
_FOLLOWED = 2  # times the ceiling; so far past it, round-off cannot hide a collapse


class _Step(NamedTuple):
    stress: Array
    displacement: Array
    share: float  # λ
    residual: float


def step_to_load(
    body: Deformable, joint: Coulomb, state: State, loads: Array, elastic: Array, ceiling: float
) -> tuple[State, float] | None:
    """The state under `loads`, with its residual. None if the ground does not carry them.

    `elastic` is the step's displacement if nothing yielded, and `ceiling` the multiple of it that
    counts as collapse.
    """
    force = body.forces @ loads
    along = force - body.equilibrium @ state.stress
    unit_work = float(along @ elastic)
    work = _FOLLOWED * ceiling * unit_work
    built = step_program(body, joint, state.stress, force, along, work, unit_work, up_to_force=True)
    try:
        step = _solved(body, joint, built, state, force, along)
    except Infeasible:
        return None
    if along @ step.displacement > ceiling * unit_work:
        return None
    return State(state.displacement + step.displacement, step.stress, loads), step.residual


def step_to_movement(
    body: Deformable, joint: Coulomb, state: State, change: Array, work: float
) -> tuple[State, float]:
    """The state, with its residual, once `change` would have done `work` on the movement.

    The loads grow by some multiple of `change`, which should be of the order of 1.
    """
    force, along = body.forces @ state.loads, body.forces @ change
    built = step_program(body, joint, state.stress, force, along, work, work, up_to_force=False)
    step = _solved(body, joint, built, state, force, along)
    loads = state.loads + step.share * change
    return State(state.displacement + step.displacement, step.stress, loads), step.residual


def _solved(
    body: Deformable, joint: Coulomb, built: StepProgram, state: State, force: Array, along: Array
) -> _Step:
    def accept(answer: Answer, _gap: float, _way: str) -> _Step:
        stress = state.stress + built.stress_change @ answer.x[: len(state.stress)]
        share = built.share * float(answer.x[-1])
        residual = require_admissible(body, joint, stress, force + share * along)
        return _Step(stress, built.displacement @ answer.duals, share, residual)

    return solve_checked(built.program, _SOLVER, accept)


def require_admissible(body: Deformable, joint: Coulomb, stress: Array, force: Array) -> float:
    """The stress is within yield and balances the force. Returns the residual of that balance."""
    scale = body.problem.stress_scale
    residual = require_equilibrium(body.equilibrium, stress, force, scale)
    solid, traction = body.strength.split(stress)
    excess = np.r_[body.strength.solid.violation(solid)[body.yields], joint.violation(traction)]
    level = np.r_[np.abs(solid[body.yields]).max(axis=1), np.abs(traction).max(axis=1)]
    require_within_yield(excess, level, scale)
    return residual
