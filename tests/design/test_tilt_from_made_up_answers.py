"""Tilt, from made-up answers and with no solve."""

import pytest
from made_up import MadeUp, checked, made_up_case, table

from shakedown import Reactions
from shakedown.design import requests

approx = pytest.approx


def tilts(legs, ground=None, permanent=0, **rules):
    """Each leg's difference in mm, and its load case."""
    found = checked(made_up_case(permanent, leg_spacing=10), legs, ground, **rules)
    return {leg.name: (approx(1e4 * leg.tilt["tilt"]), leg.tilt["load_case"]) for leg in found.legs}


def down(load):
    return MadeUp().millimetres(load, 4000)


def up(load):
    return MadeUp().millimetres(load, 1200)


def test_legs_are_taken_together_load_case_by_load_case():
    legs = {
        "A": {"east": 900, "north": -200, "ice": 1500},
        "B": {"east": -600, "north": 700, "ice": 1500},
    }
    assert tilts(legs) == dict.fromkeys("AB", (down(900) + up(600), "east"))


def test_each_leg_moves_by_its_own_curve_whatever_other_load_cases_it_has():
    one = {"A": {"left": 3000}, "B": {"left": 2000}}
    both = {"A": {"left": 3000, "right": 2000}, "B": {"left": 2000, "right": 3000}}
    assert tilts(one)["A"] == tilts(both)["A"][:1] + ("left",) == (down(3000) - down(2000), "left")


def test_each_leg_starts_where_its_permanent_load_left_it():
    legs = {"A": {"calm": 500, "wind": 500}, "B": {"calm": 100, "wind": 100}}
    assert tilts(legs, permanent_case="calm")["A"][0] == 4


def test_each_tower_stands_alone():
    legs = [table({n: {"w": force} for n in "AB"}, t).legs for t, force in (("1", 100), ("2", 900))]
    assert all(mm == 0 for mm, _ in tilts(Reactions([*legs[0], *legs[1]])).values())


@pytest.mark.parametrize(
    "legs",
    [
        {"A": {"push": 900, "pull": -600}},
        {name: {"largest push": 900, "largest uplift": -600} for name in "AB"},
        {"A": {"east": 900}, "B": {"west": -600}},
    ],
)
def test_extremes_that_are_no_load_cases_are_set_against_each_other(legs):
    assert tilts(legs)["A"][0] == down(900) + up(600)


def test_load_cases_that_cannot_govern_the_tilt_are_not_solved():
    calm = {f"calm {load}": load for load in range(100, 800, 10)}
    ground = MadeUp()
    tilts({"A": calm | {"wind": 900}, "B": calm | {"wind": -600}}, ground)
    moved = [one for one in ground.asked if isinstance(one, requests.VerticalMovement)]
    assert len({(one.push, one.pull) for one in moved}) == 2
