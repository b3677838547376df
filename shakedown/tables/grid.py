"""The cells of a CSV or xlsx file, and the search for a table's header among them."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shakedown.errors import InputError, suggest
from shakedown.files import read_bytes, read_text
from shakedown.limits import MAX_TABLE_MB, MAX_TABLE_ROWS

Cell = str | float


@dataclass(frozen=True)
class Grid:
    path: Path
    rows: list[list[Cell]]  # row i is row i + 1 of the file
    delimiter: str = ""
    sheet: str = ""

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        value = self.cell(row, column)
        return value if isinstance(value, str) else f"{value:.15g}"

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(len(self.rows[row]))]

    def error(self, row: int, problem: str) -> InputError:
        sheet = f", sheet '{self.sheet}'" * bool(self.sheet)
        return InputError(f"{self.path}{sheet}, row {row + 1}: {problem}")

    def require_width(self, row: int, header: int) -> None:
        """A comma inside a number moves every later cell one column on."""
        width = len(self.rows[header])
        spills = any(self.texts(row)[max(i + 1 for i, c in enumerate(self.texts(header)) if c) :])
        longer = len(self.rows[row]) > max(
            width, min(map(len, filter(any, self.rows[row - 1 : row + 2])))
        )
        if self.delimiter == "," and len(self.rows[row]) > width and (spills or longer):
            raise self.error(
                row, "it has more cells than the header; is there a comma in a number, as in 1,250?"
            )


def plain(text: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def find_table(
    path: Path, is_header: Callable[[Grid, int], bool], wanted: str, sheet: str | None = None
) -> tuple[Grid, int]:
    """The grid that holds a header, and the header's row."""
    grids = read_grids(path, sheet)
    found = []
    for grid in grids:
        rows = (row for row in range(min(len(grid.rows), 200)) if is_header(grid, row))
        if (header := next(rows, None)) is not None:
            found.append((grid, header))
    if not found:
        widest = max(
            (g.texts(r) for g in grids for r in range(min(len(g.rows), 20))),
            key=lambda cells: sum(map(bool, cells)),
            default=[],
        )
        raise InputError(
            f"{path}: no header with {wanted}. The fullest row is: {' | '.join(widest)[:200]}"
        )
    if len(found) > 1 and found[0][0].sheet:
        names = ", ".join(grid.sheet for grid, _ in found)
        raise InputError(
            f"{path}: several sheets hold such a table ({names}); choose one with --sheet"
        )
    return found[0]


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """A workbook's sheets, or a text file split in each of the ways that it might be meant."""
    data = read_bytes(path, MAX_TABLE_MB)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or protected Excel file; save it as xlsx or CSV")
    grids = _sheets(path, data) if data.startswith(b"PK\x03\x04") else _splits(path)
    if sheet is not None and grids and grids[0].sheet:
        names = [grid.sheet for grid in grids]
        grids = [grid for grid in grids if grid.sheet.casefold() == sheet.casefold()]
        if not grids:
            raise InputError(f"{path} has no sheet '{sheet}'; {suggest(sheet, names)}")
    return grids


def _tidy(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).replace("\u200b", "").replace("\u00a0", " ").strip()


def _too_long(path: Path) -> InputError:
    return InputError(f"{path} is past the limit of {MAX_TABLE_ROWS:,} rows")


def _splits(path: Path) -> list[Grid]:
    text = read_text(path, MAX_TABLE_MB)
    if text.count("\n") > MAX_TABLE_ROWS:
        raise _too_long(path)
    grids = []
    for delimiter in [d for d in "\t;,|" if d in text]:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False
        )
        try:
            rows = [[_tidy(cell) for cell in row] for row in reader]
        except csv.Error as error:
            raise InputError(
                f"{path}, row {reader.line_num}: {error}; is a quote left open?"
            ) from None
        grids.append(Grid(path, rows, delimiter))
    for gap in (r"\s{2,}", r"\s+"):
        rows = [[_tidy(cell) for cell in re.split(gap, line.strip())] for line in text.split("\n")]
        grids.append(Grid(path, rows, " "))
    return grids


def _sheets(path: Path, data: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(item.file_size for item in archive.infolist())
        if unpacked <= 5 * MAX_TABLE_MB * 2**20:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    except Exception as error:  # noqa: BLE001 - a damaged workbook raises almost anything
        raise InputError(f"{path} is not a readable xlsx workbook ({error})") from None
    if unpacked > 5 * MAX_TABLE_MB * 2**20:
        raise InputError(f"{path} unpacks to more than the limit of {5 * MAX_TABLE_MB} MB")
    grids = []
    for sheet in book.worksheets:
        if sheet.max_row > MAX_TABLE_ROWS:
            raise _too_long(path)
        cells = sheet.iter_rows(max_col=min(sheet.max_column, 100), values_only=True)
        rows = [[_tidy(value) for value in row] for row in cells]
        for span in sheet.merged_cells.ranges:
            # A label merged down over several rows belongs to each of them.
            for row in rows[span.min_row : span.max_row] if span.min_col <= 100 else []:
                row[span.min_col - 1] = rows[span.min_row - 1][span.min_col - 1]
        grids.append(Grid(path, rows, sheet=sheet.title))
    return grids
