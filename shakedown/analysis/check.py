"""The legs of one tower against one foundation."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shakedown.analysis.collapse import Progress, quiet
from shakedown.analysis.result import Result
from shakedown.analysis.run import run, solver_workers
from shakedown.analysis.setup import with_options
from shakedown.analysis.utilisation import LegCheck, Rules, check_legs, close_call, sign_warning
from shakedown.case.schema import Case
from shakedown.output.records import FORMAT
from shakedown.output.summary import Shown, Summary
from shakedown.output.units import SI, Units
from shakedown.tables.reactions import Reactions

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class CheckResult(Shown):
    legs: list[LegCheck]
    rules: Rules
    reactions: Reactions
    result: Result  # about the worst leg's permanent load
    warnings: list[str]

    @property
    def passes(self) -> bool:
        return all(leg.passes for leg in self.legs)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "command": "check",
            "passes": self.passes,
            "legs": [asdict(leg) for leg in self.legs],
            **asdict(self.rules),
            "local_zone_m": self.result.local_zone_m,
            "read": self.reactions.read,
            "warnings": self.warnings,
            "run": self.result.to_dict(),
        }

    def summary(self, units: Units = SI) -> Summary:
        from shakedown.output.check import check_summary

        return check_summary(self, units)

    def plot(self, ax: "Axes | None" = None, *, units: str = "si") -> "Axes":
        """Draw the legs on the interaction diagram."""
        from shakedown.output.check import plot_check

        return plot_check(self, ax, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write check.json, legs.csv, legs.xlsx, the diagram and the report."""
        from shakedown.output.check import save_check

        return save_check(self, Path(folder), report, units)


def check(
    case: Case,
    reactions: Reactions,
    *,
    load_factor: float = 1.0,
    resistance_factor: float = 1.0,
    permanent_case: str | None = None,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    progress: Progress = quiet,
) -> CheckResult:
    """Each leg's utilisation against shakedown, collapse and the case's concrete checks."""
    rules = Rules(load_factor, resistance_factor, permanent_case)
    case = with_options(case, solver, elements, tolerance)
    cases = {c.loads.permanent: c for c in (rules.case_for(case, leg) for leg in reactions.legs)}
    with solver_workers(jobs) as pool:
        results = {permanent: run(own, pool, progress) for permanent, own in cases.items()}
    legs = check_legs(case, reactions, rules, lambda own: results[own.loads.permanent])
    worst = results[max(legs, key=lambda leg: leg.utilisation).permanent_kN]
    warnings = [*reactions.warnings, *sign_warning(reactions), *worst.warnings]
    warnings += [text for leg in legs for text in close_call(leg, results[leg.permanent_kN])]
    return CheckResult(legs, rules, reactions, worst, warnings)
