"""`cycle` and its result."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes

from shakedown.analyses.cyclic import cycle as engine
from shakedown.analyses.prepare.settings import Settings
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.reports.cycle import cycle_summary, plot_cycle, save_cycle
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import cycle as data


class CycleResult(data.CycleResult, Shown):
    """The load-settlement curve, the account of each cycle, and the state that they tend to."""

    def summary(self, units: Units = SI) -> Summary:
        return cycle_summary(self, units)

    def plot(self, ax: Axes | None = None, *, view: str = "loops", units: str = "si") -> Axes:
        """Draw the load "loops", the "drift", or where the ground is still "yielding".

        Returns `ax`, or new axes. `units` is "si" or "us". An unknown view is an InputError.
        """
        return plot_cycle(self, ax, view, units)

    def save(self, folder: str | Path, *, units: str = "si") -> list[Path]:
        """Write cycle.json, cycles.csv, curve.csv, the plots and the fields; return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_cycle(self, Path(folder), units)


def cycle(
    case: Case,
    *,
    push: float | None = None,
    pull: float | None = None,
    cycles: int | None = None,
    history: Sequence[float] | None = None,
    monotonic: str | None = None,
    steps: int = 8,
    elements: int | None = None,
    progress: Progress = quiet,
) -> CycleResult:
    """Step through equal cycles, a history, or one loading. Loads add to the permanent load.

    Args:
        case: The foundation in its ground.
        push: The size of each cycle's push, kN.
        pull: The size of each cycle's pull, kN.
        cycles: How many; by default 20, or a history once.
        history: In place of `push` and `pull`, a series of loads, kN, push positive.
        monotonic: Or "push" or "pull", to load once until the load levels off.
        steps: Load steps from one extreme to the other.
        elements: About this many soil elements.
        progress: Called with a few words at each stage.

    Returns:
        The `state`, the `cycles` with their drift in mm, and the curve in kN and mm.

    Raises:
        InputError: Not exactly one kind of loading is given, or a value is out of range.
        SolveError: A step finds no equilibrium.
    """
    series = engine.turning_points(push, pull, cycles, history, monotonic)
    case = Settings(elements=elements).applied(case)
    return CycleResult._of(engine.cycle(case, series, steps, progress))
