"""Service loads, and the legs of a tower against each other."""

import pytest
from helpers import case_file, cli, small, write

import shakedown
from shakedown import InputError, Reactions


@pytest.mark.slow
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


@pytest.mark.slow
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
