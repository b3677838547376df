"""HiGHS: linear programs, handed over in their dual form, which it solves faster."""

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
    "ipm_optimality_tolerance": 1e-6,
    "ipm_iteration_limit": 300,
}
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
    lp.col_cost_ = program.limit
    lp.col_lower_ = np.r_[np.full(program.equalities, -np.inf), np.zeros(program.inequalities)]
    lp.col_upper_ = np.full(columns, np.inf)
    lp.row_lower_ = lp.row_upper_ = np.r_[np.zeros(rows - 1), 1.0]
    lp.a_matrix_.start_ = matrix.indptr
    lp.a_matrix_.index_ = matrix.indices
    lp.a_matrix_.value_ = matrix.data
    highs.passModel(lp)
    highs.run()
    found, status = highs.getSolution(), highs.getModelStatus().name
    claim = _CLAIMS.get(status, "solved")
    return Answer(np.array(found.row_dual), np.array(found.col_value), status, claim)
