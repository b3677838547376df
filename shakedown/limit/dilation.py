"""The pull that is left if soil with no stated dilation dilates as real soil does."""

from typing import Any

import numpy as np

from shakedown.limit.adapt import refine_collapse
from shakedown.limit.collapse import Start, solve_pull
from shakedown.limit.factor import confirm
from shakedown.prepare.materials import usual_dilation
from shakedown.progress import Progress
from shakedown.solvers.attempts import Infeasible, Method
from shakedown.workers import Inline


def low_dilation(
    first: Start, method: Method, pool: Inline, progress: Progress
) -> dict[str, Any] | None:
    """The pull at ψ = max(0, φ − 30°); None if every frictional layer gives its own angle.

    It is negative if such ground cannot hold the permanent load.
    """
    case, problem = first.setup.case, first.setup.low_dilation
    if problem is None:
        return None
    progress("Pull with little dilation")
    model, error = first.model.with_strengths(problem), None
    try:
        limit = solve_pull(model, method, pool)
    except Infeasible:
        alpha = 0.0
    else:
        alpha = limit.alpha
        if case.analysis.tolerance and alpha > 0:
            series = pool.map(refine_collapse, [(model, limit, method, case.analysis.tolerance)])[0]
            alpha = float(series.values[-1][0])
            error = float(series.error[0]) if np.isfinite(series.error[0]) else None
        elif method.confirmed:
            alpha = pool.map(confirm, [(model, limit)])[0].alpha
    return {
        "pull_kN": alpha * problem.mesh.area_of("head"),
        "error": error,
        "layers": [
            {"name": case.layer_names[i], "dilation_deg": angle}
            for i, angle in usual_dilation(case).items()
        ],
    }
