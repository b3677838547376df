"""The two terms of a clay, and what stays once the load is off, from made-up answers."""

import json
from dataclasses import dataclass

import pytest
from made_up import DA1, MadeUp, checked, made_up_case, state

import shakedown

BOTH = {"layers.0.cohesion": 5, "layers.0.friction_angle": 25}
LOADS = [1500, -600]


@dataclass
class Draining(MadeUp):
    """In the long term it holds `share` of its short-term loads."""

    share: float = 0.5

    def look_up(self, request):
        layer = request.case.layers[0]
        assert not layer.has_both_strengths
        if layer.friction_angle:
            weaker = {"layers.0.undrained_strength": 100 * self.share}
            request = type(request)(**vars(request) | {"case": request.case.changed(weaker)})
        return super().look_up(request)


@pytest.mark.parametrize(("share", "term"), [(0.5, "long term"), (2, "short term")])
def test_a_check_runs_both_terms_and_names_the_worse(share, term):
    found = checked(made_up_case().changed(BOTH), LOADS, Draining(share=share))
    alone = checked(made_up_case(strength=100 * min(share, 1)), LOADS)
    (leg,) = found.legs
    assert (found.term, leg.governing.combination) == (term, term)
    assert leg.utilisation == pytest.approx(alone.legs[0].utilisation)
    assert state(leg, "pull", "short term").utilisation == pytest.approx(600 / 1200)
    assert state(leg, "pull", "long term").utilisation == pytest.approx(600 / (1000 * share + 200))
    assert not any("not checked" in warning for warning in found.warnings)


def test_a_saved_check_keeps_both_strengths_and_its_term():
    found = checked(made_up_case(code="en1997-da1").changed(BOTH), LOADS, Draining(), **DA1)
    found.save("out", report=False)
    loaded = shakedown.load_result("out")
    assert json.dumps(loaded.to_dict()) == json.dumps(found.to_dict())
    layer = loaded.result.case["layers"][0]
    assert (layer["undrained_strength"], layer["friction_angle"]) == (100, 25)
    assert loaded.term == "long term" and "DA1-2, long term" in {
        one["name"] for one in loaded.legs[0].combinations
    }


@pytest.mark.parametrize(("loads", "is_warned"), [([1500, 100], False), (LOADS, True)])
def test_pull_on_undrained_strength_alone_says_what_was_not_checked(loads, is_warned):
    warnings = " ".join(checked(made_up_case(), loads).warnings)
    assert ("The long term was not checked. Pull rests" in warnings) == is_warned


def test_so_does_a_permanent_sideways_load():
    legs = {"A": {"Dead": (300, 40, 0), "Wind": (900, 90, 0)}}
    found = checked(made_up_case(), legs, shear=True, permanent_case="dead")
    assert "The permanent sideways load rests" in " ".join(found.warnings)


def test_soil_takes_no_tension_in_a_check_unless_it_is_given_some():
    for given, taken in ((None, 0), (7, 7)):
        ground = MadeUp()
        checked(made_up_case().changed({"layers.0.tensile_strength": given}), LOADS, ground)
        assert {request.case.layers[0].tensile_strength for request in ground.asked} == {taken}


def test_what_lasts_is_always_given_and_decides_only_with_a_limit():
    load = [(0, 200, 0)]  # the made-up head then keeps 3.2 mm and 0.16°
    (free,) = checked(made_up_case(basis="movement"), load, shear=True).legs
    assert (free.lasting_sideways_mm, free.lasting_rotation_deg) == pytest.approx((3.2, 0.16))
    assert not any(one.kind.startswith("lasting") for one in free.limit_states)
    limited = made_up_case(basis="movement", lasting_rotation=0.1, lasting_sideways="4 mm")
    found = checked(limited, load, shear=True)
    (leg,) = found.legs
    assert not found.passes and (leg.governs, leg.utilisation) == (
        "lasting rotation",
        pytest.approx(1.6),
    )
    assert state(leg, "lasting sideways").utilisation == pytest.approx(0.8)


def test_a_lasting_limit_that_is_not_checked_says_so():
    warnings = checked(made_up_case(lasting_rotation=0.1), [900]).warnings
    assert "design.lasting_rotation is not checked, since shear and moment are not." in warnings
