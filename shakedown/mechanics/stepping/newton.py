"""Equilibrium after one load step, by Newton's method with a line search.

With associated flow a step minimises a convex potential, so the line search cannot go astray.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.elastic import discretise, moduli_matrix
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.stepping.returns import JointReturn, SolidReturn
from shakedown.mechanics.stepping.stiffness import Stiffness
from shakedown.mechanics.strength.points import Strength

TOLERANCE = 1e-7  # unbalanced force, relative to the forces that meet at the node
_ITERATIONS, _PATIENCE = 500, 12
# This share of the elastic stiffness stays in the tangent, which perfect plasticity makes singular.
_SOFTEST, _FIRMEST = 1e-7, 1e-2
_JOINT_SOFT = 1e-2  # of that share, as joints are far stiffer than the ground


class Runaway(SolveError):
    """The head has moved further in one step than the caller cares to follow."""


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
    yielding: tuple[tuple[Array, Callable[[], Array]], ...]  # points and tangents: solid, joint


@dataclass(eq=False)
class Memory:
    """What a step leaves for the next one like it, which is nearly the same."""

    factor: Any = None
    moves: tuple[Array, ...] = ()  # the last two

    @property
    def guess(self) -> Array | None:
        if len(self.moves) < 2:
            return self.moves[0] if self.moves else None
        return self.moves[1] + 0.5 * (self.moves[1] - self.moves[0])


class Stepper:
    def __init__(
        self,
        problem: Problem,
        tolerance: float = TOLERANCE,
        watch: Callable[[], None] = lambda: None,
    ) -> None:
        """`watch` is called in every iteration, and may raise to end the work."""
        self._tolerance, self._watch = tolerance, watch
        problem = problem.uncracked()
        self.problem, self.body = problem, discretise(problem)
        body, free = self.body, self.body.nodes.free()
        solid = problem.solid_strength(body.solid.owner, body.solid.xy)
        far = 1e7 * problem.stress_scale
        solid.cohesion[~problem.of("yields", body.solid.owner)] = far
        self.strength = Strength(solid, problem.joint_strength(body.joint.owner, body.joint.xy))
        self._solid = SolidReturn(solid, body.solid_moduli, far)
        self._far = far
        self.weaken(1.0)
        self.strain = (body.strain @ free).tocsr()
        self.forces = free.T @ body.loads
        self._to_force = (self.strain.T @ sparse.diags_array(body.weight)).tocsr()
        self._force_size = abs(self._to_force)
        self._to_stress = moduli_matrix(body.solid_moduli, body.joint_moduli) @ self.strain
        self._compliance = moduli_matrix(
            *map(np.linalg.inv, (body.solid_moduli, body.joint_moduli))
        )
        self._stiffness = Stiffness(
            (body.solid.strain @ free, body.solid.weight, body.solid_moduli),
            (body.joint.strain @ free, body.joint.weight, body.joint_moduli),
        )
        self._elastic = self._stiffness.factor()
        self._unit_moves = np.array(
            [self._elastic.solve(force) for force in self.forces.T.copy()]
        ).T
        self._scratch = self._stiffness.factor()
        self.residual = 0.0  # the largest that any step ended with

    def weaken(self, factor: Array | float) -> None:
        """Leave each joint point that share of its first shear strength."""
        strength = self.strength.joint.scaled(factor)
        self._joint = JointReturn(strength, self.body.joint_moduli, self._far)

    def unloaded(self) -> State:
        return State(*(np.zeros(size) for size in (*self.strain.shape[::-1], self.forces.shape[1])))

    def elastic(self, loads: Array) -> Array:
        return self._unit_moves @ loads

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
        memory: Memory | None = None,
        ceiling: float = np.inf,
    ) -> State | None:
        """The next state, or None if Newton fails.

        With `spring` = (stiffness, travel), the head is also driven through a spring whose far
        end moves by `travel`. That follows the load past a peak, where load control cannot.
        Both that and `ceiling`, past which the step is a `Runaway`, are movement × head area.
        """
        applied, head = self.forces @ loads, self.forces[:, 2]
        stiffness, travel = spring

        def at(move: Array) -> _Trial:
            solid, joint = self.strength.split(state.stress + self._to_stress @ move)
            solids, joints = self._solid(solid), self._joint(joint)
            whole, extra = (
                np.concatenate([solids[0].ravel(), joints[0].ravel()]),
                stiffness * (travel - head @ move),
            )
            return _Trial(
                whole,
                applied + extra * head - self._to_force @ whole,
                extra,
                (solids[1:], joints[1:]),
            )

        move = self.elastic(loads - state.loads) if guess is None else guess
        trial, factor = at(move), memory and memory.factor
        work, soft, stale = np.inf, _FIRMEST if guess is None else _FIRMEST / 100, factor is None
        for iteration in range(_ITERATIONS):
            size = self._force_size @ (np.abs(trial.stress) + 0.1 * self.problem.stress_scale)
            residual = float((np.abs(trial.residual) / size).max())
            if residual < self._tolerance or (
                # Where sand loosens, Newton's method finds its last few points one by one. They
                # do no work, so there the nodes' sum and the work left decide.
                iteration > _PATIENCE
                and residual < 1000 * self._tolerance
                and np.abs(trial.residual).sum() < 1e-5 * size.sum()
                and 30 * work < self._tolerance * self._work(state, move, trial, applied)
            ):
                self.residual = max(self.residual, residual)
                reached = loads + trial.head * (np.arange(len(loads)) == 2)
                return State(state.displacement + move, trial.stress, reached)
            self._watch()
            # Old factors serve while each iteration leaves a small part of the work to do.
            if not stale:
                direction = self._direction(factor, trial, stiffness)
            if stale or not 0 < direction @ trial.residual < 0.05 * work:
                factor = self._factor(trial, soft, memory)
                direction = self._direction(factor, trial, stiffness)
            work = float(direction @ trial.residual)
            if not 0 < work < np.inf:
                return None
            length, trial = _line_search(at, move, direction, work)
            move, stale = move + length * direction, length < 1
            # An iterate may overshoot and come back, so the load must still be driving it outward.
            outward = (head @ direction) * (head @ move) > 0 and direction @ trial.residual > 0
            if abs(head @ move) > ceiling and length == 1 and outward:
                raise Runaway
            # Full steps show that the tangent can be trusted, and short ones that it cannot.
            soft = float(
                np.clip(
                    soft * (0.4 if length == 1 else 1 if length > 0.3 else 4), _SOFTEST, _FIRMEST
                )
            )
        return None

    def _work(self, state: State, move: Array, trial: _Trial, applied: Array) -> float:
        """The size of the step's work."""
        return abs(move @ (self._to_force @ (trial.stress - state.stress))) + abs(move @ applied)

    def _factor(self, trial: _Trial, soft: float, memory: Memory | None) -> Any:
        moduli = (self.body.solid_moduli, self.body.joint_moduli)
        changes = [
            (points, tangents() - (1 - share) * elastic[points])
            for (points, tangents), elastic, share in zip(
                trial.yielding, moduli, (soft, soft * _JOINT_SOFT), strict=True
            )
        ]
        if memory is None:
            return self._stiffness.factor(changes, self._scratch)
        memory.factor = self._stiffness.factor(changes, memory.factor)
        return memory.factor

    def _direction(self, factor: Any, trial: _Trial, spring: float) -> Array:
        direction, head = factor.solve(trial.residual), self.forces[:, 2].copy()
        if spring:
            give = factor.solve(head)
            direction -= give * spring * (head @ direction) / (1 + spring * (head @ give))
        return direction


def _line_search(at: Any, move: Array, direction: Array, start: float) -> tuple[float, _Trial]:
    """Shorten the step until the potential's slope along it is small."""
    low, high, slopes, length = 0.0, 1.0, [start, -start], 1.0
    for _ in range(25):
        trial = at(move + length * direction)
        slope = direction @ trial.residual
        if abs(slope) < 0.2 * start or (slope > 0 and length == 1):
            break
        low, high = (length, high) if slope > 0 else (low, length)
        slopes[int(slope <= 0)] = slope
        length = low + (high - low) * np.clip(slopes[0] / (slopes[0] - slopes[1]), 0.1, 0.9)
    else:
        trial = at(move + length * direction)
    return length, trial
