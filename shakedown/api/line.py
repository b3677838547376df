"""`line` and its result."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from matplotlib.axes import Axes

from shakedown.analyses.prepare.settings import Settings
from shakedown.api.run import Result
from shakedown.api.shown import Shown
from shakedown.design import line as engine
from shakedown.progress import Counting, quiet
from shakedown.reports.line import line_summary, plot_line, save_line
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import line as data
from shakedown.results.check import Rules


class LineResult(data.LineResult, Shown):
    """Every tower of a line, worst first."""

    @classmethod
    def _of(cls, data: Any) -> Self:
        return super()._of(replace(data, worst=data.worst and Result._of(data.worst)))

    def summary(self, units: Units = SI) -> Summary:
        return line_summary(self, units)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the utilisation of the worst towers.

        Returns `ax`, or new axes.
        """
        return plot_line(self, ax)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write line.json, line.csv, line.xlsx and the report, and return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_line(self, Path(folder), report, units)


def line(
    towers: str | Path,
    *,
    positive: str | None = None,
    load_factor: float = 1.0,
    resistance_factor: float = 1.0,
    permanent_case: str | None = None,
    shear: bool = False,
    service_factor: float = 1.0,
    loads: str | None = None,
    no_shear: bool = False,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: str | Path | None = None,
    ignore_columns: Sequence[str] = (),
    plain_units: str | None = None,
    progress: Counting = quiet,
    **table_options: str | Sequence[str] | None,
) -> LineResult:
    """Check each tower of a table.

    Args:
        towers: The table, CSV or xlsx; docs/design.md lists its columns.
        positive: "uplift" or "compression", for reaction tables whose tower does not say.
        load_factor: Scales each leg's range about its permanent load.
        resistance_factor: Multiplies every capacity; above 0, and at most 1.
        permanent_case: The load case that gives each leg's permanent load, in place of the
            case's own.
        shear: Take each load case's shear and moment too. The head's sideways movement and its
            rotation are then checked as well.
        service_factor: Scales each leg's range about its permanent load, for movement and for
            shakedown alone.
        loads: "factored" or "characteristic": what the forces are. A code needs it.
        no_shear: Leave out the shear and moment, which a code otherwise checks.
        solver: "highs" or "clarabel", in place of the case's own.
        elements: About this many soil elements. Alone, it switches refinement off.
        tolerance: Refine until the estimated relative error is below it; 0.02 by default.
        jobs: Worker processes; one a core by default. The numbers do not depend on it.
        scheduler: The address of a Dask cluster to solve on.
        store: A folder that keeps each solved case, so that a stopped run resumes.
        ignore_columns: Headers of columns to leave out, among the towers or the reactions.
        plain_units: "si" or "us", for numbers in the table of towers that name no unit. A warning
            then names each unit that was taken. Without it they are SI, as in a case file.
        progress: Called with a few words and, where they are known, the counts done and in all.
        table_options: The keyword arguments of `read_reactions`.

    Returns:
        The `towers`, each with its `status` and `utilisation`, or the `error` that it ended in.

    Raises:
        InputError: The table of towers cannot be read, or an option is out of range.
    """
    rules = Rules(
        load_factor, resistance_factor, permanent_case, shear, service_factor, loads, no_shear
    )
    settings = Settings(solver, elements, tolerance, jobs, rules, scheduler, store)
    return LineResult._of(
        engine.line(
            Path(towers), ignore_columns, plain_units, positive, table_options, settings, progress
        )
    )
