"""Inputs that once gave a wrong verdict, or a misleading one, with real solves."""

import math
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import FAULTS, ROOT, case_file, cli, cli_json, small, write
from openpyxl import load_workbook

import shakedown
from shakedown import Case, InputError
from shakedown.analyses.ultimate.soil import SoilFactors, design_case
from shakedown.inputs.tables.sideways import sideways
from shakedown.inputs.tables.towers import read_towers

CHECKS, LINES = FAULTS / "checks", FAULTS / "lines"
TINY = ("--solver", "clarabel", "--elements", 50, "--no-report")
DA1 = {"loads": "characteristic"}


def fault(name, **changes):
    return shakedown.load_case(CHECKS / f"{name}.toml").changed(changes)


def test_another_load_case_leaves_the_tilt_as_it_is():
    one, both = (
        shakedown.check(
            fault("tilt"), shakedown.read_reactions(CHECKS / name, "compression"), store="solved"
        )
        for name in ("tilt_one.csv", "tilt_both.csv")
    )
    assert [leg.governs for leg in (*one.legs, *both.legs)] == ["tilt"] * 4 and not one.passes
    assert both.legs[0].utilisation == pytest.approx(one.legs[0].utilisation)


@pytest.mark.slow
def test_clay_takes_the_factor_of_su_whichever_key_gives_it():
    (leg,) = shakedown.check(fault("phi_zero"), [(1950, 0, 0)], **DA1).legs
    area = 4 * math.pi
    by_hand = 1.3 * 1950 / (6.05 * 50 / 1.4 * area - 24 * 1.5 * area)  # Eason and Shield
    assert not leg.passes and leg.utilisation == pytest.approx(by_hand, rel=0.03)

    def cohesion(angle):
        case = fault("phi_zero", **{"layers.0.friction_angle": angle})
        return design_case(case, SoilFactors(1.25, 1.4)).layers[0].cohesion

    assert [cohesion(0), cohesion(0.01), cohesion(20)] == pytest.approx(
        [50 / 1.4, 50 / 1.4, 40], 1e-3
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "kind", "factor"),
    [("en1997-da1", "characteristic", 1.5 / 0.9), ("tia-222-h", "factored", 1 / 0.9)],
)
def test_a_block_on_rock_tips_under_the_factors_of_equilibrium_alone(code, kind, factor):
    """EQU takes 0.9 of the weight. So does TIA-222, with no 0.75 on top of it."""
    rock = {
        "unit_weight": 22,
        "young_modulus": 2e6,
        "poisson_ratio": 0.3,
        "undrained_strength": 5e3,
    }
    case = Case(
        foundation={"type": "footing", "diameter": 4, "thickness": 1},
        layers=[rock],
        design={"code": code, "cycles": 1},
        analysis={"solver": "clarabel", "tolerance": 0.05},
    )
    tipping = 24 * 4 * math.pi * 2
    (leg,) = shakedown.check(case, [(0, 0, 0.5 * tipping)], loads=kind).legs
    assert leg.governing.kind == "overturning"
    assert 1 <= leg.utilisation / (0.5 * factor) < 1.07


@pytest.mark.slow
def test_a_stored_result_never_loads_another_mesh_by_its_old_name():
    shutil.copytree(CHECKS / "stale_mesh", ".", dirs_exist_ok=True)
    shutil.copy("short.msh", "site.msh")
    shakedown.line(write("t.csv", "tower,case,push,pull\nT1,case.toml,100,0\n"), store="solved")
    shutil.copy("long.msh", "site.msh")
    write("other.toml", Path("case.toml").read_text().replace("site.msh", "short.msh"))
    towers = write("t.csv", "tower,case,push,pull\nT1,other.toml,850,0\n")
    stored, fresh = (shakedown.line(towers, store=store) for store in ("solved", None))
    assert (stored.solved, stored.status) == (0, 1) and stored.to_dict() == fresh.to_dict()


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_a_stored_result_equals_a_fresh_one_whatever_the_store_held(seed):
    rng = np.random.default_rng(seed)
    design = {"cycles": 3} | ({"code": "en1997-da2"} if seed == 1 else {})
    case = small("clay_shaft", 50, design=design, loads={"ratios": [[1, 1]], "permanent": 100})
    if seed == 2:
        case = case.changed({"analysis.tolerance": 0.2})

    def loads():
        shear = rng.uniform(0, 200) if seed == 1 else 0
        return [(rng.uniform(0, 2000), shear, 0), (-rng.uniform(0, 1500), 0, 0)]

    options, own = {"jobs": 1} | (DA1 if seed == 1 else {}), loads()
    shakedown.check(case.changed({"title": "Another"}), loads(), store="solved", **options)
    first, again, fresh = (
        shakedown.check(case, own, store=store, **options).to_dict()
        for store in ("solved", "solved", None)
    )
    assert first == again == fresh


@pytest.mark.slow
def test_a_tower_is_not_checked_on_the_rows_of_another():
    done = cli("line", LINES / "wrong_tower.csv", "--positive", "compression", *TINY)
    said = " ".join(done.stderr.split())
    assert done.exit_code == 2 and "no rows for tower 'T2', but only for T1" in said
    row = f"T2,{CHECKS / 'tilt.toml'},{LINES / 'T1.csv'},T1"
    towers = write("t.csv", f"tower,case,reactions,reactions_tower\n{row}\n")
    (tower,) = shakedown.line(towers, positive="compression", elements=50).towers
    assert [leg.max_pull_kN for leg in tower.legs] == [0, 600]


@pytest.mark.slow
def test_a_number_with_no_unit_gets_a_warning_under_us_units():
    case = case_file("clay_shaft", ("[loads]", "[design]\ncycles = 1\n[loads]"))
    plain = cli_json("check", case, "--load", "500,0,0", *TINY, "--units", "us")["warnings"]
    assert "--load '500,0,0' has a number with no unit, which is taken in kN" in plain[0]
    towers = write("t.csv", "tower,case,push,pull,foundation.depth\nT1,case.toml,100,0,10\n")
    said = cli_json("line", towers, *TINY, "--units", "us")["warnings"]
    assert "foundation.depth has numbers with no unit, which are taken in m." in said


def test_the_page_takes_a_lines_plain_numbers_in_its_own_units():
    text = (
        "tower,case,push,pull,foundation.depth,overrides\nT1,c.toml,100,0,30,layers.0.cohesion=2\n"
    )
    (tower,), warnings = read_towers(write("t.csv", text), plain_units="us")
    assert dict(tower.overrides) == {"foundation.depth": "30.0 ft", "layers.0.cohesion": "2 ksf"}
    assert tower.loads[0] == pytest.approx(444.82, rel=1e-4) and len(warnings) == 3


def test_a_table_with_no_header_is_read_by_the_places_of_its_columns():
    places = {"leg_column": "#1", "case_column": "#3", "force_column": "#6", "force_unit": "N"}
    table = LINES / "no_header.csv"
    a, b = shakedown.read_reactions(table, "compression", **places, shear_columns="#4,#5").legs
    assert dict(a.forces) == pytest.approx({"ULS1": 900.0003, "ULS2": -140.0002})
    assert sideways(b).sizes[1, 0] == pytest.approx(6.8003, rel=1e-4)
    with pytest.raises(InputError, match="no header"):
        shakedown.read_reactions(table, "compression", force_column="#6")


@pytest.mark.slow
def test_size_tries_the_next_size_up_and_says_that_it_fails():
    case = fault("size_soft_below", **{"design.model_factor": 1})
    loads = shakedown.Reactions.of(860, 60)  # the soft clay then leaves too little at 4 m
    found = shakedown.size(case, loads, "depth", **DA1)
    larger = next(trial for trial in found.trials if trial.value_m > found.best.value_m)
    assert (found.best.value_m, larger.value_m, larger.passes) == (3.75, 4, False)
    assert any("A larger size fails: 4 m" in text for text in found.warnings)


@pytest.mark.slow
def test_a_shaft_that_overturns_is_named_for_that_and_its_steel_is_not_said_to_be_checked():
    case = fault("frost_layer", **{"design.cycles": 1, "analysis.elements": 80})
    found = shakedown.check(
        case, ["55 kips,42 kips,4500 kip-ft"], loads="factored", solver="clarabel"
    )
    states = {state.kind: state for state in found.legs[0].limit_states}
    assert states["push"].utilisation < 0.1 < states["overturning"].utilisation
    said = " ".join(found.warnings)
    assert "bending and shear are not checked" in said and "its steel are checked" not in said


@pytest.mark.slow
def test_each_limit_state_shows_its_worst_load_case_and_like_stands_beside_like():
    table = shakedown.read_reactions(ROOT / "tests/data/cases/hill_tower.txt", "uplift")
    options = {"loads": "factored", "permanent_case": "EDS no wind", "solver": "clarabel"}
    found = shakedown.check(
        fault("belled_piers", **{"design.cycles": 1}), table, elements=60, **options
    )
    leg, by_hand = found.legs[0], found.hand_check
    pushes = [state for state in leg.limit_states if state.kind == "push"]
    assert pushes and {state.details["design_load"][0] for state in pushes} == {1145}
    assert leg.sway["profile"]["load"][0] == pytest.approx(1145)
    assert by_hand["method"]["direction"] == "sideways" and by_hand["load"][0] > 0
    assert by_hand["ours"] < leg.pull_utilisation
    found.save("out")
    assert re.search(r"Max wind 45</td><td[^>]*>1,145<", Path("out/report.html").read_text("utf-8"))
    rows = list(load_workbook("out/legs.xlsx")["limit states"].values)
    assert len(rows) == 1 + sum(len(leg.limit_states) for leg in found.legs)
