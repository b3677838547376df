"""One checked load factor, for any number of load patterns and vertices."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.programs.linearise import bearings_of
from shakedown.mechanics.programs.melan import melan
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.attempts import Method, solve_checked
from shakedown.mechanics.solvers.check import NEGLIGIBLE, Checks, check_stresses

_CANCELS = 0.02  # a net plastic strain below this share of the whole is the solver's noise
_SOLVERS_AGREE = 1e-3  # ten times what either may be off by and still pass its check
# First yield is found by halving a range of 10⁹ times the stress scale, down to round-off.
_HIGHEST_YIELD, _HALVINGS = 1e9, 70


@dataclass(frozen=True, eq=False)
class Limit:
    """A solution: the factor α, a safe stress that proves it, and the mechanism past it."""

    alpha: float
    loads: Array  # (vertices, patterns) at the limit, kPa
    plane: Array  # (vertices, patterns): all safe loads λ have Σ plane·λ ≤ alpha
    stresses: Array  # (vertices, stresses)
    flows: Array  # (vertices, stresses): weight × plastic strain
    velocity: Array  # (nodes, components): the movement over one cycle
    first_step: Array  # the same at the first vertex alone; only in the local zone
    checks: Checks
    way: str  # the attempt that passed the checks
    polygon_loss: float  # the share of α that exact cones would add, to first order
    vertices: Array  # (vertices, patterns): the loads that were asked for, and
    direction: Array  # the factor on each
    bearings: Array  # where the stress lies in each cone, for HiGHS's planes
    searched: float | None = None  # Clarabel's α, where `alpha` is that of HiGHS
    at_rest: bool = False  # the at-rest strengths gave it, and the model's own hold more

    @property
    def support(self) -> Array:
        """The same for a factor on each vertex."""
        return np.asarray((self.plane * self.vertices).sum(axis=1))

    @property
    def reverses(self) -> bool:
        """The plastic strain of one cycle cancels, so nothing accumulates."""
        net, gross = np.abs(self.flows.sum(axis=0)).sum(), np.abs(self.flows).sum()
        return bool(net < _CANCELS * gross)


def solve_limit(
    model: Model,
    vertices: Array,
    method: Method,
    direction: Array | None = None,
    turning: bool = False,
) -> Limit:
    """The largest α for which loads between α·direction[k]·vertices[k] shake down."""
    vertices = np.asarray(vertices, float)
    share = np.ones(len(vertices)) if direction is None else direction
    unit = share[:, None] * vertices
    built = melan(model, unit, turning)

    def accept(answer: Answer, gap: float, way: str) -> Limit:
        alpha, duals = float(answer.x[-1]), answer.duals
        stresses = built.scale * np.array(
            [s.at(answer.x, alpha * unit.ravel()) for s in built.stresses]
        )
        loads, added = built.scale * alpha * unit, [rows @ answer.x for rows in built.added]
        velocity, first_step = (
            (model.freedoms @ (rows @ duals)).reshape(len(model.nodes.xy), -1)
            for rows in (built.velocity, built.first_step)
        )
        return Limit(
            alpha=built.scale * alpha if abs(alpha) > NEGLIGIBLE else 0.0,
            loads=loads,
            plane=(built.program.loads.T @ duals).reshape(unit.shape),
            stresses=stresses,
            flows=np.array([flow @ duals for flow in built.flows]),
            velocity=velocity,
            first_step=first_step,
            checks=Checks(*check_stresses(model, loads, stresses, added), gap),
            way=way,
            polygon_loss=_polygon_loss(built.program, answer) if method.polygon else 0.0,
            vertices=vertices,
            direction=share,
            bearings=bearings_of(built.program, answer.x),
        )

    return solve_checked(built.program, method, accept)


def confirm(model: Model, limit: Limit) -> Limit:
    """Clarabel's limit, with the load that HiGHS finds on planes placed at its stress.

    The mechanism stays Clarabel's: at a triangle's corner the direction of flow is not unique.
    """
    if limit.at_rest:
        model = model.pull_models[-1]
    placed = Method("highs", bearings=limit.bearings)
    linear = solve_limit(model, limit.vertices, placed, limit.direction)
    size = max(abs(limit.alpha), model.problem.stress_scale)
    if abs(linear.alpha - limit.alpha) > _SOLVERS_AGREE * size:
        raise SolveError(
            f"HiGHS gives α = {linear.alpha:.6g} where Clarabel gives {limit.alpha:.6g}"
        )
    return replace(
        limit,
        alpha=linear.alpha,
        searched=limit.alpha,
        loads=linear.loads,
        checks=linear.checks,
        way=linear.way,
    )


def _polygon_loss(program: Program, answer: Answer) -> float:
    radius = (program.limit - program.full @ answer.x)[program.linear :: 3]
    duals = answer.duals[program.linear :].reshape(-1, 3)
    gain = radius @ np.maximum(np.hypot(duals[:, 1], duals[:, 2]) - duals[:, 0], 0)
    return float(gain / answer.x[-1]) if answer.x[-1] > NEGLIGIBLE else 0.0


def range_use(model: Model, vertices: Array, method: Method) -> Array:
    """At each point outside the local zone, the share of its strength that α = 1 swings through.

    Its largest value is the inverse of the pointwise alternating limit, which α cannot pass.
    """
    stresses = np.asarray(vertices, float) @ model.unit.T
    uses = [model.strength.range_use(a - b, method.polygon) for a, b in combinations(stresses, 2)]
    return np.where(model.zone, 0.0, np.max(uses, axis=0))


def first_yield(model: Model, vertices: Array) -> float:
    """The largest α for which the elastic stress stays within yield everywhere."""
    stresses = np.asarray(vertices, float) @ model.unit.T
    low, high = 0.0, _HIGHEST_YIELD * model.problem.stress_scale
    for _ in range(_HALVINGS):
        alpha = (low + high) / 2
        inside = all(
            model.strength.violation(model.initial + alpha * s).max() <= 0 for s in stresses
        )
        low, high = (alpha, high) if inside else (low, alpha)
    return low
