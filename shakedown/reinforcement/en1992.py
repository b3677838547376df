"""EN 1992-1-1:2004 with its recommended values, one function for each clause.

The clauses are quoted from manuals and other programs, or are from memory where that is said.
"""

import math
from functools import lru_cache

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.bars import bar_area
from shakedown.reinforcement import section
from shakedown.reinforcement.steel import MPA, Cage, Mat, Materials, Pad, Rule, Shaft

NAME = "EN 1992-1-1:2004"
BARS = (0.012, 0.016, 0.02, 0.025, 0.032, 0.04)
LINKS = (0.008, 0.01, 0.012, 0.016)
SPACINGS = tuple(millimetres / 1000 for millimetres in range(100, 401, 25))
_ON_CONCRETE, _ON_STEEL = 1.5, 1.15  # the partial factors of Table 2.1N
_ON_A_BORED_PILE = 1.1  # more on concrete, 2.4.2.5(2)
_HIGH_STRENGTH = 50 * MPA  # above which Table 3.1 has other formulas
_ON_TOP = 0.7  # of the bond, for bars with much fresh concrete below them


def tensile_strength(concrete: float) -> float:
    """Table 3.1: the mean, fctm."""
    if concrete <= _HIGH_STRENGTH:
        return float(0.3 * (concrete / MPA) ** (2 / 3) * MPA)
    return 2.12 * math.log(1 + (concrete / MPA + 8) / 10) * MPA


def _parabola(concrete: float) -> tuple[float, float, float]:
    """Table 3.1: the strain at the peak, the last strain, and the exponent."""
    if concrete <= _HIGH_STRENGTH:
        return 0.002, 0.0035, 2.0
    fck = concrete / MPA
    fading = ((90 - fck) / 100) ** 4
    last = (2.6 + 35 * fading) / 1000
    return min((2 + 0.085 * (fck - 50) ** 0.53) / 1000, last), last, 1.4 + 23.4 * fading


def design_section(shaft: Shaft) -> tuple[float, float]:
    """2.3.4.2 and 2.4.2.5 (from memory): the diameter, and the factor on its concrete."""
    if not shaft.is_bored:
        return shaft.diameter, _ON_CONCRETE
    lost = min(max(0.05 * shaft.diameter, 0.02), 0.05)
    return shaft.diameter - lost, _ON_A_BORED_PILE * _ON_CONCRETE


def _concrete_stress(strain: Array, concrete: float, factor: float) -> Array:
    """3.1.7: a parabola and a rectangle."""
    peak, _, exponent = _parabola(concrete)
    return np.asarray(concrete / factor * (1 - (1 - (strain / peak).clip(0, 1)) ** exponent))


@lru_cache(16)
def _plain_section(shaft: Shaft) -> tuple[Array, Array]:
    """6.1, Figure 6.1: the planes of strain at failure, and the concrete's N and M under each."""
    (diameter, factor), concrete = design_section(shaft), shaft.materials.concrete
    peak, last, _ = _parabola(concrete)
    curvature = last / (diameter * np.linspace(0.005, 1, 120))
    cracked = np.c_[last - curvature * diameter / 2, curvature]
    in_push = np.linspace(cracked[-1], [peak, 0], 30)[1:]
    strain = np.vstack([[-1, 0], cracked, in_push])
    return strain, section.resultants(
        *section.strips(diameter), strain, lambda own: _concrete_stress(own, concrete, factor)
    )


def interaction(shaft: Shaft, cage: Cage) -> Array:
    """6.1: the corners (N, M) of the design resistance, from pull to push."""
    (strain, plain), (_, factor) = _plain_section(shaft), design_section(shaft)
    concrete, steel, _ = shaft.materials

    def in_a_bar(own: Array) -> Array:
        displaced = _concrete_stress(own, concrete, factor)
        return section.steel_stress(own, steel / _ON_STEEL) - displaced

    return section.inner_diagram(
        [
            plain + section.resultants(places, bar_area(cage.bar_diameter), strain, in_a_bar)
            for places in section.bar_places(cage.bar_count, cage.radius(shaft))
        ]
    )


def design_moment(shaft: Shaft, axial: Array, moment: Array) -> Array:
    """6.1(4): a push is off centre by a thirtieth of the diameter, and by 20 mm at least."""
    return np.asarray(np.maximum(np.abs(moment), axial * max(shaft.diameter / 30, 0.02)))


def shear_stress(concrete: float, depth: float, ratio: float, factor: float) -> float:
    """6.2.2(1): vRd,c with no links and no axial force. `ratio` is that of the steel in tension."""
    fck, k = concrete / MPA, min(1 + math.sqrt(0.2 / depth), 2)
    by_steel = 0.18 / factor * k * (100 * min(ratio, 0.02) * fck) ** (1 / 3)
    return float(max(by_steel, 0.035 * k**1.5 * math.sqrt(fck)) * MPA)


def _strut_strength(concrete: float, factor: float) -> float:
    """Equation 6.6N: ν·fcd."""
    return 0.6 * (1 - concrete / MPA / 250) * concrete / factor


def truss_shear(
    materials: Materials, width: float, lever: float, links: float, factor: float
) -> float:
    """6.2.3: VRd with the best cot θ from 1 to 2.5. `links` is their area for each metre."""
    ties, struts = (
        links * materials.steel / _ON_STEEL,
        width * _strut_strength(materials.concrete, factor),
    )
    cot = min(max(math.sqrt(max(struts / ties - 1, 0)), 1), 2.5)
    return lever * min(ties * cot, struts / (cot + 1 / cot))


def shaft_shear(shaft: Shaft, cage: Cage, axial: Array) -> Array:
    """6.2 has no rule for a circle. This is a common practice, in which a hoop is π/2 legs.

    Links count only where they meet 9.2.2, on their least area and their spacing.
    """
    (width, factor), (concrete, steel, _) = design_section(shaft), shaft.materials
    depth = width / 2 + 2 * cage.radius(shaft) / math.pi
    pressure = np.minimum(axial / (math.pi / 4 * width**2), 0.2 * concrete / factor)
    stress = shear_stress(concrete, depth, cage.area / 2 / (width * depth), factor)
    plain = np.maximum(stress + 0.15 * pressure, 0) * width * depth
    hoops = bar_area(cage.link_diameter) / cage.link_spacing
    least_legs = 0.08 * math.sqrt(concrete / MPA) * MPA / steel * width
    if 2 * hoops < least_legs or cage.link_spacing > 0.75 * depth:
        return np.asarray(plain)
    truss = truss_shear(shaft.materials, width, 0.9 * depth, math.pi / 2 * hoops, factor)
    return np.asarray(np.maximum(plain, truss))


def least_bar_gap(diameter: float, is_bored: bool) -> float:
    """8.2, for stones of 20 mm. A bored pile needs 80 mm, by EN 1536 (from memory)."""
    return max(diameter, 0.08 if is_bored else 0.025)


def bar_rules(shaft: Shaft, cage: Cage, push: float) -> list[Rule]:
    """9.5.2 for a column and 9.8.5 for a bored pile, with the largest design `push`."""
    least = 0.1 * push * _ON_STEEL / shaft.materials.steel
    rules = [Rule("bending", "most steel", cage.area, 0.04 * shaft.area, "m²")]
    if not shaft.is_bored:
        least = max(least, 0.002 * shaft.area)
        return [Rule("bending", "least steel", least, cage.area, "m²"), *rules]
    least = max(least, min(0.005 * shaft.area, 0.0025), 0.0025 * shaft.area)
    return [
        Rule("bending", "least steel", least, cage.area, "m²"),
        *rules,
        Rule("bending", "least count of bars", 6, cage.bar_count, ""),
        Rule("bending", "least bar", 0.016, cage.bar_diameter, "m"),
        Rule("bending", "most gap between bars", cage.clear_spacing(shaft), 0.2, "m"),
    ]


def link_rules(shaft: Shaft, cage: Cage, shear: float) -> list[Rule]:
    """9.5.3. They do not depend on the largest design `shear`."""
    spacing = min(20 * cage.bar_diameter, shaft.diameter, 0.4)
    return [
        Rule("shear", "least link", max(0.006, cage.bar_diameter / 4), cage.link_diameter, "m"),
        Rule("shear", "most spacing of links", cage.link_spacing, spacing, "m"),
    ]


def slab_moment(materials: Materials, area: float, depth: float) -> float:
    """6.1 with the block of 3.1.7(3), for each metre of width.

    Steel counts only until the neutral axis reaches 0.45·d (5.6.3), with a lever of 0.95·d at most.
    """
    beyond = max(materials.concrete - _HIGH_STRENGTH, 0) / MPA
    strength = (1 - beyond / 200) * materials.concrete / _ON_CONCRETE
    most_block = (0.8 - beyond / 400) * (0.45 - beyond / 400) * depth
    block = min(area * materials.steel / _ON_STEEL / strength, most_block)
    return strength * block * min(depth - block / 2, 0.95 * depth)


def slab_shear(materials: Materials, area: float, depth: float) -> float:
    """6.2.2, for each metre of width."""
    return shear_stress(materials.concrete, depth, area / depth, _ON_CONCRETE) * depth


def perimeters(depth: float) -> Array:
    """6.4.4(2): in a base, each perimeter within 2·d of the column is tried."""
    return depth * np.linspace(0, 2, 21)


def punching_stress(force: Array, moment: float, diameter: Array, depth: float) -> Array:
    """Equations 6.42 and 6.51, on round perimeters. `force` is the net load outside each."""
    return np.asarray((force + 0.6 * math.pi * moment / diameter) / (math.pi * diameter * depth))


def punching_strength(
    materials: Materials, ratio: float, depth: float, column: float, distance: Array
) -> Array:
    """Equation 6.50, capped by 0.4·ν·fcd (6.4.5, as amended in 2014; from memory)."""
    most = 0.4 * _strut_strength(materials.concrete, _ON_CONCRETE)
    times_distance = shear_stress(materials.concrete, depth, ratio, _ON_CONCRETE) * 2 * depth
    return np.asarray(times_distance / np.maximum(distance, times_distance / most))


def mat_rules(pad: Pad, mat: Mat) -> list[Rule]:
    """9.2.1.1, 9.3.1.1 and 9.8.2.1."""
    concrete, steel, _ = pad.materials
    least = max(0.26 * tensile_strength(concrete) / steel, 0.0013) * mat.depth(pad)
    return [
        Rule("bending", "least steel in the pad", least, mat.area, "m²/m"),
        Rule("bending", "least bar in the pad", 0.008, mat.bar_diameter, "m"),
        Rule("bending", "most spacing in the pad", mat.spacing, min(2 * pad.thickness, 0.25), "m"),
    ]


def anchorage_length(
    materials: Materials, diameter: float, gap: float, has_poor_bond: bool
) -> float:
    """8.4, for a straight bar at its design strength, with no help from cover or links."""
    tensile = 0.7 * tensile_strength(min(materials.concrete, 60 * MPA)) / _ON_CONCRETE
    bond = 2.25 * min((0.132 - diameter) / 0.1, 1) * tensile
    if has_poor_bond:
        bond *= _ON_TOP
    return max(diameter / 4 * materials.steel / _ON_STEEL / bond, 10 * diameter, 0.1)


def lap_length(anchorage: float, diameter: float) -> float | None:
    """8.7.3, with all the bars lapped at one place. None for a large bar, by 8.8(4)."""
    return max(1.5 * anchorage, 15 * diameter, 0.2) if diameter <= 0.032 else None


def bend(materials: Materials, diameter: float, gap: float, room: float) -> tuple[float, float]:
    """8.3 and 8.4: the depth that a bar with a right-angled bend needs, and the length of its foot.

    The anchorage is measured along the bar, so the foot has what the depth of `room` leaves.
    """
    radius = (2 if diameter <= 0.016 else 3.5) * diameter + diameter
    left = anchorage_length(materials, diameter, gap, False) - room
    return radius + 5 * diameter, max(left + radius / 2, radius + 5 * diameter)
