"""ACI 318-19 in its SI form, for normal concrete and ties, one function for each clause.

The clauses are quoted from manuals and other programs, or are from memory where that is said.
"""

import math
from functools import lru_cache

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.bars import US_BARS, bar_area
from shakedown.inputs.units import INCH, KIP
from shakedown.reinforcement import section
from shakedown.reinforcement.steel import (
    MPA,
    STEEL_MODULUS,
    Cage,
    Mat,
    Materials,
    Pad,
    Rule,
    Shaft,
)

NAME = "ACI 318-19"
BARS = tuple(US_BARS[f"#{size}"] for size in (5, 6, 7, 8, 9, 10, 11, 14, 18))
LINKS = tuple(US_BARS[f"#{size}"] for size in (3, 4, 5, 6))
SPACINGS = tuple(round(inches * INCH, 4) for inches in range(4, 19))
_CRUSHING = 0.003  # the concrete's last strain
_PHI_IN_PUSH, _PHI_IN_BENDING, _PHI_IN_SHEAR = 0.65, 0.9, 0.75  # Table 21.2.1
_GRADE_60 = 420 * MPA  # links count with no more, by Table 20.2.2.4(a)
_GRADE_80 = 80 * KIP / INCH**2


def _root(concrete: float) -> float:
    """√f′c as a stress, which 22.5.3.1 and 25.4.1.4 cap at 8.3 MPa."""
    return min(math.sqrt(concrete / MPA), 8.3) * MPA


def tensile_strength(concrete: float) -> float:
    """19.2.3.1: the modulus of rupture."""
    return 0.62 * _root(concrete)


def design_section(shaft: Shaft) -> tuple[float, float]:
    """The diameter, and the factor on its concrete. ACI has its factors on the resistance."""
    return shaft.diameter, 1.0


def _block_share(concrete: float) -> float:
    """Table 22.2.2.4.3: β1."""
    return min(max(0.85 - 0.05 * (concrete / MPA - 28) / 7, 0.65), 0.85)


def _concrete_stress(strain: Array, concrete: float) -> Array:
    """22.2.2.4: a block of 0.85·f′c. Its edge is slightly blurred, as strips are not thin."""
    edge = _CRUSHING * (1 - _block_share(concrete))
    return np.asarray(0.85 * concrete * ((strain - edge) / (0.03 * _CRUSHING) + 0.5).clip(0, 1))


def strength_reduction(stretch: Array, steel: float) -> Array:
    """Table 21.2.2: φ, from the strain of the bar that is stretched most."""
    at_yield = steel / STEEL_MODULUS
    ends = (at_yield, at_yield + _CRUSHING), (_PHI_IN_PUSH, _PHI_IN_BENDING)
    return np.asarray(np.interp(stretch, *ends))


@lru_cache(16)
def _plain_section(shaft: Shaft) -> tuple[Array, Array]:
    """22.2: the planes of strain at failure, and the concrete's N and M under each."""
    neutral_axis = shaft.diameter * np.r_[np.linspace(0.005, 1.5, 180), 2, 3, 5, 1e9]
    curvature = _CRUSHING / neutral_axis
    strain = np.vstack([[-1, 0], np.c_[_CRUSHING - curvature * shaft.diameter / 2, curvature]])
    concrete = shaft.materials.concrete
    return strain, section.resultants(
        *section.strips(shaft.diameter), strain, lambda own: _concrete_stress(own, concrete)
    )


def most_push(shaft: Shaft, area: float) -> float:
    """22.4.2, with `area` of steel."""
    concrete, steel, _ = shaft.materials
    return 0.8 * _PHI_IN_PUSH * (0.85 * concrete * (shaft.area - area) + steel * area)


def interaction(shaft: Shaft, cage: Cage) -> Array:
    """22.4: the corners (N, M) of the design strength, from pull to push."""
    (strain, plain), (concrete, steel, _), diagrams = _plain_section(shaft), shaft.materials, []

    def in_a_bar(own: Array) -> Array:
        return section.steel_stress(own, steel) - _concrete_stress(own, concrete)

    for places in section.bar_places(cage.bar_count, cage.radius(shaft)):
        nominal = plain + section.resultants(places, bar_area(cage.bar_diameter), strain, in_a_bar)
        diagrams.append(nominal * strength_reduction(-strain @ [1, places.min()], steel)[:, None])
    return section.inner_diagram(diagrams, most_push(shaft, cage.area))


def design_moment(shaft: Shaft, axial: Array, moment: Array) -> Array:
    """The cap of `most_push` stands for a least eccentricity."""
    return np.asarray(np.abs(moment))


def concrete_shear(shaft: Shaft, axial: Array) -> Array:
    """Table 22.5.5.1(a) and 22.5.2.2: Vc. Pull lowers it (from memory). Push is not counted."""
    stress = 0.17 * _root(shaft.materials.concrete) + np.minimum(axial, 0) / (6 * shaft.area)
    return np.asarray(np.maximum(stress, 0) * 0.8 * shaft.diameter**2)


def link_shear(shaft: Shaft, cage: Cage) -> float:
    """22.5.8.5, with a hoop as two legs, and the cap of 22.5.1.2: Vs."""
    (concrete, steel, _), depth = shaft.materials, 0.8 * shaft.diameter
    links = 2 * bar_area(cage.link_diameter) * min(steel, _GRADE_60) * depth / cage.link_spacing
    return min(links, 0.66 * _root(concrete) * shaft.diameter * depth)


def shaft_shear(shaft: Shaft, cage: Cage, axial: Array) -> Array:
    """22.5.1.1."""
    return _PHI_IN_SHEAR * (concrete_shear(shaft, axial) + link_shear(shaft, cage))


def least_bar_gap(diameter: float, is_bored: bool) -> float:
    """25.2.3. A drilled shaft needs 3 in, for its concrete to flow (usual; from memory)."""
    return max(1.5 * diameter, 3 * INCH if is_bored else 1.5 * INCH)


def bar_rules(shaft: Shaft, cage: Cage, push: float) -> list[Rule]:
    """10.6.1.1. By 10.3.1.2, the least steel is 1 % of the area that the largest `push` needs,
    and of half the section at least.
    """
    needed_share = push / most_push(shaft, 0.01 * shaft.area)
    least = 0.01 * shaft.area * min(max(needed_share, 0.5), 1)
    return [
        Rule("bending", "least steel", least, cage.area, "m²"),
        Rule("bending", "most steel", cage.area, 0.08 * shaft.area, "m²"),
    ]


def link_rules(shaft: Shaft, cage: Cage, shear: float) -> list[Rule]:
    """10.6.2.2, 10.7.6.5.2 and 25.7.2, with the largest design `shear`."""
    (concrete, steel, _), depth = shaft.materials, 0.8 * shaft.diameter
    least = max(0.062 * _root(concrete), 0.35 * MPA) * shaft.diameter / min(steel, _GRADE_60)
    for_shear = min(depth / 2, 24 * INCH)
    if shear / _PHI_IN_SHEAR > 0.33 * _root(concrete) * shaft.diameter * depth:
        for_shear /= 2
    spacing = min(16 * cage.bar_diameter, 48 * cage.link_diameter, for_shear)
    thinnest = US_BARS["#3" if cage.bar_diameter <= US_BARS["#10"] else "#4"]
    legs = 2 * bar_area(cage.link_diameter) / cage.link_spacing
    return [
        Rule("shear", "least link", thinnest, cage.link_diameter, "m"),
        Rule("shear", "least area of links", least, legs, "m²/m"),
        Rule("shear", "most spacing of links", cage.link_spacing, spacing, "m"),
    ]


def slab_moment(materials: Materials, area: float, depth: float) -> float:
    """22.2, for each metre of width. Steel counts while the section is tension-controlled."""
    concrete, steel, _ = materials
    neutral_axis = depth * _CRUSHING / (2 * _CRUSHING + steel / STEEL_MODULUS)
    block = min(area * steel / (0.85 * concrete), _block_share(concrete) * neutral_axis)
    return _PHI_IN_BENDING * 0.85 * concrete * block * (depth - block / 2)


def slab_shear(materials: Materials, area: float, depth: float) -> float:
    """Table 22.5.5.1(c), for each metre of width. By 13.2.6.2 a footing has no size effect."""
    share = min(0.66 * (area / depth) ** (1 / 3), 0.42)
    return float(_PHI_IN_SHEAR * share * _root(materials.concrete) * depth)


def perimeters(depth: float) -> Array:
    """22.6.4.1: the critical section lies d/2 from the column."""
    return np.array([depth / 2])


def punching_stress(force: Array, moment: float, diameter: Array, depth: float) -> Array:
    """8.4.4.2, on a round perimeter, which carries 0.4 of the moment. `force` acts outside it."""
    return np.asarray((force + 0.4 * 4 * moment / diameter) / (math.pi * diameter * depth))


def punching_strength(
    materials: Materials, ratio: float, depth: float, column: float, distance: Array
) -> Array:
    """Table 22.6.5.2, for an inner column."""
    perimeter = math.pi * (column + 2 * distance)
    share = np.minimum(0.33, 0.083 * (2 + 40 * depth / perimeter))
    return np.asarray(_PHI_IN_SHEAR * share * _root(materials.concrete))


def mat_rules(pad: Pad, mat: Mat) -> list[Rule]:
    """8.6.1.1 and 8.7.2.2."""
    spacing = min(2 * pad.thickness, 18 * INCH)
    return [
        Rule("bending", "least steel in the pad", 0.0018 * pad.thickness, mat.area, "m²/m"),
        Rule("bending", "most spacing in the pad", mat.spacing, spacing, "m"),
    ]


def anchorage_length(
    materials: Materials, diameter: float, gap: float, has_poor_bond: bool
) -> float:
    """25.4.2.4: the development length of a straight bar, with no help from links."""
    concrete, steel, cover = materials
    confinement = min((min(cover, gap / 2) + diameter / 2) / diameter, 2.5)
    factor = float(np.interp(steel, (_GRADE_60, _GRADE_80), (1, 1.15)))
    if has_poor_bond:
        factor *= 1.3
    return max(steel * factor / (1.1 * _root(concrete) * confinement) * diameter, 12 * INCH)


def lap_length(anchorage: float, diameter: float) -> float | None:
    """25.5.2: class B. None for a bar above #11, which 25.5.1.1 does not let be lapped."""
    return 1.3 * anchorage if diameter <= US_BARS["#11"] else None


def bend(materials: Materials, diameter: float, gap: float, room: float) -> tuple[float, float]:
    """25.4.3 and 25.3.1 (from memory): the depth that a standard hook needs, and its foot."""
    concrete, steel, _ = materials
    factor = min(concrete / MPA / 105 + 0.6, 1)
    if gap < 5 * diameter or diameter > US_BARS["#11"]:
        factor *= 1.6
    depth = steel * factor / (23 * _root(concrete)) * (1000 * diameter) ** 1.5 / 1000
    bend_radius = 3 if diameter <= US_BARS["#8"] else 4 if diameter <= US_BARS["#11"] else 5
    return max(depth, 8 * diameter, 6 * INCH), (13 + bend_radius) * diameter
