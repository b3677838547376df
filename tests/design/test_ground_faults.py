"""Ground that was once stronger than real ground, with real solves."""

import math

import pytest
from helpers import FAULTS, cli, cli_json, small, solve

import shakedown
from shakedown.analyses.hand.methods import hand_methods
from shakedown.inputs.units import KIP

CHECKS = FAULTS / "checks"
DA1 = ("--loads", "characteristic", "--no-report", "--elements", 60)
DRAINED = {"layers.0.cohesion": 5, "layers.0.friction_angle": 25}


def fault(name, **changes):
    return shakedown.load_case(CHECKS / f"{name}.toml").changed(changes)


def test_a_block_slides_on_a_share_of_its_weight_whatever_its_adhesion():
    weight = 24 * 1.5 * 4 * math.pi
    (load,) = shakedown.combined(fault("lifted_base"), [(0, 1, -1.5)], elements=60).loads
    assert load.collapse_factor == pytest.approx(0.4 * weight, rel=0.01)


@pytest.mark.slow
def test_a_base_that_lifts_loses_its_adhesion():
    checked = cli_json("check", CHECKS / "lifted_base.toml", "--load", "0,330,0", *DA1, status=1)
    assert checked["legs"][0]["utilisation"] >= 1.5 * 330 / (0.4 * 452.4) * 0.999 > 2.7


@pytest.mark.slow
def test_a_square_pad_holds_no_more_moment_than_tips_it_about_its_edge():
    checked = cli_json("check", CHECKS / "square_pad.toml", "--load", "500,0,800", *DA1, status=1)
    states = checked["legs"][0]["limit_states"]
    own = [one for one in states if one["combination"] == "DA1-1"]
    assert 1200 / 1146 <= max(one["utilisation"] for one in own) < 1.25


@pytest.mark.slow
def test_a_shallow_bell_has_no_tension_to_hang_on_and_fails_in_the_long_term():
    def checked(**changes):
        case = fault("shallow_bell", **{"design.cycles": 1, "design.leg_spacing": None} | changes)
        quickly = {"solver": "clarabel", "tolerance": 0.1, "service_factor": 0.2}
        return shakedown.check(case, [(-935, 0, 0)], loads="factored", **quickly)

    shallow = checked(**{"foundation.depth": 3})
    assert not shallow.passes and "The long term was not checked" in " ".join(shallow.warnings)
    both = checked(**DRAINED, **{"design.model_factor": 1})
    assert both.term == "long term" and both.legs[0].governing_combination.endswith("long term")
    # A separate analysis gave 1.94, with soil that took tension.
    assert 1.94 < both.legs[0].pull_utilisation < 1.2 * 1.94
    assert "not checked" not in " ".join(both.warnings)


def test_a_layer_of_no_strength_is_told_of_ignored_depth():
    done = cli("run", CHECKS / "frost_layer.toml", "--elements", 50, "--solver", "clarabel")
    assert "give ground.ignored_depth" in " ".join((done.stdout + done.stderr).split())


def test_broms_takes_the_frost_layers_sands_and_clay():
    case = fault("frost_layer", **{"ground.ignored_depth": "3.5 ft"})
    case = case.changed({"loads.shear_height": f"{4500 / 42} ft"})
    (broms,) = (one for one in hand_methods(case, 0) if one["direction"] == "sideways")
    assert 42 * KIP / (0.75 * broms["kN"]) == pytest.approx(0.92, rel=0.03)


def test_a_typed_log_takes_a_modulus_exponent():
    layer = {"soil": "sand", "spt_n": 20, "modulus_exponent": 0.5}
    case = small("sand_shaft", 60, layers=[layer], loads={"ratios": []})
    assert case.layers[0].young_modulus > 0 and case.layers[0].small_strain_modulus > 0
    assert solve(case).collapse.pull_kN > 0
