"""How several columns make up one shear, or one moment.

Columns are added as components only where their headers name axes at right angles. A table often
gives the same size in several ways, such as two components and their resultant. Those must agree.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.tables.header import Column
from shakedown.inputs.tables.sideways_words import AXIS_SETS, Meaning

_AGREE = 0.02  # of the largest; programs round a resultant and its components separately
_ROUNDINGS = 1.25  # of the last printed digit: a half for the resultant, and √2/2 for components


class Measured(NamedTuple):
    column: Column
    meaning: Meaning
    sizes: Array  # of each row, without the sign
    step: float  # its last printed digit, in the same unit


Component = list[Measured]  # several are the ends of an envelope, and the largest counts
Way = list[Component]  # one way of giving the size: a single one, or two at right angles


class Unclear(Exception):
    """The columns do not plainly give one size."""


def size_of(way: Way) -> Array:
    components = [np.max([part.sizes for part in component], axis=0) for component in way]
    return np.asarray(np.linalg.norm(components, axis=0))


def _allowance(columns: Sequence[Measured]) -> float:
    largest = max(column.sizes.max() for column in columns)
    return float(_AGREE * largest + _ROUNDINGS * max(column.step for column in columns))


def agree(first: Array, second: Array, columns: Sequence[Measured]) -> bool:
    return bool(np.abs(first - second).max() <= _allowance(columns))


def as_named(columns: list[Measured]) -> list[Way]:
    """The user names the components, or the ends of their envelopes."""
    components: dict[object, Component] = {}
    for column in columns:
        key = column.meaning.axis if column.meaning.extreme else column.column
        components.setdefault(key, []).append(column)
    if len(components) > 2:
        raise Unclear("are more than two components at right angles")
    return [list(components.values())]


def by_headers(columns: list[Measured]) -> list[Way]:
    """Unknown words do no harm if every column has the same, or if their columns add nothing."""
    if len({column.meaning.strange for column in columns}) == 1:
        return _by_axes(columns)
    strange = [column for column in columns if column.meaning.strange and column.sizes.any()]
    plain = [column for column in columns if not column.meaning.strange]
    if plain:
        ways = _by_axes(plain)
        size, together = size_of(ways[0]), size_of([[column] for column in strange] or ways[0])
        each_repeats_it = all(agree(size, column.sizes, columns) for column in strange)
        if each_repeats_it or agree(size, together, columns):
            return ways
    raise Unclear("have words that are not known")


def _by_axes(columns: list[Measured]) -> list[Way]:
    by_axis: dict[str, Component] = {}
    for column in columns:
        if column.sizes.any() or not any(other.sizes.any() for other in columns):
            by_axis.setdefault(column.meaning.axis, []).append(column)
    for component in by_axis.values():
        _require_one_quantity(component)
    whole = by_axis.pop("", [])
    ways: list[Way] = [[whole]] if whole else []
    for axes in AXIS_SETS:
        way = [by_axis[axis] for axis in axes if axis in by_axis]
        if len(way) > 2:
            raise Unclear("have three axes, and nothing says which is vertical")
        if way:
            ways.append(way)
    is_named_resultant = any(column.meaning.is_resultant for column in whole)
    for way in ways[1:]:
        first, other = size_of(ways[0]), size_of(way)
        is_part_of_it = len(way) == 1 and (other <= first + _allowance(columns)).all()
        if not (agree(first, other, columns) or (is_named_resultant and is_part_of_it)):
            raise Unclear("differ, and their headers do not say that they are components")
    return ways


def _require_one_quantity(component: Component) -> None:
    extremes = [column.meaning.extreme for column in component]
    if extremes == ["min"] and component[0].sizes.any():
        raise Unclear("include half an envelope")
    is_an_envelope = all(extremes) and len(set(extremes)) == len(extremes)
    is_repeated = all(agree(component[0].sizes, other.sizes, component) for other in component)
    if not (is_an_envelope or is_repeated):
        raise Unclear("differ, and their headers do not say that they are components")


def resultant_is_the_shear(resultant: Measured, shears: list[Way], vertical: Array) -> bool:
    """A bare "Resultant" may have the vertical force in it. Its numbers must show."""
    columns = [resultant, *(column for way in shears for part in way for column in part)]
    if not shears:
        if (resultant.sizes < np.abs(vertical) - _allowance(columns)).any():
            return True
        raise Unclear("may have the vertical force in it")
    shear = size_of(shears[0])
    if agree(resultant.sizes, np.hypot(shear, vertical), columns):
        return False
    if agree(resultant.sizes, shear, columns):
        return True
    raise Unclear("is not the resultant of the other columns")
