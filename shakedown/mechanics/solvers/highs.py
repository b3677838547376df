"""HiGHS: linear programs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer, Claim
from shakedown.mechanics.solvers.load_highs import load_highs
from shakedown.mechanics.solvers.slacks import slacks_of

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "solver": "hipo",
    "presolve": "off",
    "run_crossover": "off",
    "hipo_system": "augmented",
    "hipo_ordering": "amd",
    "kkt_tolerance": 3e-5,
    "ipm_iteration_limit": 300,
}
# HiPO boxes its free variables, and stalls at the start unless both sides are large beside 1.
_PRIMAL_SCALE, _DUAL_SCALE = 100.0, 10.0
_SLACK_SCALE, _COST_SCALE = 3000.0, 10.0  # at 300, one solution in seven fails our check
# HiGHS sees the dual, so its words swap their meanings.
_CLAIMS: dict[str, Claim] = {
    "kInfeasible": "unbounded",
    "kUnbounded": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",
}
_NOTHING = np.zeros(0)


def solve_highs(program: Program, **changes: Any) -> Answer:
    """By the dual form, which is the faster one with many planes at a point."""
    width = program.full.shape[1]
    sides = np.r_[np.zeros(width - 1), _DUAL_SCALE]
    least = np.r_[np.full(program.equalities, -np.inf), np.zeros(program.inequalities)]
    cost = _PRIMAL_SCALE * program.limit
    status, found = _run(program.full.T, cost, least, (sides, sides), changes)
    if found is None:
        return Answer(_NOTHING, _NOTHING, status, "solved")
    x, duals = np.array(found.row_dual) / _PRIMAL_SCALE, np.array(found.col_value) / _DUAL_SCALE
    return Answer(x, duals, status, _CLAIMS.get(status, "solved"))


def solve_on_slacks(program: Program, **changes: Any) -> Answer:
    """By the primal form in its slacks, which is the faster one with few planes at a point."""
    slacks = slacks_of(program)
    bounded = slacks.row >= 0
    kept = np.setdiff1d(np.arange(len(program.limit)), slacks.row)
    rows = program.full.tocsr()[kept]
    matrix = rows @ slacks.basis
    matrix.data[np.abs(matrix.data) < 1e-11] = 0
    matrix.eliminate_zeros()
    most = _SLACK_SCALE * (program.limit[kept] - rows @ slacks.origin)
    sides = np.where(kept < program.equalities, most, -np.inf), most
    cost = np.r_[np.zeros(len(bounded) - 1), -_COST_SCALE]
    # HiPO would box a free α too tightly. A negative one is left to the next attempt.
    least = np.r_[np.where(bounded[:-1], 0, -np.inf), 0]
    status, found = _run(matrix, cost, least, sides, changes)
    if found is None or len(found.col_value) != len(cost):
        return Answer(_NOTHING, _NOTHING, status, "solved")
    duals = np.zeros(len(program.limit))
    duals[kept] = -np.array(found.row_dual)
    duals[slacks.row[bounded]] = np.array(found.col_dual)[bounded]
    x = slacks.origin + slacks.basis @ np.array(found.col_value) / _SLACK_SCALE
    return Answer(x, duals / _COST_SCALE, status, "solved")


def _run(
    matrix: Sparse, cost: Array, least: Array, sides: tuple[Array, Array], changes: dict[str, Any]
) -> tuple[str, Any]:
    """Minimise cost·x for x ≥ `least`, with matrix·x between the `sides`."""
    highspy = load_highs()
    highs, options = highspy.Highs(), {**_OPTIONS, **changes}
    for name, value in options.items():
        # A refused option would silently leave HiGHS on its far slower simplex method.
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            return f"refused {name} = {value}; highspy-extras must have highspy's version", None
    matrix, lp = matrix.tocsc(), highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = cost, least, np.full(len(cost), np.inf)
    lp.row_lower_, lp.row_upper_ = sides
    lp.a_matrix_.start_ = matrix.indptr
    lp.a_matrix_.index_ = matrix.indices
    lp.a_matrix_.value_ = matrix.data
    highs.passModel(lp)
    if options["solver"] == "hipo":
        highs.cbIpmInterrupt += _stop_at_restart()
    highs.run()
    return highs.getModelStatus().name, highs.getSolution()


def _stop_at_restart() -> Callable[[Any], None]:
    """A stalled HiPO hands over to IPX, which can take minutes; our own retry is faster."""
    furthest = 0

    def watch(event: Any) -> None:
        nonlocal furthest
        count = event.data_out.ipm_iteration_count
        furthest = max(furthest, count)
        if count == 0 < furthest:
            event.interrupt()

    return watch
