"""Solve a program one way after another until an answer passes its checks."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

import numpy as np

from shakedown.arrays import Array
from shakedown.crashes import Crashed, inside
from shakedown.errors import SolveError
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.programs.linearise import linearise, placed
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.check import TOLERANCE, Rejected, check_optimal

T = TypeVar("T")

_TIGHT = {"tol_feas": 1e-9, "tol_gap_rel": 1e-7, "tol_gap_abs": 1e-9}
ATTEMPTS: dict[str, list[tuple[str, dict[str, Any]]]] = {
    "highs": [
        ("HiPO", {"lifted": True}),
        ("Clarabel on the polygons", {"lifted": True, "backup": True}),
        ("IPX", {"lifted": True, "solver": "ipx", "kkt_tolerance": 1e-8}),
    ],
    "clarabel": [
        # Iterative refinement doubles the time, and most programs pass without it.
        ("Clarabel", {"iterative_refinement_enable": False}),
        ("Clarabel, refined", _TIGHT),
        ("Clarabel, less regularised", {**_TIGHT, "static_regularization_constant": 1e-9}),
        (
            "Clarabel, short steps",
            {**_TIGHT, "equilibrate_enable": False, "max_step_fraction": 0.9},
        ),
    ],
}
# Our own method is several times as fast on cones in three dimensions. Clarabel stands behind it.
ATTEMPTS["interior"] = [("interior point", {"interior": True}), *ATTEMPTS["clarabel"]]
_PLACED: list[tuple[str, dict[str, Any]]] = [
    ("HiPO, on the slacks", {"slacks": True, "kkt_tolerance": 1.5e-4})
]


@dataclass(frozen=True)
class Method:
    solver: str = "highs"
    sides: int = 24
    gap: float = TOLERANCE  # the relative duality gap that passes
    aim: float | None = None  # a tighter gap, which our own solver goes on to if it can
    confirmed: bool = False  # Clarabel searches, and HiGHS solves again what is reported
    bearings: Array | None = field(default=None, compare=False)  # planes placed, for `sides`

    @classmethod
    def of(cls, case: Case) -> Self:
        analysis = case.analysis
        if analysis.solver == "highs" and analysis.planes == "placed":
            return cls("clarabel", confirmed=True)
        return cls(analysis.solver, analysis.sides)

    @property
    def kind(self) -> str:
        """What limits the size of a mesh: "clarabel", or HiGHS on "placed" planes or alone."""
        return "placed" if self.confirmed else self.solver

    @property
    def polygon(self) -> int | None:
        return self.sides if self.solver == "highs" else None


class Infeasible(SolveError):
    """No way finds an admissible stress, and one says there is none; the caller confirms why."""


class Unbounded(SolveError):
    """The solver finds no limit to the load."""


def solve_checked(program: Program, method: Method, accept: Callable[[Answer, float, str], T]) -> T:
    """`accept` gets an optimal answer, its gap and the way it was found, and may reject it."""
    failures, claims = [], []
    attempts = ATTEMPTS[method.solver]
    if method.bearings is not None:
        attempts = _PLACED + attempts
    for name, options in attempts:
        try:
            with inside(name):
                solved, answer, to_cones = _attempt(program, method, **options)
        except Crashed as cause:
            failures.append(f"  {name}: {cause}")
            continue
        if answer.claim in ("infeasible", "unbounded"):
            claims.append((answer.claim, name))
            continue
        try:
            gap = check_optimal(solved, answer, method.gap)
            if to_cones is not None:
                x = np.r_[answer.x[: program.matrix.shape[1]], answer.x[-1]]
                answer = replace(answer, x=x, duals=to_cones @ answer.duals)
            return accept(answer, gap, name)
        except Rejected as reason:
            failures.append(f"  {name} ({answer.status}): {reason}")
    for claim, name in claims[:1]:
        if claim == "infeasible":
            raise Infeasible(f"no stress field is in equilibrium and within yield ({name})")
        raise Unbounded(
            f"{name} finds no limit to the load: the supports leave no room for a mechanism"
        )
    raise SolveError("\n".join(["no solution passed the checks:", *failures]))


def _attempt(
    program: Program,
    method: Method,
    lifted: bool = False,
    backup: bool = False,
    slacks: bool = False,
    interior: bool = False,
    **options: Any,
) -> tuple[Program, Answer, Any]:
    if interior:
        from shakedown.mechanics.solvers.interior.method import solve_interior

        return program, solve_interior(program, method.aim or method.gap), None
    to_cones = None
    if method.bearings is not None:
        program, to_cones = placed(program, method.bearings)
    elif method.polygon:
        program, to_cones = linearise(program, method.polygon, lifted)
    if method.polygon and not backup:
        from shakedown.mechanics.solvers.highs import solve_highs, solve_on_slacks

        return program, (solve_on_slacks if slacks else solve_highs)(program, **options), to_cones
    from shakedown.mechanics.solvers.clarabel import solve_clarabel

    return program, solve_clarabel(program, **options), to_cones
