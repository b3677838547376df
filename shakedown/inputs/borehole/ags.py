"""The groups of an AGS4 file, as rows that know their units."""

import csv
import logging
from dataclasses import dataclass
from io import StringIO
from pathlib import Path

from shakedown.errors import InputError, missing_extra
from shakedown.files import read_text
from shakedown.inputs.quantities import to_number
from shakedown.limits import MAX_TABLE_MB

_WEIGHTS = {"kg/m3": "kgf/m3", "g/cm3": "tf/m3"}  # of a density


@dataclass(frozen=True)
class Row:
    group: str
    cells: dict[str, str]
    units: dict[str, str]

    def text(self, heading: str) -> str:
        return " ".join(self.cells.get(heading, "").split())

    def number(self, heading: str, unit: str) -> float:
        """Raises ValueError, which says what is wrong with the cell."""
        text, given = self.text(heading), self.units.get(heading, "").strip()
        try:
            value = to_number(text, "")
            if not given:
                raise ValueError("the file gives it no unit")
            return to_number(f"{value} {_WEIGHTS.get(given, given)}", unit)
        except ValueError as error:
            raise ValueError(f"{heading} = '{text}': {error}") from None


def read_groups(path: Path) -> dict[str, list[Row]]:
    try:
        from python_ags4 import AGS4
    except ImportError:
        raise missing_extra("Reading AGS4 files", "ags") from None
    # A space after the last quote would become part of a group's name.
    text = "\n".join(line.strip() for line in read_text(path, MAX_TABLE_MB).split("\n"))
    if text.lstrip().startswith('"**'):
        raise InputError(f"{path} is in the older AGS3 format; convert it to AGS4")
    for number, line in enumerate(text.split("\n"), 1):
        # The library skips such a line, and its numbers would go missing.
        word = line.split(",")[0].strip('"')
        if line.strip(" ,\t") and word not in ("GROUP", "HEADING", "UNIT", "TYPE", "DATA"):
            raise InputError(
                f"{path}, line {number}: an AGS4 line starts with GROUP, HEADING, UNIT, TYPE "
                "or DATA"
            )
    logging.getLogger("python_ags4").addHandler(logging.NullHandler())  # it raises what it logs
    try:
        tables = AGS4.AGS4_to_dict(StringIO(text), rename_duplicate_headers=False)[0]
    except AGS4.AGS4Error as error:
        raise InputError(f"{path} is not valid AGS4: {error}") from None
    except (KeyError, IndexError, csv.Error):
        raise InputError(f"{path} is not valid AGS4: a row has no GROUP and HEADING") from None
    groups = {}
    for name, columns in tables.items():
        rows = [
            dict(zip(columns, row, strict=False)) for row in zip(*columns.values(), strict=True)
        ]
        units = next((row for row in rows if row["HEADING"] == "UNIT"), {})
        groups[name] = [Row(name, row, units) for row in rows if row["HEADING"] == "DATA"]
    return groups
