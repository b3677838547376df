"""What a run says of its own accuracy: the meshes' errors, and the checks of its solutions."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from shakedown.analyses.limit.adapt import Refined
from shakedown.analyses.limit.factor import Limit
from shakedown.analyses.limit.search import Solutions
from shakedown.mechanics.solvers.check import Checks
from shakedown.results.records import (
    Accuracy,
    LastPrograms,
    MeshRecord,
    SolutionChecks,
    TwoSolvers,
)
from shakedown.results.run import Ratio, ratio_label


class Solution(Protocol):
    @property
    def checks(self) -> Checks: ...

    @property
    def way(self) -> str: ...


def finite(error: float) -> float | None:
    """An error that is not known is infinite in arithmetic, and None in a result."""
    return float(error) if np.isfinite(error) else None


def error_of(load: Refined) -> float:
    return max(load.error, float(load.series.polygon_loss))


def accuracy_of(found: Solutions, ratios: list[Ratio], area: float) -> Accuracy:
    tolerance = found.setup.case.analysis.tolerance
    if tolerance is None or found.ratios is None:
        return Accuracy(tolerance=None, estimated_error=None, reached=None, meshes={})
    errors = [error_of(load) for load in found.singles]
    errors += [found.ratios.error.max(), *(ratio.error or 0 for ratio in ratios)]
    push, pull = found.collapse
    last = LastPrograms(
        push_kN=area * push.limit.alpha,
        pull_kN=area * pull.limit.alpha,
        alphas=[found.domain.alpha(direction) for direction in found.directions],
        boundary_kN=found.domain.safe(area).boundary().tolist(),
    )
    if found.low:
        last["low_dilation_pull_kN"] = area * found.low.limit.alpha
    of_the_domain = [
        MeshRecord(elements=count, alphas=alphas.tolist())
        for count, alphas in zip(found.ratios.elements, found.ratios.values, strict=True)
    ]
    return Accuracy(
        tolerance=tolerance,
        estimated_error=finite(max(errors)),
        reached=bool(max(errors) <= tolerance),
        meshes={"push": _meshes(push, area), "pull": _meshes(pull, area), "ratios": of_the_domain},
        last_programs=last,
    )


def _meshes(load: Refined, area: float) -> list[MeshRecord]:
    return [
        MeshRecord(elements=count, kN=float(alphas[0]) * area)
        for count, alphas in zip(load.series.elements, load.series.values, strict=True)
    ]


def largest_residuals(solutions: Sequence[Solution]) -> SolutionChecks:
    checks = [solution.checks for solution in solutions]
    return SolutionChecks(
        equilibrium=max((check.equilibrium for check in checks), default=0.0),
        yield_excess=max((check.yield_excess for check in checks), default=0.0),
        duality_gap=max((check.duality_gap for check in checks), default=0.0),
        solves=len(solutions),
        methods=sorted({solution.way for solution in solutions}),
    )


def checks_of(found: Solutions, area: float) -> SolutionChecks:
    domain = found.domain
    named: list[tuple[str, Limit]] = [
        ("collapse in push", domain.collapse[0]),
        ("collapse in pull", domain.collapse[1]),
    ]
    for limit in domain.solves:
        named.append((f"shakedown at {ratio_label(limit.direction[::-1].round(3))}", limit))
    if found.low:
        named.append(("pull with little dilation", found.low.limit))
    checks = largest_residuals([limit for _, limit in named])
    if domain.method.confirmed:
        checks["solvers"] = [
            TwoSolvers(
                load=name,
                highs_kN=area * limit.alpha,
                clarabel_kN=area * limit.searched,
                method=limit.way,
            )
            for name, limit in named
            if limit.searched is not None
        ]
    return checks
