"""`bounds` and its result."""

from pathlib import Path

from matplotlib.axes import Axes

from shakedown.analyses.limit import bounds as engine
from shakedown.analyses.prepare.settings import Settings
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.limits import BOUNDS_ELEMENTS
from shakedown.progress import Progress, quiet
from shakedown.reports.bounds import bounds_summary, plot_bounds, save_bounds
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import bounds as data


class Bounds(data.Bounds, Shown):
    """A lower and an upper collapse load for `push` and for `pull`."""

    def summary(self, units: Units = SI) -> Summary:
        return bounds_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str = "", units: str = "si") -> Axes:
        """Draw "push mechanism", "push stress", "pull mechanism" or "pull stress".

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_bounds(self, ax, view, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write bounds.json, the pictures, the fields and the report, and return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_bounds(self, Path(folder), report, units)


def bounds(
    case: Case,
    *,
    direction: str | None = None,
    gap: float = 0.02,
    elements: int | None = None,
    max_elements: int = BOUNDS_ELEMENTS,
    jobs: int | None = None,
    progress: Progress = quiet,
) -> Bounds:
    """Enclose the collapse loads between rigorous bounds.

    Args:
        case: The foundation in its ground.
        direction: "push" or "pull"; both by default.
        gap: Stop refining at this (upper − lower)/mean.
        elements: Use one mesh of about this many soil elements, and do not refine.
        max_elements: Stop refining here, whatever the gap.
        jobs: Worker processes; one a core by default.
        progress: Called with a few words at each stage.

    Returns:
        For each direction `lower_kN`, `upper_kN`, and whether the gap was `reached`.

    Raises:
        InputError: An option is out of range, or the ground cannot carry its fixed loads.
        SolveError: No field passed its audit.
    """
    settings = Settings(elements=elements, jobs=jobs)
    return Bounds._of(engine.bounds(case, direction, gap, max_elements, settings, progress))
