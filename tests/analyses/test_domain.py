"""The domain's polygons, refinement, and the size of the ground."""

import numpy as np
import pytest
from helpers import BOTH, CONES, all_loads, model_of, small, solve
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

import shakedown
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare import setup
from shakedown.inputs.examples import EXAMPLE_LINE
from shakedown.limits import ADAPTIVE_ELEMENTS
from shakedown.mechanics.mesh.series import ALIGNED, Series
from shakedown.reports.toolkit.units import SI
from shakedown.results.polygons import hull


@given(st.integers(0, 10**6))
def test_hull_reaches_as_far_as_convex_combinations(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((rng.integers(1, 8), 2)) * [40, 1] * (rng.random((1, 2)) > 0.1)
    direction = rng.random(2) * [40, 1]
    rows = np.block([[-points.T, direction[:, None]], [np.ones(len(points)), 0]])
    best = linprog(np.r_[np.zeros(len(points)), -1], rows, [0, 0, 1]).x[-1]
    assert hull(points).reach(direction) == pytest.approx(best, rel=1e-4, abs=1e-9)
    assert hull(hull(points).corners()).reach(direction) == pytest.approx(best, rel=1e-4, abs=1e-9)


def test_settled_ratios_and_the_boundary_match_direct_solves():
    case = small("belled_shaft", elements=150)
    result, model = solve(case), model_of(case)
    for ratio in result.ratios:
        direct = solve_limit(model, BOTH, CONES, np.array(ratio.ratio[::-1])).alpha
        assert -1e-4 < 1 - ratio.alpha / direct < 1.1e-3
    for direction in np.array([[1, 0.1], [1, 0.3], [1, 0.7], [0.7, 1]]):
        direct = solve_limit(model, BOTH, CONES, direction).alpha * result.head_area_m2
        assert -1e-4 < 1 - result.domain.reach(direction) / direct < 5.1e-3


def test_a_domain_with_one_corner_takes_two_solves_and_names_its_modes():
    result = solve(small("clay_shaft"))
    assert result.checks["solves"] == 2 + 2
    assert [ratio.mode for ratio in result.ratios] == ["alternating", "alternating", "collapse"]
    assert result.ratios[0].push_kN == pytest.approx(2 * result.ratios[1].push_kN, rel=1e-3)
    assert any("7.0 m deep" in text and "tolerate_slip" in text for text in result.warnings)
    assert any("not estimated" in text and "high" in text for text in result.warnings)


@pytest.mark.parametrize("rate", [0.35, 0.5, 0.75, 1.0, 1.2])
def test_the_estimate_covers_a_power_law(rate):
    elements = (360, 600, 1000, 1650)
    values = 1 + 0.05 * (np.array(elements)[:, None] / 600) ** -rate
    series = Series(elements, tuple(values))
    reported, error = values[-1, 0] * series.kept[0], series.error[0]
    assert abs(reported - 1) <= error <= 2.5 * (values[-1, 0] - 1)
    assert abs(reported - 1) < values[-1, 0] - 1 or rate > 1
    assert values[-1, 0] / reported - 1 <= error


@pytest.mark.parametrize("rate", [0.7, 1.0, 1.3, 1.8])
def test_the_estimate_covers_the_power_laws_of_aligned_meshes(rate):
    elements = (200, 300, 430, 610, 850)
    values = 1 + 0.02 * (np.array(elements)[:, None] / 600) ** -rate
    series = Series(elements, tuple(values), law=ALIGNED)
    reported, error = values[-1, 0] * series.kept[0], series.error[0]
    assert abs(reported - 1) <= error <= 2.5 * (values[-1, 0] - 1)
    assert values[-1, 0] / reported - 1 <= error


def test_two_meshes_that_agree_by_chance_do_not_end_refinement():
    for values in ([1.2, 1.1, 1.1], [1.1, 1.13, 1.1], [1.08, 1.1, 1.1]):
        assert Series((600, 1000, 1650), tuple(np.array(values)[:, None])).error[0] > 0.02


@pytest.mark.slow
def test_a_default_run_refines_and_keeps_its_last_programs():
    case = shakedown.load_example("clay_shaft").changed({"analysis.solver": "clarabel"})
    result = solve(case)
    last = result.accuracy["last_programs"]
    assert result.accuracy["reached"] and result.error <= result.accuracy["tolerance"] == 0.02
    assert not any("not estimated" in text for text in result.warnings)
    # Pull-out has a closed form, and no mesh changes it.
    assert all_loads(result)[[1, -1]] == pytest.approx(np.pi * 768, rel=1e-4)
    assert 0 < last["push_kN"] / result.collapse.push_kN - 1 <= result.collapse.push_error
    for ratio, alpha in zip(result.ratios, last["alphas"], strict=True):
        assert -1e-9 <= alpha / ratio.alpha - 1 <= ratio.error + 1e-9
    assert all_loads(solve(case.changed(result.case))).tolist() == all_loads(result).tolist()


@pytest.mark.parametrize(
    ("load", "error", "shown"),
    [
        (98_430, 0.04, "98,000"),
        (98_930, 0.004, "98,900"),
        (2412.7, 0.002, "2,412"),
        (0.8371, 0.02, "0.83"),
        (999.99999, 0.02, "1,000"),
        (1490, 0.5, "1,400"),
    ],
)
def test_a_load_shows_the_digits_that_its_error_supports(load, error, shown):
    assert SI.within(error).force.show(load) == shown


def test_the_estimate_covers_the_error_of_the_rough_circle():
    layer = {
        "unit_weight": 18,
        "young_modulus": 1e4,
        "poisson_ratio": 0.4,
        "undrained_strength": 10,
    }
    case = small(
        "surface_footing",
        layers=[layer],
        foundation__unit_weight=0,
        interface={"bonded": True},
        loads__ratios=[[0, 1]],
        analysis__tolerance=0.03,
    )
    found = solve(case.changed({"analysis.local_zone": 30}))
    assert found.accuracy["reached"]
    assert abs(found.collapse.push_kPa / 60.5 - 1) <= found.collapse.push_error <= 0.03


@pytest.mark.slow
def test_running_out_of_elements_is_said(monkeypatch):
    monkeypatch.setitem(ADAPTIVE_ELEMENTS, "clarabel", 450)
    result = solve(small("sand_shaft", elements=150, analysis__tolerance=0.005))
    assert result.accuracy["reached"] is False
    assert any("near its limit" in text for text in result.warnings)


def test_a_small_ground_that_the_user_set_warns():
    result = solve(small(ground__radius=9, loads__ratios=[]))
    assert result.case["ground"]["radius"] == 9
    assert any("ground.radius = 9" in text for text in result.warnings)


@pytest.mark.slow
def test_a_default_ground_grows_until_the_mechanism_fits(monkeypatch):
    case = small(ground={}, loads__ratios=[], elements=300)
    usual, defaults = solve(case), setup._with_defaults
    monkeypatch.setattr(setup, "_with_defaults", lambda own, factor: defaults(own, factor / 4))
    grown = solve(case)
    assert not any("touches" in text for text in grown.warnings + usual.warnings)
    assert grown.case["ground"]["radius"] > defaults(case, 1 / 4).ground.radius
    assert all_loads(grown) == pytest.approx(all_loads(usual), rel=0.04)


@pytest.mark.slow
def test_a_side_that_only_the_last_mesh_shows_is_no_fall():
    case = shakedown.load_case(EXAMPLE_LINE.with_name("shaft.toml"))
    changes = {"layers.clay.undrained_strength": 50, "analysis.tolerance": 0.03}
    result = solve(case.changed(changes))
    alphas = np.array([mesh["alphas"] for mesh in result.accuracy["meshes"]["ratios"]])
    assert result.accuracy["reached"] and np.abs(alphas[-3:] / alphas[-1] - 1).max() < 0.05
