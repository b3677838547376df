"""The rows under a header. Every kind of table walks through them here."""

from collections.abc import Iterator
from typing import NamedTuple

from shakedown.inputs.tables.grid import Grid
from shakedown.inputs.tables.header import Header, Score, header_at
from shakedown.inputs.tables.numbers import rough_number

_MOST_LISTED = 20


class BodyRow(NamedTuple):
    row: int
    filled: list[str]  # its cells that are not empty
    has_numbers: bool
    header: Header | None  # that starts here; its further rows are passed over

    @property
    def is_sentence(self) -> bool:
        """One cell of several words. A short label is rather a row that lacks its numbers."""
        return len(self.filled) == 1 and len(self.filled[0].split()) > 2


def body_rows(grid: Grid, header: Header, score: Score) -> Iterator[BodyRow]:
    resume = 0
    for row in grid.body(header.body):
        if row < resume:
            continue
        has_numbers = any(rough_number(cell) is not None for cell in grid.rows[row])
        again = None if has_numbers else header_at(grid, row, score)
        if again:
            resume = again.body
        yield BodyRow(row, [cell for cell in grid.texts(row) if cell], has_numbers, again)


def notes_above(grid: Grid, row: int) -> list[str]:
    """The sheet's name, and the titles before that row."""
    above = (" ".join(filter(None, grid.texts(earlier))) for earlier in range(row))
    return [grid.sheet, *filter(None, above)]


def left_out(rows: list[int]) -> list[str]:
    """The warning for notes and totals, if there are any."""
    if not rows:
        return []
    shown = ", ".join(str(row + 1) for row in rows[:_MOST_LISTED])
    more = " …" if len(rows) > _MOST_LISTED else ""
    return [f"Rows that hold a note or a total are left out: {shown}{more}."]
