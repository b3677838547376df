"""Which columns hold the vertical force. Any other with numbers is known, or asked about."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import InputError
from shakedown.inputs.tables.grid import Grid, plain
from shakedown.inputs.tables.header import Column, Header
from shakedown.inputs.tables.measures import is_unit
from shakedown.inputs.tables.numbers import rough_number
from shakedown.inputs.tables.sideways_words import meaning_of
from shakedown.inputs.tables.words import kind_of
from shakedown.inputs.units import is_force

# What a column's numbers mean: a force with the table's sign, or the size of a push or a pull.
Uses = dict[Column, str]
_AXES = ("x", "y", "z")


@dataclass(frozen=True)
class Named:
    """The columns that the user names."""

    force: str | None = None
    push: str | None = None
    pull: str | None = None
    leg: str | None = None
    case: str | None = None
    shear: tuple[str, ...] = ()
    moment: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()

    @property
    def every(self) -> list[str]:
        single = (self.force, self.push, self.pull, self.leg, self.case)
        return [*filter(None, single), *self.shear, *self.moment, *self.ignored]

    def has_force(self, columns: tuple[Column, ...]) -> bool:
        """The header has what is named, or else something that may be a force."""
        if names := list(filter(None, (self.force, self.push, self.pull))):
            return any(
                column.is_called(name) or _ends(column, name)
                for column in columns
                for name in names
            )
        return any(kind_of(column).is_force for column in columns)


def _ends(column: Column, name: str) -> bool:
    """ "Fy" names the column under "Vertical" too."""
    return plain(column.name.split(" ")[-1]) == plain(name) != ""


def called(grid: Grid, header: Header, name: str, role: str) -> Column:
    found = [c for c in header.columns if c.is_called(name)] or [
        c for c in header.columns if _ends(c, name)
    ]
    if len(found) != 1:
        names = " and ".join(f"'{c.label}' (#{c.index + 1})" for c in found) or "no column"
        option = f"--{role}-columns" if role in ("shear", "moment") else f"--{role}-column"
        raise grid.error(header.rows[0], f"{names} could be the {role}; name one with {option}")
    return found[0]


class Choice:
    """`labels` are the columns that name legs and load cases, and those that the user settled."""

    def __init__(self, grid: Grid, header: Header, rows: list[int], labels: set[Column]) -> None:
        self._grid, self._header, self._rows = grid, header, rows
        width = max(len(grid.rows[row]) for row in rows)
        beyond = (Column(i, "") for i in range(len(header.columns), width))
        self._columns = [column for column in (*header.columns, *beyond) if column not in labels]
        self.warnings: list[str] = []

    @cached_property
    def _values(self) -> dict[Column, Array]:
        """Roughly, since the decimal mark is not settled yet; only of columns that have numbers."""
        found = {}
        for column in self._columns:
            cells = (rough_number(self._grid.cell(row, column.index)) for row in self._rows)
            if (values := np.array([value for value in cells if value is not None])).size:
                found[column] = values
        return found

    def size(self, *columns: Column) -> float:
        return max(
            (float(np.abs(self._values[c]).max()) for c in columns if c in self._values),
            default=0.0,
        )

    def _of(self, *kinds: str) -> list[Column]:
        return [column for column in self._columns if kind_of(column).name in kinds]

    def described(self, column: Column) -> str:
        """For a question: its header, its place and the range of its numbers."""
        values = self._values.get(column)
        if values is None:
            return f"'{column.label}' (#{column.index + 1}; no numbers)"
        span = f"{values.min():g} to {values.max():g} {column.unit}".strip()
        return f"'{column.label}' (#{column.index + 1}; {span})"

    def _ask(self, doubt: str, columns: list[Column]) -> InputError:
        return self._grid.error(
            self._header.rows[0],
            f"{doubt}: {', '.join(map(self.described, columns))}. Name the vertical force with "
            "--force-column, or its two sizes with --push-column and --pull-column",
        )

    def uses(self, named: Named, sign: float) -> Uses:
        roles = {"force": named.force, "push": named.push, "pull": named.pull}
        uses = {
            called(self._grid, self._header, name, role): role
            for role, name in roles.items()
            if name
        }
        if uses:
            self._note_rivals(uses)
            return uses
        uses = self._by_header(sign)
        self._account(uses)
        return uses

    def _by_header(self, sign: float) -> Uses:
        sizes = {column: kind_of(column).name for column in self._of("push", "pull")}
        signed = self._of("vertical")
        if not signed and len(set(sizes.values())) < 2:
            signed = self._by_axis() or self._of("axial") or self._by_plain_name()
        elif (
            not signed
            and self._of(*_AXES)
            and self.size(*self._of(*_AXES)) > 0.5 * self.size(*sizes)
        ):
            signed = self._by_axis()
        extremes = sorted(kind_of(column).extreme for column in signed)
        if extremes not in ([], [""], ["max", "min"]):
            raise self._ask(
                "these could be the force" if signed[1:] else "this is half an envelope", signed
            )
        if len(sizes) > len(set(sizes.values())) or any(kind_of(c).extreme == "min" for c in sizes):
            raise self._ask("these could be the force", [*signed, *sizes])
        # Beside one size, the signed column has to give the other direction.
        other_way = sign if "pull" in sizes.values() else -sign
        gives = any((other_way * self._values[c]).max() > 0 for c in signed if c in self._values)
        if len(sizes) == 1 and not gives:
            raise self._ask(
                "one direction is missing, or is among these",
                [*sizes, *self._others_with_numbers(sizes)],
            )
        if not signed and not sizes:
            raise self._ask("none of these is plainly the vertical force", list(self._values))
        return dict.fromkeys(signed, "force") | sizes

    def _others_with_numbers(self, used: Uses) -> list[Column]:
        return [column for column in self._values if column not in used]

    def _by_plain_name(self) -> list[Column]:
        """ "Load" may number the load cases, and V beside P or N is a shear."""
        found = [c for c in self._of("force") if c in self._values] or self._of("force")
        found = [column for column in found if is_force(column.unit)] or found
        return [c for c in found if kind_of(c).rank == min(kind_of(other).rank for other in found)]

    def _by_axis(self) -> list[Column]:
        """An axis letter does not say which way is up, so the values must plainly agree."""
        axes = {axis: self._of(axis) for axis in _AXES}
        if not any(axes.values()) or (
            not axes["z"] and self._of("axial", "force") and self._by_plain_force()
        ):
            return []
        # Vy and Vz are more often a member's shears, beside its axial force.
        members = self._of("axial", "force") if any(kind_of(c).rank for c in axes["z"]) else []
        for axis, rival, least in (("z", "y", 2), ("y", "z", 4)):
            others = [c for name in _AXES if name != axis for c in axes[name]] + members
            times = self.size(*axes[axis]) / max(self.size(*others), 1e-300)
            if axis == "z" and axes["z"] and not self.size(*others):
                return axes["z"]
            # A pole's weight is steady, and can be far less than its shear.
            steady = any(map(self._is_steady, axes[rival])) and (axis == "y" or times < 4)
            if axes["z"] and times >= least and not steady and not self._twisted(axis, axes[axis]):
                return axes[axis]
        raise self._ask(
            "the header does not say which axis is vertical, and the values do not plainly show it",
            [*self._of(*_AXES), *members],
        )

    def _by_plain_force(self) -> bool:
        """With no z beside them, x and y are the shears of a far larger force."""
        return self.size(*self._of("axial", "force")) >= 2 * self.size(*self._of(*_AXES))

    def _is_steady(self, column: Column) -> bool:
        values = self._values.get(column, np.zeros(1))
        return bool(values.min() > 0.3 * values.max() > 0 or values.max() < 0.3 * values.min() < 0)

    def _twisted(self, axis: str, forces: list[Column]) -> bool:
        """Large moments bend a foundation far more than they twist it."""
        moments = {}
        for column in self._of("moment"):
            if found := re.search("([xyz123])$", plain(column.name)):
                moments["xyzxyz"["xyz123".index(found[1])]] = self.size(column)
        large = max(moments.values(), default=0) > 2 * self.size(*forces)
        return large and axis in moments and moments[axis] > 2 * min(moments.values())

    def _is_numbering(self, column: Column) -> bool:
        values = self._values.get(column, np.zeros(1))
        counts = not column.unit and (values == values.round()).all() and values.min() >= 0
        is_unnamed_and_first = not column.name and column.index < 2
        return bool(counts and (plain(column.name) in ("load", "n") or is_unnamed_and_first))

    def _account(self, uses: Uses) -> None:
        unknown: list[Column] = []
        slight: list[Column] = []
        for column in self._others_with_numbers(uses):
            kind = kind_of(column)
            plainly_other = kind.name and (kind.name != "force" or kind.rank)
            if plainly_other or self._is_numbering(column) or _is_sideways(column):
                continue
            small = (
                column.name
                and not is_force(column.unit)
                and self.size(column) < 0.1 * self.size(*uses)
            )
            (
                slight if small or (is_unit(column.unit) and not is_force(column.unit)) else unknown
            ).append(column)
        if unknown:
            raise self._ask(
                "it is not known what some columns hold, so these could be the force",
                [*uses, *unknown],
            )
        if slight:
            self.warnings.append(
                "These columns are not known, and are left out: "
                f"{', '.join(c.label for c in slight)}."
            )

    def _note_rivals(self, uses: Uses) -> None:
        for column in self._others_with_numbers(uses):
            kind = kind_of(column).name
            if kind in _AXES and self.size(column) > self.size(*uses):
                self.warnings.append(
                    f"'{column.label}' is larger than the force that was read. Is --force-column "
                    "right?"
                )
            elif kind in ("vertical", "push", "pull", "") and not _is_sideways(column):
                self.warnings.append(
                    f"'{column.label}' has numbers, and is left out as it was not named."
                )

    def left_over(self, uses: Uses) -> list[Column]:
        """The other columns that may hold a load. Mere words are none, whatever their header."""
        columns = []
        for column in self._columns:
            if column in uses:
                continue
            if meaning_of(column).kind in ("shear", "moment", "torsion"):
                texts = [self._grid.text(row, column.index) for row in self._rows]
                is_words = all(text[:1].isalpha() for text in texts) and not is_unit(column.unit)
                if not is_words:
                    columns.append(column)
            elif column in self._values and not self._is_numbering(column):
                columns.append(column)
        return columns

    def is_zero(self, column: Column) -> bool:
        """Every cell is 0 or empty."""
        cells = (self._grid.cell(row, column.index) for row in self._rows)
        return all(cell in ("", "-") or rough_number(cell) == 0 for cell in cells)


def _is_sideways(column: Column) -> bool:
    meaning = meaning_of(column)
    return meaning.kind in ("shear", "moment", "torsion") and not meaning.strange


def understood(columns: tuple[Column, ...], named: Named) -> int:
    """A header's score: what is known of it, if it has a force."""
    if not named.has_force(columns):
        return 0
    kinds = [(kind_of(column), column) for column in columns]
    known = sum(bool(kind.name) or any(map(c.is_called, named.every)) for kind, c in kinds)
    said = sum(
        (kind.name == "vertical") + bool(kind.extreme) + bool(c.unit)
        for kind, c in kinds
        if kind.is_force
    )
    return 1 + 3 * known + said
