"""Ground at rest, and a step by Newton's method beside the same step as a program."""

import numpy as np
import pytest
from helpers import ROOT, small
from hypothesis import given
from hypothesis import strategies as st

import shakedown
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.deformable import deformable
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.stepping import newton
from shakedown.mechanics.stepping.conic import step_to_load
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.path import Path, built
from shakedown.mechanics.stepping.spatial_returns import SpatialJointReturn, SpatialSolidReturn
from shakedown.mechanics.strength.spatial import SpatialCoulomb, SpatialMohrCoulomb

SAND = {"unit_weight": 19, "young_modulus": 4e4, "poisson_ratio": 0.3, "cohesion": 0}
CLAY = {"unit_weight": 19, "young_modulus": 2e4, "poisson_ratio": 0.49, "undrained_strength": 60}


def body_of(case, planes=1):
    return deformable(set_up(case.changed({"analysis.local_zone": 0})).problem, planes)


def in_layers(k0, **tables):
    """A shaft that is as heavy as its ground."""
    return shakedown.Case(
        foundation={"type": "shaft", "diameter": 1.5, "depth": 8, "unit_weight": 19},
        layers=[SAND | {"thickness": 3, "friction_angle": 30, "k0": k0}, CLAY],
        analysis={"elements": 300},
        **tables,
    )


@pytest.mark.parametrize("planes", [1, 2])
@pytest.mark.parametrize("ground", [{}, {"water_depth": 2}])
def test_with_no_load_ground_at_rest_does_not_move(ground, planes):
    body = body_of(in_layers(0.5, ground=ground), planes)
    *_, start = built(Stepper(body))
    under_its_own_weight = 19 * 8**2 / (2 * 4e4)  # m, as a column as high as the shaft
    assert np.abs(body.head @ start.displacement).max() < 1e-3 * under_its_own_weight
    solid, joint = body.strength.split(start.stress)
    depth = -body.xy[: body.solids, 1]
    vertical = 19 * depth - 9.81 * np.maximum(depth - ground.get("water_depth", np.inf), 0)
    expected = -np.c_[np.where(depth < 3, 0.5, 1) * vertical, vertical]
    assert solid[body.yields, :2] == pytest.approx(expected[body.yields], rel=0.02, abs=1.5)
    assert np.abs(joint[:, 1:]).max() < 1.5


@pytest.mark.parametrize(("k0", "used"), [(0.0, 1 / 3), (0.8, 0.8), (9.0, 3.0)])
def test_k0_is_held_between_the_active_and_the_passive_pressure(k0, used):
    body = body_of(in_layers(k0))
    stress = body.strength.split(body.at_rest)[0]
    in_sand = body.yields & (body.xy[: body.solids, 1] > -3)
    assert stress[in_sand, 0] == pytest.approx(used * stress[in_sand, 1])


def test_an_own_mesh_starts_at_rest_too():
    case = shakedown.load_case(ROOT / "meshes/stepped_pier.toml")
    body = deformable(set_up(case).problem)
    unbalanced = body.forces[:, 0] - body.equilibrium @ body.at_rest
    at_nodes = (body.freedoms @ unbalanced).reshape(-1, 2)
    concrete = np.unique(body.nodes.of_element[~body.problem.of("soil")])
    in_soil = np.delete(at_nodes, concrete, axis=0)
    assert np.abs(in_soil).sum() < 0.02 * np.abs(body.forces[:, 0]).sum()


def test_a_shaft_in_sand_moves_as_a_separate_trial_found():
    """That trial started from rest too. With gravity switched on it gave 3.8, 10 and 5.6 mm."""
    case = small("sand_shaft", 600)
    body = body_of(case.changed({"foundation.unit_weight": case.layers[0].unit_weight}))
    stepper = Stepper(body)
    for load, millimetres in ((1202, 6), (1739, 12), (-867, -3)):
        path = Path(stepper)
        assert path.go(load / body.units, 1)
        assert 1000 * path.settlement == pytest.approx(millimetres, rel=0.05)


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("clay_shaft", [2500]),
        ("sand_shaft", [3000]),
        ("pad_and_chimney", [2300]),
        ("belled_shaft", [-2900]),
        ("tower_shaft", [9000]),
        ("pole_shaft", [100, 264, 5280]),
    ],
)
def test_newtons_step_and_the_programs_agree(name, load, monkeypatch):
    monkeypatch.setattr(newton, "_ITERATIONS", 300)
    body = body_of(small(name, 100), planes=1 if len(load) == 1 else 2)
    stepper = Stepper(body)
    start, loads = built(stepper)[-1], np.r_[1, 1, load / body.units]
    elastic = stepper.elastic_step(start, loads)
    by_newton = body.head @ (stepper.step(start, loads).displacement - start.displacement)
    solved, _ = step_to_load(body, stepper.joint, start, loads, elastic, 2000)
    by_program = body.head @ (solved.displacement - start.displacement)
    assert by_program == pytest.approx(by_newton, rel=0.002)
    assert np.abs(by_newton).max() > 1.02 * np.abs(body.head @ elastic).max()


def test_a_step_to_a_movement_finds_the_load_that_moves_so_far():
    stepper = Stepper(body_of(small("clay_shaft", 100)))
    driven, loaded = Path(stepper), Path(stepper)
    driven.move(0.025)
    assert loaded.go(driven.loads, 1)
    assert [driven.settlement, loaded.settlement] == pytest.approx([0.025, 0.025], rel=2e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_steps_are_carried_up_to_the_collapse_load_and_no_further(sign):
    body = body_of(small("clay_shaft", 80))
    collapse = solve_limit(build_model(body.problem), [[sign]], Method("clarabel")).alpha
    stepper = Stepper(body)
    carried = [Path(stepper).go(np.array([sign * f * collapse]), 1) for f in (0.995, 1.005)]
    assert carried == [True, False]


@pytest.mark.parametrize("kind", ["solid", "joint"])
@given(seed=st.integers(0, 10**6))
def test_a_spatial_return_is_the_nearest_admissible_stress_with_its_tangent(kind, seed):
    rng, count = np.random.default_rng(seed), 40
    friction = rng.choice([0, 0.3, 0.7], count)
    cohesion = rng.choice([0, 5, 20], count) + np.where(friction == 0, 1.0, 0.0)
    strength = (cohesion, friction, rng.choice([0, 3, np.inf], count))
    if kind == "solid":
        normal = np.array([1, 1, 1, 0, 0, 0])
        one, criterion = np.diag(1.0 + normal) + np.outer(normal, normal), SpatialMohrCoulomb
    else:
        one, criterion = np.diag([3.0, 1.0, 1.0]), SpatialCoulomb
        strength += (rng.choice([15, np.inf], count), rng.choice([0, 1.0], count))
    moduli, criterion = np.tile(one, (count, 1, 1)), criterion(*strength)
    mapping = SpatialSolidReturn if kind == "solid" else SpatialJointReturn
    mapping = mapping(criterion, moduli, 1e9)
    trial, other, nudge = rng.normal(0, 30, (3, count, len(one)))
    stress, points, tangent = mapping(trial)
    assert criterion.violation(stress).max() < 1e-6
    plastic = (trial - stress) @ np.linalg.inv(one)
    assert ((mapping(other)[0] - stress) * plastic).sum(axis=1).max() < 1e-6
    change = (mapping(trial + 1e-7 * nudge @ one)[0] - stress) / 1e-7
    assert change[points] == pytest.approx((tangent() @ nudge[points, :, None])[..., 0], abs=0.05)
