"""Clarabel: exact cones."""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer, Claim

_SETTINGS = {
    "verbose": False,
    "max_threads": 1,
    "direct_solve_method": "qdldl",  # faer is no faster below 5,000 elements, and slower above
    "static_regularization_constant": 1e-7,
    "tol_gap_abs": 1e-7,
    "tol_gap_rel": 5e-6,
    "tol_feas": 3e-7,
    "max_iter": 150,
}
_SEMIDEFINITE = {
    "direct_solve_method": "faer",  # the Fourier terms make dense blocks
    "chordal_decomposition_enable": False,
}
_CLAIMS: dict[str, Claim] = {"PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}


def solve_clarabel(program: Program, **changes: Any) -> Answer:
    settings = clarabel.DefaultSettings()
    own = _SEMIDEFINITE if program.semidefinite else {}
    for name, value in {**_SETTINGS, **own, **changes}.items():
        setattr(settings, name, value)
    size = program.full.shape[1]
    cost = np.r_[np.zeros(size - 1), -1.0]
    cones = [
        clarabel.ZeroConeT(program.equalities),
        clarabel.NonnegativeConeT(program.inequalities),
    ]
    cones += [clarabel.SecondOrderConeT(3)] * program.cones
    cones += [clarabel.PSDTriangleConeT(3)] * program.semidefinite
    quadratic = sparse.csc_array((size, size))
    if program.quadratic is not None:
        quadratic = sparse.triu(sparse.block_diag([program.quadratic, [[0.0]]]), format="csc")
    solver = clarabel.DefaultSolver(quadratic, cost, program.full, program.limit, cones, settings)
    found = solver.solve()
    status = str(found.status)
    claim = _CLAIMS.get(status.removeprefix("Almost"), "solved")
    return Answer(np.array(found.x), np.array(found.z), status, claim)
