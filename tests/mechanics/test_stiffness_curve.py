"""Soil whose stiffness falls with strain."""

import numpy as np
import pytest
from helpers import small

from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.deformable import deformable
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.stepping import newton
from shakedown.mechanics.stepping.conic import step_to_load
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.path import Path, built
from shakedown.mechanics.stepping.returns import SolidReturn

G0, SU = 5e4, 60  # kPa; the clay shaft has that strength
REFERENCE_STRAIN = SU / G0


def with_curve(name, planes=1, elements=80, **changes):
    case = small(name, elements, layers__0__small_strain_modulus=G0, **changes)
    return deformable(set_up(case.changed({"analysis.local_zone": 0})).problem, planes)


def in_simple_shear(strains):
    """The shear stress at one place in the clay, which goes through these strains in turn."""
    body = with_curve("clay_shaft")
    place = body.further_parts[0]
    parts = np.r_[place, body.places + np.flatnonzero(body.further_parts == place)]
    moduli, stress = body.moduli[0][parts], body.strength.split(body.at_rest)[0][parts]
    returned, found = SolidReturn(body.strength.solid.take(parts), moduli, 1e9), []
    for change in np.diff(np.r_[0, strains]):
        stress = returned(stress + moduli @ [0, 0, 0, change])[0]
        found.append(stress[:, 3].sum())
    return np.array(found)


def test_one_point_in_shear_follows_the_curve_to_its_strength():
    shares = np.array([0.02, 0.05, 0.3, 0.45, 0.6, 0.75, 0.9])
    strains = REFERENCE_STRAIN * shares / (1 - shares**0.3)
    *stresses, last = in_simple_shear([*strains, 100 * REFERENCE_STRAIN])
    assert stresses == pytest.approx(SU * shares, rel=0.15)
    assert last == pytest.approx(SU)


@pytest.mark.parametrize("turn", [0.5, 6, 60])
def test_it_unloads_along_the_same_curve_at_twice_its_size(turn):
    strains = np.linspace(0, turn * REFERENCE_STRAIN, 41)[1:]
    first, back = in_simple_shear(np.r_[strains, strains[-1] - 2 * strains]).reshape(2, -1)
    assert back == pytest.approx(first[-1] - 2 * first, abs=1e-6)


def test_a_velocity_gives_the_modulus_of_its_density():
    velocity = (G0 * 9.81 / 18) ** 0.5
    by_velocity = small("clay_shaft", 80, layers__0__shear_wave_velocity=f"{velocity} m/s")
    body = deformable(set_up(by_velocity.changed({"analysis.local_zone": 0})).problem)
    assert body.moduli[0] == pytest.approx(with_curve("clay_shaft").moduli[0])


@pytest.mark.parametrize(("name", "sign"), [("clay_shaft", 1), ("belled_shaft", -1)])
def test_steps_level_off_at_the_collapse_load_of_soil_with_no_curve(name, sign):
    body = with_curve(name)
    collapse = solve_limit(build_model(body.problem), [[sign]], Method("clarabel")).alpha
    assert Path(Stepper(body)).drive(sign, collapse) == pytest.approx(collapse, rel=0.003)


@pytest.mark.parametrize(
    ("name", "load"),
    [("clay_shaft", [2500]), ("sand_shaft", [-900]), ("pole_shaft", [100, 264, 5280])],
)
def test_newtons_step_and_the_programs_agree(name, load, monkeypatch):
    monkeypatch.setattr(newton, "_ITERATIONS", 300)
    body = with_curve(name, planes=1 if len(load) == 1 else 2)
    stepper = Stepper(body)
    start, loads = built(stepper)[-1], np.r_[1, 1, load / body.units]
    elastic = stepper.elastic_step(start, loads)
    by_newton = body.head @ (stepper.step(start, loads).displacement - start.displacement)
    solved, _ = step_to_load(body, stepper.joint, start, loads, elastic, 2000)
    by_program = body.head @ (solved.displacement - start.displacement)
    assert by_program == pytest.approx(by_newton, rel=0.01)
    assert np.abs(by_newton).max() > 1.2 * np.abs(body.head @ elastic).max()


def test_ground_at_rest_stays_there_with_the_curve():
    body = with_curve("sand_shaft", foundation__unit_weight=18, layers__0__unit_weight=18)
    moved = body.head @ built(Stepper(body))[-1].displacement
    assert np.abs(moved).max() < 1e-3 * 18 * 8**2 / G0
