"""`combined` and its result."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes

from shakedown.analyses.cyclic.curves import with_curves
from shakedown.analyses.lateral import combined as engine
from shakedown.analyses.prepare.settings import Settings
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.reports.combined import combined_summary, plot_combined, save_combined
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import combined as data


class CombinedResult(data.CombinedResult, Shown):
    """The factors of loads with shear and moment, or the envelopes."""

    def summary(self, units: Units = SI) -> Summary:
        return combined_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str | None = None, units: str = "si") -> Axes:
        """Draw the envelope "VH" or "HM", a mechanism ("load 1", "load 1 plan", "cycle", ...), or
        a load against its movement ("load 1 curve", ...).

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_combined(self, ax, view, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write combined.json, a CSV, the pictures, the fields and the report; return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_combined(self, Path(folder), report, units)


def combined(
    case: Case,
    loads: Sequence[Sequence[float]] | None = None,
    *,
    solver: str | None = None,
    elements: int | None = None,
    planes: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    progress: Progress = quiet,
) -> CombinedResult:
    """Find collapse and shakedown under vertical load, shear and moment together.

    Args:
        case: The foundation in its ground.
        loads: Up to 8 of (V, H, M), in kN and kN·m over the permanent load. V is push, and M is
            about the centre of the head, positive as H acting above it. None for the envelopes.
        solver: It changes nothing, since shear and moment have a solver of their own.
        elements: About this many soil elements. Alone, it switches refinement off.
        planes: With `elements` alone, the planes through the axis; 4 by default.
        tolerance: Refine until the estimated relative error is below it; by default 0.03, and
            0.08 for the envelopes.
        jobs: Worker processes; one a core by default. The numbers do not depend on it.
        progress: Called with a few words at each stage.

    Returns:
        The `loads`, each with its `collapse_factor` and its load-movement `curve`, and for two or
        more the `shakedown_factor` of the cycle between them. With no load, the `envelopes`.

    Raises:
        InputError: A load is not three finite numbers, or a size is past its limit.
        SolveError: No solution passed the checks.
    """
    settings = Settings(solver, elements, tolerance, jobs)
    given = () if loads is None else loads
    return CombinedResult._of(engine.combined(case, given, planes, settings, progress, with_curves))
