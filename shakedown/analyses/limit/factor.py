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


@dataclass(frozen=True, eq=False)
class Limit:
    alpha: float
    loads: Array  # (vertices, patterns) at the limit, kPa
    plane: Array  # (vertices, patterns): all safe loads λ have Σ plane·λ ≤ alpha
    stresses: Array  # (vertices, stresses)
    flows: Array  # (vertices, stresses): weight × plastic strain
    velocity: Array  # (nodes, components): the movement over one cycle
    first_step: Array  # the same at the first vertex alone; only in the local zone
    checks: Checks
    way: str
    polygon_loss: float  # the share of α that exact cones would add, to first order
    program: tuple[Array, Array, Array]  # its vertices and direction, and the bearings in its cones
    searched: float | None = None  # Clarabel's α, where `alpha` is that of HiGHS
    at_rest: bool = False  # the at-rest strengths gave it, and the model's own hold more

    @property
    def support(self) -> Array:
        """The same for a factor on each vertex."""
        return np.asarray((self.plane * self.program[0]).sum(axis=1))

    @property
    def reverses(self) -> bool:
        """The plastic strain of one cycle cancels, so nothing accumulates."""
        return bool(np.abs(self.flows.sum(axis=0)).sum() < 0.02 * np.abs(self.flows).sum())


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
        loads, added = built.scale * alpha * unit, [own @ answer.x for own in built.added]
        velocity, first_step = (
            (model.freedoms @ (of @ duals)).reshape(len(model.nodes.xy), -1)
            for of in (built.velocity, built.first_step)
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
            program=(vertices, share, bearings_of(built.program, answer.x)),
        )

    return solve_checked(built.program, method, accept)


def confirm(model: Model, limit: Limit) -> Limit:
    """Clarabel's limit, with the load that HiGHS finds on planes placed at its stress.

    The mechanism stays Clarabel's: at a triangle's corner the direction of flow is not unique.
    """
    vertices, direction, bearings = limit.program
    own = model.pull_models[-1] if limit.at_rest else model
    linear = solve_limit(own, vertices, Method("highs", bearings=bearings), direction)
    if abs(linear.alpha - limit.alpha) > 1e-3 * max(abs(limit.alpha), model.problem.stress_scale):
        raise SolveError(
            f"HiGHS gives α = {linear.alpha:.6g} where Clarabel gives {limit.alpha:.6g}"
        )
    found = {key: getattr(linear, key) for key in ("alpha", "loads", "checks", "way")}
    return replace(limit, searched=limit.alpha, **found)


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
    return np.asarray(np.max(uses, axis=0) * ~model.zone)


def first_yield(model: Model, vertices: Array) -> float:
    """The largest α for which the elastic stress stays within yield everywhere."""
    stresses = np.asarray(vertices, float) @ model.unit.T
    low, high = 0.0, 1e9 * model.problem.stress_scale
    for _ in range(70):
        alpha = (low + high) / 2
        inside = all(
            model.strength.violation(model.initial + alpha * s).max() <= 0 for s in stresses
        )
        low, high = (alpha, high) if inside else (low, alpha)
    return low
