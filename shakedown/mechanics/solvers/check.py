"""Our own check of a solution. No solver's status is trusted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shakedown.arrays import TINY, Array, Sparse
from shakedown.limits import MAX_RESIDUAL
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.strength.conic import TRIANGLE

TOLERANCE = MAX_RESIDUAL
NEGLIGIBLE = 1e-5  # an α this small, in units of the stress scale, is zero
LEAST_ALPHA = NEGLIGIBLE / TOLERANCE  # a smaller α has its gap measured against this


class Rejected(Exception):
    """A solution failed a check."""


@dataclass(frozen=True)
class Checks:
    """Relative residuals; each must be below `TOLERANCE`."""

    equilibrium: float
    yield_excess: float
    duality_gap: float


def require_small(name: str, value: float, tolerance: float = TOLERANCE) -> float:
    if not value <= tolerance:
        raise Rejected(f"{name} is {value:.1e}, above {tolerance:g}")
    return float(value)


def check_optimal(program: Program, answer: Answer, tolerance: float = TOLERANCE) -> float:
    """The relative duality gap, with what the residuals of both sides could add to it."""
    x, duals = answer.x, answer.duals
    if (len(duals), len(x)) != program.full.shape or not np.isfinite(np.r_[x, duals]).all():
        raise Rejected("no solution came back")
    slack = program.limit - program.full @ x
    primal = np.r_[np.abs(slack[: program.equalities]), _outside(program, slack)]
    slope = np.zeros(len(x) - 1) if program.quadratic is None else program.quadratic @ x[:-1]
    dual = program.full.T @ duals + np.r_[slope, -1]
    free = slice(program.equalities, None)
    gap = (
        abs(program.limit @ duals + slope @ x[:-1] - x[-1]) + abs(dual @ x) + abs(dual[-1] * x[-1])
    )
    gap += np.abs(duals) @ primal + np.abs(slack[free]) @ _outside(program, duals)
    require_small("the dual residual", np.abs(dual).max() / max(1, np.abs(duals).max()))
    return require_small("the duality gap", gap / max(abs(x[-1]), LEAST_ALPHA), tolerance)


def _outside(program: Program, values: Array) -> Array:
    """How far the inequality and cone entries lie outside their sets."""
    cones, matrices = np.split(values[program.linear :], [3 * program.cones])
    cones, (row, column, factor) = cones.reshape(-1, 3), TRIANGLE
    tensors = np.zeros((program.semidefinite, 3, 3))
    tensors[:, column, row] = matrices.reshape(-1, 6) / factor
    negative = np.outer(-np.linalg.eigvalsh(tensors)[:, 0], row == column).clip(0).ravel()
    excess = np.zeros(cones.shape)
    excess[:, 0] = np.hypot(cones[:, 1], cones[:, 2]) - cones[:, 0]
    return np.maximum(
        np.r_[-values[program.equalities : program.linear], excess.ravel(), negative], 0
    )


def check_stresses(
    model: Model, loads: Array, stresses: Array, added: Sequence[Array | None] = ()
) -> tuple[float, float]:
    """Equilibrium and yield of the stress at each vertex, from the model and not the program."""
    scale, strength = model.problem.stress_scale, model.strength
    unbalanced = excess = 0.0
    for load, stress, extra in zip(loads, stresses, added or [None] * len(loads), strict=True):
        force = model.fixed_force + model.unit_force @ load
        unbalanced = max(unbalanced, require_equilibrium(model.equilibrium, stress, force, scale))
        level = np.concatenate([np.abs(part).max(axis=1) for part in strength.split(stress)])
        excess = max(excess, require_within_yield(strength.violation(stress, extra), level, scale))
    return unbalanced, excess


def require_equilibrium(equilibrium: Sparse, stress: Array, force: Array, scale: float) -> float:
    """The largest unbalanced force, over the forces that meet at its node."""
    size = np.maximum(abs(equilibrium) @ (scale + np.abs(stress)), TINY)
    residual = np.abs(equilibrium @ stress - force)
    return require_small("the equilibrium residual", (residual / size).max())


def require_within_yield(violation: Array, level: Array, scale: float) -> float:
    """The largest violation of yield, over the `level` of stress at its point."""
    return require_small("the yield excess", (violation / (scale + level)).max(initial=0))
