"""What a header says of shear, moment and torsion. Only whole words count."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from shakedown.inputs.tables.header import Column
from shakedown.inputs.tables.measures import is_other, is_unit
from shakedown.inputs.units import is_force, is_moment

# Each word's sense. A sense with a colon also gives a value, such as the axis.
_SENSES = {
    "shear": "shear shears shearing querkraft tranchant cortante せん断 剪力",
    "level": "horizontal horizontale horiz hor lateral sideways 水平",
    "moment": "moment moments mom momento bending bend overturning overturn otm bm biegemoment "
    "kippmoment モーメント 曲げ 転倒 弯矩",
    "torsion": "torsion torsional torque twist twisting torsionsmoment ねじり 扭矩",
    "force": "force forces load loads reaction reactions react reac rxn kraft effort 反力 荷重 力",
    "resultant": "resultant res resolved srss 合成 合",
    # In a leg's own axes, what is left of the shear beside the force along the leg.
    "residual": "residual",
    "capacity": "capacity capacities resistance allowable permissible nominal rd 耐力 許容 承载力",
    "aside": "usage utilisation utilization util ratio dcr factor safety margin displacement disp "
    "deflection movement settlement rotation drift stiffness modulus stress strain angle arm "
    "eccentricity height depth inertia coordinate offset span case lc combination",
    "filler": "leg support joint node base factored unfactored global head total design ultimate "
    "uls ground groundline line level top pole foundation applied at about along around in of on "
    "the to axis dir direction component abs absolute 方向",
    "axis:x": "x xx 1 11",
    "axis:y": "y yy 2 22",
    "axis:z": "z zz 3 33",
    "axis:long": "long longit longitudinal 線路",
    "axis:tran": "tran trans transv transverse transversal 直角",
    "axis:radial": "radial",
    "axis:tangential": "tangential",
    "axis:major": "major",
    "axis:minor": "minor",
    "axis:vertical": "vert vertical 鉛直",
    "extreme:max": "max maximum peak 最大",
    "extreme:min": "min minimum 最小",
    "extreme:push": "compression comp",
    "extreme:pull": "uplift tension",
}
_SENSE_OF = {word: sense for sense, words in _SENSES.items() for word in words.split()}
_SPELLED_OUT = ("shear", "level", "moment", "torsion", "resultant", "axis:long", "axis:tran")
# A symbol such as Mxx, V2 or Hu is a letter and an index.
_LETTERS = {"m": "moment letter"} | dict.fromkeys("hvq", "level") | dict.fromkeys("frps", "letter")
_INDICES = {"l": "axis:long", "t": "axis:tran", "h": "level", "r": "resultant"}
_INDICES |= dict.fromkeys(("u", "d", "ed"), "filler")
_SYMBOL = re.compile(
    r"([mhvqfrps])(xx|yy|zz|11|22|33|[xyz123lthrud]|ed|rd|res|max|min|long|trans?)"
)
_LONGEST_FIRST = sorted(_SENSE_OF, key=len, reverse=True)
_UNSPACED = re.compile("|".join(word for word in _LONGEST_FIRST if not word.isascii()))
_JOINED = "|".join(word for word in _LONGEST_FIRST if len(word) > 2) + "|f?[xyz]$|[123]$"
# Two axes are at right angles only if they are of one set.
AXIS_SETS = (("x", "y", "z"), ("long", "tran"), ("radial", "tangential"), ("major", "minor"))


class Meaning(NamedTuple):
    """`kind` is one of these:

    shear, moment, torsion   what it says
    resultant                a force that may be the shear, or the shear and the vertical together
    letter                   a bare X, Y or Z: a coordinate, or a force
    other                    plainly no load
    unknown
    """

    kind: str
    unit: str = ""  # as the header has it, known or not
    axis: str = ""
    extreme: str = ""  # which end of an envelope it is
    is_resultant: bool = False
    is_beside_the_load: bool = False  # a capacity, or a leg's residual shear
    strange: tuple[str, ...] = ()  # the words that are not known
    is_spelled_out: bool = False  # a word says what it is, and not only a symbol such as Q

    @property
    def sure_kind(self) -> str:
        """A symbol beside words that are not known may stand for anything."""
        return self.kind if self.is_spelled_out or not self.strange else "unknown"


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    text = _UNSPACED.sub(lambda word: f" {word[0]} ", text.casefold())
    words = []
    for word in re.findall(r"[^\W_]+", text):
        is_run_together = word not in _SENSE_OF and re.fullmatch(f"(?:{_JOINED})+", word)
        words += re.findall(_JOINED, word) if is_run_together else [word]
    return words


def _senses(word: str, alone: bool) -> list[str]:
    """None for a word that is not known. `alone` says that the header has no other."""
    if word in _SENSE_OF:
        return [_SENSE_OF[word]]
    if symbol := _SYMBOL.fullmatch(word):
        return [_LETTERS[symbol[1]], _SENSE_OF.get(symbol[2]) or _INDICES[symbol[2]]]
    if word in _LETTERS:
        return [_LETTERS[word]]
    if word in ("l", "t") and not alone:
        return [_INDICES[word]]
    return []


@lru_cache(4096)
def meaning_of(column: Column) -> Meaning:
    """By its own name and the heading that spans it; if those clash, by the name alone."""
    spanned = meaning_in(column.label, column.unit)
    if column.over and (spanned.kind == "unknown" or spanned.strange):
        own = meaning_in(column.name, column.unit)
        if own.kind != "unknown" and not spanned.is_beside_the_load:
            return own
    return spanned


def meaning_in(name: str, unit: str) -> Meaning:
    words = _words(name)
    if unit and not is_unit(unit) and all(_senses(word, False) for word in _words(unit) or "?"):
        words, unit = words + _words(unit), ""  # as in "Shear (factored)"
    each = [_senses(word, alone=len(words) == 1) for word in words]
    senses = [sense for of_word in each for sense in of_word]
    strange = [word for word, of_word in zip(words, each, strict=True) if not of_word]
    axes = {sense.removeprefix("axis:") for sense in senses if sense.startswith("axis:")}
    extremes = [sense.removeprefix("extreme:") for sense in senses if sense.startswith("extreme:")]
    has_load_unit = is_force(unit) or is_moment(unit)
    named_a_load = not {"shear", "moment", "torsion", "force"}.isdisjoint(senses)

    if is_other(unit) and ("aside" in senses or strange or not named_a_load):
        return Meaning("other")
    if "aside" in senses:
        if senses[-1] == "aside" and not has_load_unit and not strange:
            return Meaning("other")  # as in "Shear ratio"
        strange += [word for word in words if _SENSE_OF.get(word) == "aside"]
    kind = _kind(words, set(senses), axes, unit)
    if len(axes) > 1 and "vertical" not in axes:
        strange += sorted(axes)
    if kind == "moment" and "vertical" in axes and strange:
        kind = "unknown"  # a moment "in the vertical plane" is not one about the vertical
    return Meaning(
        kind=kind,
        unit=unit,
        axis="vertical" if kind == "moment" and "vertical" in axes else max(axes, default=""),
        extreme=" ".join(extremes),
        is_resultant="resultant" in senses,
        is_beside_the_load="capacity" in senses or "residual" in senses,
        strange=tuple(strange),
        is_spelled_out=any(_SENSE_OF.get(word) in _SPELLED_OUT for word in words),
    )


def _kind(words: list[str], senses: set[str], axes: set[str], unit: str) -> str:
    if "torsion" in senses:
        return "torsion"
    if words == ["t"] and is_moment(unit):
        return "torsion"
    if "shear" in senses and ("moment" in senses or is_moment(unit)):
        return "unknown"
    if "moment" in senses or "moment letter" in senses or is_moment(unit):
        return "moment"
    if "vertical" in axes:
        return "unknown"
    if "shear" in senses or "level" in senses:
        return "shear"
    if (
        axes
        and axes <= {"x", "y", "z"}
        and not is_force(unit)
        and senses.isdisjoint({"force", "letter"})
    ):
        return "letter" if len(words) == 1 and words[0].isalpha() else "unknown"
    if axes:
        return "shear"
    return "resultant" if "resultant" in senses else "unknown"
