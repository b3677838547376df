"""The table of a line's towers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from shakedown.errors import InputError
from shakedown.inputs.case.foundation import Foundation
from shakedown.inputs.case.key_units import key_unit
from shakedown.inputs.case.keys import parse_value
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.soil import Layer
from shakedown.inputs.quantities import SI_AND_US, depends_on_units, is_plain
from shakedown.inputs.tables.body import body_rows, left_out, notes_above
from shakedown.inputs.tables.grid import Cell, Grid, plain
from shakedown.inputs.tables.header import Column, Header, require_aligned
from shakedown.inputs.tables.measures import force_unit, others_named, settle_force
from shakedown.inputs.tables.numbers import Style, is_number, rough_number
from shakedown.inputs.tables.source import read_table
from shakedown.inputs.tables.words import is_aside, kind_of
from shakedown.inputs.units import is_force
from shakedown.limits import MAX_TOWERS

_ROLES = {
    "tower": ("tower", "name", "towername", "towerno", "towerid", "structure"),
    "case": ("case", "casefile"),
    "reactions": ("reactions", "reactionsfile", "reactionfile"),
    "reactions_tower": ("reactionstower",),
    "positive": ("positive",),
    "overrides": ("overrides", "set"),
    "push": ("push", "maxpush"),
    "pull": ("pull", "maxpull"),
    "unit": ("unit", "units", "forceunit"),
}
_FOUNDATION_KEYS = {plain(key): key for key in Foundation.model_fields if key != "type"}
_ALSO_OF_LAYERS = set(Layer.model_fields) - {"thickness"}
# Words that may describe the foundation or its ground, whatever else they are.
_BEARS = re.compile(
    "water|gw|friction|dilat|phi|bell|pad|shaft|pile|footing|foundation|chimney|embed|stick|reveal|layer|soil|clay|sand|rock|strength|modul|load|factor|cycle|settle|move|zone"
)


@dataclass(frozen=True)
class Tower:
    name: str
    case: Path | None = None
    reactions: Path | None = None
    positive: str = ""
    loads: tuple[float, float] | None = None  # total push and pull, instead of a reaction table
    overrides: tuple[tuple[str, Any], ...] = ()
    error: str = ""
    read: str = ""  # how its table was understood
    reactions_tower: str = ""  # its name in the table of reactions, if that is another


def _roles(columns: tuple[Column, ...]) -> dict[str, Column]:
    names = {plain(column.name): column for column in reversed(columns)}
    found = {
        role: names[n] for role, known in _ROLES.items() for n in reversed(known) if n in names
    }
    sizes = {
        kind_of(c).name: c
        for c in reversed(columns)
        if kind_of(c).name in ("push", "pull") and kind_of(c).extreme != "min"
    }
    return sizes | found


def _score(columns: tuple[Column, ...]) -> int:
    roles = _roles(columns)
    known = [c for c in columns if c in roles.values() or _key(c)]
    return ({"tower", "case"} <= set(roles)) * (3 * len(known) + sum(bool(c.unit) for c in known))


def _key(column: Column) -> str:
    """The key of the case that the column sets, if it names one."""
    name = column.name if column.name.lower().startswith("layers") else column.name.lower()
    if own := _FOUNDATION_KEYS.get(plain(name).removeprefix("foundation")):
        return f"foundation.{own}" * (
            own not in _ALSO_OF_LAYERS or plain(name).startswith("foundation")
        )
    return name * (re.split(r"[.\[]", name)[0] in Case.model_fields and "." in name)


def read_towers(
    path: Path,
    decimal: str | None = None,
    unit: str | None = None,
    ignored: Sequence[str] = (),
    plain_units: str | None = None,
) -> tuple[list[Tower], list[str]]:
    """The towers, each with its own error if its row has one, and warnings.

    `unit` is that of forces where the table names none, and `ignored` names columns to leave out.
    With `plain_units`, other numbers with no unit are "si" or "us", and a warning says so.
    """
    if plain_units not in (None, "si", "us"):
        raise InputError(f"plain_units = '{plain_units}': must be si or us")
    read = partial(_read, decimal, unit, ignored, plain_units == "us")
    towers, warnings = read_table(path, None, _score, "the columns tower and case", read)
    if plain_units:
        towers = [_with_units(tower, plain_units, warnings) for tower in towers]
    return towers, list(dict.fromkeys(warnings))


def _with_units(tower: Tower, system: str, warnings: list[str]) -> Tower:
    overrides = []
    for key, value in tower.overrides:
        unit = key_unit(key)
        if depends_on_units(unit) and is_plain(value):
            if system == "us" and unit in SI_AND_US:
                unit = SI_AND_US[unit][1]
                value = f"{value} {unit}"
            warnings.append(f"{key} has numbers with no unit, which are taken in {unit}.")
        overrides.append((key, value))
    return replace(tower, overrides=tuple(overrides))


def _read(
    decimal: str | None,
    unit: str | None,
    ignored: Sequence[str],
    in_kips: bool,
    grid: Grid,
    header: Header,
) -> tuple[list[Tower], list[str]]:
    columns = tuple(c for c in header.columns if not any(map(c.is_called, ignored)))
    roles, keys = _roles(columns), {column: _key(column) for column in columns if _key(column)}
    if "reactions" not in roles and not {"push", "pull"} <= set(roles):
        raise grid.error(
            header.rows[0], "it needs a column reactions, or the two columns push and pull"
        )
    if len(set(keys.values())) < len(keys):
        raise grid.error(
            header.rows[0], f"two columns set the same key: {', '.join(c.label for c in keys)}"
        )
    rows, notes, warnings = _rows(grid, header, roles)
    warnings += _account(
        grid, header, rows, [c for c in columns if c not in {*roles.values(), *keys}]
    )
    units, assumed = {}, "kips" if in_kips else "kN"
    try:
        for column, key in [
            *((roles[r], "loads.permanent") for r in ("push", "pull") if r in roles),
            *keys.items(),
        ]:
            typed = any(is_number(grid.cell(row, column.index)) for row in rows)
            by_row = (
                column not in keys
                and "unit" in roles
                and all(grid.text(row, roles["unit"].index) for row in rows)
            )
            units[column] = (
                _unit(column, key, unit, assumed, notes, warnings)
                if typed and not by_row
                else column.unit
            )
    except ValueError as error:
        raise grid.error(header.rows[0], str(error)) from None
    style = Style.of(
        (grid.cell(row, c.index) for row in rows for c in units), grid.delimiter, decimal
    )
    shown = (
        f"'{c.label}'"
        + f" as {keys.get(c)}" * (keys.get(c, c.label) != c.label)
        + f" in {own}" * bool(own)
        for c, own in units.items()
    )
    read = (
        f"Read {len(rows):,} towers of {grid.path.name}"
        + f": {', '.join(shown)}" * bool(units)
        + "."
    )
    towers, seen = [], set()
    for row in rows:
        name = grid.text(row, roles["tower"].index)
        try:
            require_aligned(grid, header, row)
            if not name or name.casefold() in seen:
                raise ValueError("the tower's name is " + ("used twice" if name else "empty"))
            seen.add(name.casefold())
            towers.append(replace(_tower(grid, row, roles, keys, units, style), read=read))
        except ValueError as error:
            message = error if isinstance(error, InputError) else grid.error(row, str(error))
            towers.append(Tower(name or f"row {row + 1}", error=str(message), read=read))
    return towers, list(dict.fromkeys(warnings))


def _rows(
    grid: Grid, header: Header, roles: dict[str, Column]
) -> tuple[list[int], list[str], list[str]]:
    """The towers' rows, the titles and notes, and warnings."""
    notes, rows, skipped = notes_above(grid, header.rows[0]), list[int](), list[int]()
    repeats = [grid.texts(row) for row in header.rows]
    for line in body_rows(grid, header, _score):
        row, first = line.row, line.filled[0]
        if line.header and line.header.columns != header.columns:
            raise grid.error(
                row, "a second header differs from the first; give each table a file of its own"
            )
        if line.header or grid.texts(row) in repeats:
            continue
        if line.is_sentence and not re.search("[;,\t]", first.replace(", ", "")):
            notes.append(first)
            skipped.append(row)
        elif plain(first) in ("total", "totals", "sum") and not grid.text(row, roles["case"].index):
            skipped.append(row)
        else:
            rows.append(row)
    if not 1 <= len(rows) <= MAX_TOWERS:
        raise grid.error(
            header.rows[0],
            f"{len(rows):,} towers follow the header; a line takes 1 to {MAX_TOWERS:,}",
        )
    return rows, notes, left_out(skipped)


def _account(grid: Grid, header: Header, rows: list[int], unused: list[Column]) -> list[str]:
    """A column with numbers that might change a tower's result is asked about."""
    beyond = range(len(header.columns), max(len(grid.rows[row]) for row in rows))
    for column in [*unused, *(Column(i, "") for i in beyond if grid.delimiter != ",")]:
        # A quantity with its unit is a number too.
        cells = (re.sub(r"(?<=\d) [A-Za-z/\d]+$", "", grid.text(row, column.index)) for row in rows)
        values = [value for value in map(rough_number, cells) if value is not None]
        kind, name = kind_of(column).name, plain(column.name)
        counts = column.index == 0 and not column.unit
        harmless = kind in ("shear", "moment", "tower", "leg") or (
            is_aside(name) and not _BEARS.search(name)
        )
        if values and not harmless and not (counts and not name):
            whose = ""
            if (key := _FOUNDATION_KEYS.get(name)) in _ALSO_OF_LAYERS:
                whose = f", foundation.{key} or layers.0.{key}"
            raise grid.error(
                header.rows[0],
                f"it is not known what '{column.label}' (#{column.index + 1}; {min(values):g} to "
                f"{max(values):g}) sets. "
                f"Head it with its key of the case{whose or ', such as foundation.depth'}, or "
                "leave it out with --ignore-column",
            )
    names = [column.label for column in unused if column.name]
    return [f"These columns are not used: {', '.join(names)}."] * bool(names)


def _unit(
    column: Column,
    key: str,
    option: str | None,
    assumed: str,
    notes: list[str],
    warnings: list[str],
) -> str:
    """The column's own, or else that of the title; "" is the case file's plain unit."""
    usual = key_unit(key)
    if usual == "kN":
        # The option is for tables that name no unit, and a line's tables may differ.
        option = None if is_force(column.unit) else option
        return settle_force(column.unit, option, notes, warnings, assumed)
    named = [] if column.unit else others_named(notes, usual)
    if len(named) > 1:
        raise ValueError(
            f"'{column.label}' has no unit, and the title names {' and '.join(named)}; put one in "
            "its header"
        )
    own = column.unit or "".join(named)
    return own.lower() if usual in ("m", "mm") else own  # a header may be in capitals


def _tower(
    grid: Grid,
    row: int,
    roles: dict[str, Column],
    keys: dict[Column, str],
    units: dict[Column, str],
    style: Style,
) -> Tower:
    text = {role: grid.text(row, roles[role].index) if role in roles else "" for role in _ROLES}
    if not text["case"]:
        raise ValueError("the case is empty")
    if bool(text["reactions"]) == bool(text["push"] or text["pull"]):
        raise ValueError("give either reactions, or push and pull")
    loads = None
    if not text["reactions"]:
        if not {"push", "pull"} <= set(roles):
            raise ValueError("give both push and pull")
        push, pull = (
            style.force(
                grid.cell(row, roles[role].index),
                force_unit(text["unit"] or units[roles[role]] or "kN"),
            )
            for role in ("push", "pull")
        )
        loads = push, pull
    cells = {column: grid.cell(row, column.index) for column in keys}
    overrides = [
        (key, _value(cells[c], key, units[c], style)) for c, key in keys.items() if cells[c] != ""
    ]
    for item in filter(str.strip, text["overrides"].split(";")):
        key, equals, value = item.partition("=")
        if not equals:
            raise ValueError(f"the override '{item.strip()}' is not KEY=VALUE")
        overrides.append((key.strip(), parse_value(value)))
    case, reactions = (
        grid.path.parent / text[r].replace("\\", "/") if text[r] else None
        for r in ("case", "reactions")
    )
    tower = Tower(text["tower"], case, reactions, text["positive"], loads, tuple(overrides))
    return replace(tower, reactions_tower=text["reactions_tower"])


def _value(cell: Cell, key: str, unit: str, style: Style) -> Any:
    if not is_number(cell):
        return parse_value(str(cell))
    if key_unit(key) == "kN":
        return f"{style.force(cell, force_unit(unit))!r} kN"
    value = style.read(cell)[0]
    return f"{value!r} {unit}" if unit else value
