from dataclasses import replace

import numpy as np
import pytest
from helpers import BOTH, CONES, PULL, PUSH, all_loads, model_of, small, solve
from random_cases import random_case

import shakedown
from shakedown.analyses.limit.factor import first_yield, solve_limit
from shakedown.mechanics.fem.model import build_model


def alpha(model, vertices=BOTH):
    return solve_limit(model, vertices, CONES).alpha


def test_first_yield_shakedown_and_collapse_are_in_order():
    weightless = {"layers__0__unit_weight": 0, "foundation__unit_weight": 0}
    model = model_of(small("tower_shaft_bonded", analysis__local_zone=0, **weightless))
    repeated = np.array([[0.0], [1.0]])
    assert 0 < first_yield(model, repeated) < alpha(model, repeated) < alpha(model, PUSH)


@pytest.mark.slow
def test_alpha_grows_with_the_zone_up_to_collapse():
    problem = model_of(small()).problem
    mesh, alphas = problem.mesh, []
    for zone in (
        mesh.zone & False,
        mesh.zone,
        mesh.zone | (mesh.centroids[:, 1] > -3),
        mesh.zone | True,
    ):
        model = build_model(replace(problem, mesh=replace(mesh, zone=zone)))
        alphas.append(alpha(model, np.array([[1.0], [-0.2]])))
    assert (np.diff(alphas) > 0).all()
    assert alphas[-1] == pytest.approx(min(alpha(model, PUSH), 5 * alpha(model, PULL)), rel=1e-4)


@pytest.mark.slow
def test_alpha_grows_with_the_length_of_the_zone():
    alphas = [alpha(model_of(small(analysis__local_zone=size))) for size in (0, 0.75, 1.5, 3)]
    assert alphas == sorted(alphas)


@pytest.mark.parametrize("factor", [1e-2, 30])
def test_scaling_strengths_and_weights_scales_alpha(factor):
    scaled = small(
        layers__0__cohesion=19.6 * factor,
        layers__0__unit_weight=16.96 * factor,
        foundation__unit_weight=23.03 * factor,
        interface__adhesion=100 * factor,
    )
    assert alpha(model_of(scaled)) == pytest.approx(factor * alpha(model_of(small())), rel=1e-4)


def test_the_initial_stress_does_not_matter():
    model = model_of(small())
    other = model_of(small(layers__0__poisson_ratio=0.45, interface__shear_stiffness=50)).initial
    assert np.abs(other - model.initial).max() > 10
    assert alpha(replace(model, initial=other)) == pytest.approx(alpha(model), rel=1e-4)


def test_a_strong_stiff_interface_is_bonded():
    strong = {
        "adhesion": 1e6,
        "tensile_strength": 1e6,
        "normal_stiffness": 1e10,
        "shear_stiffness": 1e10,
    }
    joined, split = model_of(small(interface={"bonded": True})), model_of(small(interface=strong))
    for vertices in (PUSH, PULL, BOTH):
        assert alpha(split, vertices) == pytest.approx(alpha(joined, vertices), rel=1e-3)


def test_order_and_inner_vertices_of_the_load_domain_do_not_matter():
    model = model_of(small(elements=120))
    assert alpha(model, np.array([[0.3], [-1.0], [1.0]])) == pytest.approx(alpha(model), rel=1e-4)


@pytest.mark.slow
def test_four_times_the_elements_moves_shakedown_by_under_5_percent():
    coarse, fine = (alpha(model_of(small(elements=n))) for n in (600, 2400))
    assert fine == pytest.approx(coarse, rel=0.05)


@pytest.mark.slow
def test_the_papers_findings():
    split, bonded = solve(small()), solve(small("tower_shaft_bonded"))
    assert (all_loads(split)[:2] < all_loads(bonded)[:2]).all()
    by_label = {ratio.label: ratio for ratio in split.ratios}
    assert by_label["2:1"].push_kN < 0.4 * by_label["0:1"].push_kN
    assert min(by_label[label].pull_share for label in ("2:1", "4:1", "1:0")) > 0.97


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_random_cases_agree_with_direct_solves_and_balance_their_loads(seed):
    case = random_case(seed).changed({"analysis.solver": "clarabel", "analysis.elements": 250})
    result = solve(case)
    model = model_of(shakedown.Case(**result.case))
    each_way = solve_limit(model, BOTH, CONES)
    # The domain is capped by the pull's at-rest analysis, which Melan's program leaves out.
    assert result.ratios[1].alpha == pytest.approx(
        min(each_way.alpha, result.collapse.pull_kPa), rel=2e-3
    )
    assert each_way.alpha <= 1.001 * min(alpha(model, PUSH), alpha(model, PULL))
    # From push to pull, the ground's force on the foundation changes by the range of the load.
    mesh, concrete = model.problem.mesh, ~model.problem.of("soil")
    lift = np.zeros(model.nodes.xy.shape)
    lift[model.nodes.of_element[concrete], 1] = 1
    motion = model.freedoms.T @ lift.ravel() / (model.freedoms**2).sum(axis=0)
    swing = motion @ (model.equilibrium @ (each_way.stresses[1] - each_way.stresses[0]))
    assert swing == pytest.approx(2 * each_way.alpha * mesh.area_of("head"), rel=1e-3)


def test_a_slender_shaft_in_sand_passes_on_the_first_attempt():
    assert solve_limit(model_of(random_case(19)), np.array([[1.0], [0.0]]), CONES).way == "Clarabel"
