import re
import sys
import tomllib

import pytest
from helpers import cli, write
from sample_borehole import AGS

import shakedown
from shakedown import InputError


def hole(*edits):
    text = AGS
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return shakedown.read_boreholes(write("site.ags", text))[0]


def test_a_small_file_gives_its_layers_and_strengths_with_their_tests():
    text = hole().case_text
    tables = tomllib.loads(text)
    clay, sand, stiff = tables["layers"]
    assert [layer.get("thickness") for layer in tables["layers"]] == [2.5, 3.5, None]
    assert clay["unit_weight"] == pytest.approx(2 * 9.807, abs=0.01)
    assert (clay["undrained_strength"], sand["cohesion"], sand["friction_angle"]) == (50, 0, 35)
    assert clay["name"] == '1: Firm "brown" CLAY \\ [[layers]]'
    assert tables["ground"]["water_depth"] == 1.8
    # A remoulded specimen's density and a reading past the vane's range measure no ground.
    assert sand["unit_weight"] == stiff["undrained_strength"] == "?"
    for words in ("1.05 m: undrained triaxial (TRIT): 40 kPa", "'>130'", "12 m: field vane"):
        assert words in text


def test_the_case_names_what_is_missing_and_runs_once_it_is_filled_in():
    write("site.ags", AGS)
    text = cli("new", "--ags", "site.ags", "--location", "BH1").stdout
    done = cli("run", write("case.toml", text))
    assert done.exit_code == 2
    assert len(re.findall("still to be filled in", done.stderr)) == text.count('= "?"') == 11
    assert "layers[2].undrained_strength" in done.stderr and "foundation.depth" in done.stderr
    values = {"poisson_ratio": 0.3, "young_modulus": 2e4, "diameter": 1, "depth": 5}
    text = re.sub(r'(\w+) = "\?"', lambda key: f"{key[1]} = {values.get(key[1], 20)}", text)
    assert shakedown.load_case(write("case.toml", text)).layer_tops == [0, 2.5, 6]


def test_locations_are_listed_each_with_a_case_or_a_reason():
    write("site.ags", AGS.replace("\n", " \r\n"), "utf-8-sig")
    first, second = cli("new", "--ags", "site.ags").stdout.splitlines()
    assert "BH1  strata: 3, to 9 m" in first and "no strata" in second
    for name, words in (("DP1", "no strata"), ("BH2", "BH1")):
        done = cli("new", "--ags", "site.ags", "--location", name)
        assert done.exit_code == 2 and words in done.stderr


def test_units_are_the_files_own():
    found = hole(('"m","m","Mg/m3","kPa"', '"m","m","kg/m3","MPa"'), ('"1.90"', '"1900"'))
    clay = tomllib.loads(found.case_text)["layers"][0]
    assert clay["unit_weight"] == pytest.approx(18.63) and clay["undrained_strength"] == 50_000
    unitless = hole(('"Mg/m3","kPa"', '"Mg/m3",""'))
    assert tomllib.loads(unitless.case_text)["layers"][0]["undrained_strength"] == "?"


def test_what_is_open_is_asked():
    both = tomllib.loads(hole(('"12.00","99"', '"3.00","99"')).case_text)["layers"][1]
    assert both["undrained_strength"] == "?" and "cohesion" not in both
    for level in ("", "-0.5", "dry"):
        text = hole(('"1.80"', f'"{level}"')).case_text
        assert tomllib.loads(text)["ground"]["water_depth"] == "?"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"6.00","9.00"', '"6.50","9.00"', "no stratum from 6 to 6.5 m"),
        ('"6.00","9.00"', '"5.00","9.00"', "overlap from 5 to 6 m"),
        ('"0.00","2.50"', '"0.50","2.50"', "no stratum from 0 to 0.5 m"),
        ('"6.00","9.00"', '"6,00","9.00"', "GEOL_TOP = '6,00'"),
    ],
)
def test_strata_that_do_not_join_give_a_reason(old, new, words):
    found = hole((old, new))
    assert found.case_text is None and words in found.contents


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a,b\n1,2",
        '"**PROJ"',
        '"DATA","x"',
        AGS[:-12],
        AGS + AGS,
        AGS.replace('"DATA"', "DAT", 3),
    ],
)
def test_a_file_that_is_not_ags4_is_refused(text):
    with pytest.raises(InputError, match=r"site\.ags"):
        shakedown.read_boreholes(write("site.ags", text))


def test_without_the_extra_the_line_that_installs_it_is_printed(monkeypatch):
    for name in ("python_ags4", "pygef", "nicegui"):
        monkeypatch.setitem(sys.modules, name, None)
    write("x.ags", AGS), write("x.gef", "#GEFID= 1, 1, 0")
    commands = {
        "ags": ("new", "--ags", "x.ags"),
        "gef": ("new", "--ground", "x.gef"),
        "app": ("app",),
    }
    for extra, arguments in commands.items():
        done = cli(*arguments)
        assert done.exit_code == 2 and f'pip install ".[{extra}]"' in done.stderr
