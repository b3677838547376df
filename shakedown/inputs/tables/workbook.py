"""The sheets of an xlsx file. Only cells with values count."""

import io
import posixpath
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from shakedown.errors import InputError
from shakedown.inputs.tables.grid import Cell, Grid, tidy, too_long
from shakedown.inputs.units import is_force
from shakedown.limits import MAX_TABLE_CELLS, MAX_TABLE_MB, MAX_TABLE_ROWS


def sheets(path: Path, data: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(item.file_size for item in archive.infolist()) > 5 * MAX_TABLE_MB * 2**20:
                raise InputError(f"{path} unpacks to more than the limit of {5 * MAX_TABLE_MB} MB")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            merged = _merged_ranges(archive)
            return [
                Grid(path, _rows(path, sheet, merged[sheet.title]), sheet=sheet.title)
                for sheet in book.worksheets
            ]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # noqa: BLE001 - a damaged workbook raises almost anything
        raise InputError(f"{path} is not a readable xlsx workbook ({error})") from None


def _merged_ranges(archive: zipfile.ZipFile) -> dict[str, list[str]]:
    """For each sheet, such as "A2:A5". Read row by row, openpyxl does not know them."""
    (book,) = (part for part, kind in _linked(archive, "").values() if kind == "officeDocument")
    parts = _linked(archive, book)
    ranges = {}
    for sheet in ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
        present = link in parts and parts[link][0] in archive.namelist()
        content = archive.read(parts[link][0]) if present else b""
        spans = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', content)
        ranges[sheet.attrib["name"]] = [span.decode() for span in spans]
    return ranges


def _linked(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The files that one file of the archive links to, and their kinds, by the link's id."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.attrib["Id"]: (
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            posixpath.basename(link.attrib["Type"]),
        )
        for link in links
    }


def _rows(path: Path, sheet: Any, merged: list[str]) -> list[list[Cell]]:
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
    for left, top, _, bottom in map(range_boundaries, merged):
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
