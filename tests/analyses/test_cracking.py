"""A shaft that cracks, and the forces in a foundation under a design load."""

import math

import numpy as np
import pytest
from helpers import small
from scipy.optimize import brentq

import shakedown
from shakedown.analyses.cyclic.cracking import cracks_under
from shakedown.analyses.cyclic.sway import coarse_runner
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.ultimate.member_forces import member_forces
from shakedown.reinforcement.stiffness import Ring, ring_needed, stiffness_left

MODULUS, DIAMETER = 3e7, 0.6
RING = Ring(area=0.015 * math.pi / 4 * DIAMETER**2, radius=0.23, tensile_strength=2900)
INERTIA = math.pi / 64 * DIAMETER**4
CLAY = {"unit_weight": 19, "young_modulus": 4e4, "poisson_ratio": 0.49, "undrained_strength": 150}


def by_hand(moment):
    """The secant stiffness over the whole section's, from a segment and a ring of steel."""
    radius, steel = DIAMETER / 2, 2e8 / MODULUS * RING.area

    def segment(angle):
        sine, cosine = math.sin(angle), math.cos(angle)
        area, first = radius**2 * (angle - sine * cosine), 2 / 3 * (radius * sine) ** 3
        return radius * cosine, area, first, radius**4 / 4 * (angle - math.sin(4 * angle) / 4)

    def axial(angle):
        axis, area, first, _ = segment(angle)
        return first - (area + steel) * axis

    axis, _, first, second = segment(brentq(axial, 0.1, 1.6))
    cracked = second - axis * first + steel * RING.radius**2 / 2
    share = 1 - 0.5 * (RING.tensile_strength * INERTIA / radius / moment) ** 2
    return 1 / (share * INERTIA / cracked + 1 - share)


def left(axial, moment):
    return stiffness_left(DIAMETER, MODULUS, RING, np.array(axial), np.array(moment))


def test_the_secant_stiffness_is_the_hand_value():
    assert left([0, 0], [80, 300]) == pytest.approx([by_hand(80), by_hand(300)], rel=0.002)
    only_steel = 2e8 * RING.area * RING.radius**2 / 2 / (MODULUS * INERTIA)
    assert left(-1e6, 1) == pytest.approx(only_steel, rel=0.001)


def test_it_falls_without_a_jump_as_the_moment_or_the_pull_grows():
    for shares in (left(0, np.linspace(0, 300, 3000)), left(np.linspace(3000, -2000, 3000), 100)):
        assert shares[0] == 1 > 0.4 > shares[-1]
        assert np.diff(shares).min() > -0.02 and np.diff(shares).max() <= 1e-9


def test_the_assumed_steel_is_what_a_pull_needs():
    assert ring_needed(DIAMETER, np.array([-1000]), np.zeros(1)).area == pytest.approx(
        1000 * 1.15 / 500e3, rel=0.001
    )


def pile(**changes):
    foundation = {"type": "shaft", "diameter": DIAMETER, "depth": 12, "stick_up": 0.5} | changes
    analysis = {"elements": 120, "solver": "clarabel"}
    return shakedown.Case(foundation=foundation, layers=[CLAY], analysis=analysis)


def test_a_long_cracked_pile_turns_as_a_whole_one_with_its_secant_stiffness():
    case, load = set_up(pile()).case, np.array([0, 40, 200.0])
    whole = coarse_runner(case)
    cracks = cracks_under(case, whole, load[None], RING, 1.0)
    softer = set_up(pile(young_modulus=MODULUS * by_hand(200 + 40 * 0.5))).case
    runners = whole, whole.cracked(cracks), coarse_runner(softer)
    uncracked, cracked, given = (one.loaded_once(load).movement[2] for one in runners)
    assert cracked == pytest.approx(given, rel=0.1) and cracked > 2 * uncracked
    assert cracks_under(case, whole, 0.1 * load[None], RING, 1.0) is None


@pytest.mark.slow
def test_a_check_and_combined_let_the_shaft_crack_unless_they_are_told_not_to():
    load, turned = (0, 40, 200), {}
    for cracks in (True, False):
        case = pile(cracks=cracks).changed({"design.cycles": 1, "analysis.elements": 60})
        found, (once,) = shakedown.check(case, [load]), shakedown.combined(case, loads=[load]).loads
        turned[cracks] = found.legs[0].rotation_deg
        assert once.movement["rotation_deg"] == pytest.approx(turned[cracks], rel=0.1)
        words = str(found.summary())
        assert "concrete was not checked" in words and ("steel is assumed" in words) == cracks
    assert turned[True] > 1.5 * turned[False]


@pytest.mark.parametrize("load", [(900, 0, 0), (-400, 0, 0), (700, 60, 100)])
def test_the_forces_on_a_pad_balance_those_of_its_chimney(load):
    case = set_up(small("pad_and_chimney", 100, loads={})).case
    forces = member_forces(case, np.array(load, float))
    pad, profile = forces["pad"], forces["profiles"][0]
    head = [profile[key][0] for key in ("axial_kN", "shear_kN", "moment_kNm")]
    assert head == pytest.approx(load, abs=1)
    _, top = case.foundation.shaft_ends
    axial = np.interp(top, profile["depth_m"], profile["axial_kN"])
    assert pad["outside_kN"][0] == pytest.approx(1.03 * axial, abs=5)
    # The pressure on a stiff pad lies between an even one and a load on its rim.
    radius, face = case.foundation.reach[0], pad["distance_m"][0]
    even, on_the_rim = (lever * radius / np.pi - face / 2 for lever in (2 / 3, 1))
    toe, heel = (side[0] for side in pad["moment_kNm"])
    assert 0.9 * even < (toe + heel) / 2 / axial < 1.1 * on_the_rim
    # A pressure that is linear across a circle leaves this share of its moment outside the faces.
    outside = 1 - 16 / (3 * np.pi) * face / radius
    assert toe - heel == pytest.approx(outside * pad["chimney_kNm"], rel=0.2, abs=0.1)
