"""Service loads, and the legs of a tower against each other."""

from dataclasses import replace

import pytest
from helpers import case_file, cli, small, write

import shakedown
from shakedown import InputError, Reactions
from shakedown.design.loads import LoadRange
from shakedown.design.tilt import Standing, tilts
from shakedown.inputs.case.design import Design
from shakedown.inputs.tables.reactions import Leg

SPACING = Design(leg_spacing=10)


def test_the_service_factor_scales_movement_and_shakedown_and_not_collapse():
    case = small("clay_shaft", 60, loads__permanent=200, design={"cycles": 2, "movement": 0.005})
    found = shakedown.check(case, Reactions.of(2200, 1000), service_factor=0.5)
    (leg,), (halved,) = found.legs, shakedown.check(case, Reactions.of(1200, 400)).legs
    assert leg.movement_mm == pytest.approx(halved.movement_mm, rel=1e-3)
    assert leg.movement_utilisation == pytest.approx(halved.movement_utilisation, rel=0.02)
    assert leg.shakedown_utilisation == pytest.approx(halved.shakedown_utilisation)
    assert leg.pull_utilisation == pytest.approx(2 * halved.pull_utilisation)
    assert found.to_dict()["service_factor"] == 0.5
    assert any("plus 0.5 times" in part for part in found.summary().parts if isinstance(part, str))


@pytest.mark.slow
def test_it_scales_shear_and_moment_too():
    case = small("surface_footing", 50, design={"cycles": 2})
    (leg,) = shakedown.check(case, [(800, 300, 200)], service_factor=0.5).legs
    (halved,) = shakedown.check(case, [(400, 150, 100)]).legs
    for key in ("sideways_mm", "rotation_deg", "shakedown_utilisation"):
        assert getattr(leg, key) == pytest.approx(getattr(halved, key), rel=0.01)
    assert leg.push_utilisation == pytest.approx(2 * halved.push_utilisation, rel=0.01)
    assert leg.sway["profile"]["load"] == pytest.approx([800, 300, 200])


@pytest.mark.parametrize("factor", [0, -1, "nan", 101])
def test_a_service_factor_out_of_range_is_refused(factor):
    done = cli("check", case_file(), "--load", "100,0,0", "--service-factor", factor)
    assert done.exit_code == 2 and "--service-factor" in done.stderr


@pytest.mark.parametrize(
    ("design", "key"),
    [
        ({"tilt": 0.01}, "design.leg_spacing is missing"),
        ({"leg_spacing": 0}, "design.leg_spacing"),
        ({"leg_spacing": 8, "tilt": 0}, "design.tilt"),
        ({"rotation": 0}, "design.rotation"),
        ({"sideways": "2 kN"}, "design.sideways"),
    ],
)
def test_a_wrong_limit_is_refused_by_its_key(design, key):
    with pytest.raises(InputError, match=key):
        small(design=design)


def standing(name, *forces, tower="", permanent_mm=0.0):
    """It moves 1 mm for each 100 kN."""
    leg = Leg(name, list(forces), tower)
    loads = LoadRange.of(leg, 0.0)
    return Standing(leg, tower + name, loads, permanent_mm, loads.push / 100, loads.pull / 100)


def differences(*legs):
    found = tilts(list(legs), SPACING).items()
    return {name: (round(1e4 * one["tilt"], 6), one["load_case"]) for name, one in found}


def test_legs_are_taken_together_load_case_by_load_case():
    a = standing("A", ("east", 900), ("north", -200), ("ice", 1500))
    b = standing("B", ("east", -600), ("north", 700), ("ice", 1500))
    assert differences(a, b) == {"A": (15, "east"), "B": (15, "east")}
    assert differences(replace(a, permanent_mm=4), b)["A"] == (19, "east")


def test_each_tower_stands_alone():
    legs = [standing(n, ("w", f), tower=t) for t, f in (("1", 100), ("2", 900)) for n in "AB"]
    assert {difference for difference, _ in differences(*legs).values()} == {0}


@pytest.mark.parametrize(
    "legs",
    [
        [standing("A", ("push", 900), ("pull", -600))],
        [standing(name, ("largest push", 900), ("largest uplift", -600)) for name in "AB"],
        [standing("A", ("east", 900)), standing("B", ("west", -600))],
    ],
)
def test_extremes_that_are_no_load_cases_are_set_against_each_other(legs):
    assert differences(*legs)["A"][0] == 15


def test_tilt_can_fail_a_tower_whose_legs_each_pass():
    case = small("clay_shaft", 60, design={"cycles": 2, "leg_spacing": "2 m", "tilt": 0.001})
    write("r.csv", "Leg,Case,Vertical (kN)\nA,Wind,500\nB,Wind,-400\nA,Calm,50\nB,Calm,50\n")
    found = shakedown.check(case, shakedown.read_reactions("r.csv", "compression"))
    a, b = found.legs
    tilt = (a.movement_mm + b.movement_mm) / 2000
    assert a.utilisation == b.utilisation == pytest.approx(tilt / 0.001) and not found.passes
    assert a.governs == "tilt" and a.tilt["load_case"] == "Wind" and a.shakedown_utilisation < 1
    found.save("out", report=False)
    assert shakedown.load_result("out").legs == found.legs
