"""The secant bending stiffness of a round section that has cracked. Its steel stays elastic.

The curvature lies between that of the whole section and that of one with no tension, by
EN 1992-1-1, 7.4.3, for repeated loads:

    curvature = ζ·cracked + (1 − ζ)·whole        ζ = 1 − 0.5·(tensile strength / stress)²

The code has ζ = 0 until the section cracks. Here ζ starts from where the formula gives 0, at 0.71
of that load, so that no answer jumps. ACI 318-19 starts at 0.67, to allow for shrinkage.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from shakedown.arrays import TINY, Array
from shakedown.reinforcement import en1992, section
from shakedown.reinforcement.steel import MPA, STEEL_MODULUS, Cage, Materials, Shaft

_REPEATED = 0.5  # the code's β
_BARS = 24  # which stand for an even ring of steel
_USUAL_CONCRETE, _USUAL_STEEL, _USUAL_COVER = 30 * MPA, 500 * MPA, 0.085
_LEAST_STEEL, _MOST_STEEL = 0.0025, 0.04  # of the section


class Ring(NamedTuple):
    """What a section's stiffness needs to know of its steel and its concrete."""

    area: float
    radius: float
    tensile_strength: float

    def percent(self, diameter: float) -> float:
        return 100 * self.area / (math.pi / 4 * diameter**2)


def stiffness_left(
    diameter: float, modulus: float, ring: Ring, axial: Array, moment: Array
) -> Array:
    """The share of the whole concrete section's stiffness, under each N and M."""
    area, inertia = math.pi / 4 * diameter**2, math.pi / 64 * diameter**4
    tension = np.maximum(np.abs(moment) * diameter / 2 / inertia - axial / area, TINY**0.25)
    cracked_share = np.maximum(1 - _REPEATED * (ring.tensile_strength / tension) ** 2, 0)
    softer = modulus * inertia / _with_no_tension(diameter, modulus, ring, axial, moment)
    return np.asarray(1 / (1 + cracked_share * np.maximum(softer - 1, 0)))


def _with_no_tension(
    diameter: float, modulus: float, ring: Ring, axial: Array, moment: Array
) -> Array:
    """The moment over the curvature. It depends only on M/N, so strains of one size give all."""
    turn = np.linspace(0, np.pi, 200)[1:-1]
    strain = np.c_[-np.cos(turn), np.sin(turn) * 2 / diameter]
    forces = section.resultants(
        *section.strips(diameter), strain, lambda own: modulus * own.clip(0)
    )
    bars, _ = section.bar_places(_BARS, ring.radius)
    forces += section.resultants(bars, ring.area / _BARS, strain, lambda own: STEEL_MODULUS * own)
    direction = np.arctan2(forces[:, 1] / diameter, -forces[:, 0])
    wanted = np.arctan2(np.abs(moment) / diameter, -axial)
    return np.asarray(np.interp(wanted, direction, forces[:, 1] / strain[:, 1]))


def ring_needed(diameter: float, axial: Array, moment: Array) -> Ring:
    """The steel that those design forces need, in C30 and B500 to EN 1992-1-1."""
    materials = Materials(_USUAL_CONCRETE, _USUAL_STEEL, min(_USUAL_COVER, diameter / 8))
    shaft = Shaft(diameter, 0.0, materials, is_bored=False)

    def cage_with(share: float) -> Cage:
        return Cage(_BARS, diameter * math.sqrt(share / _BARS), 0.0, 0.0)

    def excess(share: float) -> float:
        diagram = en1992.interaction(shaft, cage_with(share))
        return float(section.utilisations(diagram, axial, moment).max()) - 1

    if excess(_LEAST_STEEL) <= 0:
        cage = cage_with(_LEAST_STEEL)
    elif excess(_MOST_STEEL) >= 0:
        cage = cage_with(_MOST_STEEL)
    else:
        cage = cage_with(brentq(excess, _LEAST_STEEL, _MOST_STEEL, rtol=1e-4))
    return Ring(cage.area, cage.radius(shaft), en1992.tensile_strength(materials.concrete))
