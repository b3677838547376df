"""Equilibrium after one load step, by Newton's method with a line search.

With associated flow a step minimises a convex potential, so the line search cannot go astray.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.fem.elastic import moduli_matrix
from shakedown.mechanics.solvers.cholesky import Cholesky, Singular
from shakedown.mechanics.stepping.returns import JointReturn, SolidReturn
from shakedown.mechanics.stepping.spatial_returns import SpatialJointReturn, SpatialSolidReturn
from shakedown.mechanics.stepping.state import State
from shakedown.mechanics.stepping.stiffness import Stiffness

TOLERANCE = 1e-7  # unbalanced force, relative to the forces that meet at the node
_ITERATIONS = 30  # they cost about as much as the program that takes over after them
_PATIENCE = 6
# This share of the elastic stiffness stays in the tangent, which perfect plasticity makes singular.
_SOFTEST, _FIRMEST = 1e-7, 1e-2
_JOINT_SOFT = 1e-2  # of that share, as joints are far stiffer than the ground
_OUT_OF_REACH = 1e7  # times the stress scale: the strength of what never yields


@dataclass(frozen=True, eq=False)
class _Trial:
    stress: Array
    residual: Array
    yielding: tuple[tuple[Array, Callable[[], Array]], ...]  # points and tangents: solid, joint


@dataclass(eq=False)
class Memory:
    """What a step leaves for the next one like it, which is nearly the same."""

    factor: Cholesky | None = None
    moves: tuple[Array, ...] = ()  # the last two

    @property
    def guess(self) -> Array | None:
        if len(self.moves) < 2:
            return self.moves[0] if self.moves else None
        return self.moves[1] + 0.5 * (self.moves[1] - self.moves[0])


class Stepper:
    def __init__(
        self,
        body: Deformable,
        tolerance: float = TOLERANCE,
        watch: Callable[[], None] = lambda: None,
    ) -> None:
        """`watch` is called in every iteration, and may raise to end the work."""
        self.body, self.tolerance, self._watch = body, tolerance, watch
        self._far = _OUT_OF_REACH * body.problem.stress_scale
        solid = body.strength.solid
        solid = replace(solid, cohesion=np.where(body.yields, solid.cohesion, self._far))
        kind = SpatialSolidReturn if body.planes > 1 else SolidReturn
        self._solid_return = kind(solid, body.moduli[0], self._far)
        self.weaken(1.0)
        self._force_size = abs(body.equilibrium)
        self._to_stress = moduli_matrix(*body.moduli) @ body.strain
        self._stiffness = Stiffness(body)
        try:
            self._elastic = self._stiffness.factor()
        except Singular:
            raise SolveError("the supports leave a part of the mesh free to move") from None
        self._unit_moves = np.array([self._elastic.solve(f) for f in body.forces.T.copy()]).T
        self._scratch = Memory()
        self.residual = 0.0  # the largest that any step ended with

    def with_tolerance(self, tolerance: float) -> "Stepper":
        stepper = copy(self)
        stepper.tolerance = tolerance
        return stepper

    def weaken(self, factor: Array | float) -> None:
        """Leave each joint point that share of its first shear strength."""
        self.joint = self.body.strength.joint.scaled(factor)
        kind = SpatialJointReturn if self.body.planes > 1 else JointReturn
        self._joint_return = kind(self.joint, self.body.moduli[1], self._far)

    def elastic(self, loads: Array) -> Array:
        """The displacement if nothing yields."""
        return self._unit_moves @ loads

    def elastic_step(self, state: State, loads: Array) -> Array:
        """The same from a `state`, which need not be in equilibrium."""
        unbalanced = self.body.forces @ loads - self.body.equilibrium @ state.stress
        return np.asarray(self._elastic.solve(unbalanced))

    def plastic_strain(self, before: State, after: State) -> Array:
        trial = before.stress + self._to_stress @ (after.displacement - before.displacement)
        excess = trial - after.stress
        # Points that stayed elastic differ by round-off alone.
        excess[np.abs(excess) < 1e-7 * (np.abs(trial) + self.body.problem.stress_scale)] = 0
        return np.asarray(self.body.compliance @ excess)

    def step(
        self, state: State, loads: Array, guess: Array | None = None, memory: Memory | None = None
    ) -> State | None:
        """The next state, or None if Newton's method does not find it."""
        body, applied = self.body, self.body.forces @ loads

        def at(move: Array) -> _Trial:
            solid, joint = body.strength.split(state.stress + self._to_stress @ move)
            solids, joints = self._solid_return(solid), self._joint_return(joint)
            whole = np.concatenate([solids[0].ravel(), joints[0].ravel()])
            return _Trial(whole, applied - body.equilibrium @ whole, (solids[1:], joints[1:]))

        move = self.elastic_step(state, loads) if guess is None else guess
        trial, factor = at(move), memory.factor if memory else None
        work, soft = np.inf, _FIRMEST if guess is None else _FIRMEST / 100
        for iteration in range(_ITERATIONS):
            size = self._force_size @ (np.abs(trial.stress) + 0.1 * body.problem.stress_scale)
            residual = float((np.abs(trial.residual) / size).max())
            if residual < self.tolerance or (
                # Where sand loosens, Newton's method finds its last few points one by one. They
                # do no work, so there the nodes' sum and the work left decide.
                iteration > _PATIENCE
                and residual < 1000 * self.tolerance
                and np.abs(trial.residual).sum() < 1e-5 * size.sum()
                and 30 * work < self.tolerance * self._work(state, move, trial, applied)
            ):
                self.residual = max(self.residual, residual)
                return State(state.displacement + move, trial.stress, loads)
            self._watch()
            # Old factors serve while each iteration leaves a small part of the work to do.
            direction = None if factor is None else factor.solve(trial.residual)
            if direction is None or not 0 < direction @ trial.residual < 0.05 * work:
                try:
                    factor = self._factor(trial, soft, memory or self._scratch)
                except Singular:
                    return None
                direction = factor.solve(trial.residual)
            work = float(direction @ trial.residual)
            if not 0 < work < np.inf:
                return None
            length, trial = _line_search(at, move, direction, work)
            move = move + length * direction
            # Full steps show that the tangent can be trusted, and short ones that it cannot.
            if length == 1:
                soft = max(0.4 * soft, _SOFTEST)
            else:
                factor = None
                if length <= 0.3:
                    soft = min(4 * soft, _FIRMEST)
        return None

    def _work(self, state: State, move: Array, trial: _Trial, applied: Array) -> float:
        """The size of the step's work."""
        change = self.body.equilibrium @ (trial.stress - state.stress)
        return abs(move @ change) + abs(move @ applied)

    def _factor(self, trial: _Trial, soft: float, memory: Memory) -> Cholesky:
        changes = [
            (points, tangents() - (1 - share) * elastic[points])
            for (points, tangents), elastic, share in zip(
                trial.yielding, self.body.moduli, (soft, soft * _JOINT_SOFT), strict=True
            )
        ]
        reused, memory.factor = memory.factor, None  # a factorisation that fails leaves nothing
        memory.factor = self._stiffness.factor(changes, reused)
        return memory.factor


def _line_search(
    at: Callable[[Array], _Trial], move: Array, direction: Array, start: float
) -> tuple[float, _Trial]:
    """Shorten the step until the potential's slope along it is small."""
    low, high, slopes, length = 0.0, 1.0, [start, -start], 1.0
    for _ in range(25):
        trial = at(move + length * direction)
        slope = float(direction @ trial.residual)
        if abs(slope) < 0.2 * start or (slope > 0 and length == 1):
            break
        low, high = (length, high) if slope > 0 else (low, length)
        slopes[int(slope <= 0)] = slope
        length = low + (high - low) * np.clip(slopes[0] / (slopes[0] - slopes[1]), 0.1, 0.9)
    else:
        trial = at(move + length * direction)
    return length, trial
