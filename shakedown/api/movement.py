"""`movement` and its result."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from matplotlib.axes import Axes

from shakedown.analyses.cyclic import movement as engine
from shakedown.analyses.prepare.settings import Settings
from shakedown.api.run import Result
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.reports.movement import movement_summary, plot_movement, save_movement
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import movement as data


class MovementResult(data.MovementResult, Shown):
    """The contours of movement, with the run that they are drawn on."""

    result: Result

    @classmethod
    def _of(cls, data: Any) -> Self:
        return super()._of(replace(data, result=Result._of(data.result)))

    def summary(self, units: Units = SI) -> Summary:
        return movement_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str = "domain", units: str = "si") -> Axes:
        """Draw the contours on the "domain", or as the "stability" diagram.

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_movement(self, ax, view, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write movement.json, contours.csv, both diagrams and the report; return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_movement(self, Path(folder), report, units)


def movement(
    case: Case,
    *,
    limits: Sequence[float] = (10, 25, 50),
    cycles: int | None = None,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    progress: Progress = quiet,
) -> MovementResult:
    """Find the loads at which the head moves so far in so many cycles.

    Args:
        case: The foundation in its ground.
        limits: The movements, mm.
        cycles: Up to 10,000; by default the case's design.cycles, which is 100.
        solver: For the shakedown domain and the collapse loads: "clarabel" by default, or "highs".
        elements: About this many soil elements in the main mesh.
        tolerance: Refine shakedown and collapse to this error; 0.02 by default.
        jobs: Worker processes; one a core by default. The numbers do not depend on it.
        progress: Called with a few words at each stage.

    Returns:
        The `contours` in kN, each with its `error`, and lines of `failure` if the wall degrades.

    Raises:
        InputError: An option is out of range, or the ground cannot carry its fixed loads.
        SolveError: No solution passed the checks.
    """
    settings = Settings(solver, elements, tolerance, jobs)
    return MovementResult._of(engine.movement(case, limits, cycles, settings, progress))
