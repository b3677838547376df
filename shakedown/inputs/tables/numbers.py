"""Numbers in table cells, in whichever way the file writes them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from shakedown.errors import InputError
from shakedown.inputs.tables.grid import Cell
from shakedown.inputs.tables.measures import force_unit
from shakedown.inputs.units import is_force, is_moment, normalised, with_exponent

_LARGEST_FORCE = 50_000  # kN; past it, a mark cannot be meant to separate thousands
_SIMPLE = re.compile(r"(-?)(\d+(?:\.\d+)?)", re.ASCII)
_EITHER = r"[1-9]\d{0,2}[.,]\d{3}"
_GROUPED = {".": r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?", ",": r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"}
_UNGROUPED = {mark: rf"(\d+[{mark}]?\d*|[{mark}]\d+)([eE][-+]?\d+)?" for mark in ".,"}


def _parts(cell: str) -> tuple[float, str, str]:
    """Sign, digits with their marks, and what follows them."""
    if simple := _SIMPLE.fullmatch(cell):
        return -1.0 if simple[1] else 1.0, simple[2], ""
    text = re.sub("[−–‒]", "-", normalised(cell)).strip().lstrip("'")
    text = with_exponent(text)
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text)
    text = re.sub(
        r"^\((.*)\)$|^(.*\d)-$|^[△▲](.*)$", lambda m: "-" + (m[1] or m[2] or m[3] or ""), text
    )
    found = re.fullmatch(r"([-+]?)\s*([\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)\s*([^\d]*)", text)
    return (-1.0 if found[1] == "-" else 1.0, found[2], found[3]) if found else (1.0, "", "")


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell and (parts := _parts(cell))[1] and not parts[2])


@dataclass(frozen=True)
class Style:
    """What a file shows of its way with numbers."""

    mark: str  # the decimal mark, or "" where nothing shows it
    groups: bool  # it separates thousands
    delimiter: str
    doubtful: float = 0.0  # the largest number whose mark might separate thousands, read so

    @classmethod
    def of(cls, cells: Iterable[Cell], delimiter: str, decimal: str | None = None) -> "Style":
        if decimal not in (None, "point", "comma"):
            raise InputError(f"decimal = '{decimal}': must be point or comma")
        if decimal:
            return cls("." if decimal == "point" else ",", True, delimiter)
        votes, groups, doubtful = {".": 0, ",": 0}, False, 0.0
        for digits in (_parts(cell)[1] for cell in cells if isinstance(cell, str)):
            if digits.isdigit():
                continue
            if re.fullmatch(_EITHER, digits):
                doubtful = max(doubtful, float(re.sub("[.,]", "", digits)))
                continue
            for mark in ".,":
                grouped = bool(re.fullmatch(_GROUPED[mark], digits))
                votes[mark] += grouped or bool(re.fullmatch(_UNGROUPED[mark], digits))
                groups |= grouped
        return cls(
            max(votes, key=lambda m: votes[m]) if any(votes.values()) else "",
            groups,
            delimiter,
            doubtful,
        )

    def read(self, cell: Cell) -> tuple[float, str]:
        """The number in a cell, and the text after it. Raises ValueError with the reason."""
        value, rest = self._parse(cell) if isinstance(cell, str) else (cell, "")
        if not math.isfinite(value) or abs(value) > 1e15:
            raise ValueError(f"'{cell}' is too large")
        return value, rest

    def _parse(self, cell: str) -> tuple[float, str]:
        sign, digits, rest = _parts(cell)
        if not digits:
            raise ValueError(f"'{cell}' is not a number")
        if digits.isdigit():
            return sign * float(digits), rest
        mark = self.mark or "."
        if re.fullmatch(_EITHER, digits) and not self.groups:
            assumed = self.mark or ("" if self.delimiter == ";" else ".")
            if not assumed or assumed not in digits:
                whole, small = re.sub("[.,]", "", digits), float(digits.replace(",", "."))
                raise ValueError(
                    f"'{cell}' is ambiguous: {whole} or {small:g}? Retype it, or give --decimal "
                    "point or comma"
                )
        if not (re.fullmatch(_UNGROUPED[mark], digits) or re.fullmatch(_GROUPED[mark], digits)):
            raise ValueError(
                f"'{cell}' does not use the decimal mark of the other numbers, '{mark}'"
            )
        return sign * float(digits.replace("," if mark == "." else ".", "").replace(",", ".")), rest

    def force(self, cell: Cell, unit: float) -> float:
        """kN; a unit in the cell replaces the column's."""
        _, own_unit = self.read(cell)
        return self.scaled(cell, force_unit(own_unit) if own_unit else unit)

    def scaled(self, cell: Cell, size: float) -> float:
        """The cell's number times the `size` of its unit, in kN or kN·m."""
        value, _ = self.read(cell)
        # Only a file with commas between its cells shows by that alone that a point is decimal.
        if not self.mark and self.delimiter != "," and 0 < self.doubtful * size < _LARGEST_FORCE:
            replace(self, delimiter=";").read(cell)
        return value * size


def sign_of(positive: str | None) -> float:
    """What turns a table's forces into forces that are positive in push."""
    word = (positive or "").strip().casefold()
    if word not in ("uplift", "compression"):
        state = f"= '{positive}'" if positive else "is missing"
        raise InputError(
            f"--positive {state}: say whether a positive force is uplift or compression"
        )
    return 1.0 if word == "compression" else -1.0


def rough_number(cell: Cell) -> float | None:
    """Enough to compare columns by; None for text."""
    if not isinstance(cell, str):
        return cell
    sign, digits, rest = _parts(cell) if cell else (1.0, "", "")
    if not digits or (rest and not is_force(rest) and not is_moment(rest)):
        return None
    marks = re.sub(r"[^.,]", "", digits)
    if marks.count(".") > 1 or (marks.endswith(",") and not re.fullmatch(_GROUPED["."], digits)):
        digits = digits.replace(".", "").replace(",", ".")
    with suppress(ValueError):
        return sign * float(digits.replace(",", ""))
    return None
