"""Which columns hold shear, moment and torsion. Any other that could is known, or asked about."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shakedown.inputs.tables.header import Column
from shakedown.inputs.tables.measures import is_other, is_unit
from shakedown.inputs.tables.sideways_words import Meaning, meaning_of
from shakedown.inputs.tables.words import kind_of
from shakedown.inputs.units import is_force, is_moment

LOADS = ("shear", "moment")
_XYZ = {"x", "y", "z"}
_VERTICAL_KINDS = ("vertical", "push", "pull", "axial")  # the vertical force's rule covers these


class Doubt(NamedTuple):
    """A question that stops a check with shear, and no other."""

    about: tuple[str, ...]  # "shear", "moment" or both
    question: str


@dataclass
class Sorted:
    """The columns that may be used, each with its kind settled."""

    meanings: dict[Column, Meaning] = field(default_factory=dict)
    doubtful: list[tuple[tuple[str, ...], str, Column]] = field(default_factory=list)  # about, why
    not_named: list[Column] = field(default_factory=list)  # the user named others of their kind

    def of(self, kind: str) -> list[Column]:
        return [column for column, meaning in self.meanings.items() if meaning.kind == kind]

    def ask(self, about: tuple[str, ...], why: str, *columns: Column) -> None:
        for column in columns:
            self.meanings.pop(column, None)
            self.doubtful.append((about, why, column))


def sort_columns(
    columns: Sequence[Column], vertical: Sequence[Column], named: dict[Column, str]
) -> Sorted:
    """`columns` have no other use yet, and `named` are those that the user gave a kind."""
    found = Sorted()
    forces_are_bare_letters = any(meaning_of(column).kind == "letter" for column in vertical)
    for column in columns:
        meaning = _with_what_else_is_known(column, forces_are_bare_letters)
        if column in named:
            found.meanings[column] = meaning_of(column)._replace(kind=named[column])
        elif meaning.kind != "other":
            found.meanings[column] = meaning
    _set_aside_capacities(found, named)
    _find_torsion(found, vertical, named)
    _leave_out_the_unnamed(found, named)
    _ask_about_the_rest(found, named)
    return found


def _with_what_else_is_known(column: Column, forces_are_bare_letters: bool) -> Meaning:
    meaning, rough = meaning_of(column), kind_of(column).name
    if meaning.kind == "letter" and forces_are_bare_letters:
        return meaning._replace(kind="shear")
    if meaning.kind != "unknown":
        return meaning
    if rough in _XYZ:
        return Meaning("shear", meaning.unit, axis=rough, extreme=meaning.extreme)
    is_a_label = rough in ("leg", "leg and case", "case", "tower", "unit")
    # T and S may stand for time, but also for a transverse load or a shear.
    plainly_other = rough == "other" and len(column.name) != 1 and not _may_hide_a_load(column)
    if is_a_label or plainly_other or is_other(column.unit) or rough in _VERTICAL_KINDS:
        return Meaning("other")
    return meaning


def _may_hide_a_load(column: Column) -> bool:
    words = column.label.casefold().split()
    return (
        any(word in words for word in ("force", "reaction"))
        and not meaning_of(column).is_beside_the_load
    )


def _set_aside_capacities(found: Sorted, named: dict[Column, str]) -> None:
    """A capacity or a residual shear is plainly not the load, if the load stands beside it."""
    beside = [c for c, meaning in found.meanings.items() if meaning.is_beside_the_load]
    loads = {meaning.kind for c, meaning in found.meanings.items() if c not in beside}
    for column in beside:
        if column in named:
            continue
        kind = found.meanings[column].kind
        if kind in LOADS and kind not in loads and kind not in named.values():
            found.ask((kind,), f"may not be the {kind} on the head", column)
        else:
            del found.meanings[column]


def _find_torsion(found: Sorted, vertical: Sequence[Column], named: dict[Column, str]) -> None:
    """The moment about the vertical axis: that of the force, or the one that two shears leave."""
    shear_axes = {found.meanings[column].axis for column in found.of("shear")} & _XYZ
    upright = {kind_of(column).name for column in vertical} & _XYZ
    upright = upright or {meaning_of(column).axis for column in vertical} & _XYZ
    if not upright or upright & shear_axes:
        upright = _XYZ - shear_axes
    moments = [column for column in found.of("moment") if column not in named]
    for column in moments:
        meaning = found.meanings[column]
        if meaning.axis == "vertical" and len(found.of("moment")) == 1:
            found.ask(("moment",), "may be torsion or the bending moment", column)
        elif meaning.axis == "vertical" or {meaning.axis} == upright:
            found.meanings[column] = meaning._replace(kind="torsion")


def _could_be(meaning: Meaning) -> tuple[str, ...]:
    if meaning.kind in LOADS:
        return (meaning.kind,)
    if meaning.kind in ("resultant", "letter") or is_force(meaning.unit):
        return ("shear",)
    return ("moment",) if is_moment(meaning.unit) else LOADS


def _leave_out_the_unnamed(found: Sorted, named: dict[Column, str]) -> None:
    for column, meaning in list(found.meanings.items()):
        is_settled = set(_could_be(meaning)) <= set(named.values())
        if is_settled and column not in named and meaning.kind != "torsion":
            del found.meanings[column]
            found.not_named.append(column)


def _ask_about_the_rest(found: Sorted, named: dict[Column, str]) -> None:
    for column in found.of("letter"):
        if found.of("shear"):
            del found.meanings[column]  # beside forces with names, it is a coordinate
        else:
            found.ask(("shear",), "may be a coordinate or a shear", column)
    for column in found.of("unknown"):
        found.ask(_could_be(found.meanings[column]), "is not known", column)
    for kind in (*LOADS, "resultant"):
        for column in found.of(kind):
            meaning = found.meanings[column]
            if column in named or not meaning.strange:
                continue
            if kind == "resultant" or any(map(_may_be_a_scale, meaning.strange)):
                found.ask(_could_be(meaning), "has words that are not known", column)


def _may_be_a_scale(word: str) -> bool:
    multiples = ("thousand", "thousands", "per")
    return is_unit(word) or word in multiples or any(letter.isdigit() for letter in word)
