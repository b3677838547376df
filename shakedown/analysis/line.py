"""Every foundation of a transmission line."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shakedown.analysis.batch import Batch, Counting, silent
from shakedown.analysis.result import Result
from shakedown.analysis.setup import with_options
from shakedown.analysis.utilisation import LegCheck, Rules, check_legs, close_call, sign_warning
from shakedown.case.read import load_case
from shakedown.case.schema import Case
from shakedown.errors import InputError, SolveError, exit_status
from shakedown.output.records import FORMAT
from shakedown.output.summary import Shown, Summary
from shakedown.output.units import SI, Units
from shakedown.tables.numbers import sign_of
from shakedown.tables.reactions import Reactions, read_reactions
from shakedown.tables.towers import Tower, read_towers

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class TowerCheck:
    name: str
    status: int  # as the exit status: 0 passes, 1 fails, 2 bad input, 3 no checked solution
    utilisation: float | None = None
    governs: str = ""
    worst_leg: str = ""
    foundation: str = ""  # the case file and its overrides
    local_zone_m: float | None = None
    estimated_error: float | None = None
    error: str = ""
    legs: list[LegCheck] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class LineResult(Shown):
    title: str
    towers: list[TowerCheck]  # those without a result, then the worst first
    rules: Rules
    foundations: int  # distinct
    solved: int  # of those, the ones that were not in the store
    warnings: list[str]
    worst: Result | None  # of the worst tower
    cases: dict[str, dict[str, Any]]  # each case file, before overrides
    inputs: tuple[Path, ...] = ()

    @property
    def status(self) -> int:
        return max(tower.status for tower in self.towers)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "command": "line",
            "passes": self.status == 0,
            "towers": [asdict(tower) | {"passes": tower.status == 0} for tower in self.towers],
            **asdict(self.rules),
            "foundations": self.foundations,
            "title": self.title,
            "worst": self.worst and self.worst.to_dict(),
            "cases": self.cases,
            "warnings": self.warnings,
        }

    def summary(self, units: Units = SI) -> Summary:
        from shakedown.output.line import line_summary

        return line_summary(self, units)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the utilisation of the worst towers."""
        from shakedown.output.line import plot_line

        return plot_line(self, ax)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write line.json, line.csv, line.xlsx and the report."""
        from shakedown.output.line import save_line

        return save_line(self, Path(folder), report, units)


def line(
    towers: str | Path,
    *,
    positive: str | None = None,
    load_factor: float = 1.0,
    resistance_factor: float = 1.0,
    permanent_case: str | None = None,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: str | Path | None = None,
    progress: Counting = silent,
    **table_options: str | None,
) -> LineResult:
    """Check each tower of a table. `table_options` are those of `read_reactions`.

    With a `store` folder, a run that was stopped resumes.
    """
    path, rules = Path(towers), Rules(load_factor, resistance_factor, permanent_case)
    rows, warnings = read_towers(path, table_options.get("decimal"))
    if positive or not any(row.positive or row.loads or row.error for row in rows):
        sign_of(positive)
    reader = _Reader(positive, (solver, elements, tolerance), table_options)

    def cases() -> Iterator[Case]:
        for row in rows:
            with suppress(InputError):  # reported with the tower, below
                case, reactions = reader.open(row)
                for own in [rules.case_for(case, leg) for leg in reactions.legs]:
                    keys.add(batch.key(own))
                    yield own

    keys: set[str] = set()
    checks: list[TowerCheck] = []
    worst: tuple[float, Result | None] = -1.0, None
    with Batch(store, jobs, scheduler) as batch:
        batch.solve(cases(), progress)
        for row in rows:
            try:
                found, result = _tower(row, *reader.open(row), rules, batch)
                if (found.utilisation or 0) > worst[0]:
                    worst = found.utilisation or 0, replace(result, title=f"Tower {row.name}")
            except (InputError, SolveError) as error:
                found = TowerCheck(row.name, exit_status(error), error=str(error))
            checks.append(found)
    checks.sort(key=lambda t: (t.utilisation is not None, -(t.utilisation or 0)))
    inputs = {path, *(p for row in rows for p in (row.case, row.reactions) if p)}
    return LineResult(
        f"Line {path.name}",
        checks,
        rules,
        len(keys),
        batch.solved,
        warnings,
        worst[1],
        reader.cases,
        tuple(inputs),
    )


class _Reader:
    """Opens a tower's files, and keeps the last few, which the next towers often share."""

    def __init__(
        self, positive: str | None, options: tuple[Any, ...], table: dict[str, str | None]
    ) -> None:
        self._positive, self._options, self._table = positive, options, table
        self._case, self._reactions = lru_cache(8)(load_case), lru_cache(2)(read_reactions)
        self.cases: dict[str, dict[str, Any]] = {}

    def open(self, row: Tower) -> tuple[Case, Reactions]:
        if row.error or not row.case:
            raise InputError(row.error)
        base = self._case(row.case)
        if len(self.cases) < 50:
            self.cases[row.case.name] = with_options(base, *self._options).to_dict()
        case = with_options(base.changed(dict(row.overrides)), *self._options)
        if row.loads:
            return case, Reactions.of(*row.loads)
        reactions = self._reactions(row.reactions, row.positive or self._positive, **self._table)
        if len({leg.tower.casefold() for leg in reactions.legs}) == 1:
            return case, reactions
        legs = [leg for leg in reactions.legs if leg.tower.casefold() == row.name.casefold()]
        if not legs:
            raise InputError(f"{row.reactions} has no rows for tower '{row.name}'")
        return case, replace(reactions, legs=legs)


def _tower(
    row: Tower, case: Case, reactions: Reactions, rules: Rules, batch: Batch
) -> tuple[TowerCheck, Result]:
    legs = check_legs(case, reactions, rules, batch.result)
    index = max(range(len(legs)), key=lambda i: legs[i].utilisation)
    leg, result = legs[index], batch.result(rules.case_for(case, reactions.legs[index]))
    described = [
        row.case.name if row.case else "",
        *(f"{key} = {value}" for key, value in row.overrides),
    ]
    return TowerCheck(
        name=row.name,
        status=int(not leg.passes),
        utilisation=leg.utilisation,
        governs=leg.governs,
        worst_leg=leg.name,
        foundation=", ".join(described),
        local_zone_m=result.local_zone_m,
        estimated_error=result.accuracy["estimated_error"],
        legs=legs,
        warnings=[
            *reactions.warnings,
            *sign_warning(reactions),
            *result.warnings,
            *close_call(leg, result),
        ],
    ), result
