"""The table of a line's towers."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from shakedown.case.foundation import Foundation
from shakedown.case.keys import parse_value
from shakedown.errors import InputError
from shakedown.limits import MAX_TOWERS
from shakedown.tables.grid import Cell, Grid, find_table, plain
from shakedown.tables.numbers import Style, force_unit, is_number, split_unit

_ROLES = {
    "tower": ("tower", "name", "towername", "towerno", "towerid", "structure"),
    "case": ("case", "casefile"),
    "reactions": ("reactions", "reactionsfile", "reactionfile"),
    "positive": ("positive",),
    "overrides": ("overrides", "set"),
    "push": ("push", "maxpush"),
    "pull": ("pull", "maxpull"),
}
_FOUNDATION_KEYS = {plain(key): key for key in Foundation.model_fields if key != "type"}


@dataclass(frozen=True)
class Tower:
    name: str
    case: Path | None = None
    reactions: Path | None = None
    positive: str = ""
    loads: tuple[float, float] | None = None  # total push and pull, instead of a reaction table
    overrides: tuple[tuple[str, Any], ...] = ()
    error: str = ""


def _roles(grid: Grid, row: int) -> dict[str, int]:
    names = [plain(split_unit(cell)[0]) for cell in grid.texts(row)]
    return {
        role: names.index(n)
        for role, known in _ROLES.items()
        for n in reversed(known)
        if n in names
    }


def read_towers(path: Path, decimal: str | None = None) -> tuple[list[Tower], list[str]]:
    """The towers, each with its own error if its row has one, and warnings."""
    grid, header = find_table(
        path, lambda g, row: {"tower", "case"} <= set(_roles(g, row)), "the columns tower and case"
    )
    roles = _roles(grid, header)
    if "reactions" not in roles and not {"push", "pull"} <= set(roles):
        raise grid.error(header, "it needs a column reactions, or the two columns push and pull")
    below = grid.texts(header + 1) if header + 1 < len(grid.rows) else []
    unit_row = any(below) and not re.search(r"\w", grid.text(header + 1, roles["case"]))
    if unit_row := unit_row and not any(cell and is_number(cell) for cell in below):
        units = [cell.strip("()[]-– ") for cell in below]
        named = zip_longest(grid.texts(header), units, fillvalue="")
        grid.rows[header] = [f"{name} ({unit})" if name and unit else name for name, unit in named]
    keys, unused = {}, []
    for column, cell in enumerate(grid.texts(header)):
        name, unit = split_unit(cell) if cell.endswith(")") else (cell, "")
        key = name if name.lower().startswith("layers") else name.lower()
        if own := _FOUNDATION_KEYS.get(plain(key).removeprefix("foundation")):
            keys[column] = f"foundation.{own}", unit
        elif "." in key.strip(".") and " " not in key.split(".")[0]:
            keys[column] = key, unit
        elif cell and column not in roles.values():
            unused.append(cell)
    rows = [
        r
        for r in range(header + 1 + unit_row, len(grid.rows))
        if any(grid.texts(r)) and grid.texts(r) != grid.texts(header)
    ]
    if not 1 <= len(rows) <= MAX_TOWERS:
        raise grid.error(
            header, f"{len(rows):,} towers follow the header; a line takes 1 to {MAX_TOWERS:,}"
        )
    numeric = [*keys, roles.get("push"), roles.get("pull")]
    style = Style.of((grid.cell(r, c) for r in rows for c in numeric), grid.delimiter, decimal)
    towers, seen = [], set()
    for row in rows:
        name = grid.text(row, roles["tower"])
        try:
            grid.require_width(row, header)
            if not name or name.casefold() in seen:
                raise ValueError("the tower's name is " + ("used twice" if name else "empty"))
            seen.add(name.casefold())
            towers.append(_tower(grid, header, row, roles, keys, style))
        except ValueError as error:
            message = error if isinstance(error, InputError) else grid.error(row, str(error))
            towers.append(Tower(name or f"row {row + 1}", error=str(message)))
    return towers, [f"These columns are not used: {', '.join(unused)}."] * bool(unused)


def _tower(
    grid: Grid,
    header: int,
    row: int,
    roles: dict[str, int],
    keys: dict[int, tuple[str, str]],
    style: Style,
) -> Tower:
    text = {role: grid.text(row, roles.get(role)) for role in _ROLES}
    if not text["case"]:
        raise ValueError("the case is empty")
    if bool(text["reactions"]) == bool(text["push"] or text["pull"]):
        raise ValueError("give either reactions, or push and pull")
    loads = None
    if not text["reactions"]:
        push, pull = (
            style.force(
                grid.cell(row, roles.get(role)),
                force_unit(split_unit(grid.text(header, roles.get(role)))[1] or "kN"),
            )
            for role in ("push", "pull")
        )
        loads = push, pull
    cells = {column: grid.cell(row, column) for column in keys}
    overrides = [
        (key, _value(cells[c], unit, style)) for c, (key, unit) in keys.items() if cells[c] != ""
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
    return Tower(text["tower"], case, reactions, text["positive"], loads, tuple(overrides))


def _value(cell: Cell, unit: str, style: Style) -> Any:
    if not is_number(cell):
        return parse_value(str(cell))
    value = style.read(cell)[0]
    return f"{value!r} {unit}" if unit else value
