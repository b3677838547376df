"""The drift of a check's legs, from made-up answers."""

import pytest
from made_up import MadeUp, checked, made_up_case, state

from shakedown.analyses.cyclic.wind import share_reached
from shakedown.design import requests

# The made-up head stays put up to 1,200 kN of pull, less 0.15 of the push.
WITHIN, PAST = [1000, -450], [2000, -1020]


def asked(ground, kind):
    return [request for request in ground.asked if isinstance(request, kind)]


def test_a_leg_far_within_the_limit_stays_put_with_no_further_solve():
    ground = MadeUp()
    found = checked(made_up_case(), WITHIN, ground)
    (leg,) = found.legs
    assert state(leg, "drift").utilisation == pytest.approx((450 + 150) / 1200)
    assert leg.drift_mm == 0 and leg.life is None and not asked(ground, requests.Steady)
    assert not any(request.may_drift for request in asked(ground, requests.VerticalMovement))
    assert "The head stays put" in found.summary().parts[0]


def test_a_leg_past_it_drifts_and_its_movement_decides():
    ground = MadeUp()
    found = checked(made_up_case(basis="movement"), PAST, ground)
    (leg,) = found.legs
    assert state(leg, "drift").utilisation == pytest.approx(1.1) and found.passes
    assert leg.drift_mm == pytest.approx(0.5)
    assert all(request.may_drift for request in asked(ground, requests.VerticalMovement))
    verdict = found.summary().parts[0]
    assert verdict.index("The head drifts") < verdict.index("The ground keeps yielding")


def test_the_drift_takes_the_service_loads_with_no_other_factor():
    rules = {"service_factor": 0.5, "load_factor": 1.5, "resistance_factor": 0.8}
    (leg,) = checked(made_up_case(), PAST, **rules).legs
    assert state(leg, "drift").utilisation == pytest.approx(0.55)


def test_shear_never_lowers_it():
    for shear, expected in ((5, 0.5), (400, 0.8)):
        (leg,) = checked(made_up_case(), [(1000, shear, 0), (-450, 0, 0)], shear=True).legs
        assert state(leg, "drift").utilisation == pytest.approx(expected)


def test_a_wall_that_degrades_may_always_drift_and_the_verdict_says_so():
    ground, wall = MadeUp(), {"residual_factor": 0.7, "residual_slip": 0.1}
    found = checked(made_up_case().changed({"interface": wall}), WITHIN, ground)
    assert all(request.may_drift for request in asked(ground, requests.VerticalMovement))
    assert "before its wall degrades" in found.summary().parts[0]


def test_a_life_counts_the_cycles_past_each_limit():
    scale = 2000 / 1450 / share_reached(100)  # the made-up ground shakes down under 2,000 kN
    loads = [scale * load for load in WITHIN]
    (leg,) = checked(made_up_case(life=50), loads, load_factor=1.3).legs
    assert leg.life["past_shakedown"] == 100
    (leg,) = checked(made_up_case(storms=[[1, 4], [0.95, 30], [0.5, 900]]), PAST).legs
    assert leg.life == {"past_shakedown": 34, "past_drift_limit": 34}
