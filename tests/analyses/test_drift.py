"""The steady cycle, and the drift limit that it gives."""

import numpy as np
import pytest
from helpers import cli, small
from hypothesis import given
from hypothesis import strategies as st

import shakedown
from shakedown.analyses.cyclic.drift_line import DOWN, UP, DriftLine
from shakedown.analyses.cyclic.meshes import movement_problem
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.verification.problems import rod
from shakedown.mechanics.stepping.steady import DRIFTING, mean_at_the_limit
from shakedown.mechanics.stepping.wear import reversed_slip
from shakedown.results.polygons import cut_to, reach_within

RAYS = np.array([(1, 0), (3, 1), (1, 1), (1, 3), (0, 1)])


def runner_of(name, planes=1, **changes):
    problem = movement_problem(set_up(small(name, 80, **changes)).case)
    return CycleRunner(problem, 1000, planes, [1] * (3 if planes > 1 else 1))


def reach(result, ray):
    return reach_within(np.array(result.drift_limit["boundary_kN"]), ray)


def test_the_rod_drifts_by_its_closed_form():
    """Past P = 12/7·Y, each load takes the locked-in force back by 7/6·P − 2·Y, over three bars."""
    runner = CycleRunner(rod(), limits=(1, 1))
    cycle, young = np.diag([1, 0.75]) * runner.body.units, runner.problem.materials[0].young
    assert not runner.steady_cycles.under(2 * 1.7 * cycle).drift.any()
    drift = 3 * 2 * (7 / 6 * 1.9 - 2) / young
    assert runner.steady_cycles.under(2 * 1.9 * cycle).drift == pytest.approx(
        [drift, drift], rel=0.01
    )
    assert runner.steady_cycles.under(2 * 2.05 * cycle) is None


def test_stepping_settles_into_the_steady_cycle():
    runner, history = runner_of("sand_shaft"), np.array([[1250.0], [-1230.0]])
    steady, path, ends, slips = runner.steady_cycles.under(history), runner.path(), [], []
    for _ in range(300):
        assert all(path.go(load / runner.body.units, 1) for load in history)
        ends.append(path.settlement)
        slips.append(path.slips)
    early, late = np.diff(ends)[[10, -1]] / steady.drift[0]
    assert steady.drift[0] < 0 and 1 < late < 1.1 < early  # it comes near slowly
    stepped = reversed_slip(slips[-1] - slips[-2])
    assert reversed_slip(steady.slips) == pytest.approx(stepped, abs=0.05 * stepped.max())


def test_a_load_that_does_not_change_does_not_drift():
    assert not runner_of("clay_shaft").steady_cycles.under(np.zeros((2, 1))).drift.any()


def test_at_the_limit_the_drift_is_a_thousandth_of_the_elastic_range():
    runner = runner_of("clay_shaft")
    path, swing = runner.path(), np.array([-2000.0])
    mean = swing * mean_at_the_limit(path.stepper, swing / runner.body.units)
    steady = runner.steady_cycles.under(np.array([mean + swing, mean - swing]))
    elastic_range = path.compliance * 4000 / runner.body.units[0]
    assert steady.drift[0] == pytest.approx(-DRIFTING * elastic_range, rel=0.15)


def test_with_next_to_no_shear_the_steady_cycle_is_the_vertical_one():
    upright = runner_of("sand_shaft").steady_cycles.under(np.array([[1250.0], [-1230.0]]))
    in_space = runner_of("sand_shaft", 2).steady_cycles.under(
        np.array([[1250, 1e-3, 0], [-1230, -1e-3, 0]])
    )
    assert in_space.drift == pytest.approx([upright.drift[0], 0, 0], rel=0.03, abs=1e-6)


@given(st.integers(0, 10**6))
def test_a_line_lies_within_collapse_and_its_solves_and_holds_every_smaller_cycle(seed):
    rng = np.random.default_rng(seed)
    collapse = rng.uniform(100, 5000, 2)
    line = DriftLine(tuple(collapse))
    for direction in (DOWN, UP):
        for amplitude in rng.uniform(0.05, 1, rng.integers(0, 5)) * line.widest:
            line = line.with_point(
                direction, amplitude, rng.uniform(-0.2, 1.1) * collapse[direction]
            )
    corners = line.boundary()
    assert corners[0, 1] == corners[-1, 0] == 0 and (corners <= collapse + 1e-6).all()
    assert (np.diff(corners, axis=0) * [-1, 1] >= -1e-6 * line.widest).all()
    for (direction, amplitude), load in line.solved.items():
        cycle = np.array([load, 2 * amplitude - load])[:: 1 if direction == DOWN else -1]
        if cycle.min() > 0:
            assert reach_within(corners, cycle) <= 1 + 1e-6
    most = rng.uniform(0.3, 1.2, 2) * corners.max(axis=0)
    for ray in RAYS[1:-1]:
        expected = min(reach_within(corners, ray), *(most / ray))
        assert reach_within(cut_to(corners, most), ray) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["clay_shaft", "sand_shaft", "surface_footing"])
def test_the_limit_lies_between_the_domain_with_no_zone_and_collapse_whatever_the_zone(name):
    ground = {"radius": 30, "depth": 30}
    bare, wide = (
        shakedown.analyse(small(name, 200, ground=ground, analysis__local_zone=zone))
        for zone in (0, 2)
    )
    collapse = np.array([bare.collapse.push_kN, bare.collapse.pull_kN])
    for ray in RAYS:
        assert 0.995 * bare.domain.reach(ray) <= reach(bare, ray)
        assert (reach(bare, ray) * ray <= collapse * (1 + 1e-9)).all()
    assert reach(wide, RAYS[2]) == pytest.approx(reach(bare, RAYS[2]), rel=1e-3)
    each_way = next(ratio for ratio in bare.to_dict()["ratios"] if ratio["ratio"] == [1, 1])
    assert each_way["drift_push_kN"] == each_way["drift_pull_kN"] == reach(bare, RAYS[2])


@pytest.mark.slow
def test_soil_that_dilates_little_lowers_the_pull():
    case = small("pad_and_chimney", 200, loads__ratios=[[1, 1]])
    upright = shakedown.analyse(case)
    assert 0.8 < reach(upright, RAYS[-1]) / upright.collapse.pull_kN <= 1


@pytest.mark.parametrize(
    ("load", "words"),
    [(700, "The head stays put, and"), (1245, "The head drifts by")],
)
def test_cycle_says_what_the_head_does_and_then_the_ground(load, words):
    loads = ("--push", load, "--pull", load, "--cycles", 4, "--elements", 50)
    text = " ".join(cli("cycle", "--example", "sand_shaft", *loads).stdout.split())
    assert words in text and "ratchet" not in text and "alternat" not in text
