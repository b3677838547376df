"""Sideways movement and rotation, in the checks and in `combined`."""

import json
from pathlib import Path

import numpy as np
import pytest
from drawn import assert_has_points
from helpers import FAULTS, case_file, cli, small
from matplotlib.figure import Figure

import shakedown
from shakedown.analyses.cyclic.histories import alone
from shakedown.analyses.cyclic.profile import profile_of
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.cyclic.sway import sway
from shakedown.analyses.cyclic.vertical import vertical_movement
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.ultimate.member_forces import member_forces
from shakedown.analyses.verification.sheared import elastic_disc


def solved(name="clay_shaft", elements=60, cycles=3, **changes):
    return set_up(small(name, elements, design__cycles=cycles, **changes)).case


def swayed(case, *loads):
    return sway(case, np.array(loads), any_side=True)["head"]


def test_with_no_shear_the_movement_is_the_vertical_one():
    case = solved()
    upright = vertical_movement(case, 2500, 1500)["head"]
    moved = swayed(case, (2500, 1e-6, 0), (-1500, 1e-6, 0))
    assert [moved["down_mm"], moved["up_mm"]] == pytest.approx(
        [upright["down_mm"], upright["up_mm"]], rel=0.015
    )
    assert moved["sideways_mm"] < 1e-3 * moved["down_mm"]


def test_the_shafts_forces_balance_the_load_and_bend_it_as_a_beam():
    case = solved(elements=200, foundation__diameter=1.0, foundation__stick_up=2.0)
    path = CycleRunner(set_up(case).problem, planes=2, limits=(1, 1, 1)).loaded_once(
        np.array([0, 80, 50])
    )
    profile = {key: np.array(values) for key, values in profile_of(path).items()}
    depth, shear, moment = profile["depth_m"], profile["shear_kN"], profile["moment_kNm"]
    in_air = depth < 0
    assert shear[in_air] == pytest.approx(80, rel=1e-3)
    assert moment[in_air] == pytest.approx(50 + 80 * (2 + depth[in_air]), rel=1e-3)
    assert [depth[0], depth[-1], shear[-1], moment[-1]] == pytest.approx([-2, 8, 0, 0])
    # By virtual work, the head's distance from the tangent at the toe is ∫M·z/EI dz.
    bending = np.trapezoid(moment * (depth + 2), depth) / (3e7 * np.pi / 64)
    sideways = profile["sideways_mm"] / 1000
    at_the_toe = np.polyfit(depth[depth > 7], sideways[depth > 7], 1)
    assert sideways[0] - np.polyval(at_the_toe, -2) == pytest.approx(bending, rel=0.05)


@pytest.mark.slow
def test_small_loads_give_the_discs_elastic_stiffnesses():
    runner = CycleRunner(elastic_disc(), planes=2, limits=(1, 1, 1))
    at_the_base = 1e-6 * np.array([[1, 0, 0], [0, 1, -0.5], [0, 0, 1]])
    moved = np.array([runner.loaded_once(load).movement for load in at_the_base])
    stiffness = np.abs(np.linalg.inv(1e12 * at_the_base @ moved.T))
    # With G = R = 1. The first is exact, and the others are a third party's boundary elements.
    assert np.diag(stiffness) == pytest.approx([6.130, 4.842, 4.148], rel=0.01)
    assert stiffness[1, 2] == pytest.approx(0.394, rel=0.01)


@pytest.mark.slow
def test_a_base_that_lifts_is_carried_nearly_to_its_edge():
    """On strong ground a block tips when its moment reaches its weight times its radius."""
    changes = {"layers__0__undrained_strength": 5000, "layers__0__young_modulus": 2e6}
    case = solved("surface_footing", 50, 1, interface={"strength_factor": 1}, **changes)
    tipping = 2 * case.foundation.volume * case.foundation.unit_weight
    loads = np.array([[0, 0, 0.93 * tipping]])
    assert 0 < swayed(case, *loads)["rotation_deg"] < 0.1
    (profile,) = member_forces(case, loads[0])["profiles"]
    assert profile["moment_kNm"][0] == pytest.approx(0.93 * tipping, rel=1e-3)


@pytest.mark.slow
def test_a_forecast_follows_the_cycles_that_it_leaves_out():
    problem, history = set_up(solved("pole_shaft")).problem, alone(np.array([0, 260, 5200]))
    runner = CycleRunner(problem, 30, 2, (0.15, 0.15, 0.035), ample=0.6)
    early, plain = (runner.repeat(history, 30, jumps=flag) for flag in (True, False))
    assert early.stepped < 10 and early.ending != plain.ending == "every cycle"
    assert early.sizes[1:] == pytest.approx(plain.sizes[1:], rel=0.05)


@pytest.mark.slow
def test_sideways_movement_decides_on_the_basis_of_movement():
    folder = FAULTS / "checks"
    case = shakedown.load_case(folder / "basis.toml").changed({"design.cycles": 5})
    table = shakedown.read_reactions(folder / "basis.csv", "compression")
    options = {"shear": True, "elements": 50, "solver": "clarabel"}
    found = shakedown.check(case.changed({"design.sideways": "10 mm"}), table, **options)
    (leg,) = found.legs
    assert leg.push_utilisation < 1 < leg.shakedown_utilisation
    assert not leg.passes and leg.governs == "sideways" and leg.sideways_mm > 20
    assert 0 < leg.rotation_deg < 2

    names = {path.name for path in found.save("out", units="us")}
    assert (
        "bending.png" in names and "largest bending moment" in Path("out/report.html").read_text()
    )
    loaded = shakedown.load_result("out")
    assert json.loads(json.dumps(loaded.to_dict())) == json.loads(json.dumps(found.to_dict()))
    profile, ax = leg.sway["profile"], loaded.plot(Figure().add_subplot(), view="moment")
    assert_has_points(ax, np.c_[profile["moment_kNm"], profile["depth_m"]])


@pytest.mark.slow
def test_an_inclined_leg_is_checked_sideways_too():
    case = small("surface_footing", 50, loads={"ratios": [[0, 1]], "shear_ratio": 0.3})
    case = case.changed({"design": {"cycles": 2, "sideways": "0.1 mm"}})
    (leg,) = shakedown.check(case, shakedown.Reactions.of(500, 0)).legs
    assert leg.governs == "sideways" and leg.sideways_mm > 0.1 and not leg.passes


def test_combined_gives_each_load_its_curve():
    options = ("--load", "100,600,3000", "--elements", 50, "--planes", 2, "--out", "out")
    done = cli("combined", case_file(), *options)
    assert done.exit_code == 0 and "The head's movement" in done.stdout
    found = shakedown.load_result("out")
    (load,), (saved,) = found.loads, found.to_dict()["loads"]
    factors, sideways = (np.array(load.curve[key]) for key in ("factor", "sideways_mm"))
    assert factors[0] == sideways[0] == 0 and 1 < factors[-1] < load.collapse_factor
    flexibility = sideways[1:] / factors[1:]
    assert (np.diff(flexibility) > -1e-3 * flexibility[0]).all()
    assert saved["sideways_mm"] == np.interp(1, factors, sideways)
    assert_has_points(
        found.plot(Figure().add_subplot(), view="load 1 curve"), np.c_[sideways, factors]
    )
    assert len(Path("out/curves.csv").read_text().splitlines()) == 1 + len(factors)


def test_what_lasts_is_nothing_while_the_ground_is_elastic_and_grows_with_the_load():
    case = solved(interface={"bonded": True})
    heads = [swayed(case, (0, shear, 0)) for shear in (5, 1200, 1800)]
    for key in ("sideways_mm", "rotation_deg"):
        shares = [head[f"lasting_{key}"] / head[key] for head in heads]
        assert shares[0] < 1e-3 and 0.01 < shares[1] < shares[2] < 1
