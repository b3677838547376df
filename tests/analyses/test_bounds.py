from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import cli, cli_json, small
from random_cases import random_case

from shakedown import SolveError
from shakedown.analyses.limit import bounds
from shakedown.analyses.limit.enclose import gap_density, solve_lower, solve_upper
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.rings import over_girth
from shakedown.mechanics.mesh.mesh import Mesh
from shakedown.mechanics.solvers.audit_lower import audit_lower
from shakedown.mechanics.solvers.audit_upper import audit_upper
from shakedown.mechanics.solvers.check import Rejected
from shakedown.reports.bounds import outward
from shakedown.reports.toolkit.units import SI
from shakedown.workers import Inline


def problem_of(case):
    return set_up(case.changed({"analysis.local_zone": 0, "analysis.elements": 150})).problem


@pytest.fixture(scope="module")
def solved():
    problem = problem_of(small("belled_shaft", ground__surcharge=5))
    return problem, solve_lower(problem, 1), solve_upper(problem, 1)


def test_the_gap_density_sums_to_the_gap(solved):
    problem, safe, mechanism = solved
    work = 100 * problem.stress_scale  # the program's load is a hundredth of a kPa
    found = gap_density(*solved).sum() / work * problem.stress_scale
    assert found == pytest.approx(mechanism.load - safe.load, rel=0.01)


def test_the_audit_rejects_a_perturbed_stress_field(solved):
    problem, safe, _ = solved
    assert audit_lower(problem, safe.field, safe.load) < 1e-5
    with pytest.raises(Rejected, match="balance"):
        audit_lower(problem, safe.field, 1.002 * safe.load)
    element = np.abs(safe.field).max(axis=(1, 2)).argmax()
    for component in range(4):
        field = safe.field.copy()
        field[element, 4, component] += 1e-3 * np.abs(field).max()
        with pytest.raises(Rejected, match="equilibrium"):
            audit_lower(problem, field, safe.load)
    # A uniform stress in one element keeps its equilibrium, and breaks the tractions.
    field = safe.field.copy()
    r = problem.mesh.points[problem.mesh.triangles[element], 0]
    field[element, :, :3] -= np.r_[r, (r + np.roll(r, -1)) / 2][:, None] * safe.load / 1e3
    with pytest.raises(Rejected, match="traction"):
        audit_lower(problem, field, safe.load)


@pytest.mark.parametrize(("key", "words"), [("cohesion", "yield"), ("joint_adhesion", "interface")])
def test_the_audit_rejects_a_field_for_slightly_weaker_ground(solved, key, words):
    problem, safe, _ = solved
    weaker = tuple(replace(m, **{key: 0.99 * getattr(m, key)}) for m in problem.materials)
    with pytest.raises(Rejected, match=words):
        audit_lower(replace(problem, materials=weaker), safe.field, safe.load)


def test_the_audit_rejects_a_perturbed_mechanism(solved):
    problem, _, mechanism = solved
    velocity, size = mechanism.velocity, np.abs(mechanism.velocity).max()
    assert audit_upper(problem, 3 * velocity, 1) == pytest.approx(mechanism.load)
    squeezed = velocity.copy()
    squeezed[problem.mesh.region == 1, :, 0] *= 0.99
    with pytest.raises(Rejected, match="flow rule"):
        audit_upper(problem, squeezed, 1)
    with pytest.raises(Rejected, match="supports"):
        audit_upper(problem, velocity + [0, -1e-3 * size], 1)
    with pytest.raises(Rejected, match="no work"):
        audit_upper(problem, -velocity, 1)


def test_crossed_bounds_are_an_error(solved, monkeypatch):
    problem, safe, mechanism = solved
    crossed = replace(mechanism, load=0.999 * safe.load)
    monkeypatch.setattr(bounds, "solve_side", lambda _, sign, upper: crossed if upper else safe)
    with pytest.raises(SolveError, match="above the upper"):
        bounds.enclose(problem, "push", 0.02, 0, Inline())


@pytest.mark.parametrize("seed", range(5, 10))
@pytest.mark.parametrize("sign", [1, -1])
def test_bounds_of_random_cases_do_not_cross(seed, sign):
    problem = problem_of(random_case(seed))
    assert 0 < solve_lower(problem, sign).load <= solve_upper(problem, sign).load


def test_weak_concrete_is_enclosed():
    stub = {
        "type": "outline",
        "points": [(0, -3), (0.5, -3), (0.5, 3), (0, 3)],
        "unit_weight": 0,
        "tensile_strength": 50,
        "compressive_strength": 400,
    }
    problem = problem_of(small("clay_shaft", foundation=stub))
    assert 45 < solve_lower(problem, -1).load <= 50 <= solve_upper(problem, -1).load < 55


def test_printed_bounds_round_outward():
    assert outward(SI.force, 2412.74, 2412.75) == ["2,412", "2,413"]


@pytest.mark.slow
def test_the_command_encloses_the_pull_out_load_and_says_when_it_stops_short():
    data = cli_json(
        "bounds", "--example", "clay_shaft", "--max-elements", 200, "--gap", 0.001, "--out", "out"
    )
    assert data["pull"]["lower_kN"] <= np.pi * 768 <= data["pull"]["upper_kN"]
    assert data["pull"]["reached"] and not data["push"]["reached"]
    assert any("element limit" in text for text in data["warnings"])
    assert {"push.png", "pull.vtu", "report.html"} <= {path.name for path in Path("out").iterdir()}
    assert cli("bounds", "--example", "clay_shaft", "--gap", 0).exit_code == 2


@pytest.mark.parametrize("inner", [0, 1e-6, 0.01, 1, 1e4])
def test_integrals_over_the_girth_match_their_closed_form(inner):
    points = np.array([(inner, 0), (inner + 1, -1), (inner + 1, 1.0)])
    mesh = Mesh(points, np.array([[0, 1, 2]]), np.zeros(1, int), np.zeros(1, bool), {})
    weight, centres = over_girth(mesh)
    exact = (1 - inner * np.log1p(1 / inner) if inner else 1) / np.pi
    assert weight.sum() == pytest.approx(exact, rel=1e-10)
    assert weight[0] @ centres[0] == pytest.approx([1 / (2 * np.pi), 0], rel=1e-10)


def test_undrained_clay_does_not_lock_the_upper_bound():
    problem = problem_of(small("clay_shaft"))
    found = bounds.enclose(problem, "push", 0.06, 500, Inline())
    # Wall friction, and at least the bearing capacity of a rough circle on the surface.
    assert found.reached and found.lower_kN > np.pi * (576 - 8 * 24 + 6.05 * 60)
