"""Runs the reference cases and sets each result beside its reference."""

import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.analysis.adapt import refine_collapse
from shakedown.analysis.bounds import enclose
from shakedown.analysis.collapse import DIRECTIONS, Progress, quiet
from shakedown.analysis.limit import first_yield, range_use, solve_limit
from shakedown.analysis.run import solver_workers
from shakedown.errors import InputError
from shakedown.fem.model import build_model
from shakedown.fem.problem import Problem
from shakedown.files import write_files
from shakedown.limits import BOUNDS_ELEMENTS
from shakedown.output.records import FORMAT, csv_text, json_text
from shakedown.output.summary import Sheet, Shown, Summary
from shakedown.output.units import SI, Units
from shakedown.solvers.attempts import Method
from shakedown.verification.problems import ROD_VERTICES
from shakedown.verification.references import REFERENCES, Reference
from shakedown.workers import Inline


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: float
    reference: float
    difference: float  # relative
    tolerance: float
    source: str
    passes: bool
    lower: float | None = None
    upper: float | None = None
    gap: float | None = None
    bounds_seconds: float | None = None


@dataclass(frozen=True)
class Verification(Shown):
    cases: list[Comparison]

    @property
    def passes(self) -> bool:
        return all(case.passes for case in self.cases)

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "passes": self.passes, "cases": [asdict(c) for c in self.cases]}

    def sheet(self) -> Sheet:
        bounded = any(case.gap is not None for case in self.cases)
        rows = []
        for c in self.cases:
            cells = [
                c.name,
                f"{c.ours:.5g}",
                f"{c.reference:.5g}",
                f"{round(c.difference, 4) + 0.0:+.2%}",
            ]
            if bounded:
                cells += (
                    ["", "", ""]
                    if c.gap is None
                    else [f"{c.lower:.5g}", f"{c.upper:.5g}", f"{c.gap:.1%}"]
                )
            rows.append([*cells, "ok" if c.passes else "MISS", c.source])
        columns = ["case", "ours", "reference", "difference", *["lower", "upper", "gap"] * bounded]
        return Sheet("", [*columns, "", "source"], rows, "l" + "r" * (len(columns) - 1))

    def summary(self, units: Units = SI) -> Summary:
        good = sum(case.passes for case in self.cases)
        note = (
            "Quoted: read in a manual or notes that cite the paper. Characteristics: recomputed "
            "by the method of stress characteristics, to about 0.1 %."
        )
        return Summary(
            "Verification", [f"{good} of {len(self.cases)} cases agree.", self.sheet(), note]
        )

    def save(self, folder: str | Path) -> list[Path]:
        data = self.to_dict()
        return write_files(
            Path(folder), {"verify.json": json_text(data), "verify.csv": csv_text(data["cases"])}
        )


def verify(
    *,
    quick: bool = False,
    bounds: bool = False,
    only: str = "",
    jobs: int | None = None,
    progress: Progress = quiet,
) -> Verification:
    """Run the reference cases; with `bounds`, each collapse value must be enclosed too."""
    chosen = [
        i for i, r in enumerate(REFERENCES) if only.lower() in r.name.lower() and r.quick >= quick
    ]
    if not chosen:
        raise InputError(f"only = '{only}': no reference case has that in its name")
    found: dict[int, Comparison] = {}
    with solver_workers(jobs) as pool:
        for i, comparison in pool.results(_compare, [(index,) for index in chosen]):
            if isinstance(comparison, Exception):
                raise comparison
            found[chosen[i]] = comparison
            progress(f"{len(found)} of {len(chosen)}: {comparison.name}")
        for index in chosen:
            if bounds and REFERENCES[index].limit in DIRECTIONS:
                progress(f"Bounds: {REFERENCES[index].name}")
                found[index] = with_bounds(REFERENCES[index], found[index], pool)
    return Verification([found[index] for index in chosen])


def _compare(index: int) -> Comparison:
    return compare(REFERENCES[index])


def compare(reference: Reference, method: Method | None = None) -> Comparison:
    ours = _our_value(reference, method or Method("clarabel")) / reference.unit
    difference = ours / reference.value - 1
    passes = abs(difference) <= reference.tolerance
    return Comparison(
        reference.name,
        ours,
        reference.value,
        difference,
        reference.tolerance,
        reference.source,
        passes,
    )


def with_bounds(reference: Reference, found: Comparison, pool: Inline) -> Comparison:
    began = time.perf_counter()
    enclosure = enclose(reference.problem(), reference.limit, reference.gap, BOUNDS_ELEMENTS, pool)
    lower, upper = enclosure.lower_kPa / reference.unit, enclosure.upper_kPa / reference.unit
    inside = lower - reference.precision <= reference.value <= upper + reference.precision
    seconds = time.perf_counter() - began
    return replace(
        found,
        passes=found.passes and inside,
        lower=lower,
        upper=upper,
        gap=enclosure.gap,
        bounds_seconds=seconds,
    )


def _our_value(reference: Reference, method: Method) -> float:
    problem = reference.problem()
    if reference.limit in DIRECTIONS:
        return _refined_collapse(problem, DIRECTIONS[reference.limit], method, reference.tolerance)
    model = build_model(problem)
    vertices = ROD_VERTICES if len(problem.patterns) == 2 else np.array([[0.0], [1.0]])
    if reference.limit == "first yield":
        return first_yield(model, vertices)
    if reference.limit == "alternating":
        return float(1 / range_use(model, vertices, method).max())
    return solve_limit(model, vertices, method).alpha


def _refined_collapse(problem: Problem, sign: float, method: Method, tolerance: float) -> float:
    """Refined as `run --tolerance` does, with no knowledge of the reference value."""
    model = build_model(problem)
    limit = solve_limit(model, sign * np.eye(len(problem.patterns))[:1], method)
    if not len(problem.mesh.corners):  # such a mesh is made for its problem
        return limit.alpha
    return float(refine_collapse(model, limit, method, tolerance).values[-1][0])
