"""A log or a cone test as a CSV or xlsx table."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.borehole.blows import blow_count
from shakedown.inputs.borehole.cone import cone_of
from shakedown.inputs.borehole.hole import Hole, Reading, Stratum, level_ground, size_of
from shakedown.inputs.tables.grid import Grid, plain
from shakedown.inputs.tables.header import Column, Header, require_aligned
from shakedown.inputs.tables.measures import others_named
from shakedown.inputs.tables.numbers import Style
from shakedown.inputs.tables.source import read_table

_NAMES = {
    "location": r"(bore)?hole(id|no)?|boring(id|no)?|loca(tion)?(id)?|bh|sounding",
    "depth": r"(test|spt|corrected)?depth|z|penetration(length)?",
    "qc": r"(coneresistance|tipresistance|cone|tip)?qc|(cone|tip)resistance",
    "fs": r"(sleevefriction|sleeve)?fs|(sleeve|local)friction",
    "u2": r"(porepressure)?u2|porepressure",
    "top": r"(depth)?(top|from)(depth)?",
    "base": r"(depth)?(base|bottom|to)(depth)?",
    "soil": r"(soil|stratum|strata)?(description|type)|soil|stratum|material|lithology|uscs",
    "n": r"(spt)?(n(60)?(value)?|blows?(count)?)|n?spt",
    "energy": r"(hammer)?energy(ratio)?|er",
    "undrained": r"[sc]u|undrained(shear)?strength",
    "weight": r"(bulk|total)?unitweight|gamma|γ",
}
_OF_A_CONE, _OF_A_LOG = {"depth", "qc", "fs"}, {"top", "base", "soil"}
_WANTED = "depth, qc and fs, as a cone test has, or with top, base and soil, as a log has"
_MEASURED = {"undrained": "kPa", "weight": "kN/m^3"}
_NO_READING = ("", "nan", "na", "none")
_VOIDS = (999, 9999, 99999, 32768)  # loggers write these, negative, for no reading


def read_ground_table(path: Path, sheet: str | None, decimal: str | None) -> list[Hole]:
    def read(grid: Grid, header: Header) -> list[Hole]:
        return _Table.of(grid, header, decimal).holes()

    return read_table(path, sheet, _score, _WANTED, read)


def _role(column: Column) -> str:
    names = (plain(column.name), plain(column.unit))  # as in "Cone resistance (qc)"
    for name in names if not plain(column.name) else names[:1]:
        for role, pattern in _NAMES.items():
            if re.fullmatch(pattern, name):
                return role
    return ""


def _score(columns: tuple[Column, ...]) -> int:
    roles = set(map(_role, columns))
    if not (roles >= _OF_A_CONE or roles >= _OF_A_LOG):
        return 0
    return 2 * len(roles - {""}) + sum(bool(column.unit) for column in columns)


@dataclass(frozen=True)
class _Table:
    grid: Grid
    header: Header
    columns: dict[str, Column]
    rows: list[int]
    style: Style
    notes: list[str]

    @classmethod
    def of(cls, grid: Grid, header: Header, decimal: str | None) -> "_Table":
        columns: dict[str, Column] = {}
        others = []
        for column in header.columns:
            if not (role := _role(column)):
                others += [column.name] if column.name else []
            elif columns.setdefault(role, column) is not column and role != "soil":
                both = f"'{columns[role].label}' and '{column.label}'"
                raise grid.error(header.rows[0], f"{both} may both be the {role}; rename one")
        rows = grid.body(header.body)
        for row in rows:
            require_aligned(grid, header, row)
        numeric = [
            one.index for role, one in columns.items() if role not in ("soil", "location", "n")
        ]
        style = Style.of(
            (grid.cell(row, i) for row in rows for i in numeric), grid.delimiter, decimal
        )
        notes = [f"These columns are not used: {', '.join(others)}."] if others else []
        return cls(grid, header, columns, rows, style, notes)

    def text(self, row: int, role: str) -> str:
        return self.grid.text(row, self.columns[role].index) if role in self.columns else ""

    def numbers(self, rows: list[int], role: str, unit: str) -> Array:
        """NaN for an empty cell."""
        column, values = self.columns[role], []
        size = self._size(column, unit)
        for row in rows:
            cell = self.grid.cell(row, column.index)
            if isinstance(cell, str) and not cell[-1:].isdigit() and plain(cell) in _NO_READING:
                values.append(np.nan)
                continue
            try:
                value, own_unit = self.style.read(cell)
                own_size = size_of(own_unit, unit) if own_unit else size
            except ValueError as error:
                raise self.grid.error(row, f"{column.label}: {error}") from None
            values.append(np.nan if -int(value) in _VOIDS else value * own_size)
        return np.array(values)

    def _size(self, column: Column, unit: str) -> float:
        given, where = column.unit, self.header.rows[0]
        if not given and unit == "m":
            titles = (text for row in range(where) for text in self.grid.texts(row))
            named = [self.columns[role].unit for role in ("top", "base") if role in self.columns]
            given = next(filter(None, [*named, *others_named(titles, "m")]), "m")
            if (note := f"Depths with no unit are read in {given}.") not in self.notes:
                self.notes.append(note)
        if not given:
            example = f"{column.name} ({'MPa' if column is self.columns.get('qc') else unit})"
            raise self.grid.error(where, f"'{column.label}' has no unit; write it as '{example}'")
        try:
            return size_of(re.sub(r"(?i)\s*b\.?g\.?l\.?", "", given), unit)
        except ValueError as error:
            raise self.grid.error(where, f"{column.label}: {error}") from None

    def holes(self) -> list[Hole]:
        located, name = defaultdict(list), self.grid.path.stem
        for row in self.rows:
            name = self.text(row, "location") or name  # a name may stand in its first row alone
            located[name].append(row)
        if not located:
            raise self.grid.error(self.header.rows[-1], "there are no rows under the header")
        is_cone = self.columns.keys() >= _OF_A_CONE
        return [
            (self._cone if is_cone else self._log)(Hole(n), rows) for n, rows in located.items()
        ]

    def _cone(self, hole: Hole, rows: list[int]) -> Hole:
        depth = self.numbers(rows, "depth", "m")
        if not (depth > 0).any():
            depth = -depth
        back = np.flatnonzero(np.diff(depth) < -1)
        if len(back) and (np.diff(depth) > 0).any():
            raise self.grid.error(
                rows[back[0] + 1], "the depth starts again; name each test in a column 'location'"
            )
        resistance, friction = (self.numbers(rows, role, "kPa") for role in ("qc", "fs"))
        pore = self.numbers(rows, "u2", "kPa") if "u2" in self.columns else None
        try:
            hole.cone, notes = cone_of(depth, resistance, friction, pore, None)
            hole.notes = self.notes + notes
        except ValueError as error:
            hole.problem = str(error)
        return hole

    def _log(self, hole: Hole, rows: list[int]) -> Hole:
        """A stratum with several tests has a row for each."""
        tops, bases = (self.numbers(rows, role, "m").round(6).tolist() for role in ("top", "base"))
        depths = (
            self.numbers(rows, "depth", "m")
            if "depth" in self.columns
            else np.full(len(rows), np.nan)
        )
        strata: list[Stratum] = []
        for row, top, base, depth in zip(rows, tops, bases, depths.tolist(), strict=True):
            soil = " ".join(self.text(row, "soil").split())
            only_tests = bool(strata) and np.isnan([top, base]).all() and not soil
            if not only_tests:
                if np.isnan([top, base]).any():
                    raise self.grid.error(row, "a stratum needs both its top and its base")
                strata.append(Stratum(top, base, soil))
            middle = round((strata[-1].top + strata[-1].base) / 2, 6)
            hole.tests += self._tests(row, middle if np.isnan(depth) else depth)
        hole.notes = list(self.notes)
        try:
            hole.strata = level_ground(strata, hole.notes)
        except ValueError as error:
            hole.problem = str(error)
        return hole

    def _tests(self, row: int, depth: float) -> list[Reading]:
        tests = []
        if plain(count := self.text(row, "n")) not in _NO_READING:
            is_corrected = "60" in self.columns["n"].label
            test = blow_count(depth, count, energy="" if is_corrected else self.text(row, "energy"))
            if test.kind == "spt" and not test.values:
                raise self.grid.error(row, f"{self.columns['n'].label}: '{count}' is no blow count")
            tests.append(test)
        for kind, unit in _MEASURED.items():
            if kind in self.columns and not np.isnan(value := self.numbers([row], kind, unit)[0]):
                words = f"{self.columns[kind].label}: {value:.4g} {unit}"
                tests.append(Reading(kind, depth, (float(value),), words))
        return tests
