"""The numbers of a table's shear, moment and torsion, in kN and kN·m."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.tables.forces import Forces, Reading
from shakedown.inputs.tables.grid import Cell, Grid
from shakedown.inputs.tables.header import Column
from shakedown.inputs.tables.measures import force_unit, forces_named, moment_unit
from shakedown.inputs.tables.rows import Entry
from shakedown.inputs.tables.sideways_columns import LOADS, Doubt
from shakedown.inputs.tables.sideways_sizes import (
    Measured,
    Unclear,
    Way,
    agree,
    as_named,
    by_headers,
    resultant_is_the_shear,
)
from shakedown.inputs.tables.sideways_words import Meaning
from shakedown.inputs.units import force_size, is_force, is_moment, may_be_meant_by, spelling

_SETTLE = (
    "Name the components with --shear-columns or --moment-columns, or leave a column out with "
    "--ignore-column"
)
_MOST_DECIMALS = 6


@dataclass(frozen=True)
class Action:
    """A column of "shear", "moment" or "torsion"."""

    name: str
    kind: str
    unit: str  # as the table has it; "" where it is not known
    way: int = 0  # a table may give one size in several ways, and the largest counts
    component: int = 0  # of its way; columns that share one are the ends of an envelope


class SidewaysColumns:
    """Of the rows under one header. What cannot be read becomes a doubt, and is not raised."""

    def __init__(
        self, grid: Grid, entries: list[Entry], forces: Forces, vertical: Array, reading: Reading
    ) -> None:
        self._grid, self._entries, self._forces, self._reading = grid, entries, forces, reading
        self._units: dict[Column, str] = {}
        self._values: dict[Column, list[float | None]] = {}
        self.used: dict[Column, Action] = {}
        self.doubts: list[Doubt] = []
        self.warnings: list[str] = []
        columns = forces.sideways
        self._ask_about_columns(columns.doubtful)
        measured = [self._measure(*pair) for pair in columns.meanings.items()]

        def of_kind(kind: str) -> list[Measured]:
            return [column for column in measured if column.meaning.kind == kind]

        self._use("shear", self._shear(of_kind("shear"), of_kind("resultant"), vertical))
        self._use("moment", self._ways("moment", of_kind("moment")))
        self._use("torsion", [[[column]] for column in of_kind("torsion")])
        for column in columns.not_named:
            if not forces.choice.is_zero(column):
                self.warnings.append(
                    f"'{column.label}' has numbers, and is left out as it was not named."
                )

    def rows(self) -> list[tuple[float | None, ...]]:
        """Each entry's values in the `used` columns."""
        if not self.used:
            return [()] * len(self._entries)
        return list(zip(*(self._values[column] for column in self.used), strict=True))

    def _shear(
        self, shears: list[Measured], resultants: list[Measured], vertical: Array
    ) -> list[Way]:
        # Beside a column "Vertical", one of Fx, Fy and Fz may be that force again.
        if len({column.meaning.axis for column in shears} & {"x", "y", "z"}) == 3:
            shears = [one for one in shears if not agree(one.sizes, np.abs(vertical), [one])]
        ways = self._ways("shear", shears)
        for resultant in resultants:
            try:
                if resultant_is_the_shear(resultant, ways, vertical):
                    ways.append([[resultant]])
            except Unclear as reason:
                self._ask(("shear",), str(reason), [resultant.column])
        return ways

    def _ways(self, kind: str, columns: list[Measured]) -> list[Way]:
        if not columns:
            return []
        is_named = getattr(self._reading.named, kind)
        try:
            return as_named(columns) if is_named else by_headers(columns)
        except Unclear as reason:
            self._ask((kind,), str(reason), [column.column for column in columns])
            return []

    def _use(self, kind: str, ways: list[Way]) -> None:
        for way, components in enumerate(ways):
            for component, columns in enumerate(components):
                for column, *_ in columns:
                    unit = self._units[column]
                    self.used[column] = Action(column.label, kind, unit, way, component)

    # Doubts

    def _ask_about_columns(self, doubtful: list[tuple[tuple[str, ...], str, Column]]) -> None:
        alike: dict[tuple[tuple[str, ...], str], list[Column]] = {}
        for about, why, column in doubtful:
            if not self._forces.choice.is_zero(column):  # zeros cannot be a load that is left out
                alike.setdefault((about, why), []).append(column)
        for (about, why), columns in alike.items():
            self._ask(about, why, columns)

    def _ask(self, about: tuple[str, ...], why: str, columns: Sequence[Column]) -> None:
        listed = ", ".join(map(self._forces.choice.described, columns))
        if why.startswith(("is ", "has ", "may ")):
            why = f"{'it' if len(columns) == 1 else 'each'} {why}"
        else:
            why = f"they {why}"
        question = f"the {' or '.join(about)} could be in {listed}, but {why}. {_SETTLE}"
        self.doubts.append(Doubt(about, question))

    # Numbers

    def _measure(self, column: Column, meaning: Meaning) -> Measured:
        is_a_force = meaning.kind in ("shear", "resultant")
        about = LOADS[:1] if is_a_force else LOADS[1:]
        unit, problem = "", ""
        try:
            unit = self._shear_unit(meaning) if is_a_force else self._moment_unit(column, meaning)
        except ValueError as error:
            problem = f"'{column.label}' {error}"
        values: list[float | None] = []
        sizes, first_error = [], ""
        for entry in self._entries:
            cell = self._grid.cell(entry.row, column.index)
            try:
                size = self._size(cell, entry.row, unit, is_a_force, bool(meaning.unit), problem)
                values.append(self._forces.style.scaled(cell, size))
                sizes.append(size)
            except ValueError as error:
                values.append(None)
                first_error = first_error or self._cell_problem(column, entry, error, problem)
        if first_error:
            self.doubts.append(Doubt(about, first_error))
        self._units[column], self._values[column] = unit, values
        known = np.abs(np.array([value for value in values if value is not None]))
        step = _last_digit(known / max(sizes)) * max(sizes) if known.any() else 0.0
        return Measured(column, meaning, np.abs(np.nan_to_num(np.array(values, float))), step)

    def _size(
        self, cell: Cell, row: int, unit: str, is_a_force: bool, in_header: bool, problem: str
    ) -> float:
        """kN or kN·m in one of the cell's unit: its own, or else its row's or its column's."""
        number, own = self._forces.style.read(cell)
        if is_a_force and not own and not in_header:
            own = self._forces.unit_of_row(row)
        if not own and not unit:
            if number == 0:
                return 1.0
            raise ValueError(problem)
        if is_a_force:
            return force_unit(own or unit)
        size = moment_unit(own or unit)
        if size is None:
            raise ValueError(f"'{own}' is not a known unit of moment, such as kNm or kip-ft")
        return size

    def _cell_problem(self, column: Column, entry: Entry, error: ValueError, problem: str) -> str:
        if self._grid.cell(entry.row, column.index) in ("", "-"):
            return (
                f"'{column.label}' holds no number for leg '{entry.leg}' in load case "
                f"'{entry.case}', row {entry.row + 1}; write 0 if it is 0"
            )
        if str(error) == problem:
            return problem
        return f"'{column.label}', row {entry.row + 1}: {error}"

    def _shear_unit(self, meaning: Meaning) -> str:
        """Its own, or with none that of the vertical force. An unknown one is never replaced."""
        stated, forces = meaning.unit, self._forces
        if force_size(stated):
            return stated
        if not stated:
            others = [
                name for name in forces_named(forces.notes) if force_size(name) != forces.unit_size
            ]
            if others and forces.unit_size:
                raise ValueError(
                    f"has no unit, and a title or note says {others[0]}; put one in its header"
                )
            return forces.unit if forces.unit_size else ""
        if spelling(stated) == spelling(forces.first.unit):  # which --force-unit has settled
            return forces.unit
        option = self._reading.force_unit
        if option and is_force(stated) and may_be_meant_by(option, stated):
            return option
        raise ValueError(
            f"is in '{stated}', which is no known unit of force. Write kN, kips, tf or US tons in "
            "its header, or leave it out with --ignore-column"
        )

    def _moment_unit(self, column: Column, meaning: Meaning) -> str:
        """Its own, or else the one that the user gives. It is never guessed."""
        stated, option = meaning.unit, self._reading.moment_unit
        if moment_unit(stated):
            return stated
        if not option:
            known = f"is in '{stated}', which is no known unit" if stated else "has no unit"
            raise ValueError(f"{known}; give --moment-unit, such as kNm or kip-ft")
        scales_it = re.search(r"[\d/]", stated)
        if scales_it or (is_moment(stated) and not may_be_meant_by(option, stated)):
            raise ValueError(f"is in '{stated}', but --moment-unit says {option}")
        if stated and not is_moment(stated):
            self.warnings.append(
                f"'{column.label}' is read in {option}, though its header says '{stated}'."
            )
        return option


def _last_digit(numbers: Array) -> float:
    """The place of the last digit that any of the numbers has: 1, 0.1, 0.01 and so on."""
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(numbers, numbers.round(decimals), rtol=0, atol=10.0**-_MOST_DECIMALS / 10):
            return 10.0**-decimals
    return 0.0
