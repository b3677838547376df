"""Which size of a foundation is varied, and the values that it may take."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from shakedown.concrete.fit import fit_problems, require_independent
from shakedown.errors import InputError, suggest
from shakedown.inputs.case.schema import Case

_SIZES = (
    "depth",
    "diameter",
    "bell_diameter",
    "bell_height",
    "pad_diameter",
    "pad_width",
    "pad_thickness",
    "thickness",
)
# The defaults, in metres, are what is built on site.
_DEPTH_STEP, _WIDTH_STEP, _LEAST_DIAMETER = 0.25, 0.1, 0.3
_LARGEST_OVER_GIVEN = 3  # by default the search ends at this multiple of the case's own size
_LEAST_STEP, _MOST_STEPS = 0.001, 10_000  # each value is checked for fit before any solve
_ROUND_OFF = 1e-9  # so that 3 steps of 0.1 reach 0.3


class Span(NamedTuple):
    """What the user asks for, in metres. None stands for the default."""

    minimum: float | None
    maximum: float | None
    step: float | None


@dataclass(frozen=True)
class SizeRange:
    key: str  # such as "foundation.depth"
    step: float
    values: list[float]  # rising


def size_range(case: Case, vary: str, span: Span) -> SizeRange:
    name = _size_name(case, vary)
    require_independent(case, name)
    minimum, maximum, step = span
    if step is None:
        step = _DEPTH_STEP if name == "depth" else _WIDTH_STEP
    if minimum is None:
        least = {"depth": case.foundation.head_diameter / 2, "diameter": _LEAST_DIAMETER}
        minimum = least.get(name, step)
    if maximum is None:
        maximum = _LARGEST_OVER_GIVEN * getattr(case.foundation, name)
    in_order = 0 < minimum <= maximum
    if not (in_order and step >= _LEAST_STEP and (maximum - minimum) / step <= _MOST_STEPS):
        raise InputError(
            f"--min {minimum:g}, --max {maximum:g}, --step {step:g}: needs 0 < min ≤ max, and "
            f"{_MOST_STEPS:,} steps at most"
        )
    key = f"foundation.{name}"
    return SizeRange(key, step, _possible_values(case, key, step, minimum, maximum))


def _size_name(case: Case, vary: str) -> str:
    if case.mesh or case.foundation.points:
        raise InputError(
            f"--vary {vary}: not a size of this foundation; an outline or a mesh has none"
        )
    pad = "pad_width" if case.foundation.pad_width else "pad_diameter"
    short_names = {"bell": "bell_diameter", "pad": pad}
    name = short_names.get(vary, vary.removeprefix("foundation."))
    sizes = [size for size in _SIZES if getattr(case.foundation, size)]
    if name not in sizes:
        raise InputError(f"--vary {vary}: not a size of this foundation; {suggest(name, sizes)}")
    return name


def _possible_values(
    case: Case, key: str, step: float, minimum: float, maximum: float
) -> list[float]:
    """The multiples of `step` in the range that make a possible foundation."""
    first = math.ceil(minimum / step - _ROUND_OFF)
    last = math.floor(maximum / step + _ROUND_OFF)
    values, refusal = [], "no multiple of the step lies in the range"
    for count in range(first, last + 1):
        value = round(count * step, 9)
        try:
            misfits = fit_problems(case.changed({key: value}))
        except InputError as error:
            misfits = [str(error)]
        if misfits:
            refusal = misfits[0]
        else:
            values.append(value)
    if not values:
        raise InputError(f"no {key} from {minimum:g} to {maximum:g} m is possible: {refusal}")
    return values
