"""The bearing resistance of a square pad or footing."""

import math
from typing import NamedTuple

from shakedown.analyses.hand.ground import Stratum
from shakedown.analyses.hand.working import Working
from shakedown.results.records import HandMethod


class AtBase(NamedTuple):
    """The forces under a base, with the foundation's weight."""

    vertical: float
    shear: float
    moment: float


def bearing(
    width: float,
    soil: Stratum,
    overburden: float,
    unit_weight: float,
    weight: float,
    load: AtBase | None = None,
) -> HandMethod:
    """A `load` gives the eccentricity and the inclination. Without one the push is central."""
    work = Working("EN 1997-1 Annex D, from memory")
    work.given("B", "side of the square of equal area", width, "m")
    if load:
        work.given("V", "on the base, with the weight", load.vertical, "kN")
        work.given("H", "on the base", load.shear, "kN")
        work.given("M", "about the base", load.moment, "kN·m")
        narrow = max(width - 2 * load.moment / load.vertical, 0.0)
        work.step("B′", "max({B} − 2·{M}/{V}, 0)", narrow, "m")
    else:
        narrow = work.step("B′", "{B}", width, "m")
    area = work.step("A′", "{B′}·{B}", narrow * width, "m²")
    work.given("q", "effective overburden at the base", overburden, "kPa")
    if area == 0:
        pressure = work.given("qb", "the load lies outside the base", 0.0, "kPa")
    elif soil.is_clay:
        pressure = _undrained(work, soil, narrow / width, area, overburden, load)
    else:
        work.given("γ′", "effective unit weight under the base", unit_weight, "kN/m³")
        pressure = _drained(work, soil, narrow / width, area, overburden, load)
    formula = "{qb}·{A′} − {W}"
    if soil.bearing_limit:
        work.given("ql", f"bearing_limit of {soil.name}", soil.bearing_limit, "kPa")
        pressure = min(pressure, soil.bearing_limit + overburden)
        formula = "min({qb}, {ql} + {q})·{A′} − {W}"
    work.given("W", "buoyant weight, with the soil directly above", weight, "kN")
    work.notes.append("The strength of the ground above the base is left out.")
    return work.result("Bearing resistance", "push", formula, pressure * area - weight)


def _undrained(
    work: Working, soil: Stratum, aspect: float, area: float, overburden: float, load: AtBase | None
) -> float:
    strength = work.given("su", f"in {soil.name}", soil.cohesion, "kPa")
    shape = work.step("sc", "1 + 0.2·{B′}/{B}", 1 + 0.2 * aspect)
    if not load:
        inclination = work.given("ic", "the load is vertical", 1.0)
    elif load.shear >= area * strength:
        return work.given("qb", "the base slides, as H exceeds A′·su", 0.0, "kPa")
    else:
        inclination = (1 + math.sqrt(1 - load.shear / (area * strength))) / 2
        work.step("ic", "(1 + √(1 − {H}/({A′}·{su})))/2", inclination)
    pressure = (math.pi + 2) * strength * shape * inclination + overburden
    return work.step("qb", "(π + 2)·{su}·{sc}·{ic} + {q}", pressure, "kPa")


def _drained(
    work: Working, soil: Stratum, aspect: float, area: float, overburden: float, load: AtBase | None
) -> float:
    angle = math.radians(soil.friction)
    slope = math.tan(angle)
    work.given("φ", f"in {soil.name}", soil.friction, "degrees")
    cohesion = work.given("c", f"in {soil.name}", soil.cohesion, "kPa")
    n_q = math.exp(math.pi * slope) * math.tan(math.pi / 4 + angle / 2) ** 2
    work.step("Nq", "exp(π·tan {φ})·tan²(45 + {φ}/2)", n_q)
    n_weight = work.step("Nγ", "2·({Nq} − 1)·tan {φ}", 2 * (n_q - 1) * slope)
    s_q = work.step("sq", "1 + {B′}/{B}·sin {φ}", 1 + aspect * math.sin(angle))
    s_weight = work.step("sγ", "1 − 0.3·{B′}/{B}", 1 - 0.3 * aspect)
    if load:
        upright = max(1 - load.shear / (load.vertical + area * cohesion / slope), 0.0)
        work.step("i", "max(1 − {H}/({V} + {A′}·{c}/tan {φ}), 0)", upright)
    else:
        upright = work.given("i", "the load is vertical", 1.0)
    power = work.step("n", "(2 + {B′}/{B})/(1 + {B′}/{B})", (2 + aspect) / (1 + aspect))
    i_q = work.step("iq", "{i}^{n}", upright**power)
    narrow, unit_weight = work.values["B′"], work.values["γ′"]
    pressure = overburden * n_q * s_q * i_q
    pressure += unit_weight * narrow * n_weight * s_weight * i_q * upright / 2
    formula = "{q}·{Nq}·{sq}·{iq} + {γ′}·{B′}·{Nγ}·{sγ}·{iq}·{i}/2"
    if cohesion:
        n_c = work.step("Nc", "({Nq} − 1)/tan {φ}", (n_q - 1) / slope)
        s_c = work.step("sc", "({sq}·{Nq} − 1)/({Nq} − 1)", (s_q * n_q - 1) / (n_q - 1))
        i_c = max(i_q - (1 - i_q) / (n_q - 1), 0.0)
        work.step("ic", "max({iq} − (1 − {iq})/({Nq} − 1), 0)", i_c)
        pressure += cohesion * n_c * s_c * i_c
        formula += " + {c}·{Nc}·{sc}·{ic}"
    return work.step("qb", formula, pressure, "kPa")
