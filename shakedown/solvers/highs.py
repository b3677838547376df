"""HiGHS: linear programs, handed over in their dual form, which it solves faster."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from shakedown.programs.program import Program
from shakedown.solvers.answer import Answer, Claim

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
# HiGHS sees the dual, so its words swap their meanings.
_CLAIMS: dict[str, Claim] = {
    "kInfeasible": "unbounded",
    "kUnbounded": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",
}


def solve_highs(program: Program, **changes: Any) -> Answer:
    nothing = np.zeros(0)
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {**_OPTIONS, **changes}.items():
        # A refused option would silently leave HiGHS on its far slower simplex method.
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            reason = f"refused {name} = {value}; highspy-extras must have highspy's version"
            return Answer(nothing, nothing, reason, "solved")
    matrix = program.full.T.tocsc()
    rows, columns = matrix.shape
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = rows, columns
    lp.col_cost_ = _PRIMAL_SCALE * program.limit
    lp.col_lower_ = np.r_[np.full(program.equalities, -np.inf), np.zeros(program.inequalities)]
    lp.col_upper_ = np.full(columns, np.inf)
    lp.row_lower_ = lp.row_upper_ = np.r_[np.zeros(rows - 1), _DUAL_SCALE]
    lp.a_matrix_.start_ = matrix.indptr
    lp.a_matrix_.index_ = matrix.indices
    lp.a_matrix_.value_ = matrix.data
    highs.passModel(lp)
    if {**_OPTIONS, **changes}["solver"] == "hipo":
        highs.cbIpmInterrupt += _stop_at_restart()
    highs.run()
    found, status = highs.getSolution(), highs.getModelStatus().name
    claim = _CLAIMS.get(status, "solved")
    x, duals = np.array(found.row_dual) / _PRIMAL_SCALE, np.array(found.col_value) / _DUAL_SCALE
    return Answer(x, duals, status, claim)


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
