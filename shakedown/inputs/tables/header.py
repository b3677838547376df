"""A header of one row or several, with its units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from shakedown.inputs.tables.grid import Grid, plain
from shakedown.inputs.tables.measures import is_unit, split_unit
from shakedown.inputs.tables.numbers import is_number
from shakedown.inputs.units import FORCE_UNITS

NOT_ALIGNED = "its cells do not line up with the header; save the table as CSV"
_TALLEST = 4
# What programs and loggers put in a row of units where there is none.
_FILLER = re.compile("text|unitless|none|yesno|ts|rn|smp|avg|")


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    unit: str = ""
    over: str = ""  # a heading to its left that spans it too

    @property
    def label(self) -> str:
        return f"{self.over} {self.name}".strip() or f"column {self.index + 1}"

    def is_called(self, text: str) -> bool:
        """By its name, with or without its unit or the rows above, or by its place, as in "#3"."""
        name, unit = split_unit(text)
        names = {plain(self.name), plain(self.label)}
        if text.strip() == f"#{self.index + 1}" or plain(text) in names - {""}:
            return True
        return plain(name) in names - {""} and (not self.unit or plain(unit) == plain(self.unit))


@dataclass(frozen=True)
class Header:
    rows: tuple[int, ...]
    columns: tuple[Column, ...]
    is_data: bool = False  # the table has no header, and its first row stands for one

    @property
    def body(self) -> int:
        return self.rows[0] if self.is_data else self.rows[-1] + 1


Score = Callable[[tuple[Column, ...]], int]  # how much of a header is understood; 0 if too little


def find_header(grid: Grid, score: Score) -> Header | None:
    for row in range(len(grid.rows)):
        if first := header_at(grid, row, score):
            # A title may pass for the first row of a header that reads better without it.
            later = (header_at(grid, other, score) for other in first.rows[1:])
            return max([*filter(None, later), first], key=lambda one: score(one.columns))
    return None


def header_at(grid: Grid, row: int, score: Score) -> Header | None:
    """The best header that starts at the row; of equals, the shortest."""
    if grid.is_blank(row):
        return None
    rows: list[int] = []
    best, most = None, 0
    filled = (
        r for r in range(row, min(row + 3 * _TALLEST, len(grid.rows))) if not grid.is_blank(r)
    )
    for other in islice(filled, _TALLEST):
        ragged = grid.delimiter == " " and rows and len(grid.rows[other]) != len(grid.rows[row])
        if ragged or any(map(is_number, grid.rows[other])):
            break
        rows.append(other)
        columns = _columns([grid.texts(r) for r in rows])
        only_units = best and best.rows[-1] == rows[-2] and _all_units(grid.texts(other), least=2)
        if (points := score(columns)) > most or (points == most and only_units):
            best, most = Header(tuple(rows), columns), points
    return best


def _unit_in(cell: str) -> str:
    """The unit, if that is all that the cell holds."""
    bracketed = re.fullmatch(r"[(\[{（](.*)[)\]}）]", cell)
    return bracketed[1].strip(" -–") if bracketed else cell * is_unit(cell)


def _all_units(cells: list[str], least: int = 1) -> bool:
    """The row holds units and nothing else, in `least` letters or more."""
    only = all(_unit_in(cell) or _FILLER.fullmatch(plain(cell)) for cell in cells)
    return only and len("".join(cells)) >= least


def _under(above: str, unit: str) -> str:
    """Two units of force for one column make an unknown one, which is asked about."""
    sizes = {FORCE_UNITS.get(one.casefold()) for one in (above, unit)}
    return f"{above} or {unit}" if len(sizes - {None}) > 1 else unit or above


def _columns(rows: list[list[str]]) -> tuple[Column, ...]:
    width = max(map(len, rows))
    rows = [[*row, *[""] * (width - len(row))] for row in rows]
    names, units, overs, spanning = ([""] * width for _ in range(4))
    for level, row in enumerate(rows):
        of_units = level > 0 and _all_units(row)
        below = [
            any(lower[i] and not _unit_in(lower[i]) for lower in rows[level + 1 :])
            for i in range(width)
        ]
        heading = ("", "")
        for i, cell in enumerate(row):
            if of_units or (level > 0 and len(cell) > 1 and _unit_in(cell)):
                units[i] = _under(units[i], _unit_in(cell))
                continue
            name, unit = split_unit(cell)
            if cell or not below[i]:
                heading = (name, unit) if below[i] else ("", "")
            elif not names[i]:
                overs[i], spanning[i] = (
                    f"{overs[i]} {heading[0]}".strip(),
                    heading[1] or spanning[i],
                )
            if plain(name) != plain(names[i]):  # a cell merged downward repeats
                names[i] = f"{names[i]} {name}".strip()
            units[i] = _under(units[i], unit)
    return tuple(Column(i, names[i], units[i] or spanning[i], overs[i]) for i in range(width))


def require_aligned(grid: Grid, header: Header, row: int) -> None:
    if grid.delimiter == ",":
        grid.require_width(row, max(header.rows, key=lambda r: len(grid.rows[r])))
    if grid.delimiter == " " and len(grid.rows[row]) != len(header.columns):
        raise grid.error(row, NOT_ALIGNED)
