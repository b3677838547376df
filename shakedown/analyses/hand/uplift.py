"""A pad or a bell in pull. `weight` is that of the foundation and the soil directly above it."""

import math

import numpy as np

from shakedown.analyses.hand.ground import Stratum
from shakedown.analyses.hand.working import Working
from shakedown.results.records import HandMethod

# Meyerhof and Adams's table: at each φ, the shape coefficient m and the critical H/D.
_ANGLES = (0, 20, 30, 35, 40, 45)
_SHAPES = (0, 0.05, 0.15, 0.25, 0.35, 0.5)
_CRITICAL = (2.5, 2.5, 4, 5, 7, 9)
_UPLIFT_PRESSURE = 0.95  # their Ku
_DEEP_IN_CLAY = 9  # Nc, once clay flows round the plate


def frustum(
    diameter: float,
    depth: float,
    angle: float,
    unit_weight: float,
    weight: float,
    on_top: float = 0.0,
) -> HandMethod:
    """The soil that lifts widens upward at `angle` degrees from vertical.

    `on_top` is the pressure of any ignored ground, which is lifted with it.
    """
    work = Working("the weight of a frustum, with θ = 2φ/3 as in Indian practice, quoted")
    radius = work.given("r", "radius of the pad or the bell", diameter / 2, "m")
    work.given("H", "soil that counts above its upper edge", depth, "m")
    slope = work.given("tan θ", f"θ = {angle:.3g}°", math.tan(math.radians(angle)))
    work.given("γ′", "mean effective unit weight", unit_weight, "kN/m³")
    volume = math.pi * depth * (radius**2 + radius * depth * slope + (depth * slope) ** 2 / 3)
    work.step("V", "π·{H}·({r}² + {r}·{H}·{tan θ} + ({H}·{tan θ})²/3)", volume, "m³")
    work.given("W", "buoyant weight, with the soil directly above", weight, "kN")
    force = unit_weight * (volume - math.pi * radius**2 * depth) + weight
    formula = "{γ′}·({V} − π·{r}²·{H}) + {W}"
    if on_top:
        work.given("q", "effective weight of the ignored ground", on_top, "kPa")
        force += on_top * math.pi * ((radius + depth * slope) ** 2 - radius**2)
        formula += " + {q}·π·(({r} + {H}·{tan θ})² − {r}²)"
    return work.result("Frustum", "pull", formula, force)


def breakout_factor(embedment: float, shape: float, friction: float, critical: float) -> float:
    """Nq at H/D = `embedment`. `friction` is Ku·tan φ, and below `critical` nothing surfaces."""
    height = min(embedment, critical)
    return 1 + 2 * height * (2 - height / embedment) * (1 + shape * height) * friction


def meyerhof_and_adams(
    diameter: float, soil: Stratum, unit_weight: float, weight: float
) -> HandMethod:
    """`soil` is all that lies above the pad's or the bell's upper edge."""
    work = Working("Meyerhof and Adams 1968; the formula is quoted, and its table is from memory")
    work.given("D", "diameter of the pad or the bell", diameter, "m")
    depth = work.given("H", "soil that counts above its upper edge", soil.thickness, "m")
    area = work.step("A", "π·{D}²/4", math.pi * diameter**2 / 4, "m²")
    force = work.given("W", "buoyant weight, with the soil directly above", weight, "kN")
    formula = "{W}"
    if soil.friction:
        at_angle = f"at a mean φ of {soil.friction:.3g}°"
        shape = work.given("ms", at_angle, float(np.interp(soil.friction, _ANGLES, _SHAPES)))
        critical = float(np.interp(soil.friction, _ANGLES, _CRITICAL))
        work.step("h", f"min({{H}}/{{D}}, {critical:.3g})", min(depth / diameter, critical))
        friction = _UPLIFT_PRESSURE * math.tan(math.radians(soil.friction))
        work.given("k", f"Ku·tan φ, with Ku = {_UPLIFT_PRESSURE}", friction)
        factor = breakout_factor(depth / diameter, shape, friction, critical)
        work.step("Nq", "1 + 2·{h}·(2 − {h}·{D}/{H})·(1 + {ms}·{h})·{k}", factor)
        work.given("γ′", "mean effective unit weight", unit_weight, "kN/m³")
        force += (factor - 1) * unit_weight * depth * area
        formula += " + ({Nq} − 1)·{γ′}·{H}·{A}"
    if soil.cohesion:
        work.given("c", "mean cohesion or undrained strength", soil.cohesion, "kPa")
        force += soil.cohesion * min(math.pi * diameter * depth, _DEEP_IN_CLAY * area)
        formula += " + {c}·min(π·{D}·{H}, 9·{A})"
    return work.result("Meyerhof and Adams", "pull", formula, force)
