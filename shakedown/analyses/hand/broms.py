"""A short, rigid shaft with a free head, under a shear that acts `height` above the ground."""

import math

from shakedown.analyses.hand.working import Working
from shakedown.results.records import HandMethod

_IDLE = 1.5  # diameters of clay at the top, which Broms gives no strength


def broms_in_clay(diameter: float, length: float, strength: float, height: float) -> HandMethod:
    """The shear P for which L = 1.5·b + f + g."""
    work = _start(diameter, length, height)
    work.given("su", "mean undrained strength", strength, "kPa")
    active = work.step("l", "max({L} − 1.5·{b}, 0)", max(length - _IDLE * diameter, 0.0), "m")
    lever = work.step("a", "{e} + 1.5·{b} + {l}/2", height + _IDLE * diameter + active / 2, "m")
    # With f = P/(9·su·b) and g = l − f, the balance of moments is f² + 4·a·f − l² = 0.
    upper = active**2 / (2 * lever + math.hypot(2 * lever, active))
    work.step("f", "√(4·{a}² + {l}²) − 2·{a}", upper, "m")
    work.notes.append("The top 1.5 diameters, the base and friction on the side resist nothing.")
    return work.result("Broms, clay", "sideways", "9·{su}·{b}·{f}", 9 * strength * diameter * upper)


def broms_in_sand(
    diameter: float, length: float, friction: float, unit_weight: float, height: float
) -> HandMethod:
    work = _start(diameter, length, height)
    work.given("φ", "mean friction angle", friction, "degrees")
    work.given("γ′", "mean effective unit weight", unit_weight, "kN/m³")
    passive = work.step("Kp", "tan²(45 + {φ}/2)", math.tan(math.radians(45 + friction / 2)) ** 2)
    force = unit_weight * diameter * passive * length**3 / (2 * (length + height))
    work.notes.append("Cohesion, the base and friction on the side resist nothing.")
    return work.result("Broms, sand", "sideways", "{γ′}·{b}·{Kp}·{L}³/(2·({L} + {e}))", force)


def _start(diameter: float, length: float, height: float) -> Working:
    work = Working("Broms 1964, as quoted in manuals")
    work.given("b", "the shaft's diameter", diameter, "m")
    work.given("L", "its length in the ground", length, "m")
    work.given("e", "height of the shear above the ground", height, "m")
    return work
