"""`analyse` and its result."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from matplotlib.axes import Axes

from shakedown.analyses.cyclic import analyse as engine
from shakedown.analyses.prepare.settings import Settings
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.reports.plots import plot_result
from shakedown.reports.report import Section, ground_sections
from shakedown.reports.run import run_summary, save_run
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units, units_named
from shakedown.results import run as data


class Result(data.Result, Shown):
    """Collapse loads and the shakedown domain, over and above self-weight and permanent load."""

    _drawn: Mapping[Units, list[Section]] = MappingProxyType({})  # by `analyse`, for the report

    def summary(self, units: Units = SI) -> Summary:
        return run_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str = "domain", units: str = "si") -> Axes:
        """Draw the interaction diagram, or another of the views in docs/python.md.

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_result(self, ax, view, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write result.json, ratios.csv, the diagram, fields and report, and return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_run(self, Path(folder), report, units, self._drawn.get(units_named(units)))


def analyse(
    case: Case,
    *,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    zone_study: bool = False,
    draw: str | None = None,
    progress: Progress = quiet,
) -> Result:
    """Find the collapse loads and the shakedown domain.

    Args:
        case: The foundation in its ground.
        solver: "highs" or "clarabel", in place of the case's own.
        elements: About this many soil elements. Alone, it switches refinement off.
        tolerance: Refine until the estimated relative error is below it; 0.02 by default.
        jobs: Worker processes; one a core by default. The numbers do not depend on it.
        zone_study: Also solve with half and twice the local zone.
        draw: "si" or "us": draw the report's pictures while solving, to spare `save` that time.
        progress: Called with a few words at each stage.

    Returns:
        `collapse`, `at_movement`, each of the case's `ratios`, and the `domain`, in kN.

    Raises:
        InputError: An option is out of range, or the ground cannot carry its fixed loads.
        SolveError: No solution passed the checks.
    """
    settings = Settings(solver, elements, tolerance, jobs)
    drawn: dict[Units, list[Section]] = {}
    wanted = [units_named(draw)] if draw else []

    def meanwhile(early: data.Result) -> None:
        drawn.update({units: ground_sections(early, units) for units in wanted})

    found = engine.analyse(case, settings, zone_study, progress, meanwhile if wanted else None)
    result = Result._of(found)
    result._drawn = drawn
    return result
