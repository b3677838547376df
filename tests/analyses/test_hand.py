"""The hand methods against worked values, and our own loads in their parts."""

import math

import pytest
from helpers import small, solve
from hypothesis import given
from hypothesis import strategies as st

from shakedown.analyses.hand.bearing import AtBase, bearing
from shakedown.analyses.hand.broms import broms_in_clay, broms_in_sand
from shakedown.analyses.hand.compare import vertical_warning
from shakedown.analyses.hand.ground import Stratum, strata
from shakedown.analyses.hand.methods import hand_methods
from shakedown.analyses.hand.shaft import (
    blows_for,
    shaft_in_pull,
    shaft_in_push,
)
from shakedown.analyses.hand.uplift import breakout_factor, frustum, meyerhof_and_adams
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.prepare.weight import dead_weight
from shakedown.inputs.case.estimates import adhesion_factor, base_pressure_in_sand
from shakedown.inputs.units import FOOT, KIP


def clay(strength, thickness=10):
    return Stratum("clay", thickness, strength, 0, 1, 90)


def sand(angle, thickness=10, stress=90):
    return Stratum("sand", thickness, 0, angle, 0.5, stress)


def test_a_base_in_sand_has_the_worked_value_of_the_fhwa_manual():
    area = math.pi * (4 * FOOT) ** 2
    assert base_pressure_in_sand(41) * area / KIP == pytest.approx(2473, rel=0.001)
    assert base_pressure_in_sand(80) == base_pressure_in_sand(50) == pytest.approx(2873, rel=0.001)


@pytest.mark.parametrize(("strength", "factor"), [(24, 6.5), (48, 8), (96, 9), (140, 9)])
def test_a_shaft_in_clay(strength, factor):
    side, base = 0.55 * strength * math.pi * 2 * 10, factor * strength * math.pi
    assert shaft_in_push(2, [clay(strength)], 2, clay(strength))["kN"] == pytest.approx(side + base)
    assert shaft_in_pull(2, [clay(strength)], 300)["kN"] == pytest.approx(side + 300)
    assert adhesion_factor(2 * 101.3) == pytest.approx(0.5)


def test_a_shaft_in_sand_and_the_blow_count_behind_its_angle():
    assert shaft_in_pull(1, [sand(45)], 0)["kN"] == pytest.approx(0.5 * 90 * math.pi * 10)
    assert blows_for(sand(27.1 + 0.3 * 20 - 0.00054 * 400, stress=101.3)) == pytest.approx(20)


def test_a_base_that_the_method_cannot_take_is_named_as_left_out():
    found = shaft_in_push(1, [sand(25)], 1, sand(25))
    assert found["name"] == "Side resistance, with no base"
    assert found["kN"] == pytest.approx(shaft_in_pull(1, [sand(25)], 0)["kN"])


@pytest.mark.parametrize(("embedment", "factor"), [(1, 3.70), (2, 8.20), (3, 14.47), (4, 22.51)])
def test_meyerhof_and_adams_have_their_published_breakout_factors(embedment, factor):
    assert breakout_factor(embedment, 0.48, 0.92, 9) == pytest.approx(factor, rel=0.01)


def test_their_method_adds_the_cylinder_of_soil_once_and_caps_clay():
    cylinder, slope = 18 * math.pi * 4, 0.95 * math.tan(math.radians(30))
    found = meyerhof_and_adams(2, sand(30, 4), 18, cylinder)["kN"]
    assert found == pytest.approx(cylinder * (1 + 2 * 2 * 1.3 * slope))
    assert meyerhof_and_adams(2, clay(50, 2), 18, 0)["kN"] == pytest.approx(50 * math.pi * 4)
    assert meyerhof_and_adams(2, clay(50, 20), 18, 0)["kN"] == pytest.approx(9 * 50 * math.pi)


def test_a_frustum_is_the_difference_of_two_cones():
    cones = math.pi / 3 * (4**3 - 1**3)  # at 45° each is as high as it is wide
    assert frustum(2, 3, 45, 10, 10 * math.pi * 3)["kN"] == pytest.approx(10 * cones)


def test_annex_d_has_the_tabled_factors_and_the_effective_area():
    steps = {s["symbol"]: s["value"] for s in bearing(2, sand(30), 20, 18, 0)["steps"]}
    assert (steps["Nq"], steps["Nγ"]) == pytest.approx((18.40, 20.09), rel=0.001)
    assert steps["R"] == pytest.approx(4 * (20 * 18.40 * 1.5 + 18 * 20.09 * 0.7), rel=0.001)
    assert bearing(2, clay(50), 0, 18, 0)["kN"] == pytest.approx(4 * 5.1416 * 50 * 1.2, rel=1e-4)
    eccentric = bearing(2, clay(50), 0, 18, 0, AtBase(100, 75, 50))["kN"]
    assert eccentric == pytest.approx(2 * 5.1416 * 50 * 1.1 * 0.75, rel=1e-4)
    assert bearing(2, sand(30), 20, 18, 0, AtBase(100, 0, 101))["kN"] == 0


@given(st.floats(0.5, 3), st.floats(5, 20), st.floats(20, 200), st.floats(0, 40))
def test_broms_loads_need_just_the_length_that_the_shaft_has(b, length, strength, height):
    load = broms_in_clay(b, length, strength, height)["kN"]
    f = load / (9 * strength * b)
    g = math.sqrt(load * (height + 1.5 * b + f / 2) / (2.25 * b * strength))
    assert 1.5 * b + f + g == pytest.approx(length)
    load = broms_in_sand(b, length, 30, 10, height)["kN"]
    assert 2 * load * (length + height) / (10 * b * 3) == pytest.approx(length**3)


def broms(layers, **ground):
    case = small("clay_shaft", layers=layers, ground=ground, loads={"shear_height": 3})
    return next(one["kN"] for one in hand_methods(case, 0) if one["direction"] == "sideways")


SOIL = {"unit_weight": 19.81, "young_modulus": 2e4, "poisson_ratio": 0.3}
CLAY, SAND = SOIL | {"undrained_strength": 60}, SOIL | {"cohesion": 0, "friction_angle": 30}


@pytest.mark.parametrize("depth", [0.5, 3.5, 7.9])
def test_broms_in_layers_gives_the_closed_forms_where_the_layers_are_alike(depth):
    assert broms([CLAY | {"thickness": depth}, CLAY]) == pytest.approx(
        broms_in_clay(2, 8, 60, 3)["kN"]
    )
    assert broms([SAND | {"thickness": depth}, SAND]) == pytest.approx(
        broms_in_sand(2, 8, 30, 19.81, 3)["kN"]
    )


def test_broms_takes_the_buoyant_weight_with_water_at_the_surface():
    assert broms([SAND], water_depth=0) == pytest.approx(broms_in_sand(2, 8, 30, 10, 3)["kN"])


@given(st.floats(0.5, 7.9))
def test_a_thin_seam_changes_broms_little(depth):
    for main, seam in ((SAND, CLAY), (CLAY, SAND)):
        layers = [main | {"thickness": depth}, seam | {"thickness": 0.01}, main]
        assert broms(layers) == pytest.approx(broms([main]), rel=0.01)


def test_the_mean_stress_of_a_layer_allows_for_the_water_table():
    (part,) = strata(
        small("clay_shaft", ground__water_depth=2, **{"layers.0.unit_weight": 20}), 0, 6
    )
    assert part.stress == pytest.approx(20 * 3 - 9.81 * 4 * 2 / 6)


@pytest.mark.parametrize("water", [None, 1.0])
def test_the_weight_is_that_of_the_concrete_and_the_soil_above_it(water):
    pad = {"type": "pad", "diameter": 1, "depth": 3, "pad_diameter": 4, "pad_thickness": 0.5}
    case = small("clay_shaft", 80, foundation=pad, ground={"water_depth": water})
    concrete = math.pi * (4 * 0.5 + 0.25 * 2.5)
    soil, wet = math.pi * 4 * 3 - concrete, math.pi * 4 * 2 if water else 0
    expected = 24 * concrete + case.layers[0].unit_weight * soil - 9.81 * wet
    assert dead_weight(set_up(case).problem) == pytest.approx(expected, rel=1e-6)


def test_soil_between_two_plates_counts_once():
    points = [(0, 0), (0.3, 0), (0.3, 2), (1, 2), (1, 2.3), (0.3, 2.3), (0.3, 4), (1.5, 4)]
    outline = {"type": "outline", "points": [*points, (1.5, 4.3), (0, 4.3)]}
    case = small("clay_shaft", 150, foundation=outline, ground={})
    concrete, soil = case.foundation.volume, case.layers[0].unit_weight
    expected = 24 * concrete + soil * (math.pi * 1.5**2 * 4.3 - concrete)
    assert dead_weight(set_up(case).problem) == pytest.approx(expected, rel=1e-6)
    assert hand_methods(case, expected) == []


def test_a_run_splits_its_loads_and_sets_hand_methods_beside_them():
    case = small("clay_shaft", 100, interface={"strength_factor": 0.55}, loads={"ratios": []})
    result, shape = solve(case), case.foundation
    side = 0.55 * case.layers[0].undrained_strength * math.pi * shape.diameter * shape.depth
    push, pull = result.split["push"], result.split["pull"]
    assert (push["side_kN"], pull["side_kN"]) == pytest.approx((side, side), rel=0.02)
    assert pull["base_kN"] == 0 and pull["weight_kN"] == pytest.approx(24 * shape.volume)
    assert side + push["base_kN"] - push["weight_kN"] == pytest.approx(
        result.collapse.push_kN, 0.01
    )
    by_hand = {one["direction"]: one for one in result.to_dict()["hand_methods"]}
    assert by_hand.keys() == {"push", "pull", "sideways"}
    top = side * 1.5 / shape.depth  # which FHWA leaves out
    assert by_hand["pull"]["kN"] + top == pytest.approx(result.collapse.pull_kN, rel=0.002)
    assert not vertical_warning(result)


def test_a_capacity_far_above_the_hand_value_is_warned_of_in_its_own_direction():
    result = solve(small("sand_shaft", 80, loads={"ratios": []}))
    assert "Our capacity in push is" in vertical_warning(result, "push")[0]
    assert not vertical_warning(result, "pull")
