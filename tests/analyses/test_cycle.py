"""Stepping through the load, as an independent proof of the linear program."""

from pathlib import Path

import numpy as np
import pytest
from helpers import BOTH, CONES, FAULTS, case_file, cli, cli_json, model_of, small, write

import shakedown
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.verification.problems import cylinder, rod
from shakedown.mechanics.fem.deformable import deformable
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.path import Path as LoadPath
from shakedown.mechanics.stepping.verdict import name_state

Y = 2.0  # kPa


def rod_cycles(load, count=12):
    path, accounts = LoadPath(Stepper(deformable(rod()))), []
    for _ in range(count):
        for vertex in ((1, 0), (0, 0), (0, 0.75), (0, 0)):
            path.go(load * Y * np.array(vertex), 2)
        accounts.append(path.close_cycle())
    yielding, net = np.array([(a.yielding.sum(), a.net) for a in accounts]).T
    return accounts, name_state(yielding, net, 1e-7 * yielding[0])


def three_spring_drift(load):
    """Springs of stiffness k in series between two walls: top, middle, bottom.

    With P at the upper joint the top spring yields in tension, leaving it a residual force of
    Y − 2P/3. With 0.75·P at the lower joint the bottom one yields in compression, leaving
    0.75·P·2/3 − Y. All three springs share the residual force, so each swing between the two
    stretches the top by 3/k times their difference, and the joints move down by as much.
    """
    return 3 * ((0.5 * load - 1) - (1 - 2 * load / 3)) * Y / 1000


def test_the_rod_shakes_down_at_1_65():
    accounts, verdict = rod_cycles(1.65)
    assert (
        verdict == ("shakedown", True) and accounts[0].dissipation > 0 == accounts[-1].dissipation
    )


def test_the_rod_ratchets_at_1_85_as_three_springs_do():
    accounts, verdict = rod_cycles(1.85)
    assert verdict == ("ratcheting", True)
    assert three_spring_drift(12 / 7) == pytest.approx(0, abs=1e-15)
    assert accounts[-1].drift == pytest.approx(three_spring_drift(1.85), rel=0.01)
    assert accounts[-1].dissipation == pytest.approx(
        2 * Y * np.pi * 0.02**2 * accounts[-1].drift, rel=0.01
    )


def test_the_thick_cylinders_residual_stress():
    b, front = 3.0, 1.5
    pressure = 2 * np.log(front) + 1 - front**2 / b**2
    path = LoadPath(Stepper(deformable(cylinder(b, 60, grading=1))))
    path.go(np.array([pressure]), 4)
    path.go(np.array([0.0]), 1)
    r = path.body.xy[:, 0]
    plastic = -pressure + 2 * np.log(r) + np.array([[0], [2]])
    elastic = 1 + np.array([[-1], [1]]) * b**2 / r**2
    exact = (
        np.where(r < front, plastic, front**2 / b**2 * elastic) - pressure / (b**2 - 1) * elastic
    )
    stress = path.body.strength.split(path.state.stress)[0]
    assert np.abs(stress[:, [0, 2]].T - exact).max() < 0.01 * np.abs(exact).max()


@pytest.mark.parametrize("name", ["tower_shaft", "clay_shaft"])
def test_dissipation_dies_out_below_alpha_and_not_above(name):
    case = small(name, elements=120, analysis__local_zone=0)
    model = model_of(case)
    limit = solve_limit(model, BOTH, CONES).alpha * model.problem.mesh.area_of("head")
    below, above = (
        shakedown.cycle(case, push=f * limit, pull=f * limit, cycles=40, steps=4)
        for f in (0.9, 1.2)
    )
    assert below.state in ("elastic", "shakedown") and above.state in ("alternating", "ratcheting")
    assert below.cycles[-1].dissipation_kJ <= 1e-3 * below.cycles[0].dissipation_kJ
    assert above.cycles[-1].dissipation_kJ > 0.8 * above.cycles[-11].dissipation_kJ > 0


@pytest.mark.parametrize(
    ("name", "direction"), [("tower_shaft", "push"), ("clay_shaft", "push"), ("sand_shaft", "pull")]
)
def test_the_monotonic_curve_levels_off_at_the_collapse_load(name, direction):
    found = shakedown.cycle(small(name, elements=150), monotonic=direction)
    assert found.state == "collapse"
    assert np.abs(found.load_kN).max() == pytest.approx(
        found.limit_analysis_kN[direction], rel=0.02
    )


def test_a_load_above_collapse_ends_with_the_curve_so_far():
    data = cli_json(
        "cycle",
        case_file(),
        "--push",
        1000,
        "--pull",
        3000,
        "--cycles",
        5,
        "--elements",
        120,
        "--out",
        "out",
    )
    assert data["state"] == "collapse" and len(data["cycles"]) == 1
    assert (max(data["load_kN"]), min(data["load_kN"])) == pytest.approx((1000, -2412.7), rel=5e-3)
    assert {"loops.png", "drift.png", "yielding.png", "cycle.vtu"} <= {
        p.name for p in Path("out").iterdir()
    }


@pytest.mark.slow
def test_a_wall_that_wears_out_ends_in_collapse_with_its_cycle():
    loads = ("--push", 3110, "--pull", 2080, "--cycles", 300)
    data = cli_json("cycle", FAULTS / "checks/degrading.toml", *loads, "--elements", 100)
    weight, worn_wall = 24 * np.pi * 1.1**2 * 7.5, 0.5 * 30 * np.pi * 2.2 * 7.5
    assert (data["state"], data["failed_in_cycle"]) == ("collapse", 2)
    assert data["collapse_kN"] == pytest.approx(weight + worn_wall, rel=0.02)


@pytest.mark.slow
def test_a_history_of_equal_cycles_is_those_cycles_and_two_cannot_tell():
    write("h.csv", "load (kN)\n0\n1000\n2000\n-2000\n0\n2000\n-2000\n0\n")
    history = cli_json("cycle", case_file(), "--history", "h.csv", "--elements", 120)
    plain = shakedown.cycle(small("clay_shaft", elements=120), push=2000, pull=2000, cycles=2)
    assert history["settlement_mm"][-1] == pytest.approx(plain.settlement_mm[-1], rel=1e-3)
    assert len(history["cycles"]) == 2 and not history["decided"]
    assert any("cannot tell" in text for text in history["warnings"])
    assert cli("cycle", "case.toml", "--push", 1, "--monotonic", "push").exit_code == 2


def test_a_small_load_on_weightless_ground_is_elastic():
    case = small(
        "tower_shaft_bonded", elements=120, layers__0__unit_weight=0, foundation__unit_weight=0
    )
    found = shakedown.cycle(case, push=10, pull=10, cycles=1)
    assert (found.state, found.decided, found.cycles[0].drift_mm) == ("elastic", True, 0)


N = np.arange(1, 21)


@pytest.mark.parametrize(
    ("yielding", "net", "verdict"),
    [
        (0.5**N, 0.5**N, ("shakedown", True)),
        (0.95**N, 0.95**N, ("shakedown", False)),
        (1 + 0.5**N, 0.5**N, ("alternating", True)),
        (1 + 0.5**N, 0.5 + 0.5**N, ("ratcheting", True)),
        (1 / N, 1 / N, ("ratcheting", False)),
    ],
)
def test_states_from_trends(yielding, net, verdict):
    assert name_state(yielding, net, 1e-9) == verdict
