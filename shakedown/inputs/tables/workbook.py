"""The sheets of an xlsx file. Only cells with values count."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from shakedown.errors import InputError
from shakedown.inputs.tables.grid import Cell, Grid, tidy, too_long
from shakedown.inputs.tables.measures import is_force
from shakedown.limits import MAX_TABLE_CELLS, MAX_TABLE_MB, MAX_TABLE_ROWS


def sheets(path: Path, data: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(item.file_size for item in archive.infolist()) > 5 * MAX_TABLE_MB * 2**20:
                raise InputError(f"{path} unpacks to more than the limit of {5 * MAX_TABLE_MB} MB")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [Grid(path, _rows(path, sheet), sheet=sheet.title) for sheet in book.worksheets]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # noqa: BLE001 - a damaged workbook raises almost anything
        raise InputError(f"{path} is not a readable xlsx workbook ({error})") from None


def _rows(path: Path, sheet: Any) -> list[list[Cell]]:
    from openpyxl.utils import range_boundaries

    sheet.reset_dimensions()  # they count cells that are only shaded
    found: dict[int, list[Cell]] = {}
    count = 0
    for number, cells in enumerate(sheet.iter_rows()):
        filled = {i: _value(cell) for i, cell in enumerate(cells) if cell.value is not None}
        if filled:
            found[number] = [filled.get(i, "") for i in range(max(filled) + 1)]
            count += max(filled) + 1
        if len(found) > MAX_TABLE_ROWS + 1000:
            raise too_long(path)
        if count > MAX_TABLE_CELLS:
            raise InputError(f"{path} is past the limit of {MAX_TABLE_CELLS:,} cells")
    empty: list[Cell] = []
    rows = [found.get(number, empty) for number in range(max(found, default=-1) + 1)]
    # A sheet that is read row by row does not know its merged cells.
    with sheet._get_source() as source:
        spans = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    for left, top, _, bottom in (range_boundaries(span.decode()) for span in spans):
        # A label merged down over several rows belongs to each of them.
        for label in found.get(top - 1, empty)[left - 1 : left]:
            for row in filter(None, rows[top:bottom]):
                row += [""] * (left - len(row))
                row[left - 1] = label
    return rows


def _value(cell: Any) -> Cell:
    """A unit in the number's format is all that its reader sees, so it applies."""
    value = tidy(cell.value)
    if isinstance(value, float) and (shown := cell.number_format) != "General":
        unit = re.sub(
            r"[\\\s]",
            "",
            "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', shown.split(";")[0]))),
        )
        if is_force(unit):
            return f"{value:.15e} {unit}"
    return value
