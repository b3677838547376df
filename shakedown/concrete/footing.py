"""Flexure, shear and punching of a footing.

Flexure and shear follow Shirato, Furusho, Fukui and Katou (2000). The tables of τc, Ce and Cpt
are those of the Japanese highway bridge specification (2012), taken at second hand.
"""

from math import pi, sqrt

import numpy as np

SOURCE = "Shirato, Furusho, Fukui and Katou (2000)"
PUNCHING_SOURCE = "a Japanese study of footing punching and span (its text names no author)"
DEEP_BEAM, PUNCHING_MEAN, PUNCHING_FRACTILE = 14.0, 10.0, 7.0
STEEL_MODULUS_MPA, MODULAR_RATIO, CRUSHING_STRAIN = 200_000.0, 15.0, 0.0035


def base_shear_stress(concrete_MPa: float) -> float:
    """τc, MPa. Below the table it falls with the cube root; above it, it is held."""
    value = np.interp(concrete_MPa, (21, 24, 27, 30, 40), (0.33, 0.35, 0.36, 0.37, 0.41))
    return float(value * min(1, concrete_MPa / 21) ** (1 / 3))


def depth_factor(depth_mm: float) -> float:
    """Ce. Above the table it falls with the fourth root; below it, it is held."""
    value = np.interp(depth_mm, (300, 1000, 3000, 5000, 10000), (1.4, 1.0, 0.7, 0.6, 0.5))
    return float(value * min(1, 10000 / depth_mm) ** 0.25)


def steel_factor(steel_percent: float) -> float:
    """Cpt. Below the table it falls with the cube root; above it, it is held."""
    value = np.interp(steel_percent, (0.1, 0.2, 0.3, 0.5, 1.0), (0.7, 0.9, 1.0, 1.2, 1.5))
    return float(value * min(1, steel_percent / 0.1) ** (1 / 3))


def beam_shear(
    c_e: float, c_pt: float, stress_MPa: float, width_mm: float, depth_mm: float
) -> float:
    """Sc, N. Shirato's equation 1."""
    return c_e * c_pt * stress_MPa * width_mm * depth_mm


def shear_span(
    clear_span_mm: float, depth_mm: float, column_mm: float, top_in_tension: bool
) -> float:
    """a, mm. With the top in tension, the larger of the two spans that fit Shirato's tests."""
    return clear_span_mm + max(depth_mm, column_mm / 2) * top_in_tension


def span_factor(span_mm: float, depth_mm: float, constant: float = DEEP_BEAM) -> float:
    """Cdc. Shirato's equation 2; with 10 or 7, the punching study's equation 1."""
    return constant / (1 + (span_mm / depth_mm) ** 2)


def deep_shear(c_dc: float, beam_shear_N: float) -> float:
    """Sdc, N. Shirato's equation 2."""
    return c_dc * beam_shear_N


def control_perimeter(column_width_mm: float, column_length_mm: float, span_mm: float) -> float:
    """b, mm, at a/2 from the loaded area, as in the punching study. Round corners are assumed."""
    return 2 * (column_width_mm + column_length_mm) + pi * span_mm


def effective_width(width_mm: float, column_mm: float, depth_mm: float, ultimate: bool) -> float:
    """b, mm, in flexure with the top in tension. Shirato's section 2.5."""
    return min(width_mm, column_mm + (2 if ultimate else 1) * depth_mm)


def lever_arm_ratio(steel_percent: float) -> float:
    """j of a cracked elastic section. Textbook theory: the paper prints no moment formula."""
    n_p = MODULAR_RATIO * steel_percent / 100
    return 1 - (sqrt(n_p**2 + 2 * n_p) - n_p) / 3


def yield_moment(steel_percent: float, yield_MPa: float, width_mm: float, depth_mm: float) -> float:
    """My, N·mm, when the bars of a cracked elastic section first yield. Textbook theory."""
    return steel_percent / 100 * yield_MPa * lever_arm_ratio(steel_percent) * width_mm * depth_mm**2


def bar_stress(steel_percent: float, yield_MPa: float, concrete_MPa: float) -> float:
    """fs, MPa, when the concrete crushes: the yield stress, unless there is too much steel."""
    stiffness = STEEL_MODULUS_MPA * CRUSHING_STRAIN
    block = 0.85 * 0.8 * concrete_MPa / (steel_percent / 100)
    return min(yield_MPa, (sqrt(stiffness**2 + 4 * stiffness * block) - stiffness) / 2)


def ultimate_moment(
    steel_percent: float, bar_MPa: float, concrete_MPa: float, width_mm: float, depth_mm: float
) -> float:
    """Mu, N·mm, with a rectangular stress block of 0.85·fc. Textbook theory."""
    force = steel_percent / 100 * bar_MPa
    return force * (1 - force / (1.7 * concrete_MPa)) * width_mm * depth_mm**2
