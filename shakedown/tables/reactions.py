"""A table of leg reactions, reduced to each leg's forces."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from shakedown.errors import InputError, suggest
from shakedown.tables.columns import NAMED, Columns, read_header
from shakedown.tables.grid import Grid, find_table, plain
from shakedown.tables.numbers import FORCE_UNITS, Style, force_unit, is_number, sign_of

_SUMS = re.compile("(grand|sub)?totals?|sums?|average|mean|合計")
_EXTREMES = re.compile("max(imum)?|min(imum)?|最大|最小")


@dataclass(frozen=True)
class Leg:
    name: str
    forces: list[tuple[str, float]]  # load case and total force on the head, kN, push positive
    tower: str = ""

    def under(self, load_case: str) -> float:
        """The force in one load case."""
        found = {
            force for name, force in self.forces if name.casefold() == load_case.strip().casefold()
        }
        if len(found) != 1:
            hint = "it has several forces there" if found else suggest(load_case, dict(self.forces))
            raise InputError(
                f"--permanent-case '{load_case}' gives no one force for leg '{self.name}'; {hint}"
            )
        return found.pop()


@dataclass(frozen=True)
class Reactions:
    legs: list[Leg]
    read: str = ""  # how the table was understood
    warnings: list[str] = field(default_factory=list)
    path: Path | None = None

    @classmethod
    def of(cls, push: float, pull: float) -> "Reactions":
        """One leg with its largest total push and pull, kN."""
        if not (0 <= push < 1e15 and 0 <= pull < 1e15):
            raise InputError(f"push = {push}, pull = {pull}: both are sizes in kN, 0 or more")
        return cls([Leg("leg", [("push", push), ("pull", -pull)])])


def read_reactions(
    path: str | Path,
    positive: str,
    *,
    force_column: str | None = None,
    leg_column: str | None = None,
    case_column: str | None = None,
    force_unit: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Reactions:
    """Read a table of leg reactions.

    Args:
        path: A CSV or xlsx file; docs/design.md describes the layouts.
        positive: What a positive force in it is: "uplift" or "compression".
        force_column: The header of the vertical force, where it is not a known one.
        leg_column: The header of the leg's name.
        case_column: The header of the load case.
        force_unit: The unit of force, where the table names none.
        decimal: "point" or "comma", where the numbers leave it open.
        sheet: The sheet of a workbook.

    Returns:
        Each leg's forces in kN, push positive, and in `read` how the table was understood.

    Raises:
        InputError: The table cannot be read, or is ambiguous; the message names the row.
    """
    sign, path = sign_of(positive), Path(path)
    named = dict(zip(NAMED, (force_column, leg_column, case_column), strict=True))
    wanted = (
        f"a leg ({leg_column or 'Leg, Joint Label'}) and a vertical force "
        f"({force_column or 'Vert. Force, Fz'}); name them with --leg-column and --force-column"
    )
    grid, header = find_table(path, lambda g, row: bool(read_header(g, row, named)), wanted, sheet)
    columns = read_header(grid, header, named)
    assert columns
    for role in NAMED:
        found = [f"'{columns.names[i]}'" for i in columns.candidates[role]]
        if (len(found) > 1 and role != "case") or (named[role] and not found):
            raise grid.error(
                header,
                f"{' and '.join(found) or 'no column'} could be the {role}; name one with "
                f"--{role}-column",
            )
    warnings: list[str] = []
    units = [_unit(grid, header, columns.units[i], force_unit, warnings) for i in columns.forces]
    rows = list(_data_rows(grid, header, columns, warnings))
    numeric = [
        i for i, name in enumerate(columns.names) if i in columns.forces or name in columns.ignored
    ]
    style = Style.of(
        (grid.cell(row, i) for row, *_ in rows for i in numeric), grid.delimiter, decimal
    )
    legs: dict[tuple[str, str], Leg] = {}
    for row, tower, name, load_case in rows:
        leg = legs.setdefault((tower.casefold(), name.casefold()), Leg(name, [], tower))
        leg.forces.extend(
            (load_case, force) for force in _forces(grid, row, columns, style, units, sign)
        )
    if not legs:
        raise grid.error(header, "no rows follow the header")
    if columns.ignored:
        warnings.append(
            "Shear and moment are not analysed; these columns are left out: "
            f"{', '.join(columns.ignored)}."
        )
    warnings += _other_vertical(grid, columns, [row for row, *_ in rows], style)
    used = " and ".join(
        f"'{columns.names[i]}' in {unit}" for i, unit in zip(columns.forces, units, strict=True)
    )
    meaning = f"positive is {positive.strip().lower()}" if len(units) == 1 else "as sizes"
    return Reactions(
        list(legs.values()),
        f"Read {len(rows):,} rows of {path.name}: {used}, {meaning}.",
        warnings,
        path,
    )


def _unit(grid: Grid, header: int, stated: str, option: str | None, warnings: list[str]) -> str:
    """The unit's name: from the header, the option, a title row, or else kN."""
    try:
        if option and force_unit(option) != FORCE_UNITS.get(stated.casefold(), force_unit(option)):
            raise ValueError(f"the table says {stated}, but --force-unit says {option}")
        if option or stated:
            force_unit(option or stated)
            return option or stated
    except ValueError as error:
        raise grid.error(header, f"{error}; see --force-unit") from None
    title = " ".join(cell for row in range(header) for cell in grid.texts(row))
    words = re.findall(
        r"(?i)(?<![a-z])(kN|daN|MN|kips?|lbf|lbs?|tf|tonf|tonnes?|tons?|kgf|"
        r"(?<=[(\[])[Nkt](?=[)\]])|(?<=in )N)(?![a-z])",
        title,
    )
    sizes = {FORCE_UNITS.get(word.casefold()) for word in words}
    if len(sizes) > 1 or None in sizes:
        raise grid.error(
            header,
            f"the force has no unit, and the title names {' and '.join(words)}; give --force-unit",
        )
    if not words:
        warnings.append("The force column names no unit, so it is read as kN; see --force-unit.")
    return str(words[0]) if words else "kN"


def _data_rows(
    grid: Grid, header: int, columns: Columns, warnings: list[str]
) -> Iterator[tuple[int, str, str, str]]:
    """Row, tower, leg and load case. A label that heads a group of rows carries down."""
    at_leg, at_case = columns.of("leg"), columns.of("case")
    by_leg = at_case is not None and at_leg is not None and at_leg < at_case
    top = range(header, columns.first_row)
    heading, widest = (
        {tuple(grid.texts(row)) for row in top},
        max(top, key=lambda r: len(grid.rows[r])),
    )
    tower = leg = load_case = ""
    skipped = []
    for row in range(columns.first_row, len(grid.rows)):
        cells = grid.texts(row)
        if not re.sub(r"[-=_\s:]", "", "".join(cells)) or tuple(cells) in heading:
            continue
        if any(re.search(r"\n.*[;,\t]\s*-?\d", cell) for cell in cells):
            raise grid.error(row, "a quote is left open, and swallows the rows below")
        own, own_case = grid.text(row, at_leg), grid.text(row, at_case)
        continues = bool(by_leg and leg and own_case and not own)
        if sum(map(bool, cells)) == 1 and not any(grid.text(row, i) for i in columns.forces):
            # One short word under the legs is a leg without its force, unless it heads a group.
            heads = by_leg and grid.text(row + 1, at_case) and not grid.text(row + 1, at_leg)
            if not continues and (not own or heads or len(own.split()) > 2 or ":" in own):
                skipped.append(str(row + 1))
                load_case, leg = own_case or load_case, own if heads else leg
                continue
        label = plain(own or next((cell for cell in cells if cell and not is_number(cell)), ""))
        if _SUMS.fullmatch(label) or (_EXTREMES.fullmatch(label) and not continues):
            skipped.append(str(row + 1))
            continue
        grid.require_width(row, widest)
        if grid.delimiter == " " and len(cells) != len(grid.rows[header]):
            raise grid.error(row, "its cells do not line up with the header; save the table as CSV")
        if not own and not continues:
            raise grid.error(row, f"the leg, '{columns.names[at_leg or 0]}', is empty")
        tower = grid.text(row, columns.of("tower")) or tower
        leg, load_case = own or leg, own_case or load_case
        yield row, tower, leg, load_case
    if skipped:
        rows = ", ".join(skipped[:20]) + " …" * (len(skipped) > 20)
        warnings.append(f"Rows that hold a note or a total are left out: {rows}.")


def _other_vertical(grid: Grid, columns: Columns, rows: list[int], style: Style) -> list[str]:
    """Some programs have y upward, and then Fz is a shear."""

    def largest(column: int) -> float:
        sizes = [0.0]
        for row in rows:
            with suppress(ValueError):
                sizes.append(abs(style.read(grid.cell(row, column))[0]))
        return max(sizes)

    return [
        f"'{name}' is larger than the force that was read. If y is vertical, give --force-column."
        for i, name in enumerate(columns.names)
        if plain(name).endswith("fy") and largest(i) > largest(columns.forces[0])
    ]


def _forces(
    grid: Grid, row: int, columns: Columns, style: Style, units: list[str], sign: float
) -> list[float]:
    cells = [grid.cell(row, i) for i in columns.forces]
    if all(cell == "" for cell in cells):
        hint = " (or is a formula that was never calculated)" * bool(grid.sheet)
        raise grid.error(
            row,
            f"the force, '{columns.names[columns.forces[0]]}', is empty{hint}; write 0 if it is 0",
        )
    try:
        if len(cells) == 1:
            return [sign * style.force(cells[0], force_unit(units[0])) + 0.0]
        pairs = zip(cells, units, (1, -1), strict=True)
        sizes = [
            way * abs(style.force(c, force_unit(unit)))
            for c, unit, way in pairs
            if c not in ("", "-")
        ]
        return [size for size in sizes if size] or [0.0]
    except ValueError as error:
        raise grid.error(row, str(error)) from None
