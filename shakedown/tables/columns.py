"""Which column of a reaction table holds what."""

import re
from dataclasses import dataclass

from shakedown.tables.grid import Grid, plain
from shakedown.tables.numbers import is_number, split_unit

_FORCE = "(force|load|reaction|react|reac|rxn)"
# For each role, patterns on plain names. An earlier pattern outranks a later one.
_ROLES = {
    "force": (
        f"(leg|support|joint|base|factored)?{_FORCE}?vert(ical)?(leg)?{_FORCE}?(fz|z|v)?"
        "|fv|fzvert(ical)?|鉛直(力|荷重|反力)|vertikalkraft",
        f"(global)?(fz|f3|zforce|{_FORCE}f?z)",
        f"axial{_FORCE}?|軸力|rz|pz|vz",
        f"(leg)?{_FORCE}|v|p|n|反力",
    ),
    "push": (f"(max)?(compression|comp|push|thrust|download){_FORCE}?|圧縮力|押込み?力",),
    "pull": (f"(max)?(uplift|tension|pull){_FORCE}?|引揚げ?力|引抜き?力",),
    "leg": (
        "(tower)?leg(name|label|id|no|number)?|脚(名|番号)?",
        "(joint|node|support)(label|name|id|no|number)?|節点(番号)?",
        "(foundation|footing)(label|name|id|no)?|label|point",
    ),
    "case": (
        "loadcase(name|description|label)?|outputcase|荷重(ケース|条件)|lastfall",
        "(load)?(case|combination|combo|comb)(name|no|id|number)?|lc|loadcase(no|id|number|"
        "combo)|ケース",
    ),
    "tower": ("(tower|structure|str)(name|no|number|id|label)?|鉄塔(番号)?",),
}
_OTHER_ACTIONS = (
    r"shear|moment|^(long|tran|horiz|lateral|bending|torsion)|^(global)?(f[xyz12h]|m[xyz123]|"
    r"[vhr][xy]|h|m)$|水平|モーメント|せん断"
)
NAMED = ("force", "leg", "case")


@dataclass(frozen=True)
class Columns:
    names: list[str]
    units: list[str]
    first_row: int
    candidates: dict[str, list[int]]

    def of(self, role: str) -> int | None:
        return next(iter(self.candidates[role]), None)

    @property
    def forces(self) -> list[int]:
        """The signed column, or else the pair of push and pull."""
        pair = self.candidates["push"][:1] + self.candidates["pull"][:1]
        return self.candidates["force"][:1] or (pair if len(pair) == 2 else [])

    @property
    def ignored(self) -> list[str]:
        others = (n for i, n in enumerate(self.names) if i not in self.forces)
        return [name for name in others if re.search(_OTHER_ACTIONS, plain(name))]


def read_header(grid: Grid, row: int, named: dict[str, str | None]) -> Columns | None:
    """The columns, if a header of one to three rows starts at `row`."""
    width = max(map(len, grid.rows[row : row + 3]))
    names, units = [""] * width, [""] * width
    best = None
    for last in range(row, min(row + 3, len(grid.rows))):
        if (
            any(cell != "" and is_number(cell) for cell in grid.rows[last])
            or sum(map(bool, grid.rows[row])) < 2
        ):
            break
        words = [split_unit(grid.text(last, column)) for column in range(width)]
        if best and not _is_unit_row(grid, last, best) and not _continues(names, words, named):
            break
        for column, (name, unit) in enumerate(words):
            if last > row and (_is_unit(name) or (best and _is_unit_row(grid, last, best))):
                units[column] = (unit or name).strip("-–") or units[column]
            elif plain(name) != plain(names[column]):  # a cell merged downward repeats
                names[column], units[column] = (
                    f"{names[column]} {name}".strip(),
                    unit or units[column],
                )
        found = Columns(
            names[:], units[:], last + 1, {r: _matches(names, r, named.get(r)) for r in _ROLES}
        )
        if found.forces and found.candidates["leg"]:
            best = found
    return best


def _continues(
    names: list[str], words: list[tuple[str, str]], named: dict[str, str | None]
) -> bool:
    """The row completes the names above it, as "Label" does "Joint"."""
    joined = [
        f"{name} {word}" if word else "" for name, (word, _) in zip(names, words, strict=True)
    ]
    return bool(_matches(joined, "force", named["force"]))


def _is_unit(text: str) -> bool:
    return bool(split_unit(f"x {text}")[1])


def _is_unit_row(grid: Grid, row: int, columns: Columns) -> bool:
    """Under a header: a row with a unit, or any word in brackets, where the force would be."""
    cell = grid.text(row, columns.forces[0])
    return (
        bool(cell)
        and not re.search(r"\d", cell)
        and (_is_unit(cell) or not grid.text(row, columns.of("leg")))
    )


def _matches(names: list[str], role: str, chosen: str | None) -> list[int]:
    patterns = (re.escape(plain(split_unit(chosen)[0])),) if chosen else _ROLES[role]
    for pattern in patterns:
        if found := [
            i for i, name in enumerate(names) if name and re.fullmatch(pattern, plain(name))
        ]:
            return found
    return []
