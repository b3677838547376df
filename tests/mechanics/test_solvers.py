from dataclasses import replace

import numpy as np
import pytest
from helpers import BOTH, CONES, FAST, PLANES, PULL, PUSH, cli, model_of, small, solve
from textbook import textbook

from shakedown import SolveError
from shakedown.analyses.cyclic import analyse
from shakedown.analyses.limit.factor import confirm, solve_limit
from shakedown.mechanics.solvers import clarabel, highs
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.solvers.check import Rejected, check_stresses
from shakedown.workers import Inline

REAL = clarabel.solve_clarabel
CORRUPTIONS = {
    "alpha too high": lambda a: replace(a, x=np.r_[a.x[:-1], 1.01 * a.x[-1]]),
    "safe but not the largest": lambda a: replace(a, x=0.99 * a.x),
    "both sides scaled": lambda a: replace(a, x=0.76 * a.x, duals=0.76 * a.duals),
    "one stress": lambda a: replace(a, x=a.x + 0.1 * (np.arange(len(a.x)) == 40)),
    "not a number": lambda a: replace(a, x=a.x * np.nan),
    "empty": lambda a: replace(a, x=a.x[:0]),
}


@pytest.fixture(scope="module")
def model():
    return model_of(small(elements=120))


@pytest.mark.parametrize("corrupt", CORRUPTIONS.values(), ids=CORRUPTIONS)
def test_a_corrupted_solution_is_rejected(model, monkeypatch, corrupt):
    monkeypatch.setattr(clarabel, "solve_clarabel", lambda *a, **k: corrupt(REAL(*a, **k)))
    with pytest.raises(SolveError, match="no solution passed"):
        solve_limit(model, PUSH, CONES)


def test_a_rejected_solution_is_tried_another_way(model, monkeypatch):
    expected = solve_limit(model, PUSH, CONES)
    spoil = iter([CORRUPTIONS["alpha too high"], lambda answer: answer])
    monkeypatch.setattr(clarabel, "solve_clarabel", lambda *a, **k: next(spoil)(REAL(*a, **k)))
    found = solve_limit(model, PUSH, CONES)
    assert found.way != expected.way and found.alpha == pytest.approx(expected.alpha, rel=1e-4)


def test_stress_beyond_yield_is_rejected_though_in_equilibrium(model):
    limit = solve_limit(model, PUSH, CONES)
    with pytest.raises(Rejected, match="yield"):
        check_stresses(
            model, 1.05 * limit.loads, limit.stresses + 0.05 * limit.alpha * model.unit.T
        )


def test_without_a_checked_solution_the_command_exits_3(monkeypatch, tmp_path):
    monkeypatch.setattr(analyse, "solver_workers", lambda jobs: Inline())
    monkeypatch.setattr(
        clarabel, "solve_clarabel", lambda *a, **k: CORRUPTIONS["empty"](REAL(*a, **k))
    )
    done = cli("run", "--example", "clay_shaft", *FAST, "--json")
    assert (done.exit_code, done.stdout) == (3, "") and "no solution" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("vertices", [PUSH, PULL, BOTH], ids=["push", "pull", "both"])
def test_planes_lose_what_their_duals_predict(model, vertices):
    cones, planes = (solve_limit(model, vertices, method) for method in (CONES, PLANES))
    assert planes.way == "HiPO"
    assert 0 <= cones.alpha / planes.alpha - 1 + 1e-5 <= planes.polygon_loss + 2e-5 < 0.03


def test_more_sides_lose_less(model):
    alphas = [solve_limit(model, PUSH, Method("highs", sides)).alpha for sides in (6, 12, 24)]
    assert alphas == sorted(alphas)


@pytest.mark.slow
def test_the_lifted_program_equals_the_textbook_one(model):
    plain = highs.solve_highs(textbook(model, BOTH, np.ones(2))).x[-1] * model.problem.stress_scale
    assert solve_limit(model, BOTH, PLANES).alpha == pytest.approx(plain, rel=1e-4)


def test_a_refused_option_falls_back_and_never_runs_simplex(model, monkeypatch):
    monkeypatch.setitem(highs._OPTIONS, "solver", "missing")
    assert solve_limit(model, PULL, Method("highs", 8)).way == "Clarabel on the polygons"


def test_a_claim_of_infeasibility_is_tried_another_way(model, monkeypatch):
    claims = iter(["infeasible", "solved", "solved", "solved"])
    right = solve_limit(model, PUSH, CONES).alpha
    monkeypatch.setattr(
        clarabel, "solve_clarabel", lambda *a, **k: replace(REAL(*a, **k), claim=next(claims))
    )
    assert solve_limit(model, PUSH, CONES).alpha == pytest.approx(right, rel=1e-4)


@pytest.mark.parametrize("vertices", [PUSH, BOTH], ids=["push", "both"])
def test_placed_planes_lose_nothing_and_misplaced_ones_are_caught(model, vertices):
    cones = solve_limit(model, vertices, CONES)
    linear = confirm(model, cones)
    assert linear.way == "HiPO, on the slacks" and linear.alpha == pytest.approx(
        cones.alpha, rel=2e-4
    )
    with pytest.raises(SolveError, match="where Clarabel gives"):
        confirm(model, replace(cones, bearings=cones.bearings + 0.5))


@pytest.mark.parametrize("tolerance", [None, 0.3])
@pytest.mark.slow
def test_highs_gives_the_reported_loads_and_sides_fix_its_polygon(tolerance):
    case = small(
        "plate_anchor",
        120,
        analysis__solver="highs",
        analysis__tolerance=tolerance,
        loads__ratios=[[1, 1]],
    )
    result = solve(case)
    push, pull, *corners = result.checks["solvers"]
    last = result.accuracy["last_programs"] if tolerance else vars(result.collapse)
    assert [push["highs_kN"], pull["highs_kN"]] == [last["push_kN"], last["pull_kN"]]
    assert corners and all(
        one["highs_kN"] == pytest.approx(one["clarabel_kN"], rel=1e-3) for one in corners
    )
    if not tolerance:
        fixed = solve(case.changed({"analysis.sides": 8}))
        assert (
            "solvers" not in fixed.checks
            and fixed.collapse.push_kN < 0.95 * result.collapse.push_kN
        )
