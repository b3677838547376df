"""The codes' special rules, from made-up answers and with no solve."""

import pytest
from made_up import DA1, FOOTING, MadeUp, checked, made_up_case, state

from shakedown import InputError
from shakedown.design import requests

approx = pytest.approx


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
