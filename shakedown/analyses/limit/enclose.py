"""One lower and one upper bound on one mesh, and where the gap between them lies."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.kinematic import kinematic_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.fem.triangle import (
    bernstein,
    bernstein_line,
    gauss,
    quadrature,
    side_nodes,
)
from shakedown.mechanics.programs.lower import lower_bound
from shakedown.mechanics.programs.melan import melan
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.attempts import Method, solve_checked
from shakedown.mechanics.solvers.audit_lower import audit_lower
from shakedown.mechanics.solvers.audit_upper import audit_upper
from shakedown.mechanics.solvers.check import NEGLIGIBLE

# A bound needs an admissible field, not the best one.
_METHOD = Method("clarabel", gap=2e-3)
_LEAST_MARGIN = 1e-6  # off a lower bound, for round-off, however small the gap is
_SMALL_LOAD = 0.01  # it makes the velocities large beside the solver's regularisation


@dataclass(frozen=True, eq=False)
class Safe:
    load: float  # kPa on the head
    field: Array  # (elements, 6, 4): Bernstein coefficients of r·σ
    residual: float


@dataclass(frozen=True, eq=False)
class Mechanism:
    load: float
    velocity: Array  # (elements, 6, 2) at the nodes
    flow: Array  # (elements, 6, 4): weight × strain of each coefficient
    sides: Array
    jump: Array  # (sides, 3, 2): weight × (opening, slip)
    work: tuple[Array, Array]  # dissipation in each element, and in each side


def solve_lower(problem: Problem, sign: float) -> Safe:
    built = lower_bound(problem, sign)

    def accept(answer: Answer, gap: float, _: str) -> Safe:
        field = (built.field @ answer.x[: built.field.shape[1]]).reshape(-1, 6, 4)
        alpha = float(answer.x[-1])
        residual = audit_lower(problem, field, sign * alpha * built.scale)
        # The gap holds what the field's residuals could be worth, so it comes off the load.
        load = built.scale * (alpha - max(gap, _LEAST_MARGIN) * abs(alpha))
        return Safe(load if abs(alpha) > NEGLIGIBLE else 0.0, field, residual)

    return solve_checked(built.program, _METHOD, accept)


def solve_upper(problem: Problem, sign: float) -> Mechanism:
    model, kept = kinematic_model(problem)
    share = np.array([_SMALL_LOAD * sign])
    built = melan(model, share[None])

    def accept(answer: Answer, *_: Any) -> Mechanism:
        nodal = (model.freedoms @ (built.velocity @ answer.duals)).reshape(-1, 2)
        velocity = nodal[model.nodes.of_element]
        load = audit_upper(problem, velocity, sign)
        flows = model.equilibrium.T @ (built.velocity @ answer.duals)
        stress = built.scale * built.stresses[0].at(answer.x, answer.x[-1] * share)
        flow, work = np.zeros((2, *kept.shape, 4))
        flow[kept], jump = model.strength.split(flows)
        work[kept], jump_work = model.strength.split(flows * stress)
        works = work.sum(axis=(1, 2)), jump_work.reshape(-1, 6).sum(axis=1)
        return Mechanism(
            load, velocity, flow, model.joint_sides[::3], jump.reshape(-1, 3, 2), works
        )

    return solve_checked(built.program, _METHOD, accept)


def solve_side(problem: Problem, sign: float, upper: bool) -> Any:
    return solve_upper(problem, sign) if upper else solve_lower(problem, sign)


def stress_at(problem: Problem, safe: Safe, points: Array) -> Array:
    """(elements, points, 4): the safe stress at barycentric points."""
    mesh = problem.mesh
    radius = (points @ mesh.points[mesh.triangles])[..., :1] if mesh.axisymmetric else 1
    return np.asarray(bernstein(points) @ safe.field / radius)


def gap_density(problem: Problem, safe: Safe, mechanism: Mechanism) -> Array:
    """Dissipation less the safe stress's work, in each element. It sums to the gap."""
    mesh, sides = problem.mesh, mechanism.sides
    points, weights = quadrature(6)
    parts = (
        bernstein(points).T * weights / mesh.girth(points @ mesh.points[mesh.triangles])[:, None]
    )
    mean = parts @ stress_at(problem, safe, points) / parts.sum(axis=2, keepdims=True)
    gap = mechanism.work[0] - (mean * mechanism.flow).sum(axis=(1, 2))

    fractions, weights = gauss(3)
    along = bernstein_line(fractions)
    radius = mesh.along(sides, fractions)[..., 0] if mesh.axisymmetric else np.ones((len(sides), 3))
    field = along @ safe.field[sides[:, None] // 3, side_nodes(2)[sides % 3]]
    stress = (3 * (along.T * weights) @ (field / radius[..., None]))[..., [[0, 3], [3, 1]]]
    _, tangent, normal = mesh.frame(sides)
    traction = np.einsum("siab,sb,sca->sic", stress, normal, np.stack([normal, tangent], axis=1))
    on_sides = mechanism.work[1] - (traction * mechanism.jump).sum(axis=(1, 2))
    other = np.where(problem.of("yields", mesh.twin[sides] // 3), mesh.twin[sides], sides)
    gap += np.bincount(np.r_[sides, other] // 3, np.tile(on_sides, 2) / 2, len(gap))
    return np.maximum(gap, 0)
