"""Every foundation of a transmission line."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from shakedown.analyses.cyclic.demands import Demand
from shakedown.analyses.prepare.settings import Settings
from shakedown.design.batch import Batch, Direction
from shakedown.design.shear import LegLoads, shear_demands, table_words
from shakedown.design.utilisation import assess, demands, leg_cases, table_warnings
from shakedown.errors import InputError, SolveError, exit_status
from shakedown.inputs.case.read import load_case
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.numbers import sign_of
from shakedown.inputs.tables.reactions import Reactions, read_reactions
from shakedown.inputs.tables.towers import Tower, read_towers
from shakedown.progress import Counting
from shakedown.results.check import Rules
from shakedown.results.line import LineResult, TowerCheck
from shakedown.results.run import Result


def line(
    path: Path,
    ignored: Sequence[str],
    positive: str | None,
    table_options: dict[str, str | None],
    settings: Settings,
    progress: Counting,
) -> LineResult:
    rules = settings.rules
    rows, warnings = read_towers(
        path, table_options.get("decimal"), table_options.get("force_unit"), ignored
    )
    if positive or not any(row.positive or row.loads or row.error for row in rows):
        sign_of(positive)
    reader = _Reader(path.parent, positive, settings, table_options)

    def cases() -> Iterator[tuple[Case, Direction]]:
        for row in rows:
            with suppress(InputError):  # reported with the tower, below
                shear_demands(*reader.open(row), rules)
                for own, direction in leg_cases(*reader.open(row), rules):
                    keys.add(batch.key(own))
                    yield own, direction

    def asked() -> Iterator[tuple[Case, Demand]]:
        for row in rows:
            with suppress(InputError, SolveError):
                yield from demands(*reader.open(row), rules, batch.result)

    def whole() -> Iterator[tuple[Case, LegLoads]]:
        for row in rows:
            with suppress(InputError, SolveError):
                for own, loads in shear_demands(*reader.open(row), rules):
                    batch.result(own)  # which raises if it was not solved
                    yield own, loads

    keys: set[str] = set()
    checks: list[TowerCheck] = []
    worst: tuple[float, Result | None] = -1.0, None
    with Batch(settings) as batch:
        batch.solve(cases(), progress)
        batch.move(asked(), progress)
        batch.shear(whole() if rules.shear else (), progress)
        for row in rows:
            try:
                found, result = _tower(row, reader, rules, batch)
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
        [rows[0].read, *reader.read.values()],
    )


class _Reader:
    """Opens a tower's files, and keeps the last few, which the next towers often share."""

    def __init__(
        self, folder: Path, positive: str | None, settings: Settings, table: dict[str, str | None]
    ) -> None:
        self._positive, self._settings, self._table = positive, settings, table
        self._case, self._reactions = lru_cache(8)(load_case), lru_cache(2)(read_reactions)
        self._folder = folder
        self.cases: dict[str, dict[str, Any]] = {}
        self.read: dict[str, str] = {}  # how each reaction table was understood

    def name(self, case: Path | None) -> str:
        """As the table gives it: two folders may hold files of one name."""
        if case and case.is_relative_to(self._folder):
            return case.relative_to(self._folder).as_posix()
        return case.as_posix() if case else ""

    def open(self, row: Tower) -> tuple[Case, Reactions]:
        if row.error or not row.case:
            raise InputError(row.error)
        base = self._case(row.case)
        if self.name(row.case) not in self.cases:
            self.cases[self.name(row.case)] = self._settings.applied(base).to_dict()
        case = self._settings.applied(base.changed(dict(row.overrides)))
        if row.loads:
            return case, Reactions.of(*row.loads)
        reactions = self._reactions(row.reactions, row.positive or self._positive, **self._table)
        if reactions.read not in self.read:
            self.read[reactions.read] = table_words(reactions, self._settings.rules)[0]
        if len({leg.tower.casefold() for leg in reactions.legs}) == 1:
            return case, reactions
        legs = [leg for leg in reactions.legs if leg.tower.casefold() == row.name.casefold()]
        if not legs:
            raise InputError(f"{row.reactions} has no rows for tower '{row.name}'")
        return case, replace(reactions, legs=legs)


def _tower(row: Tower, reader: _Reader, rules: Rules, batch: Batch) -> tuple[TowerCheck, Result]:
    case, reactions = reader.open(row)
    shear_demands(case, reactions, rules)  # whose error says more than that of a case not solved
    found = assess(case, reactions, rules, batch.result, batch.moved, batch.sheared)
    leg, result = found.worst
    described = [
        reader.name(row.case),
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
        wall_in_zone=result.wall_in_zone,
        estimated_error=leg.shear["error"] if leg.shear else result.error,
        legs=found.legs,
        warnings=[
            *table_warnings(case, reactions, rules),
            *found.warnings,
        ],
    ), result
