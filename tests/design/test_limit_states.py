"""The whole verdict, from made-up answers and with no solve."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import FOOTING, SHAFT, MadeUp, checked, made_up_case, state, table

from shakedown import InputError, Reactions, SolveError
from shakedown.design import requests
from shakedown.design.limits import LIMITS
from shakedown.design.plan import judged
from shakedown.design.size_search import next_sizes
from shakedown.design.tower import Tower
from shakedown.design.verdict import Findings
from shakedown.reports.limit_states import state_records, utilisation_sheet, verdict_sheet
from shakedown.results.check import Rules
from shakedown.results.legacy import leg_check
from shakedown.results.limit_state import LimitState

approx = pytest.approx
KEYS = "kind combination load_case demand resistance unit utilisation at_most error decides"
DA1 = {"loads": "characteristic"}


def test_with_no_code_each_limit_has_its_demand_over_its_resistance():
    case = made_up_case(permanent=100, movement="25 mm")
    found = checked(case, [1100, -500], load_factor=1.2, resistance_factor=0.8)
    (leg,) = found.legs
    assert [one.kind for one in leg.limit_states] == ["push", "pull", "shakedown", "movement"]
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
    class OnlyTheRun(MadeUp):
        def has(self, request):
            return isinstance(request, requests.Domain | requests.VerticalResistance)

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


# Tilt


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


# Invariants

LOAD = st.tuples(
    st.integers(-1500, 4500), st.sampled_from([0, 30, 200, 600]), st.sampled_from([0, 900])
)
LOAD_CASES = st.lists(st.tuples(LOAD, LOAD), min_size=1, max_size=4)
CODES = st.sampled_from([None, "en1997-da1", "en1997-da2", "en1997-da3"])


def utilisations(load_cases, code, foundation, permanent, strength=100, design=None, **rules):
    legs = {
        name: dict(enumerate(loads))
        for name, loads in zip("AB", zip(*load_cases, strict=True), strict=True)
    }
    legs = {name: {str(case): load for case, load in loads.items()} for name, loads in legs.items()}
    design = design or ({"code": code} if code else {})
    case = made_up_case(permanent, strength, foundation, leg_spacing=8, **design)
    rules |= DA1 if case.design.has_code else {"shear": True}
    return [leg.utilisation for leg in checked(case, legs, **rules).legs]


def never_lower(after, before):
    """Past collapse a movement is scaled from a load a tenth below it, and may read that low."""
    pairs = zip(after, before, strict=True)
    return all(new >= (old if old <= 1 else max(1, 0.85 * old)) - 1e-9 for new, old in pairs)


@given(
    LOAD_CASES,
    st.tuples(LOAD, LOAD),
    CODES,
    st.sampled_from([SHAFT, FOOTING]),
    st.integers(-100, 400),
)
def test_another_load_case_never_lowers_a_utilisation(loads, another, code, foundation, permanent):
    before = utilisations(loads, code, foundation, permanent)
    assert never_lower(utilisations([*loads, another], code, foundation, permanent), before)


@given(
    LOAD_CASES,
    CODES,
    st.sampled_from([SHAFT, FOOTING]),
    st.integers(-100, 400),
    st.integers(60, 99),
)
def test_weaker_soil_never_lowers_a_utilisation(loads, code, foundation, permanent, strength):
    strong, weak = (utilisations(loads, code, foundation, permanent, su) for su in (100, strength))
    assert never_lower(weak, strong)


RAISED = ["variable", "permanent", "undrained", "push", "pull", "sideways"]


@given(
    LOAD_CASES,
    st.fixed_dictionaries({key: st.floats(1, 2) for key in RAISED}),
    st.sampled_from([*RAISED, "permanent_favourable"]),
    st.sampled_from([SHAFT, FOOTING]),
    st.integers(-100, 400),
)
def test_a_larger_factor_never_lowers_a_utilisation(loads, factors, changed, foundation, permanent):
    def with_factors(factors):
        design = {"combinations": [{"name": "a", **factors}]}
        return utilisations(loads, None, foundation, permanent, design=design)

    larger = 0.8 if changed == "permanent_favourable" else 1.3 * factors[changed]
    before, after = with_factors(factors), with_factors(factors | {changed: larger})
    assert never_lower(after, before)


@given(LOAD_CASES, st.sampled_from(["load_factor", "resistance_factor", "service_factor"]))
def test_nor_does_a_harsher_option_with_no_code(loads, option):
    harsher = {option: 0.8 if option == "resistance_factor" else 1.2}
    before, after = (utilisations(loads, None, SHAFT, 100, **rules) for rules in ({}, harsher))
    assert never_lower(after, before)


@given(st.integers(1, 200), st.floats(0, 1.2), st.floats(0.5, 4), st.booleans())
def test_the_search_finds_the_smallest_size_in_a_few_trials(count, share, power, is_stepped):
    def utilisation(index):
        use = ((1 + share * count) / (1 + index)) ** power
        return (9999 if use > 1 else 0.5) if is_stepped else use

    tried = {}
    while indices := next_sizes(tried, 0, count, -(-count // 8)):
        assert len(indices) <= 2 and not tried.keys() & set(indices)
        tried |= {index: utilisation(index) for index in indices}
    passing = [index for index in range(count) if utilisation(index) <= 1]
    assert min((i for i in tried if tried[i] <= 1), default=None) == min(passing, default=None)
    assert len(tried) <= 20


# The codes' corrections


def test_a_pile_has_a_model_factor_in_approaches_1_and_2_and_the_report_says_so():
    def pull(code, **design):
        found = checked(made_up_case(code=code, **design), [-400], **DA1)
        return state(found.legs[0], "pull", code[-3:].upper()), found.summary().parts[0]

    usual, words = pull("en1997-da2")
    assert usual.resistance == approx(200 + 1000 / (1.15 * 1.4)) and "model factor of 1.4" in words
    assert pull("en1997-da2", model_factor=1)[0].resistance == approx(200 + 1000 / 1.15)
    assert "model factor" not in pull("en1997-da3")[1]


def held_against_shear(case, load, **rules):
    """The least push with which the shear is solved."""
    ground = MadeUp()
    checked(case, [load], ground, **rules)
    (request, *_) = (one for one in ground.asked if isinstance(one, requests.CollapseWithShear))
    return min(one.held + one.load[0] for one in request.groups[0] if one.load[1])


def test_a_variable_push_does_not_help_unless_the_loads_are_factored_already():
    case = made_up_case(300, foundation=FOOTING, code="en1997-da2")
    assert held_against_shear(case, (900, 100, 0), **DA1) == approx(300)
    assert held_against_shear(case, (900, 100, 0), loads="factored") == approx(900)


def test_equ_checks_only_the_overturning_of_a_spread_foundation():
    case = made_up_case(300, foundation=FOOTING, code="en1997-da1")
    (leg,) = checked(case, [(300, 100, 0)], **DA1).legs
    (equ,) = (one for one in leg.limit_states if one.combination == "EQU")
    assert (equ.kind, equ.demand) == ("overturning", approx(1.5 * 100 * 1.0))
    assert equ.details["design_load"] == approx([0.9 * 300, 150, 0])
    for other, load in ((case, 900), (made_up_case(300, code="en1997-da1"), (300, 100, 0))):
        assert "EQU" not in {
            one.combination for one in checked(other, [load], **DA1).legs[0].limit_states
        }


@pytest.mark.parametrize("code", ["tia-222-g", "tia-222-h"])
def test_a_guyed_mast_takes_less_of_its_bearing(code):
    def push(**design):
        case = made_up_case(foundation=FOOTING, code=code, **design)
        return state(checked(case, [1000], loads="factored").legs[0], "push", code.upper())

    assert push().resistance == approx(0.75 * 4200 - 1.2 * 200)
    assert push(guyed_mast=True).resistance == approx(0.6 * 4200 - 1.2 * 200)


@pytest.mark.parametrize(
    ("design", "said"),
    [
        ({"code": "EN 50341"}, "factored loads with en1997-da2"),
        ({"code": "ieee-691"}, r"\[\[design.combinations\]\]"),
        ({"code": "en1997-da1", "guyed_mast": True}, "design.guyed_mast"),
    ],
)
def test_a_code_that_we_lack_is_answered_with_what_to_use(design, said):
    with pytest.raises(InputError, match=said):
        made_up_case(**design)


def test_with_no_permanent_load_the_warning_names_uplift():
    found = checked(made_up_case(code="en1997-da1"), [-400], **DA1)
    assert any("No permanent load" in text and "uplift" in text for text in found.warnings)


def test_with_a_code_and_shear_the_released_keys_have_their_values():
    (leg,) = checked(made_up_case(100, code="en1997-da3"), [(900, 50, 0)], **DA1).legs
    assert leg.shear["push_error"] > 0 and leg.shear["push"] == leg.push_utilisation
    assert max(load[1] for load in leg.shear["loads"]) == approx(1.5 * 50)
