"""What each row of a reaction table is: a leg's forces, a heading, a note or a total."""

import re
from dataclasses import dataclass, field

from shakedown.inputs.tables.body import body_rows, notes_above
from shakedown.inputs.tables.grid import Grid, plain
from shakedown.inputs.tables.header import (
    NOT_ALIGNED,
    Column,
    Header,
    Score,
    require_aligned,
)
from shakedown.inputs.tables.numbers import is_number, rough_number
from shakedown.inputs.tables.vertical import Named, called
from shakedown.inputs.tables.words import kind_of

_SUMS = re.compile(
    r"(?i)\b((grand|sub)?totals?|sums?|summation|summe|gesamt|average|mean|cog)\b|合計|[Σ∑]"
)
_EXTREMES = re.compile(r"(?i)((overall|abs\w*)\W*)?(max|min)(imum|ima)?(\W+\w+)?\W*|最大|最小")
_LEG_AND_EXTREME = re.compile(r"(?i)(.+?)[\s_(/-]+((?:max|min)(?:imum)?)\)?")
_TOWER = re.compile(r"(?i)(?:tower|structure)(?:\s*(?:no\.?|name|number))?[\s:#]+(\S+)")
_CASE = re.compile(r"(?i)(?:load\s*)?(?:case|combination)[\s:]+(.+)")


@dataclass(frozen=True, slots=True)
class Entry:
    row: int
    tower: str
    leg: str
    case: str


@dataclass(eq=False)
class Part:
    """The rows under one header; a header that only repeats starts no new part."""

    header: Header
    leg: Column
    cases: list[Column]
    tower: Column | None
    entries: list[Entry] = field(default_factory=list)
    extremes: list[int] = field(default_factory=list)  # rows that sum up the largest and least

    @property
    def at_tower(self) -> int | None:
        return self.tower.index if self.tower else None

    @property
    def labels(self) -> set[Column]:
        return {self.leg, *self.cases, *filter(None, [self.tower])}


def _best(header: Header, *kinds: str) -> list[Column]:
    found = [column for column in header.columns if kind_of(column).name in kinds]
    return [c for c in found if kind_of(c).rank == min(kind_of(other).rank for other in found)]


def _part(grid: Grid, header: Header, named: Named) -> Part:
    legs = (
        [called(grid, header, named.leg, "leg")]
        if named.leg
        else _best(header, "leg", "leg and case")
    )
    if len(legs) > 1:
        names = " and ".join(f"'{column.label}'" for column in legs)
        raise grid.error(header.rows[0], f"{names} could be the leg; name one with --leg-column")
    return part_of(grid, header, named, legs[0])


def part_of(grid: Grid, header: Header, named: Named, leg: Column) -> Part:
    cases = [called(grid, header, named.case, "case")] if named.case else _best(header, "case")
    if not cases and sum(kind_of(column).is_force for column in header.columns) > 1:
        # Beside a force that has a name of its own, "Load" names the load case.
        rivals = [c for c in header.columns if kind_of(c).name != "force" and kind_of(c).is_force]
        cases = [c for c in header.columns if rivals and plain(c.name) == "load" and not c.unit]
        cases = [column for column in cases if not (named.force and column.is_called(named.force))]
    return Part(header, leg, cases, next(iter(_best(header, "tower")), None))


class Rows:
    """A label that heads a group of rows carries down."""

    def __init__(self, grid: Grid, header: Header, named: Named, score: Score) -> None:
        self._grid, self.parts = grid, [_part(grid, header, named)]
        self.notes = notes_above(grid, header.rows[0])
        self.skipped: list[int] = []
        self._titled = next(
            (found[1] for note in self.notes[::-1] if (found := _TOWER.fullmatch(note))), ""
        )
        self._case = next(
            (found[1] for note in self.notes[:0:-1] if (found := _CASE.fullmatch(note))), ""
        )
        self._tower = self._leg = ""
        self._cases: set[str] = set()
        self._summing, part = False, self.parts[0]
        for row, _, _, again in body_rows(grid, header, score):
            cells = grid.texts(row)
            numbers = any(
                rough_number(c) is not None
                for i, c in enumerate(grid.rows[row])
                if i != part.leg.index
            )
            if grid.delimiter != " " and any(
                "\n" in c and re.search(r"\n.*[;,\t]\s*-?\d", c) for c in cells
            ):
                raise grid.error(row, "a quote is left open, and swallows the rows below")
            if again:
                same = [known for known in self.parts if known.header.columns == again.columns]
                part = same[0] if same else _part(grid, again, named)
                if not same:
                    self.parts.append(part)
                self._summing = False
            elif not self._aside(part, row, cells, numbers):
                self._enter(part, row, cells)

    def _aside(self, part: Part, row: int, cells: list[str], numbers: bool) -> bool:
        """Take the row if it is no leg's."""
        grid, own = self._grid, self._grid.text(row, part.leg.index)
        filled = [cell for cell in cells if cell]
        at_case = part.cases[0].index if part.cases else None
        only_case = len(filled) == 1 and bool(grid.text(row, at_case))
        if len(filled) == 1 and (not numbers or only_case or grid.text(row, part.at_tower)):
            return self._note(part, row, filled[0], only_case)
        if not numbers and (grid.fixed or (self._summing and not own) or _CASE.fullmatch(own)):
            return self._note(part, row, " ".join(filled), False)
        label = own or (
            ""
            if self._continues(part, cells)
            else next((c for c in filled if not is_number(c)), "")
        )
        # Under a total, a row is part of it only for a load case that the legs have had.
        case = grid.text(row, at_case)
        known = not case or case in self._cases or _EXTREMES.fullmatch(case) or _SUMS.search(case)
        unnamed = not own or (kind_of(part.leg).name == "leg and case" and "/" not in own)
        if self._summing and not own and not known:
            raise grid.error(row, f"it follows a total, and its leg, '{part.leg.label}', is empty")
        if (self._summing and unnamed) or _SUMS.search(label):
            self._summing = True
        elif _EXTREMES.fullmatch(label):
            require_aligned(grid, part.header, row)
            part.extremes.append(row)
        else:
            return False
        self.skipped.append(row)
        return True

    def _note(self, part: Part, row: int, text: str, is_case: bool) -> bool:
        grid, width = self._grid, len(part.header.columns)
        at_leg = grid.text(row, part.leg.index) == text and len(grid.rows[row]) > part.leg.index
        apart = re.split(r"[;,\t|]" if grid.delimiter != " " else r"\s+", text)
        numeric = sum(is_number(word.strip()) for word in apart)
        if (
            len(apart) >= width - 2 * grid.fixed
            and numeric >= max(1, width - len(part.labels) - 1)
            and len(apart) > 1
        ):
            raise grid.error(row, NOT_ALIGNED)
        tower, case = _TOWER.fullmatch(text), _CASE.fullmatch(text)
        after = [grid.text(row + 1, i) for i in range(width)]
        if part.tower and grid.text(row, part.tower.index):
            self._tower, self._leg = text, ""
        elif tower and not part.tower:
            self._tower, self._leg, self._summing = tower[1], "", False
        elif _SUMS.search(text):
            self._summing = True
        elif is_case and self._continues(part, grid.texts(row)):
            return False
        elif case or is_case:
            self._case, self._summing = case[1] if case and not is_case else text, False
        elif at_leg and not after[part.leg.index] and self._continues(part, after, text):
            self._leg, self._summing = text, False
        elif at_leg and grid.delimiter != " " and len(text.split()) <= 2 and ":" not in text:
            return False  # one short word under the legs is a leg without its force
        self.notes.append(text)
        self.skipped.append(row)
        return True

    def _continues(self, part: Part, cells: list[str], leg: str = "") -> bool:
        """A row with no leg belongs to the one above, if a later label tells it apart."""
        if not (leg or self._leg):
            return False
        later = enumerate(cells[part.leg.index + 1 :], part.leg.index + 1)
        cases = {column.index for column in part.cases}
        return any(cell and (i in cases or _EXTREMES.fullmatch(cell)) for i, cell in later)

    def _enter(self, part: Part, row: int, cells: list[str]) -> None:
        grid, own = self._grid, self._grid.text(row, part.leg.index)
        require_aligned(grid, part.header, row)
        if not own and not self._continues(part, cells):
            raise grid.error(row, f"the leg, '{part.leg.label}', is empty")
        case = grid.text(row, part.cases[0].index) if part.cases else ""
        if kind_of(part.leg).name == "leg and case" and "/" in own:
            own, case = (half.strip() for half in own.split("/", 1))
        if found := _LEG_AND_EXTREME.fullmatch(own):
            own, case = found[1], case or found[2]
        self._cases.add(case)
        if not part.cases and not case and not self._case:
            shown = next((cell for cell in cells if cell != own and _EXTREMES.fullmatch(cell)), "")
        else:
            shown = self._case = case or self._case
        self._tower = grid.text(row, part.at_tower) or self._tower
        self._leg, self._summing = own or self._leg, False
        part.entries.append(Entry(row, self._tower, self._leg, shown))

    @property
    def first_tower(self) -> str:
        """Where towers have headings, the first one's may stand above the header."""
        headed = any(entry.tower for part in self.parts for entry in part.entries[-1:])
        return self._titled * headed
