"""Quantities: a plain number in the project's unit, or text with a unit of its own."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Annotated, cast

from pydantic import BeforeValidator

from shakedown.errors import InputError
from shakedown.inputs.units import normalised, unit_factor, with_exponent

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FEET_AND_INCHES = re.compile(
    r"""([-+]?)(\d{1,9})\s*(?:'|ft|feet)[\s-]*(\d+(?:\.\d+)?)(?:[\s-]+(\d{1,2})[/⁄](\d{1,2}))?"""
    r"""\s*(?:"|in|inch|inches)"""
)


def _in_inches(text: str) -> str:
    """Feet and inches, as in 26'-6 1/2" or 26 ft 6 in, as one quantity; other text as it is."""
    plain = re.sub("[’′]", "'", re.sub("[”“]|′′|’’|''", '"', text))
    if not (found := _FEET_AND_INCHES.fullmatch(plain)):
        return plain
    sign, feet, inches, above, below = found.groups()
    if float(inches) >= 12 or (above and int(above) >= int(below)):
        raise ValueError("is feet and inches, so the inches must be below 12, as in 26'-6 1/2\"")
    return f"{sign}{12 * int(feet) + float(inches) + int(above or 0) / int(below or 1)} in"


def to_number(value: object, unit: str) -> float:
    """A finite number in `unit`; an empty `unit` takes pure numbers only."""
    if isinstance(value, str):
        text = with_exponent(normalised(value).strip())
        if text == "?":
            raise ValueError("is still to be filled in")
        if re.search(r"\d,\d", text):
            raise ValueError("has a decimal comma or a thousands separator; write 2.5 or 2500")
        text = _in_inches(text)
        match = _QUANTITY.fullmatch(text)
        if not match or (match[2] and not unit):
            raise ValueError("must be a number" + (f', or text such as "2 {unit}"' if unit else ""))
        value = float(match[1]) * (unit_factor(match[2], unit) if match[2] else 1.0)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError("must be a number")
    if not -1e15 < cast(float, value) < 1e15:
        raise ValueError("must be a finite number, smaller than 1e15")
    return float(value)


def is_plain(value: object) -> bool:
    """It is a number whose size depends on a unit that it does not name."""
    try:
        return to_number(value, "") != 0
    except ValueError:
        return False


def depends_on_units(plain_unit: str) -> bool:
    """US units have another in its place."""
    return plain_unit not in ("", "degrees")


def to_load(load: object) -> tuple[float, float, float]:
    """V and H in kN and M in kN·m, from three quantities or from text such as "1000,200,0"."""
    parts = load.split(",") if isinstance(load, str) else load
    if not isinstance(parts, Collection) or len(parts) != 3:
        raise InputError(f"--load {load}: must be three numbers, V,H,M, as in 1000,200,0")
    numbers = []
    for name, part, unit in zip("VHM", parts, ("kN", "kN", "kN*m"), strict=True):
        try:
            numbers.append(to_number(part, unit))
        except ValueError as error:
            raise InputError(f"--load {load}: {name} {error}") from None
    return numbers[0], numbers[1], numbers[2]


@dataclass(frozen=True)
class Plain:
    """Marks a key with the unit of its plain numbers, as people write it."""

    unit: str


def _in(unit: str) -> BeforeValidator:
    return BeforeValidator(partial(to_number, unit=unit))


Number = Annotated[float, _in("")]
Metres = Annotated[float, _in("m"), Plain("m")]
Degrees = Annotated[float, _in("deg"), Plain("degrees")]
Kilonewtons = Annotated[float, _in("kN"), Plain("kN")]
Kilopascals = Annotated[float, _in("kPa"), Plain("kPa")]
PerVolume = Annotated[float, _in("kN/m^3"), Plain("kN/m³")]
PerDepth = Annotated[float, _in("kN/m^3"), Plain("kPa/m")]
Velocity = Annotated[float, _in("m/s"), Plain("m/s")]
Millimetres = Annotated[float, _in("mm"), Plain("mm")]
SquareMillimetres = Annotated[float, _in("mm^2"), Plain("mm²")]
Megapascals = Annotated[float, _in("MPa"), Plain("MPa")]

# A plain number's unit: how SI and US units are written for the reader of quantities.
SI_AND_US = {
    "m": ("m", "ft"),
    "kN": ("kN", "kip"),
    "kPa": ("kPa", "ksf"),
    "kN/m³": ("kN/m^3", "pcf"),
    "kPa/m": ("kN/m^3", "ksf/ft"),
    "m/s": ("m/s", "ft/s"),
    "degrees": ("deg", "deg"),
}
