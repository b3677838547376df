"""`verify` and its result."""

from pathlib import Path

from shakedown.analyses.verification import compare as engine
from shakedown.api.shown import Shown
from shakedown.progress import Progress, quiet
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.reports.verify import save_verify, verify_sheet, verify_summary
from shakedown.results import verify as data


class Verification(data.Verification, Shown):
    """Each reference case beside its exact or published value."""

    def sheet(self) -> Sheet:
        """The comparisons as one table."""
        return verify_sheet(self)

    def summary(self, units: Units = SI) -> Summary:
        return verify_summary(self, units)

    def save(self, folder: str | Path) -> list[Path]:
        """Write verify.json and verify.csv, and return their paths.

        Raises InputError if one cannot be written.
        """
        return save_verify(self, Path(folder))


def verify(
    *,
    quick: bool = False,
    bounds: bool = False,
    only: str = "",
    jobs: int | None = None,
    progress: Progress = quiet,
) -> Verification:
    """Run the reference cases.

    Args:
        quick: Only the fast ones.
        bounds: Each collapse value must lie between our bounds too.
        only: Only those with this text in their name.
        jobs: Worker processes; one a core by default.
        progress: Called with a few words at each stage.

    Returns:
        The `cases`, each with its relative `difference`, and whether all `passes`.

    Raises:
        InputError: No case has such a name.
        SolveError: No solution passed the checks.
    """
    return Verification._of(engine.verify(quick, bounds, only, jobs, progress))
