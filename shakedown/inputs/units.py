"""The one system of units, for case files, options and tables alike.

Forces and moments are known by the many spellings that programs and people use, in any letter
case. Pint reads every other unit, and there letter case matters.
"""

import math
import re
import unicodedata
from functools import cache
from typing import Any

KIP, TONNE_FORCE = 4.4482216152605, 9.80665  # kN
FOOT, INCH = 0.3048, 0.0254  # m
CUBIC_YARD = 27 * FOOT**3  # m³
POUND = 0.45359237  # kg
WATER = 9.81  # kN/m³
GRAVITY = 9.81  # m/s²

FORCE_UNITS = {
    **dict.fromkeys(("kn", "kns", "kilonewton", "kilonewtons"), 1.0),
    **dict.fromkeys(("n", "newt", "newton", "newtons"), 1e-3),
    "dan": 1e-2,
    **dict.fromkeys(("mn", "meganewton", "meganewtons"), 1e3),
    **dict.fromkeys(("kip", "kips", "k", "klb", "klbf", "kilopound", "kilopounds"), KIP),
    **dict.fromkeys(("lb", "lbs", "lbf", "poun", "pound", "pounds"), KIP / 1000),
    **dict.fromkeys(("tf", "t", "tonf", "tonne", "tonnes", "mton"), TONNE_FORCE),
    **dict.fromkeys(("metricton", "metrictons"), TONNE_FORCE),
    **dict.fromkeys(("uston", "ustons", "shortton", "shorttons"), 2 * KIP),
    **dict.fromkeys(("longton", "longtons"), 2.24 * KIP),
    **dict.fromkeys(("kgf", "kg"), TONNE_FORCE / 1000),
}
UNCLEAR_FORCES = ("ton", "tons")  # metric, short or long
_LENGTH_UNITS = {
    "mm": 1e-3,
    "cm": 0.01,
    "m": 1.0,
    **dict.fromkeys(("ft", "feet", "foot"), FOOT),
    **dict.fromkeys(("in", "inch", "inches"), INCH),
}
# Patterns on a `spelling`.
LENGTH = "|".join(_LENGTH_UNITS)
FORCE = "|".join(sorted([*FORCE_UNITS, *UNCLEAR_FORCES], key=len, reverse=True))
_TIMES = "[-–−·⋅・•∙*.×x_]?"
_MOMENT = re.compile(rf"({FORCE}){_TIMES}({LENGTH})|({LENGTH}){_TIMES}({FORCE})")

_FACTOR = r"[A-Za-zµμ_]+(?:(?:\^|\*\*)?-?\d)?"
_COMPOUND = re.compile(rf"{_FACTOR}(?:\s*[*/ ]\s*{_FACTOR}){{0,3}}")
_DEGREES = {"°": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
_KINDS = {
    "m": "a length",
    "mm": "a length",
    "mm^2": "an area",
    "kN": "a force",
    "kN*m": "a moment",
    "kPa": "a stress",
    "MPa": "a stress",
    "kN/m^3": "a force per volume",
    "m/s": "a velocity",
}


def normalised(text: str) -> str:
    """Text in plain characters. Raised digits after a number get a ^, or 10⁵ would become 105.

    Other small or circled digits there, such as footnotes, are set apart from the number too.
    """
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)  # or 6½ would become 61/2
    text = re.sub(r"(?<=[\d.])(?=[⁺⁻⁰¹²³⁴-⁹])", "^", text)
    text = re.sub(r"(?<=[\d.])(?=[₀-₉①-⒛])", "_", text)
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def with_exponent(number: str) -> str:
    """A `normalised` number that starts as 2×10^5 or 10^5 does, as 2e5 or 1e5."""
    number = re.sub(r"^([-+]?[\d.,]+) ?[x×·⋅*] ?10\^([-+]?\d+)", r"\1e\2", number)
    return re.sub(r"^([-+]?)10\^([-+]?\d+)", r"\g<1>1e\2", number)


def spelling(name: str) -> str:
    """A unit without letter case or spaces."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").strip(".")


def is_force(name: str) -> bool:
    return spelling(name) in FORCE_UNITS or spelling(name) in UNCLEAR_FORCES


def is_moment(name: str) -> bool:
    return not is_force(name) and _MOMENT.fullmatch(spelling(name)) is not None


def force_size(name: str) -> float | None:
    """kN in one of the unit; None if it is no known force."""
    return FORCE_UNITS.get(spelling(name))


def moment_size(name: str) -> float | None:
    """kN·m in one of the unit; None if it is no known moment."""
    parts = _MOMENT.fullmatch(spelling(name))
    if parts is None or is_force(name):
        return None
    force = force_size(parts[1] or parts[4])
    return None if force is None else force * _LENGTH_UNITS[parts[2] or parts[3]]


def may_be_meant_by(unit: str, unclear: str) -> bool:
    """Whether a known force or moment is one of those that "ton" or "ton-m" may stand for."""
    for ton in ("tf", "uston", "longton"):
        meant = re.sub("tons?", ton, spelling(unclear))
        if (force_size(meant), moment_size(meant)) == (force_size(unit), moment_size(unit)):
            return True
    return False


def unit_factor(given: str, unit: str) -> float:
    """How many of `unit` one `given` is. Raises ValueError with the reason."""
    if unit == "deg":
        if given not in _DEGREES:
            raise ValueError("must be an angle, in deg or rad")
        return _DEGREES[given]
    sizes = {"kN": force_size(given), "kN*m": moment_size(given)}
    if size := sizes.get(unit):
        return size
    if unit in sizes and any(sizes.values()):
        raise _wrong_kind(given, unit)
    return _by_pint(given, unit)


def _wrong_kind(given: str, unit: str, hint: str = "") -> ValueError:
    return ValueError(
        f"'{given}' is the wrong kind of unit: needs {_KINDS[unit]}, as in {unit}{hint}"
    )


def _by_pint(given: str, unit: str) -> float:
    text = given.replace("·", "*").replace("⋅", "*")
    text = {"'": "ft", '"': "in"}.get(text, text)
    unknown = ValueError(f"'{given}' is not a known unit (letter case matters, as in kPa or MPa)")
    if not _COMPOUND.fullmatch(text):
        raise unknown
    text = re.sub(r"(?<=[A-Za-z])(-?\d)", r"^\1", text)
    text = re.sub(r"\blbs?\b", "lbf", text)  # no key takes a mass
    text = re.sub(r"\b(t|tonnes?|Mg)\b", "tf", text)
    try:
        one = _registry().Quantity(1.0, text)
    except (AttributeError, ValueError, TypeError):
        raise unknown from None
    if one.is_compatible_with(unit):
        return float(one.to(unit).magnitude)
    if (one * _registry().standard_gravity).is_compatible_with(unit):
        raise _wrong_kind(given, unit, "; for the weight of a mass, write kgf or tf")
    raise _wrong_kind(given, unit)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    for name, meaning in {
        "fps": "ft/s",
        "psf": "lbf/ft**2",
        "ksf": "kip/ft**2",
        "tsf": "2*kip/ft**2",
        "pcf": "lbf/ft**3",
        "kcf": "kip/ft**3",
        "pci": "lbf/inch**3",
    }.items():
        registry.define(f"{name} = {meaning}")
    return registry
