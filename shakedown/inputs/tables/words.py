"""What a column holds, as far as its header says.

The words for shear and moment are in sideways_words.py alone. A bare V is the vertical force where
no other column is, and else a shear.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from shakedown.inputs.tables.grid import plain
from shakedown.inputs.tables.header import Column
from shakedown.inputs.tables.measures import is_other
from shakedown.inputs.tables.sideways_words import meaning_in
from shakedown.inputs.units import is_force, is_moment

_FILL = (
    "(?:forces?|loads?|reactions?|reacts?|reac|rxn|leg|support|joint|base|factored|global|head|axis|"
    "foundation|total|design|ultimate)*"
)
_NAME = "(name|label|id|no|nr|number)?"
# Patterns on names without case, spaces or punctuation. Within a kind, the first is the best.
_LABELS = {
    "leg and case": ("(node|joint|support|leg)(load)?case",),
    "leg": (
        f"(tower)?leg{_NAME}|脚(名|番号)?",
        f"(joint|node|support|knoten){_NAME}|節点(番号)?",
        f"(foundation|footing){_NAME}|label|point",
    ),
    "case": (
        "loadcase(name|description|label)?|outputcase|荷重(ケース|条件)|lastfall",
        f"(load)?(case|combination|combo|comb){_NAME}|lc|loadcase(combo|combination)|ケース",
    ),
    "tower": (f"(tower|structure|str){_NAME}|鉄塔(番号)?",),
    "unit": ("(force|load)?units?",),
}
_FORCES = {
    "vertical": (
        f"{_FILL}(f?[xyz])?vert(ical)?{_FILL}(f?[xyz]|v)?{_FILL}|fv|鉛直(力|荷重|反力)|vertikal(kraft|last)",
    ),
    "push": (
        f"{_FILL}(vert(ical)?|axial)?(compression|compressive|comp|push|thrust|down(load|ward)?|druck(kraft)?){_FILL}|圧縮力|押込み?力",
    ),
    "pull": (
        f"{_FILL}(vert(ical)?|axial)?(uplift|tension|tensile|pull|upward|zug(kraft)?){_FILL}|引揚げ?力|引抜き?力",
    ),
    "axial": (f"{_FILL}(axial|normal){_FILL}[np]?|軸力",),
    "force": (
        f"(leg|head)?(force|load|reaction|react|reac|rxn)|反力|荷重|{_FILL}[pn]",
        f"{_FILL}v",
    ),
}
_AXIS = re.compile(f"{_FILL}(?:[frpv]?(?P<letter>[xyz])|[fu](?P<digit>[123])){_FILL}")
_OTHER = re.compile(
    r"disp|settle|deflect|deform|rotat|transl|drift|strain|usage|utili[sz]|ratio$|capacit|resistance"
    r"|allowable|safety|factor$|angle|coord|easting|northing|latitude|longitude|elevation|level|station"
    r"|chainage|offset|height|extension|span|speed|temperature|volt|time|date|year|record|sample|step"
    r"|cycle|index|revision|remark|note|comment|status|type|description|envelope|story|storey|zone"
    r"|section|circuit|cost|unique|^(item|row|line|serial|seq|sequence|group|set|member|element)?"
    r"(id|no|nr|number)?$|^(t|s|u[xyz123]|d[xyz]|r[123]|lat|lon|rev|sf|fos|page|temp|rn|batt\w*)$"
)


class Kind(NamedTuple):
    # A key of the tables above; "x", "y" or "z"; "shear", "moment" or "other"; "" unknown.
    name: str
    rank: int = 0
    extreme: str = ""  # "max" or "min"

    @property
    def is_force(self) -> bool:
        return self.name in _FORCES or self.name in ("x", "y", "z")


@lru_cache(4096)
def kind_of(column: Column) -> Kind:
    own = plain(column.name)
    for name, patterns in _LABELS.items():
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, own) and (name != "leg and case" or "/" in column.name):
                return Kind(name, rank)
    if not own:
        return Kind("")
    spanned = _measure(column.label, column.unit)
    return spanned if spanned.name else _measure(column.name, column.unit)


def _measure(header: str, unit: str) -> Kind:
    name, sideways = plain(header), meaning_in(header, unit).sure_kind
    found = re.search("max(?:imum)?|min(?:imum)?", name)
    extreme = found[0][:3] if found else ""
    bare = name.replace(found[0], "", 1) if found else name
    if meaning_in(header, "").sure_kind in ("moment", "torsion"):
        return Kind("moment")
    if is_other(unit):
        return Kind("other")
    for kind, patterns in _FORCES.items():
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, bare) and not (kind == "force" and is_moment(unit)):
                return Kind(kind, rank, extreme)
    if is_moment(unit):
        return Kind("moment")
    if axis := _AXIS.fullmatch(bare):
        if (len(bare) == 1 or bare[0] == "u") and not is_force(unit):
            return Kind("other")  # a coordinate, or a displacement
        return Kind(axis["letter"] or "xyz"[int(axis["digit"]) - 1], int(bare[0] == "v"), extreme)
    if sideways in ("shear", "resultant"):
        return Kind("shear")
    certain = not is_force(unit) or re.search("capacit|resistance|allowable", bare)
    return Kind("other" if _OTHER.search(bare) and certain else "")


def is_aside(name: str) -> bool:
    """A plain name that is known to be no force: a time, a place, a count and the like."""
    return bool(name and (_OTHER.search(name) or name in ("x", "y", "z")))


@lru_cache(4096)
def direction_of(label: str) -> float:
    """1 for a row's label that says push, −1 for pull, and else 0."""
    name = {"c": "push", "t": "pull"}.get(plain(label)) or _measure(label, "").name
    return {"push": 1.0, "pull": -1.0}.get(name, 0.0)
