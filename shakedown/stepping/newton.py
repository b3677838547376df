"""Equilibrium after one load step, by Newton's method with a line search.

With associated flow a step minimises a convex potential, so the line search cannot go astray.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.fem.elastic import discretise, factorise, moduli_matrix
from shakedown.fem.problem import Problem
from shakedown.stepping.returns import JointReturn, SolidReturn
from shakedown.strength.points import Strength

TOLERANCE = 1e-7  # unbalanced force, relative to the forces that meet at the node
_ITERATIONS = 60
_SOFT = (
    1e-7  # of the elastic stiffness stays in the tangent, which perfect plasticity makes singular
)


@dataclass(frozen=True, eq=False)
class State:
    displacement: Array
    stress: Array
    loads: Array  # factors on self-weight, the permanent load and each pattern


@dataclass(frozen=True, eq=False)
class _Trial:
    stress: Array
    residual: Array
    head: float  # what a spring adds to the load on the head
    tangents: tuple[Array, ...]


class Stepper:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.body = problem, discretise(problem)
        body, free = self.body, self.body.nodes.free()
        solid = problem.solid_strength(body.solid.owner, body.solid.xy)
        far = 1e7 * problem.stress_scale
        solid.cohesion[~problem.of("yields", body.solid.owner)] = far
        self.strength = Strength(solid, problem.joint_strength(body.joint.owner, body.joint.xy))
        self._solid = SolidReturn(solid, body.solid_moduli, far)
        self._joint = JointReturn(self.strength.joint, body.joint_moduli, far)
        self.strain = (body.strain @ free).tocsr()
        self.forces = free.T @ body.loads
        self._to_force = (self.strain.T @ sparse.diags_array(body.weight)).tocsr()
        self._force_size = abs(self._to_force)
        self._to_stress = moduli_matrix(body.solid_moduli, body.joint_moduli) @ self.strain
        self._compliance = moduli_matrix(
            *map(np.linalg.inv, (body.solid_moduli, body.joint_moduli))
        )
        self._elastic = factorise(self._to_force @ self._to_stress)
        self.iterations = 0
        self.residual = 0.0  # the largest that any step ended with

    def unloaded(self) -> State:
        return State(*(np.zeros(size) for size in (*self.strain.shape[::-1], self.forces.shape[1])))

    def elastic(self, loads: Array) -> Array:
        return np.asarray(self._elastic.solve(self.forces @ loads))

    def plastic_strain(self, before: State, after: State) -> Array:
        trial = before.stress + self._to_stress @ (after.displacement - before.displacement)
        excess = trial - after.stress
        # Points that stayed elastic differ by round-off alone.
        excess[np.abs(excess) < 1e-7 * (np.abs(trial) + self.problem.stress_scale)] = 0
        return np.asarray(self._compliance @ excess)

    def step(
        self,
        state: State,
        loads: Array,
        guess: Array | None = None,
        spring: tuple[float, float] = (0, 0),
    ) -> State | None:
        """The next state, or None if Newton fails.

        With `spring` = (stiffness, travel), the head is also driven through a spring whose far
        end moves by `travel`. That follows the load past a peak, where load control cannot.
        """
        applied, head = self.forces @ loads, self.forces[:, 2]
        stiffness, travel = spring

        def at(move: Array) -> _Trial:
            solid, joint = self.strength.split(state.stress + self._to_stress @ move)
            (stress, *solids), (traction, *joints) = self._solid(solid), self._joint(joint)
            whole, extra = (
                np.r_[stress.ravel(), traction.ravel()],
                stiffness * (travel - head @ move),
            )
            return _Trial(
                whole, applied + extra * head - self._to_force @ whole, extra, (*solids, *joints)
            )

        move = self.elastic(loads - state.loads) if guess is None else guess
        trial = at(move)
        for _ in range(_ITERATIONS):
            size = self._force_size @ (np.abs(trial.stress) + 0.1 * self.problem.stress_scale)
            residual = float((np.abs(trial.residual) / size).max())
            if residual < TOLERANCE:
                self.residual = max(self.residual, residual)
                reached = loads + trial.head * (np.arange(len(loads)) == 2)
                return State(state.displacement + move, trial.stress, reached)
            self.iterations += 1
            direction = self._direction(trial, stiffness)
            if direction is None:
                return None
            move, trial = _line_search(at, move, direction, trial)
        return None

    def _direction(self, trial: _Trial, spring: float) -> Array | None:
        solids, solid_tangents, joints, joint_tangents = trial.tangents
        factor = self._elastic
        if len(solids) or len(joints):
            solid, joint = self.body.solid_moduli.copy(), self.body.joint_moduli.copy()
            solid[solids] = solid_tangents + _SOFT * solid[solids]
            joint[joints] = joint_tangents + _SOFT * joint[joints]
            try:
                factor = factorise(self._to_force @ (moduli_matrix(solid, joint) @ self.strain))
            except RuntimeError:
                return None
        direction, head = factor.solve(trial.residual), self.forces[:, 2]
        if spring:
            give = factor.solve(head)
            direction -= give * spring * (head @ direction) / (1 + spring * (head @ give))
        return np.asarray(direction) if direction @ trial.residual > 0 else None


def _line_search(at: Any, move: Array, direction: Array, trial: _Trial) -> tuple[Array, _Trial]:
    """Shorten the step until the potential's slope along it is small."""
    start = direction @ trial.residual
    low, high, slopes, length = 0.0, 1.0, [start, -start], 1.0
    for _ in range(25):
        trial = at(move + length * direction)
        slope = direction @ trial.residual
        if abs(slope) < 0.5 * start or (slope > 0 and length == 1):
            break
        low, high = (length, high) if slope > 0 else (low, length)
        slopes[int(slope <= 0)] = slope
        length = low + (high - low) * np.clip(slopes[0] / (slopes[0] - slopes[1]), 0.1, 0.9)
    else:
        trial = at(move + length * direction)
    return move + length * direction, trial
