"""A series of loads on the head."""

import re
from pathlib import Path

from shakedown.errors import InputError
from shakedown.tables.grid import Grid, plain, read_grids
from shakedown.tables.numbers import Style, force_unit, is_number, split_unit

_LOAD = re.compile("(vert(ical)?|head|axial)?(load|force)|fz|p|荷重")


def read_history(path: Path, decimal: str | None = None) -> list[float]:
    """kN, from one column of numbers, or from the column named load, force or Fz."""
    grids = read_grids(path)
    for grid in grids:
        for row in range(min(len(grid.rows), 50)):
            cells = [split_unit(cell) for cell in grid.texts(row)]
            found = [i for i, (name, _) in enumerate(cells) if _LOAD.fullmatch(plain(name))]
            alone = len(cells) == 1 and grid is not grids[-1] and grid.delimiter not in ("", " ")
            words = (
                grid.delimiter == " "
                and not is_number(grid.cell(row + 1, 0))
                and grid.cell(row + 1, 0) != ""
                and not split_unit(f"x {grid.text(row + 1, 0)}")[1]
            )
            if len(found) == 1 and not alone and not words:
                return _column(grid, row, found[0], cells[found[0]][1], decimal)
    grid = grids[0] if grids[0].sheet else grids[-1]
    if any(sum(cell != "" for cell in row) > 1 for row in grid.rows) or any(
        re.search(r"\d,\d", str(grid.cell(r, 0))) for r in range(len(grid.rows))
    ):
        raise InputError(f"{path}: put a header named load over the column of loads")
    return _column(grid, -1, 0, "", decimal)


def _column(grid: Grid, header: int, column: int, unit: str, decimal: str | None) -> list[float]:
    rows = [row for row in range(header + 1, len(grid.rows)) if any(grid.texts(row))]
    if (
        rows
        and not re.search(r"\d", grid.text(rows[0], column))
        and (below := split_unit(f"x {grid.text(rows[0], column)}")[1])
    ):
        unit, rows = below, rows[1:]
    style = Style.of((grid.cell(row, column) for row in rows), grid.delimiter, decimal)
    loads = []
    for row in rows:
        if header >= 0:
            grid.require_width(row, header)
        try:
            loads.append(style.force(grid.cell(row, column), force_unit(unit or "kN")))
        except ValueError as error:
            raise grid.error(row, str(error)) from None
    if not loads:
        raise InputError(f"{grid.path} holds no loads")
    return loads
