"""`size` and its result."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from matplotlib.axes import Axes

from shakedown.analyses.prepare.settings import Settings
from shakedown.api.check import CheckResult
from shakedown.api.shown import Shown
from shakedown.design import size as engine
from shakedown.design.size_range import Span
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions, TypedLoads, as_reactions
from shakedown.progress import Counting, quiet
from shakedown.reports.size import save_size, size_summary
from shakedown.reports.size_chart import plot_sizes
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units, units_named
from shakedown.results import size as data
from shakedown.results.check import Rules


class SizeResult(data.SizeResult, Shown):
    """The smallest size that passes, and every size that was tried."""

    check: CheckResult | None

    @classmethod
    def _of(cls, data: Any) -> Self:
        return super()._of(replace(data, check=data.check and CheckResult._of(data.check)))

    def summary(self, units: Units = SI) -> Summary:
        return size_summary(self, units)

    def plot(self, ax: Axes | None = None, *, units: str = "si") -> Axes:
        """Draw the sizes that were tried, with what passes and what it costs.

        Returns `ax`, or new axes. `units` is "si" or "us".
        """
        return plot_sizes(self, figures.axes_or_new(ax), units_named(units))

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write size.json, trials.csv, the chart and the report, and return their paths.

        Raises InputError if one cannot be written. `units` ("si" or "us") is for what people read.
        """
        return save_size(self, Path(folder), report, units)


def size(
    case: Case,
    reactions: Reactions | TypedLoads,
    vary: str,
    *,
    step: float | Sequence[float] | None = None,
    minimum: float | Sequence[float] | None = None,
    maximum: float | Sequence[float] | None = None,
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
    store: str | Path | None = None,
    progress: Counting = quiet,
) -> SizeResult:
    """Vary one size of the foundation until every leg passes, or two for the least cost.

    Args:
        case: The foundation in its ground.
        reactions: The legs' total forces, from `read_reactions` or `Reactions.of`. Or one leg's
            load cases, as [(V, H, M), ...] in kN and kN·m; any H or M then implies `shear`.
        vary: A key of [foundation], such as "depth", or two, as in "depth,diameter".
        step: Sizes are multiples of it, m; by default 0.25 for depth, else 0.1. With two
            sizes, this and the next two are pairs.
        minimum: The least size, m.
        maximum: The largest size, m; by default three times the case's own.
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
        store: A folder that keeps what was solved, for other loads on the same foundation.
        progress: Called with a few words and, where they are known, the counts done and in all.

    Returns:
        The `trials`, and the `best` with its `case` and `check`, which are None if no size passes.

    Raises:
        InputError: The foundation has no such size, or the range holds no possible one.
        SolveError: No solution passed the checks.
    """
    rules = Rules(
        load_factor, resistance_factor, permanent_case, shear, service_factor, loads, no_shear
    )
    settings = Settings(solver, elements, tolerance, jobs, rules, store=store)
    span = Span(minimum, maximum, step)
    return SizeResult._of(
        engine.size(case, as_reactions(reactions), vary, span, settings, progress)
    )
