"""The options that the commands share."""

from dataclasses import dataclass, field
from pathlib import Path

from shakedown.inputs.case.schema import Case
from shakedown.results.check import Rules


@dataclass(frozen=True)
class Settings:
    """How to solve, where, and by which factors to judge. None keeps the case's own value."""

    solver: str | None = None
    elements: int | None = None
    tolerance: float | None = None
    jobs: int | None = None
    rules: Rules = field(default_factory=Rules)
    scheduler: str | None = None  # of a Dask cluster
    store: str | Path | None = None  # the folder from which a stopped batch resumes

    def applied(self, case: Case) -> Case:
        """The case with these options; `elements` alone switches refinement off."""
        names = ("solver", "elements", "tolerance")
        given = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.elements is not None:
            given["tolerance"] = self.tolerance
        return case.changed({f"analysis.{key}": value for key, value in given.items()})
