"""The ways in which a file may be a table, and the search for the one that it is."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from shakedown.errors import InputError, suggest
from shakedown.files import read_bytes, read_encoded
from shakedown.inputs.tables import fixed
from shakedown.inputs.tables.grid import Cell, Grid, tidy, too_long
from shakedown.inputs.tables.header import NOT_ALIGNED, Column, Header, Score, find_header
from shakedown.inputs.tables.numbers import is_number
from shakedown.inputs.tables.workbook import sheets
from shakedown.limits import MAX_TABLE_MB, MAX_TABLE_ROWS

T = TypeVar("T")
Split = Callable[[int | None], Grid]  # of so many rows, or all
_PREAMBLE = 2000  # rows before a header


class NoHeader(InputError):
    """No way of splitting the file shows a header."""


def read_table(
    path: Path, sheet: str | None, score: Score, wanted: str, read: Callable[[Grid, Header], T]
) -> T:
    """What `read` makes of the table whose header has a `score`.

    Spaces split a text in several ways, so where the rows do not fit one, the next is tried.
    """
    seen: list[Split] = []
    found = (
        (way, top, find_header(top, score))
        for way in _noted(splits(path, sheet), seen)
        for top in [way(_PREAMBLE)]
    )
    tables = ((way, top, header) for way, top, header in found if header)
    # A lone column has no delimiter, and its commas are in its numbers.
    tables = (t for t in tables if len(t[2].columns) > 1 or t[1].delimiter in ("", " "))
    errors = []
    for way, top, header in tables:
        if top.sheet and (others := [other.sheet for _, other, _ in tables]):
            names = ", ".join([top.sheet, *others])
            raise InputError(
                f"{path}: several sheets hold such a table ({names}); choose one with --sheet"
            )
        try:
            return read(way(None), header)
        except InputError as error:
            if top.delimiter != " " or NOT_ALIGNED not in str(error):
                raise
            errors.append(error)
    if errors:
        raise errors[0]
    tops = [way(20) for way in seen]
    tops = [top for top in tops if top.delimiter != " "] or tops
    rows = (top.texts(row) for top in tops for row in range(min(20, len(top.rows))))
    fullest = max(rows, key=lambda cells: sum(map(bool, cells)), default=[])
    raise NoHeader(
        f"{path}: no header with {wanted}. The fullest row is: {' | '.join(fullest)[:300]}"
    )


def by_places(path: Path, sheet: str | None, names: list[str]) -> tuple[Grid, Header] | None:
    """A table with no header, if all the columns that the user names are places such as "#3"."""
    places = [re.fullmatch(r"#(\d{1,4})", name.strip()) for name in names]
    if not (places and all(places)):
        return None
    width = max(int(place[1]) for place in places if place)
    for way in splits(path, sheet):
        grid = way(None)
        for row, cells in enumerate(grid.rows[:_PREAMBLE]):
            if len(cells) >= width and any(map(is_number, cells)):
                columns = tuple(Column(index, "") for index in range(len(cells)))
                return grid, Header((row,), columns, is_data=True)
    return None


def splits(path: Path, sheet: str | None = None) -> Iterable[Split]:
    """A workbook's sheets, or a text split in each of the ways that it might be meant."""
    data = read_bytes(path, MAX_TABLE_MB)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or protected Excel file; save it as xlsx or CSV")
    if not data.startswith(b"PK\x03\x04"):
        return _text_splits(path)
    grids = sheets(path, data)
    chosen = [grid for grid in grids if sheet is None or grid.sheet.casefold() == sheet.casefold()]
    if not chosen:
        raise InputError(
            f"{path} has no sheet '{sheet}'; {suggest(sheet or '', (g.sheet for g in grids))}"
        )
    return [partial(_first_rows, grid) for grid in chosen]


def _noted(ways: Iterable[Split], seen: list[Split]) -> Iterator[Split]:
    for way in ways:
        seen.append(way)
        yield way


def _first_rows(grid: Grid, count: int | None) -> Grid:
    return replace(grid, rows=grid.rows[:count])


def _text_splits(path: Path) -> Iterator[Split]:
    text, encoding = read_encoded(path, MAX_TABLE_MB)
    if (
        text.count("\n") > MAX_TABLE_ROWS
        and len(re.findall(r"\S.*", text)) > MAX_TABLE_ROWS + _PREAMBLE
    ):
        raise too_long(path)
    # A header may stand behind a comment sign.
    text = re.sub(r"(?m)^(#+|%|//)(?= *[A-Za-z])", lambda sign: " " * len(sign[0]), text)
    grid = partial(Grid, path, encoding=encoding)

    def lines(count: int | None) -> Iterator[str]:
        return (line.rstrip("\n") for line in islice(io.StringIO(text), count))

    def delimited(delimiter: str, count: int | None) -> Grid:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            return grid([list(map(tidy, row)) for row in islice(reader, count)], delimiter)
        except csv.Error as error:
            raise InputError(
                f"{path}, row {reader.line_num}: {error}; is a quote left open?"
            ) from None

    def spaced(split: Callable[[str], list[Cell]], is_fixed: bool, count: int | None) -> Grid:
        return grid([split(line) for line in lines(count)], " ", fixed=is_fixed)

    yield from (partial(delimited, delimiter) for delimiter in "\t;,|" if delimiter in text)
    yield partial(spaced, partial(_split_at, r"\s{2,}"), False)
    for spans in islice(fixed.layouts(list(lines(_PREAMBLE))), 200):
        yield partial(spaced, partial(fixed.cut, spans=spans), True)
    yield partial(spaced, partial(_split_at, r"\s+"), False)


def _split_at(gap: str, line: str) -> list[Cell]:
    """A unit in brackets stays with its name."""
    return [
        tidy(cell)
        for cell in re.split(rf"(?<=\S){gap}(?![\s(\[])|(?<=[)\]\d]){gap}(?=\S)", line.strip())
    ]
