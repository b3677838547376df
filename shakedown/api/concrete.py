"""`check_concrete` and its result."""

from pathlib import Path

from shakedown.api.shown import Shown
from shakedown.case.schema import Case
from shakedown.concrete import checking as engine
from shakedown.output.summary import Summary
from shakedown.output.units import SI, Units
from shakedown.results import concrete as data
from shakedown.views.concrete import concrete_summary, save_concrete


class ConcreteResult(data.ConcreteResult, Shown):
    """Each concrete check with its worked steps."""

    def summary(self, units: Units = SI) -> Summary:
        return concrete_summary(self, units)

    def save(self, folder: str | Path) -> list[Path]:
        """Write the one file concrete.json, and return their paths.

        Raises InputError if one cannot be written.
        """
        return save_concrete(self, Path(folder))


def check_concrete(source: Case | str | Path) -> ConcreteResult:
    """Work through the [[checks]] tables.

    Args:
        source: A case, a case file, or a file that holds nothing but [[checks]].

    Returns:
        The `checks`, each with `capacity_kN` and its `steps` in N, mm and MPa.

    Raises:
        InputError: The file cannot be read, or has no checks.
    """
    return ConcreteResult._of(engine.check_concrete(source))
