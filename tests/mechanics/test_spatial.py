"""The model with Fourier terms, its criteria, and the convex sets built from its solves."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import BOTH, CONES, PULL, PUSH, small
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from shakedown.analyses.lateral.bending import worst_bending
from shakedown.analyses.lateral.hull import Hull
from shakedown.analyses.lateral.legs import covering_cycle, outermost
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.fem.spatial import load_units, spatial_model
from shakedown.mechanics.solvers.check import Rejected, check_stresses
from shakedown.mechanics.strength.conic import TRIANGLE, Kind
from shakedown.mechanics.strength.spatial import SpatialCoulomb, SpatialMohrCoulomb

seeds = st.integers(0, 10**6)


@pytest.fixture(scope="module")
def problem():
    """Layers, water, a permanent load and a local zone."""
    return set_up(small("pole_shaft", 60)).problem


@pytest.mark.parametrize(
    ("vertices", "turning"), [(PUSH, False), (PULL, False), (BOTH, False), (BOTH, True)]
)
def test_with_no_shear_the_load_is_that_of_the_axisymmetric_program(problem, vertices, turning):
    spatial = solve_limit(spatial_model(problem, 2), vertices * [1, 0, 0], CONES, turning=turning)
    flat = solve_limit(build_model(problem), vertices, CONES)
    assert spatial.alpha == pytest.approx(flat.alpha, rel=2e-4)


@pytest.mark.parametrize("planes", [2, 3, 5])
def test_rigid_motions_strain_nothing_and_elastic_stress_balances_its_load(problem, planes):
    model = spatial_model(problem, planes)
    for motion in model.motions:
        assert np.abs(model.swaying @ motion.ravel()).max() < 1e-9 * np.abs(motion).max()
    residual = model.equilibrium @ model.unit - model.unit_force
    assert np.abs(residual).max() < 1e-6 * np.abs(model.unit_force).max()
    # Push works on a settlement, shear on a sway, and moment on a rotation about the head.
    work = model.slides @ model.unit_force / load_units(problem)
    assert work == pytest.approx(np.diag([-1, 1, 1]), abs=1e-9)


@pytest.mark.slow
def test_a_shear_is_checked_by_eigenvalues_and_bends_the_shaft_as_statics_says(problem):
    model = spatial_model(problem, 2)
    limit = solve_limit(model, np.array([[0, 1.0, 10]]), CONES)
    mirrored = solve_limit(model, np.array([[0, -1.0, -10]]), CONES)
    assert mirrored.alpha == pytest.approx(limit.alpha, rel=2e-4)
    solid = model.strength.solid
    weaker = replace(model.strength, solid=replace(solid, cohesion=0.99 * solid.cohesion))
    with pytest.raises(Rejected, match="yield"):
        check_stresses(replace(model, strength=weaker), limit.loads, limit.stresses)
    with pytest.raises(Rejected, match="equilibrium"):
        check_stresses(model, 1.02 * limit.loads, limit.stresses)
    _, shear, moment = limit.loads[0] * load_units(problem)
    bending = worst_bending(model, limit)
    assert moment + 0.25 * shear < bending.moment <= moment + (0.3 + bending.depth) * shear


@pytest.mark.slow
def test_a_load_that_may_turn_is_no_safer_than_one_in_a_plane(problem):
    model, loads = spatial_model(problem, 2), np.array([[1, 0.5, 1], [-1, 0.2, 0.5]])
    turning = solve_limit(model, loads, CONES, turning=True).alpha
    for side in (1, -1):
        cycle = loads * [[1, 1, 1], [1, side, side]]
        assert 0 < turning <= 1.0002 * solve_limit(model, cycle, CONES).alpha


def slacks(conic, kind, values):
    rows = conic.rows[kind]
    return rows.limit - rows.matrix @ values, rows.point


@given(seeds)
def test_the_semidefinite_cones_are_mohr_coulomb(seed):
    rng, n = np.random.default_rng(seed), 100
    cohesion, friction = rng.choice([2, 20], n), rng.choice([0, 0.3, 0.7], n)
    criterion = SpatialMohrCoulomb(cohesion, friction, rng.choice([0, 3, np.inf], n))
    low, middle, high = principal = np.sort(rng.normal(-10, 12, (3, n)), axis=0)
    turn = np.linalg.qr(rng.normal(size=(n, 3, 3)))[0]
    tensor = np.einsum("nij,jn,nkj->nik", turn, principal, turn)
    stress = tensor[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
    shear = high - low + (high + low) * np.sin(friction) <= 2 * cohesion * np.cos(friction)
    expected = shear & (high <= criterion.tension) & (middle <= high)
    conic, values = criterion.conic(), np.r_[stress.ravel(), high]
    row, column, factor = TRIANGLE
    matrices = np.zeros((2 * n, 3, 3))
    matrices[:, column, row] = slacks(conic, Kind.SEMIDEFINITE, values)[0].reshape(-1, 6) / factor
    holds = (np.linalg.eigvalsh(matrices)[:, 0] > -1e-9).reshape(n, 2).all(axis=1)
    room, point = slacks(conic, Kind.UNEQUAL, values)
    holds[point[room < 0]] = False
    assert (holds == expected).all() and ((criterion.violation(stress) <= 0) == expected).all()


@given(seeds)
def test_a_joint_slips_alike_in_every_direction(seed):
    rng, n = np.random.default_rng(seed), 100
    criterion = SpatialCoulomb(
        rng.uniform(1, 9, n), rng.choice([0, 0.5], n), *np.full((2, n), np.inf), np.zeros(n)
    )
    normal, size, angle = rng.normal(-5, 9, n), rng.uniform(0, 12, n), rng.uniform(0, 7, n)
    traction = np.c_[normal, size * np.cos(angle), size * np.sin(angle)]
    cones = slacks(criterion.conic(), Kind.CONE, traction.ravel())[0].reshape(n, 3)
    expected = size <= criterion.adhesion - criterion.slope * normal
    assert ((cones[:, 0] >= np.hypot(*cones[:, 1:].T)) == expected).all()
    assert ((criterion.violation(traction) <= 0) == expected).all()


@given(seeds)
def test_the_inner_and_outer_sets_enclose_a_ball(seed):
    rng = np.random.default_rng(seed)
    scale, points = np.array([1e4, 30, 700]), rng.normal(size=(12, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    hull = Hull()
    for point in points:
        hull.add_point(point * scale, error=0.1)
        hull.add_plane(point / scale, 1.0, None)
    loads = np.vstack([rng.normal(size=(5, 3)), 0.5 * points[:2]])
    exact = 1 / np.linalg.norm(loads, axis=1)
    inner, outer = hull.inner(loads * scale), hull.outer(loads * scale)[0]
    assert (inner <= exact * (1 + 1e-6)).all() and (exact <= outer * (1 + 1e-6)).all()
    assert inner[-2:] == pytest.approx(2) and outer[-2:] == pytest.approx(2)
    assert hull.sure(loads * scale) == pytest.approx(0.9 * inner, abs=1e-6)


@given(seeds)
def test_a_cycle_covers_every_load_case_and_no_outer_case_is_dropped(seed):
    rng = np.random.default_rng(seed)
    loads = np.abs(rng.normal(size=(rng.integers(1, 30), 3))) * [900, 100, 300 * rng.integers(2)]
    loads[:, 0] = (loads[:, 0] - rng.choice([0, 700, 5000])) * (rng.random() > 0.1)
    kept = np.array(outermost(loads))
    first, second = covering_cycle(kept)
    share = (first[0] - loads[:, :1]) / (first[0] - second[0] or 1)
    assert (share >= -1e-6).all() and (share <= 1 + 1e-6).all()
    assert (loads[:, 1:] <= (first + share * (second - first))[:, 1:] + 1e-3).all()
    for load in loads[:3]:
        assert linprog(np.ones(len(kept)), A_eq=kept.T, b_eq=load).fun <= 1 + 1e-5
