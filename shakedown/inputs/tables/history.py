"""A series of loads on the head."""

import re
from functools import partial
from pathlib import Path

from shakedown.errors import InputError
from shakedown.inputs.tables.body import body_rows, notes_above
from shakedown.inputs.tables.forces import Forces, Reading, extremes
from shakedown.inputs.tables.grid import Grid
from shakedown.inputs.tables.header import Column, Header, require_aligned
from shakedown.inputs.tables.measures import forces_named
from shakedown.inputs.tables.numbers import rough_number
from shakedown.inputs.tables.source import NoHeader, read_table, splits
from shakedown.inputs.tables.vertical import Named, understood

_WANTED = "a load (load, force, Vertical, Fz); name its column with --force-column"


class History(list[float]):
    """Loads in kN, push positive."""

    read = ""  # how the table was understood
    warnings: tuple[str, ...] = ()


def read_history(
    path: Path,
    decimal: str | None = None,
    sign: float = 1.0,
    column: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
) -> History:
    """From one column of numbers, or from the vertical force among several."""
    reading = Reading(sign, Named(column), unit, decimal)
    try:
        return read_table(
            path, sheet, partial(understood, named=reading.named), _WANTED, partial(_read, reading)
        )
    except NoHeader:
        grids = [way(None) for way in splits(path, sheet)]
        grid = next((g for g in grids if g.sheet or (g.delimiter == " " and not g.fixed)), None)
        rows = (
            []
            if not grid or column
            else [row for row in range(len(grid.rows)) if any(grid.texts(row))]
        )
        if not grid or not rows or not _is_one_column(grid, rows):
            raise
    first = next(row for row in rows if rough_number(grid.rows[row][0]) is not None)
    return _read(reading, grid, Header((first - 1,), (Column(0, "load"),)), titled=True)


def _is_one_column(grid: Grid, rows: list[int]) -> bool:
    numbers = [row for row in rows if rough_number(grid.rows[row][0]) is not None]
    if not numbers or any(re.search(r"\d[, ]\d", grid.text(row, 0)) for row in numbers):
        return False
    # A word above the numbers that is not a load's name may say that they are something else.
    named = any(
        len(" ".join(grid.texts(row)).split()) < 3 and not forces_named(grid.texts(row))
        for row in rows
        if row < numbers[0]
    )
    return not named and all(sum(map(bool, grid.texts(row))) == 1 for row in numbers)


def _read(reading: Reading, grid: Grid, header: Header, titled: bool = False) -> History:
    notes, rows = notes_above(grid, header.body if titled else header.rows[0]), list[int]()
    for line in body_rows(grid, header, partial(understood, named=reading.named)):
        if line.header and line.header.columns == header.columns:
            continue
        if grid.delimiter == " ":  # which has split a sentence into its words
            line = line._replace(filled=[" ".join(line.filled)])
        if rows and line.is_sentence and not (line.has_numbers or line.header):
            notes.append(line.filled[0])
            continue
        require_aligned(grid, header, line.row)
        rows.append(line.row)
    if not rows:
        raise InputError(f"{grid.path} holds no loads")
    forces = Forces(grid, header, rows, set(), notes, reading)
    loads = History(load for row in rows for load in forces.at(row))
    loads.read = (
        f"Read {len(rows):,} rows of {grid.path.name}: {forces.words(())}. {extremes(loads)}"
    )
    loads.warnings = tuple(forces.remarks())
    return loads
