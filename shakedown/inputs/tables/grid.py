"""The cells of a table, as one way of splitting its file gives them."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shakedown.errors import InputError
from shakedown.limits import MAX_TABLE_ROWS

Cell = str | float


@dataclass(frozen=True)
class Grid:
    path: Path
    rows: list[list[Cell]]  # row i is row i + 1 of the file
    delimiter: str = ""
    sheet: str = ""
    fixed: bool = False  # cut at fixed places; a line that does not fit them is one cell
    encoding: str = "utf-8"

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        value = self.cell(row, column)
        return value if isinstance(value, str) else f"{value:.15g}"

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(len(self.rows[row]))]

    def is_blank(self, row: int) -> bool:
        """Empty, or a ruled line."""
        return all(isinstance(cell, str) and not cell.strip("-=_:+*| ") for cell in self.rows[row])

    def body(self, first: int) -> list[int]:
        """The rows with content from `first` on."""
        rows = [row for row in range(first, len(self.rows)) if not self.is_blank(row)]
        if len(rows) > MAX_TABLE_ROWS:
            raise too_long(self.path)
        return rows

    def error(self, row: int, problem: str) -> InputError:
        sheet = f", sheet '{self.sheet}'" * bool(self.sheet)
        return InputError(f"{self.path}{sheet}, row {row + 1}: {problem}")

    def require_width(self, row: int, header: int) -> None:
        """A comma inside a number moves every later cell one column on."""
        width = len(self.rows[header])
        if self.delimiter != "," or len(self.rows[row]) <= width:
            return
        spills = any(self.texts(row)[max(i + 1 for i, c in enumerate(self.texts(header)) if c) :])
        if spills or len(self.rows[row]) > min(map(len, filter(any, self.rows[row - 1 : row + 2]))):
            raise self.error(
                row, "it has more cells than the header; is there a comma in a number, as in 1,250?"
            )


def plain(text: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def tidy(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).replace("\u200b", "").replace("\u00a0", " ").strip()


def too_long(path: Path) -> InputError:
    return InputError(f"{path} is past the limit of {MAX_TABLE_ROWS:,} rows")
