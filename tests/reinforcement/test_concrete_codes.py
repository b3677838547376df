"""The codes' clauses against structuralcodes, published values and closed forms."""

import math

import numpy as np
import pytest

from shakedown.inputs.bars import US_BARS, bar_area
from shakedown.inputs.units import INCH, KIP
from shakedown.reinforcement import aci318, en1992
from shakedown.reinforcement.section import moment_resistance, utilisations
from shakedown.reinforcement.steel import Cage, Materials, Shaft

C30 = Materials(30e3, 500e3, 0.05)
PSI = KIP / 1000 / INCH**2


def column(diameter, materials=C30, is_bored=False):
    return Shaft(diameter, 5.0, materials, is_bored)


def by_structuralcodes(shaft, cage, turn):
    """In N and mm. The bars are points, and each has a square hole in the concrete."""
    shapely = pytest.importorskip("shapely")
    pytest.importorskip("structuralcodes")
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    fck, fyk = shaft.materials.concrete / 1000, shaft.materials.steel / 1000
    concrete = ConcreteEC2_2004(fck, alpha_cc=1.0)
    steel = ReinforcementEC2_2004(fyk, 200_000, fyk, epsuk=0.5)
    angles = 2 * np.pi * (np.arange(cage.bar_count) + turn) / cage.bar_count
    places = 1000 * cage.radius(shaft) * np.c_[np.sin(angles), -np.cos(angles)]
    half = 500 * math.sqrt(bar_area(cage.bar_diameter))
    holes = shapely.union_all(shapely.box(*(places - half).T, *(places + half).T))
    outline = shapely.Point(0, 0).buffer(500 * shaft.diameter, quad_segs=24).difference(holes)
    geometry = SurfaceGeometry(outline, concrete)
    for place in places:
        geometry = add_reinforcement(geometry, tuple(place), 1000 * cage.bar_diameter, steel)
    return BeamSection(geometry, integrator="fiber", mesh_size=0.001).section_calculator


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_the_diagram_agrees_with_structuralcodes(seed):
    random = np.random.default_rng(seed)
    materials = Materials(1000.0 * random.choice([20, 30, 45, 60, 80]), 500e3, 0.06)
    shaft, bar = column(random.uniform(0.5, 2.4), materials), random.choice(en1992.BARS[1:])
    count = round(random.uniform(0.003, 0.03) * shaft.area / bar_area(bar))
    cage = Cage(int(np.clip(count, 6, 22 * shaft.diameter)), bar, 0.012, 0.2)
    diagram = en1992.interaction(shaft, cage)
    axial = np.r_[0.6 * diagram[0, 0], np.array([0, 0.2, 0.5, 0.7]) * diagram[-1, 0]]
    theirs = [by_structuralcodes(shaft, cage, turn) for turn in (0, 0.5)]
    moments = [
        [abs(one.calculate_bending_strength(n=-1000 * n).m_y) for n in axial] for one in theirs
    ]
    moment = np.min(moments, axis=0) / 1e6
    assert utilisations(diagram, axial, moment) == pytest.approx(1, abs=0.01)
    assert moment_resistance(diagram, axial) == pytest.approx(moment, rel=0.01)


def test_the_published_moment_of_a_round_section():
    shaft = column(1.2, C30._replace(cover=0.0755))
    cage = Cage(20, 0.025, 0.012, 0.2)
    assert cage.radius(shaft) == pytest.approx(0.5)
    assert moment_resistance(en1992.interaction(shaft, cage), 0) == pytest.approx(1974, rel=0.005)


def test_the_ends_of_the_diagrams_are_the_closed_forms():
    shaft, cage = column(0.8), Cage(12, 0.025, 0.01, 0.2)
    steel, concrete = cage.area, shaft.area - cage.area
    pull, push = en1992.interaction(shaft, cage)[[0, -1], 0]
    assert [pull, push] == pytest.approx([-steel * 500e3 / 1.15, 20e3 * concrete + 400e3 * steel])
    pull, push = aci318.interaction(shaft, cage)[[0, -1], 0]
    capped = 0.8 * 0.65 * (0.85 * 30e3 * concrete + 500e3 * steel)
    assert [pull, push] == pytest.approx([-0.9 * steel * 500e3, capped])


def test_a_bored_pile_loses_some_diameter_and_some_strength():
    cage = Cage(12, 0.025, 0.01, 0.2)
    push = en1992.interaction(column(0.8, is_bored=True), cage)[-1, 0]
    concrete = math.pi / 4 * 0.76**2 - cage.area
    assert push == pytest.approx(30e3 / 1.65 * concrete + 400e3 * cage.area)


def test_acis_diagram_at_the_balanced_strain_is_the_hand_value():
    """Four bars, of which two lie on the axis of bending, and a block that is a segment."""
    shaft, cage = column(0.6, Materials(28e3, 420e3, 0.04)), Cage(4, 0.032, 0.01, 0.2)
    bars, area = cage.radius(shaft) * np.array([-1, 0, 0, 1]), bar_area(0.032)
    neutral_axis = (0.3 + bars[-1]) * 0.003 / (0.003 + 0.0021)
    angle = math.acos(1 - 0.85 * neutral_axis / 0.3)
    block = 0.85 * 28e3 * 0.3**2 * (angle - math.sin(angle) * math.cos(angle))
    stress = np.clip(2e8 * 0.003 * (1 - (0.3 - bars) / neutral_axis), -420e3, 420e3)
    stress[-1] -= 0.85 * 28e3
    axial = block + area * stress.sum()
    moment = 0.85 * 28e3 * 2 / 3 * (0.3 * math.sin(angle)) ** 3 + area * stress @ bars
    use = utilisations(aci318.interaction(shaft, cage), 0.65 * axial, np.array(0.65 * moment))
    assert 0.995 < use < 1.04  # the bars may be turned, so that it holds a little less


def test_the_published_shear_of_a_round_section():
    shaft, cage = column(0.6, Materials(25e3, 420e3, 0.04)), Cage(8, 0.02, 0.01, 0.15)
    assert aci318.concrete_shear(shaft, np.zeros(1)) == pytest.approx(244.8, abs=0.05)
    assert aci318.link_shear(shaft, cage) == pytest.approx(211.1, abs=0.05)


@pytest.mark.parametrize("code", [en1992, aci318])
def test_pull_never_raises_the_resistance_to_shear(code):
    shaft, cage = column(0.8), Cage(12, 0.025, 0.008, 0.4)
    resistance = code.shaft_shear(shaft, cage, np.linspace(-3000, 3000, 50))
    assert (np.diff(resistance) >= 0).all() and resistance[0] < resistance[-1]


@pytest.mark.parametrize("seed", range(5))
def test_shear_agrees_with_structuralcodes(seed):
    theirs = pytest.importorskip("structuralcodes.codes.ec2_2004")
    random = np.random.default_rng(seed)
    fck, depth, ratio, links = random.uniform([20, 0.15, 0.001, 3e-4], [50, 1.2, 0.025, 8e-3])
    materials, d = Materials(1000 * fck, 500e3, 0.05), 1000 * depth
    plain = theirs.VRdc(fck, d, 1000 * ratio * d, 1000, 0, 1, fck / 1.5)
    assert en1992.slab_shear(materials, ratio * depth, depth) == pytest.approx(plain / 1000)
    truss = max(
        min(
            theirs.VRds(1e6 * links, 1000, d, angle, 500),
            theirs.VRdmax(600, d, fck, angle, 0, 1, fck / 1.5),
        )
        for angle in np.linspace(21.81, 45, 2000)
    )
    ours = en1992.truss_shear(materials, 0.6, depth, links, 1.5)
    assert ours == pytest.approx(truss / 1000, rel=0.002)


def test_a_slabs_moment_is_the_hand_value():
    area = bar_area(0.025) / 0.1
    force = area * 500e3 / 1.15
    assert en1992.slab_moment(C30, area, 0.5) == pytest.approx(force * (0.5 - force / 20e3 / 2))
    force = area * 500e3
    assert aci318.slab_moment(C30, area, 0.5) == pytest.approx(0.9 * force * (0.5 - force / 51e3))


def test_punching_at_twice_the_depth_is_the_slabs_shear_and_at_the_face_the_struts():
    at_the_face, *_, outermost = en1992.punching_strength(
        C30, 0.004, 0.5, 0.6, en1992.perimeters(0.5)
    )
    assert outermost == pytest.approx(en1992.slab_shear(C30, 0.002, 0.5) / 0.5)
    assert at_the_face == pytest.approx(0.4 * 0.6 * (1 - 30 / 250) * 20e3)
    # Equation 6.42 has β = 1 + 0.6·π·e/(D + 4·d).
    stress = en1992.punching_stress(1000, 200, 2.6, 0.5)
    assert stress == pytest.approx((1 + 0.6 * math.pi * 0.2 / 2.6) * 1000 / (math.pi * 2.6 * 0.5))


def test_anchorage_lengths_are_those_of_the_usual_tables():
    """36 diameters in C30, and 51 or 52 in poor bond. 47 for a large Grade 60 bar in 4,000 psi."""
    good, poor = (en1992.anchorage_length(C30, 0.02, 0.1, flag) / 0.02 for flag in (False, True))
    assert [good, poor] == pytest.approx([36, 51.5], abs=0.6)
    bar = US_BARS["#9"]
    materials = Materials(4000 * PSI, 60_000 * PSI, bar)
    assert aci318.anchorage_length(materials, bar, 2 * bar, False) / bar == pytest.approx(
        47.4, 0.01
    )
    assert aci318.lap_length(1.0, US_BARS["#14"]) is None


@pytest.mark.parametrize(("diameter", "least"), [(0.6, 1414), (1.0, 2500), (1.5, 4418)])
def test_a_bored_piles_least_steel_follows_its_area(diameter, least):
    rule, *_ = en1992.bar_rules(column(diameter, is_bored=True), Cage(8, 0.02, 0.01, 0.2), 0)
    assert (rule.name, 1e6 * rule.needed) == ("least steel", pytest.approx(least, abs=1))
