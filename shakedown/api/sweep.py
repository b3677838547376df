"""`sweep` and its result."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from matplotlib.axes import Axes

from shakedown.analyses.prepare.settings import Settings
from shakedown.api.run import Result
from shakedown.api.shown import Shown
from shakedown.design import sweep as engine
from shakedown.inputs.case.schema import Case
from shakedown.progress import Counting, quiet
from shakedown.reports.sweep import plot_sweep, save_sweep, sweep_summary
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import sweep as data


class SweepResult(data.SweepResult, Shown):
    """One variant for each combination of values."""

    @classmethod
    def _of(cls, data: Any) -> Self:
        variants = [replace(v, result=v.result and Result._of(v.result)) for v in data.variants]
        return super()._of(replace(data, variants=variants))

    def summary(self, units: Units = SI) -> Summary:
        return sweep_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str = "domains", units: str = "si") -> Axes:
        """Draw the "domains" overlaid, or the "chart" of the load that shakes down each way.

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_sweep(self, ax, view, units)

    def save(self, folder: str | Path, *, units: str = "si") -> list[Path]:
        """Write sweep.json, sweep.csv, sweep.xlsx and the plots, and return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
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
    progress: Counting = quiet,
) -> SweepResult:
    """Solve the case for every combination of the values.

    Args:
        case: The foundation in its ground.
        values: For each key of the case its values, as in ``{"foundation.depth": [8, "30 ft"]}``.
        solver: "highs" or "clarabel", in place of the case's own.
        elements: About this many soil elements. Alone, it switches refinement off.
        tolerance: Refine until the estimated relative error is below it; 0.02 by default.
        jobs: Worker processes; one a core by default. The numbers do not depend on it.
        scheduler: The address of a Dask cluster to solve on.
        store: A folder that keeps each solved case, so that a stopped run resumes.
        progress: Called with a few words and, where they are known, the counts done and in all.

    Returns:
        The `variants`, each with its `result`, or with the `error` that it ended in.

    Raises:
        InputError: A key or a value is not allowed, or there are too many variants.
    """
    settings = Settings(solver, elements, tolerance, jobs, scheduler=scheduler, store=store)
    return SweepResult._of(engine.sweep(case, values, settings, progress))
