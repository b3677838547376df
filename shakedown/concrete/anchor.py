"""A steel pipe with anchor plates in a slab on four piles.

Equation numbers are those of Tanabe, Saito, Mishima and An (2002).
"""

from math import pi, sqrt

SOURCE = "Tanabe, Saito, Mishima and An (2002)"

# Table 3: nonlinear analyses of one spread footing, 5 m wide and 1 m thick, with d = 350 mm.
# The ground's modulus in MPa, and the peak load over Pc + Ps; on piles that is 1.61.
SPREAD_FOOTING = ((5, 1.79), (10, 1.79), (28, 2.18), (140, 2.92), (1000, 3.95))


def loaded_perimeter(plate_width_mm: float, pipe_diameter_mm: float) -> float:
    """U, mm: the square through the plates' tips. With equation 1."""
    return 4 * sqrt(2) * (plate_width_mm + pipe_diameter_mm / 2)


def shear_perimeter(loaded_perimeter_mm: float, depth_mm: float) -> float:
    """Up, mm: at half the height of a 45° cone. With equation 1."""
    return loaded_perimeter_mm + pi * depth_mm


def steel_factor(steel_percent: float, square_root: bool = False) -> float:
    """βp. Equation 3; the square root is the paper's closer fit for punching."""
    return float(steel_percent ** (1 / 2 if square_root else 1 / 3))


def depth_factor(depth_mm: float) -> float:
    """βd. Equation 4."""
    return float((1000 / depth_mm) ** 0.25)


def perimeter_factor(loaded_perimeter_mm: float, depth_mm: float) -> float:
    """βr. Equation 5."""
    return 1 + 1 / (1 + 0.25 * loaded_perimeter_mm / depth_mm)


def shear_strength(beta_p: float, beta_d: float, beta_r: float, concrete_MPa: float) -> float:
    """τ, MPa. Equation 2."""
    return 0.2 * beta_p * beta_d * beta_r * sqrt(concrete_MPa)


def concrete_share(strength_MPa: float, shear_perimeter_mm: float, depth_mm: float) -> float:
    """Pc, N. Equation 1."""
    return strength_MPa * shear_perimeter_mm * depth_mm


def stirrup_share(yield_MPa: float, area_mm2: float) -> float:
    """Ps, N, of the vertical stirrups inside the failure surface. Equation 6."""
    return yield_MPa * area_mm2


def deep_slab_factor(span_mm: float, depth_mm: float) -> float:
    """βs, on Pc in punching. Equation 8, which applies below a/d = 2."""
    return max(1.0, 5 / (1 + (span_mm / depth_mm) ** 2))


def pullout_capacity(concrete_N: float, stirrups_N: float) -> float:
    """Pu, N. Equation 7."""
    return min(concrete_N + stirrups_N, 2 * concrete_N)


def punching_capacity(concrete_N: float, stirrups_N: float) -> float:
    """Pu, N. Equation 10."""
    return min(1.3 * concrete_N + stirrups_N, 2.6 * concrete_N)


def pipe_friction(
    modulus_MPa: float, strain: float, pipe_diameter_mm: float, compressed_depth_mm: float
) -> float:
    """Pf, N: friction on the pipe where the slab's compression grips it. Equations 12 and 13."""
    return 0.7 * modulus_MPa * abs(strain) * pi * pipe_diameter_mm * compressed_depth_mm / 2
