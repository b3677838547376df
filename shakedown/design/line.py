"""`line`: every foundation of a transmission line.

Each stage passes over a tower whose input is bad or whose solve failed. Judging that tower raises
the same error again, and it is then reported in the tower's own row.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from shakedown.analyses.cyclic.demands import Demand
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.by_hand import hand_check, hand_warning
from shakedown.design.code.work import CodeWork, solve_sheared, solve_vertical
from shakedown.design.line_files import LineFiles
from shakedown.design.loads import Direction
from shakedown.design.shear import LegLoads
from shakedown.design.tower import Tower
from shakedown.errors import InputError, SolveError, exit_status
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.numbers import sign_of
from shakedown.inputs.tables.towers import Tower as Row
from shakedown.inputs.tables.towers import read_towers
from shakedown.progress import Counting
from shakedown.results.check import Unchecked
from shakedown.results.line import LineResult, TowerCheck
from shakedown.results.run import Result

_PASSES, _FAILS = 0, 1  # a tower's status, as the command's exit status


def line(
    path: Path,
    ignored: Sequence[str],
    positive: str | None,
    table_options: dict[str, Any],
    settings: Settings,
    progress: Counting,
) -> LineResult:
    towers, warnings = read_towers(
        path, table_options.get("decimal"), table_options.get("force_unit"), ignored
    )
    every_tower_needs_it = not any(t.positive or t.loads or t.error for t in towers)
    if positive or every_tower_needs_it:
        sign_of(positive)  # refuses a missing or unknown word once, and not for each tower
    # A place, such as #3, means a column of the towers alone.
    by_name = tuple(header for header in ignored if not header.strip().startswith("#"))
    table_options = table_options | {"ignore_columns": by_name}
    files = LineFiles(path.parent, positive, settings, table_options)
    files.require_suited_rules(towers)
    with Batch(settings) as batch:
        stages = _Stages(towers, files, batch)
        batch.solve(stages.cases(), progress)
        solve_vertical(stages.codes(), batch, progress)
        solve_sheared(stages.codes(), batch, progress)
        batch.shear(stages.shears(), progress)
        batch.move(stages.movements(), progress)
        batch.sway(stages.sways(), progress)
        checks, worst = stages.judge()
    inputs = {path}
    for tower in towers:
        inputs.update(filter(None, [tower.case, tower.reactions]))
    return LineResult(
        title=f"Line {path.name}",
        towers=sorted(checks, key=_unchecked_then_worst),
        rules=replace(settings.rules, shear=settings.rules.shear or _all_shear_is_checked(checks)),
        foundations=len(stages.foundations),
        solved=batch.solved,
        warnings=warnings,
        worst=worst,
        cases=files.cases,
        inputs=tuple(inputs),
        read=[towers[0].read, *files.read.values()],
    )


def _all_shear_is_checked(towers: list[TowerCheck]) -> bool:
    """A code checks a table's shear without being asked."""
    others = [leg for tower in towers if not tower.shear for leg in tower.legs]
    return any(tower.shear for tower in towers) and not any(Unchecked.under(others))


def _unchecked_then_worst(tower: TowerCheck) -> tuple[bool, float]:
    if tower.utilisation is None:
        return False, 0.0
    return True, -tower.utilisation


@dataclass
class _Stages:
    """What the towers ask of the batch. Generators keep a long line out of memory."""

    towers: list[Row]
    files: LineFiles
    batch: Batch
    foundations: set[str] = field(default_factory=set)  # the keys of the distinct ones

    def _open(self, row: Row) -> Tower:
        tower = Tower(*self.files.open(row), self.batch)
        tower.require_usable()  # so nothing is solved for a table that cannot be checked
        return tower

    def cases(self) -> Iterator[tuple[Case, Direction | None]]:
        for row in self.towers:
            with suppress(InputError):
                for leg_case, direction in self._open(row).cases():
                    self.foundations.add(self.batch.key(leg_case))
                    yield leg_case, direction

    def codes(self) -> Iterator[CodeWork | None]:
        for row in self.towers:
            with suppress(InputError):
                yield self._open(row).code

    def movements(self) -> Iterator[tuple[Case, Demand]]:
        for row in self.towers:
            with suppress(InputError, SolveError):
                yield from self._open(row).movement_demands()

    def shears(self) -> Iterator[tuple[Case, LegLoads]]:
        for row in self.towers:
            with suppress(InputError, SolveError):
                for leg_case, loads in self._open(row).shear_demands():
                    self.batch.result(leg_case)  # raises if the case was not solved
                    yield leg_case, loads

    def sways(self) -> Iterator[tuple[Case, SwayDemand]]:
        for row in self.towers:
            with suppress(InputError, SolveError):
                yield from self._open(row).sway_demands()

    def judge(self) -> tuple[list[TowerCheck], Result | None]:
        """Each tower's verdict, and the analysis of the worst."""
        checks, worst, highest = [], None, -1.0
        for tower in self.towers:
            try:
                check, result = self._judge(tower)
            except (InputError, SolveError) as error:
                checks.append(TowerCheck(tower.name, exit_status(error), error=str(error)))
                continue
            checks.append(check)
            if check.utilisation is not None and check.utilisation > highest:
                worst, highest = replace(result, title=f"Tower {tower.name}"), check.utilisation
        return checks, worst

    def _judge(self, row: Row) -> tuple[TowerCheck, Result]:
        tower = self._open(row)
        case, rules, judged = tower.case, tower.rules, tower.judged()
        verdict, result = judged.verdict, judged.worst.result
        overrides = [f"{key} = {value}" for key, value in row.overrides]
        check = TowerCheck(
            name=row.name,
            status=_PASSES if verdict.passes else _FAILS,
            utilisation=verdict.utilisation,
            governs=verdict.governs,
            worst_leg=judged.worst.check.name,
            foundation=", ".join([self.files.name(row.case), *overrides]),
            local_zone_m=result.local_zone_m,
            wall_in_zone=result.wall_in_zone,
            estimated_error=verdict.error,
            legs=judged.checks,
            shear_ratio=0.0 if rules.shear else case.loads.shear_ratio,
            warnings=[
                *cautions.of_the_table(case, tower.reactions, rules),
                *judged.warnings,
                *hand_warning(hand_check(tower, judged), judged.worst.check),
            ],
            governing_combination=verdict.combination,
            shear=rules.shear,
        )
        return check, result
