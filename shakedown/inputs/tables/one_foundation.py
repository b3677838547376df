"""The rows of a table with no column of legs, as a pole's. Each is one of its load cases."""

import math

from shakedown.inputs.tables.body import body_rows, notes_above
from shakedown.inputs.tables.grid import Grid, plain
from shakedown.inputs.tables.header import Column, Header, Score, require_aligned
from shakedown.inputs.tables.numbers import rough_number
from shakedown.inputs.tables.rows import Entry, Part, part_of
from shakedown.inputs.tables.sideways_words import meaning_of
from shakedown.inputs.tables.vertical import Named
from shakedown.inputs.tables.words import kind_of
from shakedown.text import POLE_LEG

_TOTALS, _ROUNDING = ("total", "totals", "sum"), 0.01
_NO_COLUMN = Column(-1, "")
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments", "type", "description")


class SeveralLegs(Exception):
    """A column whose header is not known may name legs."""


class OneFoundation:
    """It offers what `Rows` does. A load case may be called Max or Mean, and still counts."""

    first_tower = ""

    def __init__(self, grid: Grid, header: Header, named: Named, score: Score) -> None:
        part = part_of(grid, header, named, _NO_COLUMN)
        self.parts, self.notes = [part], notes_above(grid, header.rows[0])
        self.skipped: list[int] = []
        at_case = part.cases[0].index if part.cases else None
        tower = ""
        for line in body_rows(grid, header, score):
            row = line.row
            if line.header:
                if line.header.columns != header.columns:
                    raise grid.error(row, "another header starts here; save each table by itself")
            elif line.is_sentence and not any(map(str.isdigit, line.filled[0])):
                self.notes.append(line.filled[0])
                self.skipped.append(row)
            elif _is_a_total(grid, row, part):
                self.skipped.append(row)
            else:
                require_aligned(grid, header, row)
                tower = grid.text(row, part.at_tower) or tower
                part.entries.append(Entry(row, tower, POLE_LEG, grid.text(row, at_case)))
        if _may_have_legs(grid, part, named):
            raise SeveralLegs


def _is_a_total(grid: Grid, row: int, part: Part) -> bool:
    """It is called so, and each of its numbers is the sum of the several above it."""
    if len(part.entries) < 2 or not any(plain(cell) in _TOTALS for cell in grid.texts(row)):
        return False
    for column, cell in enumerate(grid.rows[row]):
        above = sum(rough_number(grid.cell(entry.row, column)) or 0 for entry in part.entries)
        total = rough_number(cell)
        if total is not None and not math.isclose(total, above, rel_tol=_ROUNDING):
            return False
    return True


def _may_have_legs(grid: Grid, part: Part, named: Named) -> bool:
    load_cases = [(entry.tower, entry.case) for entry in part.entries if entry.case]
    if len(set(load_cases)) < len(load_cases):
        return True
    for column in part.header.columns:
        is_settled = column in part.labels or any(map(column.is_called, named.every))
        if is_settled or kind_of(column).name == "unit" or plain(column.name) in _REMARKS:
            continue
        cells = [grid.cell(entry.row, column.index) for entry in part.entries]
        has_text = any(cell not in ("", "-") and rough_number(cell) is None for cell in cells)
        is_known = kind_of(column).is_force or meaning_of(column).kind not in ("unknown", "other")
        is_a_number = kind_of(column).name or column.unit
        if not is_known and any(cell != "" for cell in cells) and (has_text or not is_a_number):
            return True
    return False
