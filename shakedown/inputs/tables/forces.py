"""The numbers of a table's force columns, in kN with push positive."""

from collections.abc import Iterable
from dataclasses import dataclass

from shakedown.errors import InputError
from shakedown.inputs.tables.grid import Grid
from shakedown.inputs.tables.header import Column, Header
from shakedown.inputs.tables.measures import force_unit, moment_unit, settle_force
from shakedown.inputs.tables.numbers import Style
from shakedown.inputs.tables.sideways_columns import sort_columns
from shakedown.inputs.tables.vertical import Choice, Named, called
from shakedown.inputs.tables.words import direction_of, kind_of
from shakedown.inputs.units import force_size


@dataclass(frozen=True)
class Reading:
    """What the user says of a table."""

    sign: float  # turns its forces into push
    named: Named
    force_unit: str | None = None
    decimal: str | None = None
    moment_unit: str | None = None

    def __post_init__(self) -> None:
        if self.moment_unit and not moment_unit(self.moment_unit):
            raise InputError(
                f"--moment-unit {self.moment_unit}: must be a unit such as kNm or kip-ft"
            )


class Forces:
    """Of the `rows` under one header. `notes` are the table's titles and notes."""

    def __init__(
        self,
        grid: Grid,
        header: Header,
        rows: list[int],
        labels: set[Column],
        notes: list[str],
        reading: Reading,
    ) -> None:
        self._grid, self._sign = grid, reading.sign
        self._named = bool(reading.named.force)
        self._header, self._labels, self.notes = header, labels, notes
        named = _named_sideways(grid, header, reading.named)
        ignored = {c for c in header.columns if any(map(c.is_called, reading.named.ignored))}
        self.choice = choice = Choice(grid, header, rows, {*labels, *named, *ignored})
        self._uses, self.warnings = choice.uses(reading.named, reading.sign), choice.warnings
        self._at_unit = next((c.index for c in header.columns if kind_of(c).name == "unit"), None)
        by_row = all(grid.text(row, self._at_unit) for row in rows)
        # A pair of columns often has its unit typed once.
        shared = {column.unit for column in self._uses} - {""}
        try:
            self._units = {
                column: "each row's unit"
                if by_row and not column.unit
                else settle_force(
                    column.unit or (min(shared) if len(shared) == 1 else ""),
                    reading.force_unit,
                    notes,
                    self.warnings,
                )
                for column in self._uses
            }
        except ValueError as error:
            raise grid.error(header.rows[0], str(error)) from None
        for column in named.keys() & self._uses.keys():
            raise grid.error(header.rows[0], f"'{column.label}' is named for two things")
        self.sideways = sort_columns([*choice.left_over(self._uses), *named], [*self._uses], named)
        for column, meaning in self.sideways.meanings.items():
            stated, given = moment_unit(meaning.unit), moment_unit(reading.moment_unit or "")
            if stated and given and stated != given:
                raise grid.error(
                    header.rows[0],
                    f"the table says {column.unit}, but --moment-unit says {reading.moment_unit}",
                )
        loads = (*self._uses, *self.sideways.meanings)
        cells = (grid.cell(row, column.index) for row in rows for column in loads)
        self.style = Style.of(cells, grid.delimiter, reading.decimal)
        self._signs: dict[Column, set[bool]] = {
            c: set() for c, use in self._uses.items() if use != "force"
        }

    @property
    def first(self) -> Column:
        return next(iter(self._uses))

    @property
    def unit(self) -> str:
        return self._units[self.first]

    @property
    def unit_size(self) -> float | None:
        """kN; None where each row has a unit of its own."""
        return force_size(self.unit)

    def unit_of_row(self, row: int) -> str:
        return self._grid.text(row, self._at_unit)

    def at(self, row: int) -> list[float]:
        grid, found = self._grid, []
        given = [
            c
            for c in self._uses
            if grid.cell(row, c.index) not in (("", "-") if len(self._uses) > 1 else ("",))
        ]
        if not given and all(grid.cell(row, column.index) == "" for column in self._uses):
            hint = " (or is a formula that was never calculated)" * bool(grid.sheet)
            raise grid.error(
                row, f"the force, '{self.first.label}', is empty{hint}; write 0 if it is 0"
            )
        try:
            for column in given:
                unit = force_unit(grid.text(row, self._at_unit) or self._units[column])
                force, use = (
                    self.style.force(grid.cell(row, column.index), unit),
                    self._uses[column],
                )
                if use == "force":
                    found.append(self._sign * force + 0.0)
                elif force:
                    self._signs[column].add(force > 0)
                    found.append(abs(force) if use == "push" else -abs(force))
        except ValueError as error:
            raise grid.error(row, str(error)) from None
        return found or [0.0]

    def directed(
        self, rows: list[int], forces: list[list[float]], at_leg: int
    ) -> list[list[float]]:
        """Forces of one sign, beside labels such as "Compression" and "Uplift", are sizes."""
        signs = {force > 0 for own in forces for force in own if force}
        if len(signs) != 1 or self._named or set(self._uses.values()) != {"force"}:
            return forces
        read = 1.0 if signs.pop() else -1.0
        for column in range(max(len(self._grid.rows[row]) for row in rows)):
            labels = [self._grid.text(row, column) * (column != at_leg) for row in rows]
            ways = [direction_of(label) if label[:1].isalpha() else 0.0 for label in labels]
            if -read not in ways:
                continue
            if all(ways):
                self.warnings.append(
                    "The forces have one sign, so each row's label gives its direction."
                )
                return [
                    [way * abs(force) for force in own]
                    for way, own in zip(ways, forces, strict=True)
                ]
            i = ways.index(-read)
            if len(labels[i]) > 1:
                raise self._grid.error(
                    rows[i],
                    f"'{labels[i]}' goes against the force's sign, and no force has the other "
                    "sign. Give it its sign, or keep the signs with --force-column",
                )
        return forces

    def remarks(self) -> Iterable[str]:
        """Once the rows are read."""
        yield from self.warnings
        for column, signs in self._signs.items():
            if len(signs) > 1:
                yield (
                    f"'{column.label}' has both signs. Each is read as a size, which is the safe "
                    "side."
                )
        if not self._grid.encoding.startswith("utf"):
            yield (
                f"The file is read as {self._grid.encoding}. If its labels look wrong, save it as "
                "UTF-8."
            )

    def words(self, sideways: Iterable[Column]) -> str:
        """How the columns were understood. `sideways` are those of shear and moment."""
        accounted = {*self._uses, *sideways, *self._labels}
        left = [c.label for c in self._header.columns if c.name and c not in accounted]
        used = " and ".join(f"'{column.label}' in {unit}" for column, unit in self._units.items())
        meaning = f"positive is {'compression' if self._sign > 0 else 'uplift'}"
        text = f"{used}, {meaning if 'force' in self._uses.values() else 'as sizes'}"
        return f"{text}; not used: {', '.join(left)}" if left else text


def _named_sideways(grid: Grid, header: Header, named: Named) -> dict[Column, str]:
    kinds: dict[Column, str] = {}
    for kind, names in (("shear", named.shear), ("moment", named.moment)):
        for name in names:
            column = called(grid, header, name, kind)
            if column in kinds:
                raise grid.error(header.rows[0], f"'{column.label}' is named twice")
            kinds[column] = kind
    return kinds


def extremes(forces: list[float]) -> str:
    return (
        f"The largest push is {max(0, *forces):,.6g} kN, and the largest pull "
        f"{max(0, -min(forces)):,.6g} kN."
    )
