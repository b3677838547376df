"""Design to a code, against loads worked by hand."""

import math

import numpy as np
import pytest
from helpers import case_file, cli, cli_json, write

import shakedown
from shakedown import Case, InputError, Reactions
from shakedown.analyses.prepare.settings import Settings
from shakedown.analyses.ultimate.soil import SoilFactors, design_case
from shakedown.design.limits import collapse as collapse_limit
from shakedown.design.plan import verdicts
from shakedown.design.rules import rules_for
from shakedown.design.solves import Solves
from shakedown.design.tower import Tower
from shakedown.results.check import Rules
from shakedown.workers import Inline

CODES = ["en1997-da1", "en1997-da2", "en1997-da3", "tia-222-g", "global"]
CLAY = {"unit_weight": 18, "young_modulus": 6e4, "poisson_ratio": 0.49, "undrained_strength": 60}
SAND = {"unit_weight": 19, "young_modulus": 5e4, "poisson_ratio": 0.3, "modulus_exponent": 0.5}
SAND |= {"cohesion": 0, "friction_angle": 36, "dilation_angle": 6}
ONE_MESH = {"elements": 60, "solver": "clarabel"}
SHAFT = {
    "foundation": {"type": "shaft", "diameter": 1.2, "depth": 8},
    "layers": [CLAY],
    "interface": {"strength_factor": 0.5},
    "loads": {"permanent": 100, "ratios": [[1, 1]]},
    "analysis": ONE_MESH,
}
FOOTING = {
    "foundation": {"type": "footing", "diameter": 3, "thickness": 0.8},
    "layers": [CLAY],
    "interface": {"strength_factor": 1},
    "loads": {"permanent": 400},
    "analysis": {"solver": "clarabel", "tolerance": 0.01},
}
SLIDING = FOOTING | {
    "foundation": {"type": "footing", "diameter": 3, "thickness": 0.2},
    "layers": [SAND | {"cohesion": 30}],
    "interface": {"adhesion": 0, "friction_angle": 15},
    "analysis": ONE_MESH,
}


def coded(tables, code, **design):
    if code == "global":
        design["factor_of_safety"] = 2.5
    return Case(**tables, design={"code": code, "cycles": 1, **design})


def kind_of(code):
    return "factored" if code == "tia-222-g" else "characteristic"


@pytest.fixture(scope="module")
def solves():
    with Solves(Settings(), Inline()) as shared:
        yield shared


def collapse(solves, case, loads, kind="characteristic"):
    """The code's verdict on collapse alone, which is quick."""
    reactions = Reactions.of_loads(loads)
    tower = Tower(case, reactions, rules_for(case, reactions, Rules(loads=kind)))
    ((_, verdict),) = verdicts([lambda: tower], solves, limits=[collapse_limit.judge])
    return verdict.governing


def shaft_pull(code):
    """The largest pull on the head, and the combination that gives it."""
    side, weight, g = math.pi * 1.2 * 8 * 30, 24 * math.pi * 0.6**2 * 8, 100
    model = 1.4 if code in ("en1997-da1", "en1997-da2") else 1.0
    uplift = (0.9 * (g + weight) + side / 1.4 / model) / 1.5 - g
    return {
        "en1997-da1": min((uplift, "UPL"), ((g + weight + side / 1.6 / model) / 1.3 - g, "DA1-2")),
        "en1997-da2": (uplift, "UPL"),
        "en1997-da3": min((uplift, "UPL"), ((g + weight + side / 1.54) / 1.5 - g, "DA3")),
        "tia-222-g": (0.9 * weight + 0.75 * side, "TIA-222-G"),
        "global": ((weight + side) / 2.5, "global"),
    }[code]


def footing_push(code):
    area, g = math.pi * 1.5**2, 400
    bearing, weight = 6.05 * 60 * area, 24 * area * 0.8  # Eason and Shield
    return {
        "en1997-da1": g + (bearing / 1.4 - g - weight) / 1.3,
        "en1997-da2": g + (bearing / 1.4 - 1.35 * (g + weight)) / 1.5,
        "en1997-da3": g + (bearing / 1.4 - 1.35 * (g + weight)) / 1.5,
        "tia-222-g": 0.75 * bearing - 1.2 * weight,
        "global": (bearing - weight) / 2.5,
    }[code]


def footing_shear(code):
    slope, weight, g = math.tan(math.radians(15)), 24 * math.pi * 1.5**2 * 0.2, 400
    return {
        "en1997-da1": (g + weight) * slope / 1.25 / 1.3,
        "en1997-da2": (g + weight) * slope / 1.1 / 1.5,
        "en1997-da3": (g + weight) * slope / 1.25 / 1.5,
        "tia-222-g": 0.75 * (g + 0.9 * weight) * slope,
        "global": (g + weight) * slope / 2.5,
    }[code]


@pytest.mark.parametrize("code", CODES)
def test_a_shaft_in_pull_passes_just_below_the_hand_value_and_fails_above(solves, code):
    (pull, name), case = shaft_pull(code), coded(SHAFT, code)
    below, above = (
        collapse(solves, case, [(-s * pull, 0, 0)], kind_of(code)) for s in (0.97, 1.03)
    )
    assert 0.96 < below.utilisation < 1 < above.utilisation < 1.04
    assert (above.combination, above.kind) == (name, "pull")
    assert above.demand / above.resistance == pytest.approx(above.utilisation)


@pytest.mark.parametrize("code", CODES)
def test_so_does_a_footing_on_clay(solves, code):
    push, case = footing_push(code), coded(FOOTING, code)
    below, above = (collapse(solves, case, [(s * push, 0, 0)], kind_of(code)) for s in (0.97, 1.03))
    assert 0.95 < below.utilisation < 1 < above.utilisation < 1.06


@pytest.mark.parametrize("code", CODES)
def test_so_does_a_footing_that_slides(solves, code):
    shear, case = footing_shear(code), coded(SLIDING, code)
    below, above = (
        collapse(solves, case, [(400, s * shear, 0)], kind_of(code)) for s in (0.97, 1.03)
    )
    assert 0.95 < below.utilisation < 1 < above.utilisation < 1.05


def test_a_national_annex_amends_one_combination_and_a_model_factor_all(solves):
    side, weight, g = math.pi * 1.2 * 8 * 30, 24 * math.pi * 0.6**2 * 8, 100
    annex = [{"name": "DA1-2", "pull": 2.0}]
    worst = collapse(
        solves, coded(SHAFT, CODES[0], combinations=annex, model_factor=1.5), [(-200, 0, 0)]
    )
    assert worst.combination == "DA1-2"
    assert worst.utilisation == pytest.approx(1.3 * 300 / (g + weight + side / 3.0), rel=0.005)


def test_the_users_own_combination_equals_the_code_that_it_copies(solves):
    own = {"name": "mine", "permanent": 1.2, "permanent_favourable": 0.9, "pull": 4 / 3}
    case = Case(**SHAFT, design={"combinations": [own]})
    pull, _ = shaft_pull("tia-222-g")
    worst = collapse(solves, case, [(-pull, 0, 0)], "factored")
    assert worst.utilisation == pytest.approx(1, abs=0.005)


def test_a_piles_push_is_limited_by_a_settlement_of_a_tenth_of_its_base(solves):
    case = coded(SHAFT | {"layers": [SAND], "loads": {}}, "global")
    worst = collapse(solves, case, [(1000, 0, 0)])
    run = shakedown.analyse(case, jobs=1)
    assert run.at_movement["limit_mm"] == pytest.approx(120)
    assert run.at_movement["push_kN"] < 0.7 * run.collapse.push_kN
    assert worst.resistance == pytest.approx(run.at_movement["push_kN"] / 2.5, rel=0.01)


def test_design_strengths_reach_the_interface_and_the_bearing_limit_but_not_k0():
    layers = [SAND | {"thickness": 2, "cohesion": 10, "dilation_angle": 36, "bearing_limit": 1000}]
    layers.append(CLAY | {"strength_gradient": 2.8, "bearing_limit": 700})
    tables = SHAFT | {"layers": layers, "interface": {"adhesion": 14, "friction_angle": 45}}
    case = design_case(Case(**tables), SoilFactors(1.25, 1.4))
    sand, clay = case.layers
    angle = math.degrees(math.atan(math.tan(math.radians(36)) / 1.25))
    assert (sand.friction_angle, sand.dilation_angle) == pytest.approx((angle, angle))
    assert (sand.cohesion, sand.bearing_limit) == pytest.approx((8, 800))
    assert sand.k0 == pytest.approx(1 - math.sin(math.radians(36)))
    assert (clay.strength_gradient, clay.bearing_limit) == pytest.approx((2, 500))
    assert case.interface.adhesion == pytest.approx(10)
    assert math.tan(math.radians(case.interface.friction_angle)) == pytest.approx(0.8)


RAISED = ["variable", "permanent", "push", "pull", "sideways"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_weaker_soil_or_a_larger_factor_never_lowers_a_utilisation_with_shear(solves, seed):
    rng = np.random.default_rng(seed)
    pad = {"type": "pad", "diameter": 0.6, "depth": 2, "pad_width": 2.5, "pad_thickness": 0.5}
    tables = SHAFT | {"layers": [SAND if seed % 2 else CLAY], "ground": {"radius": 16, "depth": 14}}
    if seed >= 2:
        tables |= {"foundation": pad, "ground": tables["ground"] | {"water_depth": 1}}
    loads = [(rng.uniform(-250, 600), rng.uniform(20, 150), rng.uniform(0, 200)) for _ in "ab"]

    def utilisation(**factors):
        design = {"combinations": [{"name": "a", "variable": 1.2} | factors]}
        return collapse(solves, Case(**tables, design=design), loads).utilisation

    plain = utilisation()
    assert utilisation(friction=1.2, undrained=1.2) > plain
    for key in rng.choice(RAISED, 3, replace=False):
        assert utilisation(**{str(key): 1.5}) >= 0.99 * plain


@pytest.mark.slow
def test_no_utilisation_jumps_where_push_turns_to_pull(solves):
    case = coded(SLIDING, "en1997-da1")
    push, pull = (collapse(solves, case, [(400 + step, 50, 0)]) for step in (0.1, -0.1))
    assert pull.utilisation == pytest.approx(push.utilisation, rel=0.005)


@pytest.mark.slow
def test_check_names_the_combination_and_shakedown_decides_only_if_asked():
    case = coded(SHAFT | {"layers": [CLAY], "analysis": ONE_MESH | {"local_zone": 0.02}}, "global")
    loads = Reactions.of(500, 0.97 * shaft_pull("global")[0])
    options = {"loads": "characteristic", "service_factor": 2, "jobs": 1}
    found = shakedown.check(case, loads, **options)
    (leg,) = found.legs
    assert leg.shakedown_utilisation > 1 and leg.keeps_yielding and leg.yielding_where
    assert leg.passes and (leg.governs, leg.governing_combination) == ("pull collapse", "global")
    assert {"name", "limit_state", "utilisation"} <= found.to_dict()["legs"][0]["combinations"][
        0
    ].keys()
    found.save("out", report=False)
    assert shakedown.load_result("out").to_dict() == found.to_dict()

    (strict,) = shakedown.check(case.changed({"design.basis": "shakedown"}), loads, **options).legs
    assert not strict.passes and (strict.governs, strict.governing_combination) == ("shakedown", "")


def test_the_basis_follows_the_code_unless_it_is_given():
    plain = Case(**SHAFT).changed({"foundation.depth": 9})
    with_code = plain.changed({"design.code": "en1997-da2"})
    assert (plain.design.basis, with_code.design.basis) == ("shakedown", "movement")
    assert with_code.changed({"design.code": None}).design.basis == "shakedown"
    assert coded(SHAFT, "global", basis="shakedown").changed({}).design.basis == "shakedown"


def with_design(text):
    path = case_file()
    return write("case.toml", f"{path.read_text()}\n[design]\ncycles = 1\n{text}\n")


OWN = '[[design.combinations]]\nname = "a"\n'
FACTORED = ["--loads", "factored"]


@pytest.mark.parametrize(
    ("design", "options", "key"),
    [
        ('code = "en1997"', FACTORED, "design.code = 'en1997'"),
        ('code = "global"', FACTORED, "design.factor_of_safety is missing"),
        ('code = "global"\nfactor_of_safety = 0.5', FACTORED, "design.factor_of_safety"),
        ("factor_of_safety = 2", [], "design.factor_of_safety"),
        ("model_factor = 1.4", [], "design.model_factor"),
        ('code = "en1997-da1"', [], "--loads"),
        ('code = "en1997-da1"', [*FACTORED, "--load-factor", 1.5], "--load-factor"),
        ('code = "en1997-da1"', [*FACTORED, "--resistance-factor", 0.8], "--resistance-factor"),
        ('code = "en1997-da1"', [*FACTORED, "--shear", "--no-shear"], "--no-shear"),
        ('code = "tia-222-g"', ["--loads", "characteristic"], "--loads characteristic"),
        (f'code = "en1997-da1"\n{OWN}', FACTORED, "design.combinations[0].name"),
        (f"{OWN}pull = 0.75", FACTORED, "give 1.333"),
        (f"{OWN}variable = 0.9", FACTORED, "design.combinations[0].variable"),
        (f"{OWN}permanent_favourable = 1.1", FACTORED, "permanent_favourable"),
        (f"{OWN}{OWN}", FACTORED, "design.combinations[1].name"),
        (f"{OWN}only_pull = true", FACTORED, "design.combinations"),
        (f'{OWN}foundation_kind = "spread"', FACTORED, "design.combinations"),
    ],
)
def test_wrong_input_exits_2_with_its_key(design, options, key):
    done = cli("check", with_design(design), "--load", "100,0,0", *options)
    assert done.exit_code == 2 and key in " ".join(done.stderr.split())


def test_a_code_takes_a_tables_shear_unless_told_not_to():
    table = "Leg,Load case,Vertical (kN),Shear (kN)\nA,wind,400,60\n"
    reactions = shakedown.read_reactions(write("r.csv", table), "compression")
    case = coded(SLIDING, "en1997-da1")
    assert rules_for(case, reactions, Rules(loads="factored")).shear
    assert not rules_for(case, reactions, Rules(loads="factored", no_shear=True)).shear
    assert not rules_for(Case(**SLIDING), reactions, Rules()).shear
    unclear = write("u.csv", table.replace("Shear (kN)", "Other (kN)"))
    with pytest.raises(InputError, match="Other"):
        reactions = shakedown.read_reactions(unclear, "compression", force_column="Vertical (kN)")
        shakedown.check(case, reactions, loads="factored")


@pytest.mark.slow
def test_size_finds_the_depth_that_the_hand_calculation_gives():
    # With a factor of safety of 2.5, each metre holds (π·1.2·30 + 24·π·0.6²)/2.5 = 56.1 kN.
    case, loads = coded(SHAFT, "global"), Reactions.of(0, 400)
    found = shakedown.size(case, loads, "depth", minimum=5, maximum=9, loads="characteristic")
    assert found.best.value_m == 7.25 and found.best.governing_combination == "global"
    assert found.check.legs[0].combinations


@pytest.mark.slow
def test_a_line_takes_each_towers_own_code_with_its_shear():
    with_design('code = "en1997-da2"')
    write("r.csv", "Leg,Load case,Vertical (kN),Shear (kN)\nA,wind,-500,100\nA,ice,900,100\n")
    towers = (
        "tower,case,reactions,design.code\nT1,case.toml,r.csv,\nT2,case.toml,r.csv,en1997-da3\n"
    )
    options = ["--positive", "compression", "--elements", 60, "--solver", "clarabel"]
    assert cli("line", write("towers.csv", towers), *options).exit_code == 2
    options += ["--loads", "characteristic"]
    line = cli_json("line", "towers.csv", *options)
    alone = cli_json("check", "case.toml", "r.csv", *options)
    by_name = {tower["name"]: tower for tower in line["towers"]}
    assert line["shear"] and by_name["T1"]["legs"][0]["sideways_mm"] > 0
    assert by_name["T1"]["utilisation"] == pytest.approx(alone["legs"][0]["utilisation"], rel=1e-3)
    assert by_name["T2"]["governing_combination"] == "DA3"
