"""Our own interior-point method, on programs whose answers are known, and beside Clarabel."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import small
from scipy import sparse

from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.spatial import spatial_model
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.solvers.check import check_optimal
from shakedown.mechanics.solvers.interior import method
from shakedown.mechanics.solvers.interior.method import solve_interior
from shakedown.mechanics.strength.conic import TRIANGLE

INTERIOR = Method("interior")
LEG = np.array([[1, 0.4, 0.3]])


def program(rows, load, limit, **counts):
    """rows·x + α·load + s = limit, with one equality first."""
    return Program(
        sparse.csr_array(np.array(rows, float)),
        np.array(load, float)[:, None],
        np.ones(1),
        np.array(limit, float),
        **{"equalities": 1, "inequalities": 0} | counts,
    )


def between(low, high):
    """α = x, and low ≤ x ≤ high."""
    return program([[1], [1], [-1]], [-1, 0, 0], [0, high, -low], inequalities=2)


def alpha(one):
    answer = solve_interior(one)
    assert answer.claim == "solved" and check_optimal(one, answer, 1e-4) <= 1e-4
    return answer.x[-1]


def test_a_linear_program_ends_at_its_bound():
    assert alpha(between(-1, 3)) == pytest.approx(3, rel=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_a_disc_reaches_as_far_as_its_radius(seed):
    """α = c·x with |x| ≤ 2."""
    c = np.random.default_rng(seed).normal(size=2)
    disc = program([c, [0, 0], [-1, 0], [0, -1]], [-1, 0, 0, 0], [0, 2, 0, 0])
    assert alpha(disc) == pytest.approx(2 * np.linalg.norm(c), rel=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_a_semidefinite_cone_finds_the_least_eigenvalue(seed):
    """α = x with C − x·I positive semidefinite."""
    root = np.random.default_rng(seed).normal(size=(3, 3))
    matrix = root @ root.T + np.eye(3)

    def packed(full):
        row, column, factor = TRIANGLE
        return full[row, column] * factor

    rows = np.array([1, *packed(np.eye(3))])[:, None]
    cone = program(rows, [-1] + [0] * 6, [0, *packed(matrix)], semidefinite=1)
    assert alpha(cone) == pytest.approx(np.linalg.eigvalsh(matrix)[0], rel=1e-4)


@pytest.mark.parametrize(("stiffness", "best"), [(0.5, 2), (0.1, 3)])
def test_a_quadratic_cost_stops_at_its_peak_or_at_the_bound(stiffness, best):
    curved = replace(between(-1, 3), quadratic=sparse.csr_array([[stiffness]]))
    assert alpha(curved) == pytest.approx(best, rel=1e-2)


def test_infeasible_unbounded_and_stalled_are_told_apart(monkeypatch):
    assert solve_interior(between(3, -1)).claim == "infeasible"
    assert (
        solve_interior(program([[1], [-1]], [-1, 0], [0, 1], inequalities=1)).claim == "unbounded"
    )
    monkeypatch.setattr(method, "_MOST_ITERATIONS", 2)
    assert solve_interior(between(-1, 3)).claim == "stalled"


@pytest.fixture(scope="module")
def model():
    return spatial_model(set_up(small("pole_shaft", 50)).problem, 2)


@pytest.mark.parametrize(
    ("loads", "turning"), [(LEG, False), (np.vstack([LEG, LEG * [-0.5, 1, 1]]), True)]
)
def test_it_agrees_with_clarabel_on_ground(model, loads, turning):
    ours, theirs = (
        solve_limit(model, loads, how, turning=turning) for how in (INTERIOR, Method("clarabel"))
    )
    assert ours.way == "interior point" and ours.alpha == pytest.approx(theirs.alpha, rel=2e-4)


def test_a_wrong_answer_of_ours_costs_time_and_not_the_result(model, monkeypatch):
    right = solve_limit(model, LEG, INTERIOR)

    def too_high(*arguments):
        answer = solve_interior(*arguments)
        return replace(answer, x=np.r_[answer.x[:-1], 1.01 * answer.x[-1]])

    monkeypatch.setattr(method, "solve_interior", too_high)
    found = solve_limit(model, LEG, INTERIOR)
    assert found.way.startswith("Clarabel") and found.alpha == pytest.approx(right.alpha, rel=2e-4)
