"""A table of leg reactions, reduced to each leg's forces."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from shakedown.errors import InputError, suggest
from shakedown.inputs.quantities import to_load
from shakedown.inputs.tables.body import left_out
from shakedown.inputs.tables.forces import Forces, Reading, extremes
from shakedown.inputs.tables.grid import Grid
from shakedown.inputs.tables.header import Column, Header, Score
from shakedown.inputs.tables.numbers import sign_of
from shakedown.inputs.tables.one_foundation import OneFoundation, SeveralLegs
from shakedown.inputs.tables.rows import Rows
from shakedown.inputs.tables.sideways_columns import Doubt
from shakedown.inputs.tables.sideways_reading import Action, SidewaysColumns
from shakedown.inputs.tables.source import NoHeader, by_places, read_table
from shakedown.inputs.tables.vertical import Named, understood
from shakedown.inputs.tables.words import kind_of
from shakedown.text import TYPED_LEG

TypedLoads = Sequence[
    str | Sequence[float | str]
]  # each is (V, H, M), or text such as "1000,200,0"


@dataclass(frozen=True)
class Leg:
    name: str
    forces: list[tuple[str, float]]  # load case and total force on the head, kN, push positive
    tower: str = ""
    # For each force, its row's shears and moments: the columns, and their values or None.
    actions: list[tuple[tuple[Action, ...], tuple[float | None, ...]]] = field(
        default_factory=list, repr=False, compare=False
    )
    doubts: list[Doubt] = field(default_factory=list, repr=False, compare=False)  # about those

    def under(self, load_case: str) -> float:
        """The force in one load case."""
        found = {
            force for name, force in self.forces if name.casefold() == load_case.strip().casefold()
        }
        if len(found) != 1:
            hint = "it has several forces there" if found else suggest(load_case, dict(self.forces))
            raise InputError(
                f"--permanent-case '{load_case}' gives no one force for leg '{self.name}'; {hint}"
            )
        return found.pop()


@dataclass(frozen=True)
class Reactions:
    legs: list[Leg]
    read: str = ""  # how the table was understood
    warnings: list[str] = field(default_factory=list)
    path: Path | None = None

    @classmethod
    def of(cls, push: float, pull: float) -> "Reactions":
        """One leg with its largest total push and pull, kN."""
        if not (0 <= push < 1e15 and 0 <= pull < 1e15):
            raise InputError(f"push = {push}, pull = {pull}: both are sizes in kN, 0 or more")
        return cls([Leg(TYPED_LEG, [("push", push), ("pull", -pull)])], extremes([push, -pull]))

    @classmethod
    def of_loads(cls, loads: TypedLoads) -> "Reactions":
        """One leg with a load case for each (V, H, M), in kN and kN·m, or as text with units.

        V is the total push on the head. Raises InputError if a load is not three such numbers.
        """
        numbers = [to_load(load) for load in ([loads] if isinstance(loads, str) else loads)]
        if not numbers:
            raise InputError("give at least one load, as V,H,M")
        columns = (Action("H", "shear", "kN"), Action("M", "moment", "kN·m"))
        leg = Leg(TYPED_LEG, [(f"load {i}", force) for i, (force, _, _) in enumerate(numbers, 1)])
        leg.actions.extend((columns, (shear, moment)) for _, shear, moment in numbers)
        return cls([leg], extremes([force for force, _, _ in numbers]))


def as_reactions(loads: Reactions | TypedLoads) -> Reactions:
    return loads if isinstance(loads, Reactions) else Reactions.of_loads(loads)


def read_reactions(
    path: str | Path,
    positive: str,
    *,
    force_column: str | None = None,
    leg_column: str | None = None,
    case_column: str | None = None,
    force_unit: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    push_column: str | None = None,
    pull_column: str | None = None,
    moment_unit: str | None = None,
    shear_columns: str | Sequence[str] | None = None,
    moment_columns: str | Sequence[str] | None = None,
    ignore_columns: str | Sequence[str] | None = None,
) -> Reactions:
    """Read a table of leg reactions.

    Args:
        path: A CSV or xlsx file, or a text report; docs/tables.md describes the layouts.
        positive: What a positive force in it is: "uplift" or "compression".
        force_column: The header of the vertical force, where it is not a known one.
        leg_column: The header of the leg's name.
        case_column: The header of the load case.
        force_unit: The unit of force, where the table names none.
        decimal: "point" or "comma", where the numbers leave it open.
        sheet: The sheet of a workbook.
        push_column: With `pull_column`, the headers of two columns of sizes.
        pull_column: The same for the pull.
        moment_unit: The unit of moment, such as "kNm", where the table names none.
        shear_columns: The header of the shear, or those of its two components, as in "Fx,Fy".
        moment_columns: The same for the moment that tips the head.
        ignore_columns: Headers of columns that hold no load on the head.

    Returns:
        Each leg's forces in kN, push positive, and in `read` how the table was understood.

    Raises:
        InputError: The table cannot be read, or is ambiguous; the message names the row.
    """
    ignored = (ignore_columns,) if isinstance(ignore_columns, str) else tuple(ignore_columns or ())
    named = Named(
        force=force_column,
        push=push_column,
        pull=pull_column,
        leg=leg_column,
        case=case_column,
        shear=_headers(shear_columns),
        moment=_headers(moment_columns),
        ignored=ignored,
    )
    reading = Reading(sign_of(positive), named, force_unit, decimal, moment_unit)
    wanted = (
        f"a leg ({leg_column or 'Leg, Joint Label'}) and a vertical force "
        f"({force_column or 'Vert. Force, Fz'}); name them with --leg-column and --force-column"
    )
    try:
        score = partial(_score, named)
        return read_table(Path(path), sheet, score, wanted, partial(_read, reading, Rows, score))
    except NoHeader as no_legs:
        if table := by_places(Path(path), sheet, named.every):
            with suppress(SeveralLegs):
                return _read(reading, Rows if leg_column else OneFoundation, lambda _: 0, *table)
        if leg_column:
            raise
        score = partial(understood, named=named)
        try:
            read = partial(_read, reading, OneFoundation, score)
            return read_table(Path(path), sheet, score, wanted, read)
        except (NoHeader, SeveralLegs):
            raise no_legs from None


def _headers(names: str | Sequence[str] | None) -> tuple[str, ...]:
    listed = names.split(",") if isinstance(names, str) else names or ()
    return tuple(name.strip() for name in listed)


def _score(named: Named, columns: tuple[Column, ...]) -> int:
    legs = [
        c for c in columns if (c.is_called(named.leg) if named.leg else "leg" in kind_of(c).name)
    ]
    return understood(columns, named) if legs else 0


def _read(
    reading: Reading, layout: type[Rows | OneFoundation], score: Score, grid: Grid, header: Header
) -> Reactions:
    rows = layout(grid, header, reading.named, score)
    parts = [part for part in rows.parts if part.entries]
    if not parts:
        raise grid.error(header.rows[0], "no rows follow the header")
    legs: dict[tuple[str, str], Leg] = {}
    warnings: list[str] = []
    read, everything, first_tower = [], [], rows.first_tower
    for part in parts:
        forces = Forces(
            grid, part.header, [e.row for e in part.entries], part.labels, rows.notes, reading
        )
        # An envelope of several forces gives each its own load case, in the column after it.
        beside = [c.index for c in part.cases[1:] if c.index == forces.first.index + 1]
        numbers = [entry.row for entry in part.entries]
        values = forces.directed(numbers, list(map(forces.at, numbers)), part.leg.index)
        largest = np.array([max(own, key=abs) for own in values])
        sideways = SidewaysColumns(grid, part.entries, forces, largest, reading)
        actions = tuple(sideways.used.values())
        for entry, own, in_row in zip(part.entries, values, sideways.rows(), strict=True):
            tower = entry.tower or first_tower
            key = tower.casefold(), entry.leg.casefold()
            leg = legs.get(key) or legs.setdefault(key, Leg(entry.leg, [], tower))
            case = grid.text(entry.row, beside[0]) if beside else entry.case
            leg.forces.extend((case, force) for force in own)
            leg.actions.extend([(actions, in_row)] * len(own))
            leg.doubts.extend(doubt for doubt in sideways.doubts if doubt not in leg.doubts)
            everything += own
        least, most = 1.001 * min(0, *everything), 1.001 * max(0, *everything)
        for row in part.extremes:
            summed = forces.at(row)
            if not all(least <= force <= most or least <= -force <= most for force in summed):
                raise grid.error(
                    row, "it looks like a summary, but no leg has so large a force; give it its leg"
                )
        warnings += [*forces.remarks(), *sideways.warnings]
        read.append(forces.words(sideways.used))
    warnings += left_out(rows.skipped)
    if layout is OneFoundation:
        read[-1] += ". No column names a leg, so the rows are the load cases of one foundation"
    count = sum(len(part.entries) for part in parts)
    words = (
        f"Read {count:,} {'row' if count == 1 else 'rows'} of {grid.path.name}: "
        f"{'; then '.join(read)}. {extremes(everything)}"
    )
    return Reactions(list(legs.values()), words, list(dict.fromkeys(warnings)), grid.path)
