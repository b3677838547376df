"""The whole verdict, from made-up answers and with no solve."""

import json

import pytest
from made_up import DA1, MadeUp, checked, made_up_case, state, table

from shakedown import Reactions, SolveError
from shakedown.design import requests
from shakedown.design.limits import LIMITS
from shakedown.design.plan import judged
from shakedown.design.tower import Tower
from shakedown.design.verdict import Findings
from shakedown.reports.limit_states import state_records, utilisation_sheet, verdict_sheet
from shakedown.results.check import Rules
from shakedown.results.legacy import leg_check
from shakedown.results.limit_state import LimitState

approx = pytest.approx
KEYS = "kind combination load_case demand resistance unit utilisation at_most error decides"


def test_with_no_code_each_limit_has_its_demand_over_its_resistance():
    case = made_up_case(permanent=100, movement="25 mm")
    found = checked(case, [1100, -500], load_factor=1.2, resistance_factor=0.8)
    (leg,) = found.legs
    kinds = ["push", "pull", "drift", "shakedown", "movement"]
    assert [one.kind for one in leg.limit_states] == kinds
    assert leg.push_utilisation == approx(max(1200 / 3900, 1300 / 4000) / 0.8)
    assert leg.pull_utilisation == approx(720 / 1300 / 0.8)
    assert leg.shakedown_utilisation == approx(1920 / 2000 / 0.8) == leg.utilisation
    assert (leg.governs, leg.passes, leg.fails_only_shakedown) == ("shakedown", False, True)
    assert leg.movement_mm == approx(10 / (1 - 0.9 * 1000 / 3900))
    assert leg.movement_utilisation == approx(leg.movement_mm / 25)
    assert leg.movement_utilisation_below is None
    for one in json.loads(json.dumps(found.to_dict()))["legs"][0]["limit_states"]:
        assert set(KEYS.split()) <= one.keys()
        assert one["demand"] / one["resistance"] == approx(one["utilisation"])


@pytest.mark.parametrize(
    ("design", "load", "governs"),
    [
        ({}, -1100, "pull collapse"),
        ({"basis": "movement", "movement": 9}, 3000, "push collapse"),
        ({"movement": "5 mm"}, 900, "movement"),
        ({"basis": "movement"}, (0, 400, 0), "sliding"),
        ({"basis": "movement"}, (55, 10, 2500), "overturning"),
        ({"rotation": 0.1}, (0, 100, 0), "rotation"),
        ({"leg_spacing": 1}, 900, "tilt"),
    ],
)
def test_the_highest_state_that_decides_governs(design, load, governs):
    (leg,) = checked(made_up_case(**design), [load]).legs
    assert leg.governing.name == governs
    assert leg.utilisation == max(one.utilisation for one in leg.limit_states if one.decides)


def test_a_leg_that_overturns_still_shows_its_push_and_is_not_named_for_it():
    (leg,) = checked(made_up_case(basis="movement"), [(55, 10, 2500)]).legs
    push, overturning = state(leg, "push"), state(leg, "overturning")
    assert (push.demand, push.resistance) == approx((55, 4000))
    assert (overturning.demand, overturning.unit) == (2510, "kN·m")
    assert leg.governs == "sideways collapse" and leg.push_utilisation == overturning.utilisation


def test_concrete_takes_the_factors_with_no_code_and_the_total_with_one():
    limit = {"name": "anchor", "direction": "pull", "capacity_kN": 600, "limit_kN": 700}
    ground = MadeUp(concrete=[limit])
    (plain,) = checked(made_up_case(100), [-500], ground, resistance_factor=0.5).legs
    assert (plain.governs, plain.utilisation) == ("concrete: anchor", approx(600 / 350))
    (coded,) = checked(made_up_case(100, code="en1997-da3"), [-500], ground, **DA1).legs
    assert coded.concrete_utilisation == approx((1.5 * 600 - 0.9 * 100) / 600)


@pytest.mark.parametrize("load", [-1300, (0, 600, 0)])
def test_a_load_that_is_not_carried_is_named_a_collapse_and_has_no_movement(load):
    (leg,) = checked(made_up_case(movement=9, basis="movement"), [load]).legs
    assert leg.governs.endswith("collapse") and 1 < leg.utilisation <= 1.2 + 1e-9
    assert leg.movement_mm is None and leg.movement_utilisation > 1


def test_a_small_load_factor_does_not_pass_a_service_load_that_collapses():
    (leg,) = checked(made_up_case(movement=9), [-1300], load_factor=0.5).legs
    assert (leg.governs, leg.utilisation) == ("movement", approx(1300 / 1200))


def test_steps_that_do_not_converge_are_never_a_pass():
    with pytest.raises(SolveError, match="movement of leg A is not known"):
        checked(made_up_case(), [500], MadeUp(converges=False))
    found = checked(made_up_case(), [-1300], MadeUp(converges=False))
    assert not found.passes and any("do not converge" in text for text in found.warnings)


def test_a_pass_within_the_error_is_warned_of():
    close, clear = (checked(made_up_case(), [load]).warnings for load in (1990, 1900))
    assert "passes by less than the estimated error" in " ".join(close) and not clear


def test_a_round_gathers_what_all_the_limits_lack():
    first = requests.Domain | requests.VerticalResistance | requests.DriftWithShear
    first |= requests.Cracking

    class OnlyTheRun(MadeUp):
        def has(self, request):
            return isinstance(request, first)

    tower = Tower(made_up_case(), table({"A": {"wind": (500, 50, 0)}}), Rules(shear=True))
    with pytest.raises(requests.Pending) as pending:
        judged(tower, OnlyTheRun())
    kinds = {type(request).__name__ for request in pending.value.requests}
    assert kinds >= {"CollapseWithShear", "ShakedownWithShear", "VerticalMovement", "Sway"}


def test_a_new_kind_of_limit_reaches_the_verdict_and_the_tables():
    def frost(tower, answers):
        found = Findings()
        for leg in tower.legs:
            found.add(leg, LimitState("frost", 1.5, 3.0, 2.0, "kN", error=0.0))
        return found

    case, reactions = made_up_case(), Reactions.of(100, 0)
    verdict = judged(Tower(case, reactions, Rules()), MadeUp(), [*LIMITS, frost])
    (usual,), (states,) = checked(case, reactions).legs, verdict.states.values()
    extremes = {key: getattr(usual, key) for key in list(vars(usual))[:8]}
    leg = leg_check(extremes, states, None, False)
    assert (leg.governs, leg.passes, verdict.passes) == ("frost", False, False)
    assert verdict_sheet([leg]).rows[0][1:] == ["1.50", "FAILS", "frost"]
    sheet = utilisation_sheet([leg])
    assert (sheet.columns[-1], sheet.rows[0][-1]) == ("frost", "1.50")
    assert [row["kind"] for row in state_records([leg]) if row["governs"]] == ["frost"]
