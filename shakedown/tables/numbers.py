"""Numbers and force units in table cells, in whichever way the file writes them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from shakedown.errors import InputError
from shakedown.tables.grid import Cell

_KIP, _TONNE = 4.4482216152605, 9.80665
FORCE_UNITS = {
    "kn": 1.0,
    "n": 1e-3,
    "dan": 1e-2,
    "mn": 1e3,
    **dict.fromkeys(("kip", "kips", "k", "klb", "klbf"), _KIP),
    **dict.fromkeys(("lb", "lbs", "lbf"), _KIP / 1000),
    **dict.fromkeys(("tf", "t", "tonf", "tonne", "tonnes", "mton"), _TONNE),
    **dict.fromkeys(("kgf", "kg"), _TONNE / 1000),
}
_EITHER = r"[1-9]\d{0,2}[.,]\d{3}"
_GROUPED = {".": r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?", ",": r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"}
_UNGROUPED = {mark: rf"(\d+[{mark}]?\d*|[{mark}]\d+)([eE][-+]?\d+)?" for mark in ".,"}


def force_unit(name: str) -> float:
    """kN in one of the named unit."""
    key = unicodedata.normalize("NFKC", name).casefold().replace(" ", "").strip(".")
    if key not in FORCE_UNITS:
        raise ValueError(
            f"'{name}' is not a known unit of force: kN, N, daN, MN, kips, lbf, tf or kgf"
        )
    return FORCE_UNITS[key]


def _parts(cell: str) -> tuple[float, str, str]:
    """Sign, digits with their marks, and what follows them."""
    text = re.sub("[−–‒]", "-", unicodedata.normalize("NFKC", cell)).strip().lstrip("'")
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text)
    text = re.sub(
        r"^\((.*)\)$|^(.*\d)-$|^[△▲](.*)$", lambda m: "-" + (m[1] or m[2] or m[3] or ""), text
    )
    found = re.fullmatch(r"([-+]?)\s*([\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)\s*([^\d]*)", text)
    return (-1.0 if found[1] == "-" else 1.0, found[2], found[3]) if found else (1.0, "", "")


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_parts(cell)[1] and not _parts(cell)[2])


@dataclass(frozen=True)
class Style:
    """What a file shows of its way with numbers."""

    mark: str  # the decimal mark, or "" where nothing shows it
    groups: bool  # it separates thousands
    delimiter: str

    @classmethod
    def of(cls, cells: Iterable[Cell], delimiter: str, decimal: str | None = None) -> "Style":
        if decimal not in (None, "point", "comma"):
            raise InputError(f"decimal = '{decimal}': must be point or comma")
        if decimal:
            return cls("." if decimal == "point" else ",", True, delimiter)
        votes, groups = {".": 0, ",": 0}, False
        for digits in (_parts(cell)[1] for cell in cells if isinstance(cell, str)):
            if digits.isdigit() or re.fullmatch(_EITHER, digits):
                continue
            for mark in ".,":
                grouped = bool(re.fullmatch(_GROUPED[mark], digits))
                votes[mark] += grouped or bool(re.fullmatch(_UNGROUPED[mark], digits))
                groups |= grouped
        return cls(
            max(votes, key=lambda m: votes[m]) if any(votes.values()) else "", groups, delimiter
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
        value, rest = self.read(cell)
        return value * (force_unit(rest) if rest else unit)


def split_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit, as in "Fz (kN)", "Fz [kips]", "Fz/kN" or "fz_kN"."""
    text = unicodedata.normalize("NFKC", header).strip()
    brackets = re.findall(r"[(\[{]([^)\]}]*)[)\]}]", text)
    if brackets:
        known = [b for b in brackets if b.casefold().strip(" .") in FORCE_UNITS]
        return re.sub(r"[(\[{][^)\]}]*[)\]}]", "", text).strip(), (known or brackets)[-1].strip()
    found = re.fullmatch(r"(.+?)(?:\s+in)?[\s_/,-]+(\w+)", text, re.DOTALL)
    if found and (found[2].casefold() in FORCE_UNITS or found[2].casefold() in ("ton", "tons")):
        return found[1], found[2]
    return text, ""


def sign_of(positive: str | None) -> float:
    """What turns a table's forces into forces that are positive in push."""
    word = (positive or "").strip().casefold()
    if word not in ("uplift", "compression"):
        state = f"= '{positive}'" if positive else "is missing"
        raise InputError(
            f"--positive {state}: say whether a positive force is uplift or compression"
        )
    return 1.0 if word == "compression" else -1.0
