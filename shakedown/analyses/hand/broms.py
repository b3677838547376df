"""A short, rigid shaft with a free head, under a shear that acts `height` above the ground."""

import math
from typing import NamedTuple

from shakedown.analyses.hand.working import Working
from shakedown.results.records import HandMethod

IDLE = 1.5  # diameters of clay at the top, which Broms gives no strength
# In sand alone Broms puts the whole reaction from behind at the toe, which gives more. That gain
# fades as the share of clay along the shaft grows to this, so that a thin seam makes no jump.
_MIXED = 0.2


class Band(NamedTuple):
    """A length of the shaft along which the limiting pressure is straight, in kPa."""

    name: str
    top: float
    base: float
    at_top: float
    at_base: float
    is_clay: bool


def pressure_in_clay(strength: float) -> float:
    return 9 * strength


def pressure_in_sand(friction: float, stress: float) -> float:
    """`stress` is vertical and effective."""
    return 3 * _passive(friction) * stress


def _passive(friction: float) -> float:
    return math.tan(math.radians(45 + friction / 2)) ** 2


def broms_in_clay(diameter: float, length: float, strength: float, height: float) -> HandMethod:
    """The shear P for which L = 1.5·b + f + g."""
    work = _start(diameter, length, height)
    work.given("su", "undrained strength", strength, "kPa")
    active = work.step("l", "max({L} − 1.5·{b}, 0)", max(length - IDLE * diameter, 0.0), "m")
    lever = work.step("a", "{e} + 1.5·{b} + {l}/2", height + IDLE * diameter + active / 2, "m")
    # With f = P/(9·su·b) and g = l − f, the balance of moments is f² + 4·a·f − l² = 0.
    upper = active**2 / (2 * lever + math.hypot(2 * lever, active))
    work.step("f", "√(4·{a}² + {l}²) − 2·{a}", upper, "m")
    work.notes.append("The top 1.5 diameters, the base and friction on the side resist nothing.")
    force = pressure_in_clay(strength) * diameter * upper
    return work.result("Broms, clay", "sideways", "9·{su}·{b}·{f}", force)


def broms_in_sand(
    diameter: float, length: float, friction: float, unit_weight: float, height: float
) -> HandMethod:
    work = _start(diameter, length, height)
    work.given("φ", "friction angle", friction, "degrees")
    work.given("γ′", "effective unit weight", unit_weight, "kN/m³")
    passive = work.step("Kp", "tan²(45 + {φ}/2)", _passive(friction))
    force = unit_weight * diameter * passive * length**3 / (2 * (length + height))
    work.notes.append("Cohesion, the base and friction on the side resist nothing.")
    return work.result("Broms, sand", "sideways", "{γ′}·{b}·{Kp}·{L}³/(2·({L} + {e}))", force)


def broms_in_layers(diameter: float, length: float, bands: list[Band], height: float) -> HandMethod:
    """The ground presses from in front above the point of rotation, and from behind below it."""
    work = _start(diameter, length, height)
    for number, band in enumerate(bands, 1):
        rule = "9·su" if band.is_clay else "3·Kp·σ′v"
        work.given(f"z{number}", f"depth from which {band.name} counts so", band.top, "m")
        work.given(f"p{number}", f"{rule} there", band.at_top, "kPa")
        if band.at_base != band.at_top:
            work.given(f"p{number}′", "and at the next depth, or the toe", band.at_base, "kPa")
    work.notes.append(
        "Clay within 1.5 diameters of the surface, ignored ground, the cohesion of frictional "
        "soil, the base and friction on the side resist nothing."
    )
    in_clay = sum(band.base - band.top for band in bands if band.is_clay)
    at_the_toe = max(1 - in_clay / (_MIXED * (length - bands[0].top)), 0.0) if bands else 0.0
    kinds = {"clay" if band.is_clay else "sand" for band in bands}
    name = f"Broms, {kinds.pop() if len(kinds) == 1 else 'layers'}"
    whole, about_the_load = _force_and_moment(bands, length, height)
    if at_the_toe > 0:
        about_the_toe = diameter * (whole * (length + height) - about_the_load)
        work.given("Mt", "moment of b·p about the toe", about_the_toe, "kN·m")
        in_sand = about_the_toe / (length + height)
        if at_the_toe == 1:
            return work.result(name, "sideways", "{Mt}/({L} + {e})", in_sand)
    pivot = _point_of_rotation(bands, length, height)
    work.given("zr", "depth of rotation, at which the moments about the shear balance", pivot, "m")
    above = _force_and_moment(bands, pivot, height)[0]
    in_front = work.given("Pa", "b·p, added up above that depth", diameter * above, "kN")
    behind = work.given("Pb", "and below it", diameter * (whole - above), "kN")
    if at_the_toe == 0:
        return work.result(name, "sideways", "{Pa} − {Pb}", in_front - behind)
    work.given("w", f"1 in sand alone, and 0 from {_MIXED:.0%} of clay on", at_the_toe)
    force = at_the_toe * in_sand + (1 - at_the_toe) * (in_front - behind)
    return work.result(name, "sideways", "{w}·{Mt}/({L} + {e}) + (1 − {w})·({Pa} − {Pb})", force)


def _point_of_rotation(bands: list[Band], length: float, height: float) -> float:
    from scipy.optimize import brentq

    half = _force_and_moment(bands, length, height)[1] / 2
    if half == 0:
        return length
    return float(brentq(lambda depth: _force_and_moment(bands, depth, height)[1] - half, 0, length))


def _force_and_moment(bands: list[Band], depth: float, height: float) -> tuple[float, float]:
    """Of the pressure down to `depth` on a width of 1 m. The moment is about the shear's line."""
    force = moment = 0.0
    for band in bands:
        span = max(min(depth, band.base) - band.top, 0.0)
        rise = (band.at_base - band.at_top) * span / (band.base - band.top)
        rectangle, triangle, lever = band.at_top * span, rise * span / 2, height + band.top
        force += rectangle + triangle
        moment += rectangle * (lever + span / 2) + triangle * (lever + 2 * span / 3)
    return force, moment


def _start(diameter: float, length: float, height: float) -> Working:
    work = Working("Broms 1964, as quoted in manuals")
    work.given("b", "the shaft's diameter", diameter, "m")
    work.given("L", "its length in the ground", length, "m")
    work.given("e", "height of the shear above the ground", height, "m")
    return work
