"""A drilled shaft's side and base resistance."""

import math

import numpy as np

from shakedown.analyses.hand.ground import Stratum
from shakedown.analyses.hand.working import Working
from shakedown.inputs.case.estimates import (
    ATMOSPHERE,
    MOST_STRESS_FACTOR,
    adhesion_factor,
    base_pressure_in_sand,
    blows_for_friction,
)
from shakedown.results.records import HandMethod

SOURCE = "FHWA GEC 10, as quoted in manuals"
_STRENGTHS, _BEARING_FACTORS = (24, 48, 96), (6.5, 8, 9)  # su in kPa, and Nc
IDLE_CLAY = 1.5  # m at the top, which add no side resistance
_DEEP = 3  # diameters of its base; a shorter shaft has a lower Nc


def shaft_in_pull(diameter: float, along: list[Stratum], weight: float) -> HandMethod:
    work = Working(SOURCE)
    side = _side(work, diameter, along)
    work.given("W", "buoyant weight", weight, "kN")
    return work.result("Side resistance and weight", "pull", "{Rs} + {W}", side + weight)


def shaft_in_push(
    diameter: float,
    along: list[Stratum],
    base_diameter: float,
    below: Stratum,
    length: float = math.inf,
) -> HandMethod:
    """`length` is that in the ground that counts."""
    work = Working(SOURCE)
    side = _side(work, diameter, along)
    work.given("Db", "the base's diameter", base_diameter, "m")
    if below.is_clay:
        work.given("su", f"under the base, in {below.name}", below.cohesion, "kPa")
        factor = float(np.interp(below.cohesion, _STRENGTHS, _BEARING_FACTORS))
        work.given("Nc", "from 6.5 in soft clay to 9 in stiff", factor)
        formula = "{Nc}·{su}"
        if length < _DEEP * base_diameter:
            work.given("L", "length in the ground, under three diameters", length, "m")
            factor *= 2 / 3 * (1 + length / (6 * base_diameter))
            formula = "2/3·(1 + {L}/(6·{Db}))·{Nc}·{su}"
        pressure = work.step("qb", formula, factor * below.cohesion, "kPa")
    elif below.bearing_limit:
        pressure = work.given("qb", f"bearing_limit of {below.name}", below.bearing_limit, "kPa")
    else:
        blows = work.given("N60", f"inferred from φ of {below.name}", blows_for(below))
        pressure = work.given(
            "qb", "0.6·N60 tsf, at most 30 tsf", base_pressure_in_sand(blows), "kPa"
        )
        work.notes.append("The case has no SPT count, so Wolff's correlation is used backward.")
    base = work.step("Rb", "{qb}·π·{Db}²/4", pressure * math.pi * base_diameter**2 / 4, "kN")
    work.notes.append("The shaft's weight is taken to replace that of the soil dug out.")
    name = "Side and base resistance"
    if base == 0:
        name = "Side resistance, with no base"
        work.notes.append("No sand has so low a φ, so the method gives the base nothing.")
    return work.result(name, "push", "{Rs} + {Rb}", side + base)


def blows_for(sand: Stratum) -> float:
    """The N60 that the sand's friction angle suggests."""
    factor = min(MOST_STRESS_FACTOR, math.sqrt(ATMOSPHERE / max(sand.stress, 1)))
    return blows_for_friction(sand.friction) / factor


def _side(work: Working, diameter: float, along: list[Stratum]) -> float:
    work.given("D", "the shaft's diameter", diameter, "m")
    total, terms = 0.0, []
    for i, part in enumerate(along, 1):
        work.given(f"L{i}", f"length in {part.name}", part.thickness, "m")
        if rock := part.rock:
            work.given(
                f"qu{i}", "the intact rock's strength, or the concrete's", rock.wall_rock, "kPa"
            )
            work.given(f"αE{i}", f"for open joints and an RQD of {rock.rqd:g}", rock.joint_factor)
            work.given("pa", "the atmosphere's pressure", ATMOSPHERE, "kPa")
            formula = f"0.65·{{αE{i}}}·√({{qu{i}}}·{{pa}})"
            friction = work.step(f"fs{i}", formula, rock.wall_strength, "kPa")
            work.notes.append(
                "The rule for a socket is for its wall, and not for a cone of rock that lifts."
            )
        elif part.is_clay:
            work.given(f"su{i}", "mean undrained strength", part.cohesion, "kPa")
            alpha = adhesion_factor(part.cohesion)
            work.given(f"α{i}", "0.55, less 0.1·(su/pa − 1.5) in stiff clay", alpha)
            friction = work.step(f"fs{i}", f"{{α{i}}}·{{su{i}}}", alpha * part.cohesion, "kPa")
        else:
            work.given(f"σ′v{i}", "mean effective vertical stress", part.stress, "kPa")
            beta = part.k0 * math.tan(math.radians(part.friction))
            work.given(f"β{i}", f"k0·tan φ = {part.k0:.3g}·tan {part.friction:.3g}°", beta)
            friction = work.step(f"fs{i}", f"{{β{i}}}·{{σ′v{i}}}", beta * part.stress, "kPa")
            if part.cohesion:
                work.notes.append(f"The cohesion of {part.name} is left out.")
        total += friction * part.thickness
        terms.append(f"{{fs{i}}}·{{L{i}}}")
    if any(part.is_clay and part.top == IDLE_CLAY for part in along):
        work.notes.append("Clay within 1.5 m of the surface adds nothing to the side.")
    return work.step("Rs", f"π·{{D}}·({' + '.join(terms) or 0})", math.pi * diameter * total, "kN")
