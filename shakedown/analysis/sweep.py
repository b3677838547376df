"""A parameter study: every combination of the given values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shakedown.analysis.batch import Batch, Counting, silent
from shakedown.analysis.result import Result
from shakedown.analysis.setup import with_options
from shakedown.case.keys import look_up
from shakedown.case.schema import Case
from shakedown.errors import InputError, SolveError, exit_status
from shakedown.limits import MAX_VARIANTS
from shakedown.output.records import FORMAT
from shakedown.output.summary import Shown, Summary
from shakedown.output.units import SI, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Variant:
    values: dict[str, Any]  # in the case file's plain units
    result: Result | None
    error: str = ""
    status: int = 0


@dataclass(frozen=True)
class SweepResult(Shown):
    title: str
    variants: list[Variant]
    inputs: tuple[Path, ...] = ()

    @property
    def status(self) -> int:
        return max(variant.status for variant in self.variants)

    def to_dict(self) -> dict[str, Any]:
        variants = [
            {
                "values": v.values,
                "error": v.error,
                "status": v.status,
                "run": v.result and v.result.to_dict(),
            }
            for v in self.variants
        ]
        return {"format": FORMAT, "command": "sweep", "title": self.title, "variants": variants}

    def summary(self, units: Units = SI) -> Summary:
        from shakedown.output.sweep import sweep_summary

        return sweep_summary(self, units)

    def plot(self, ax: "Axes | None" = None, *, view: str = "domains", units: str = "si") -> "Axes":
        """Draw the "domains" overlaid, or the "chart" of the load that shakes down each way."""
        from shakedown.output.sweep import plot_sweep

        return plot_sweep(self, ax, view, units)

    def save(self, folder: str | Path, *, units: str = "si") -> list[Path]:
        """Write sweep.json, sweep.csv, sweep.xlsx and the plots."""
        from shakedown.output.sweep import save_sweep

        return save_sweep(self, Path(folder), units)


def sweep(
    case: Case,
    values: dict[str, Sequence[Any]],
    *,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: str | Path | None = None,
    progress: Counting = silent,
) -> SweepResult:
    """Solve the case for every combination, as in ``{"foundation.depth": [8, 10, 12]}``."""
    count = math.prod(map(len, values.values())) if values else 0
    if not 1 <= count <= MAX_VARIANTS:
        raise InputError(f"the sweep has {count:,} variants; it takes 1 to {MAX_VARIANTS:,}")
    case = with_options(case, solver, elements, tolerance)
    cases = [case.changed(dict(zip(values, row, strict=True))) for row in product(*values.values())]
    variants = []
    with Batch(store, jobs, scheduler) as batch:
        batch.solve(cases, progress)
        for own in cases:
            used = {key: look_up(own.to_dict(), key) for key in values}
            try:
                variants.append(Variant(used, batch.result(own)))
            except (InputError, SolveError) as error:
                variants.append(Variant(used, None, str(error), exit_status(error)))
    return SweepResult(case.title, variants, tuple(case.files))
