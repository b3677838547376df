"""`check_concrete` and its result."""

from pathlib import Path

from matplotlib.axes import Axes

from shakedown.api.shown import Shown
from shakedown.concrete import checking as engine
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress, quiet
from shakedown.reports.concrete import concrete_summary, plot_concrete, save_concrete
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import concrete as data


class ConcreteResult(data.ConcreteResult, Shown):
    """Each concrete check with its worked steps."""

    def summary(self, units: Units = SI) -> Summary:
        return concrete_summary(self, units)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        view: str = "mechanism",
        check: int | None = None,
        units: str = "si",
    ) -> Axes:
        """Draw an analysis: its "mechanism", "struts", "steel", or a pile cap's "steel plan".

        `check` is its index, by default the first analysis. Returns `ax`, or new axes.
        """
        return plot_concrete(self, ax, view, check, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write concrete.json, and for analyses their pictures, fields and concrete.html.

        Returns their paths. Raises InputError if one cannot be written.
        """
        return save_concrete(self, Path(folder), report, units)


def check_concrete(source: Case | str | Path, *, progress: Progress = quiet) -> ConcreteResult:
    """Work through the [[checks]] tables.

    Args:
        source: A case, a case file, or a file that holds nothing but [[checks]].
        progress: Called with a few words before each analysis.

    Returns:
        The `checks`, each with `capacity_kN` and its `steps` in N, mm and MPa.

    Raises:
        InputError: The file cannot be read, or has no checks.
        SolveError: No solution of an analysis passes the checks.
    """
    return ConcreteResult._of(engine.check_concrete(source, progress))
