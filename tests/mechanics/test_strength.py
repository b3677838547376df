"""Criteria and return mappings against direct eigenvalue calculations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shakedown.mechanics.stepping.returns import JointReturn, SolidReturn
from shakedown.mechanics.strength.conic import Kind, polygon
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb, davis

N = 200
seeds = st.integers(0, 10**6)
ELASTIC = np.tile(np.diag([2.0, 2, 2, 1]) + 1.5 * np.outer([1, 1, 1, 0], [1, 1, 1, 0]), (N, 1, 1))
SPRINGS = np.tile(np.diag([3.0, 1.0]), (N, 1, 1))


def random_strength(rng):
    cohesion, friction = rng.choice([0, 5, 20], N), rng.choice([0, 0.3, 0.7], N)
    return cohesion + 1.0 * (friction == 0), friction, rng.choice([0, 3, np.inf], N)


def admissible(criterion, stress):
    tensor = np.zeros((len(stress), 3, 3))
    tensor[:, [0, 1, 2, 0, 1], [0, 1, 2, 1, 0]] = stress[:, [0, 1, 2, 3, 3]]
    low, _, high = np.linalg.eigvalsh(tensor).T
    sine, cosine = np.sin(criterion.friction), np.cos(criterion.friction)
    shear = (high - low) + (high + low) * sine <= 2 * criterion.cohesion * cosine
    return shear & (high <= criterion.tension)


def rows_hold(conic, values):
    matrix, limit, point = conic.rows[Kind.UNEQUAL]
    return np.bincount(point, matrix @ values > limit, N) == 0


@given(seeds)
def test_cone_and_violation_agree_with_eigenvalues(seed):
    rng = np.random.default_rng(seed)
    criterion = MohrCoulomb(*random_strength(rng))
    stress = rng.normal(0, 8, (N, 4)) - rng.uniform(0, 30, (N, 1)) * [1, 1, 1, 0]
    radius = np.hypot((stress[:, 0] - stress[:, 1]) / 2, stress[:, 3])
    expected = admissible(criterion, stress)
    assert expected.any() and not expected.all()
    assert (rows_hold(criterion.conic(), np.r_[stress.ravel(), radius]) == expected).all()
    assert ((criterion.violation(stress) <= 0) == expected).all()


@given(seeds)
def test_joint_planes_agree_with_slip_and_tension(seed):
    rng = np.random.default_rng(seed)
    adhesion, slope, tension = random_strength(rng)
    normal, shear = rng.normal(-5, 15, (2, N))
    expected = (np.abs(shear) <= adhesion - slope * normal) & (normal <= tension)
    conic = Coulomb(adhesion, slope, tension, np.full(len(slope), np.inf), 0 * slope).conic()
    assert (rows_hold(conic, np.c_[normal, shear].ravel()) == expected).all()


@pytest.mark.parametrize("sides", [4, 6, 12, 24])
def test_polygon_is_inscribed(sides):
    angle = np.linspace(0, 2 * np.pi, 48 * sides + 1)
    runner = (np.c_[np.cos(angle), np.sin(angle)] @ polygon(sides).T).max(axis=1)
    assert (runner.min(), runner.max()) == pytest.approx((1, 1 / np.cos(np.pi / sides)))


def test_davis_limits():
    assert davis(10, 0.5, 0.5) == pytest.approx((10, 0.5))
    assert davis(10, 0.5, 0) == pytest.approx((10 * np.cos(0.5), np.arctan(np.sin(0.5))))


@pytest.mark.parametrize("kind", ["solid", "joint"])
@given(seed=seeds)
def test_return_is_the_nearest_admissible_stress_with_its_tangent(kind, seed):
    rng = np.random.default_rng(seed)
    criterion = MohrCoulomb(*random_strength(rng))
    if kind == "joint":
        criterion = Coulomb(
            *random_strength(rng), rng.choice([15, np.inf], N), rng.choice([0, 1.5], N)
        )
    moduli = ELASTIC if kind == "solid" else SPRINGS
    mapping = (SolidReturn if kind == "solid" else JointReturn)(criterion, moduli, 1e9)
    trial, other, nudge = rng.normal(0, 30, (3, N, moduli.shape[1]))
    stress, points, tangent = mapping(trial)
    assert criterion.violation(stress).max() < 1e-7
    # Maximum plastic work: no other admissible stress does more on this plastic strain.
    plastic = np.linalg.solve(moduli, (trial - stress)[..., None])[..., 0]
    assert ((mapping(other)[0] - stress) * plastic).sum(axis=1).max() < 1e-6
    change = (mapping(trial + 1e-7 * (moduli @ nudge[..., None])[..., 0])[0] - stress) / 1e-7
    assert change[points] == pytest.approx((tangent() @ nudge[points, :, None])[..., 0], abs=0.05)
