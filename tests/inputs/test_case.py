"""Case files as people type and save them."""

import builtins
from pathlib import Path

import pytest
from drawn import KIP
from helpers import FAST, case_file, cli, cli_json, small, write
from hypothesis import given
from hypothesis import strategies as st

import shakedown
from shakedown import InputError, load_case
from shakedown.inputs.case.key_units import key_unit
from shakedown.inputs.case.plausible import input_warnings
from shakedown.inputs.examples import example_names, text_of
from shakedown.inputs.quantities import to_number


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("diameter = 2.0", "diameter = -2.0", ["foundation.diameter", "-2.0", "greater"]),
        ("depth = 8.0", "depth = nan", ["foundation.depth", "nan", "finite"]),
        ("depth = 8.0", "depth = true", ["foundation.depth", "number"]),
        (
            "friction_angle = 30.0",
            "friction_angle = 90",
            ["layers[0].friction_angle", "less than 90"],
        ),
        (
            "poisson_ratio = 0.3",
            "poisson_ratio = 0.5",
            ["layers[0].poisson_ratio", "less than 0.5"],
        ),
        ("depth = 8.0", "depth = 31", ["ground.depth", "31"]),
        ("[1, 1]", "[0, 0]", ["loads.ratios[1]", "[0, 0]"]),
        ("[1, 1]", "[0,5, 1]", ["loads.ratios[1]", "decimal comma"]),
        ("cohesion", "cohesoin", ["layers[0].cohesoin", "'cohesion'"]),
        ("[interface]", "[interfce]", ["interfce", "'interface'"]),
        ("local_zone = 1.0", "elements = 5000000", ["analysis.elements", "40000"]),
        ("diameter = 2.0", "diameter = 2,5", ["line 7", "decimal comma"]),
        ("diameter = 2.0", 'diameter = "2,5 m"', ["foundation.diameter", "decimal comma"]),
        ("diameter = 2.0", "diameter = 2 m", ["quotes"]),
        ("diameter = 2.0", 'diameter = "2 kPa"', ["wrong kind of unit", "length"]),
        ("diameter = 2.0", 'diameter = "2 m**9**9"', ["not a known unit"]),
        ("unit_weight = 18.0", 'unit_weight = "1800 kg/m3"', ["wrong kind of unit"]),
        ("cohesion = 0.0", "undrained_strength = 50", ["cohesion is missing", "long-term"]),
        ('"shaft"', '"belled"', ["bell_diameter is missing"]),
        ("title", "format = 2\ntitle", ["format = 2"]),
    ],
)
def test_bad_input_exits_2_with_key_value_and_rule(old, new, words):
    done = cli("run", case_file("sand_shaft", (old, new)))
    assert done.exit_code == 2
    assert all(word in done.stderr for word in words), done.stderr


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([(0, 0), (1, 0), (0, 2), (1, 2)], "one area"),
        ([(0, 0), (1, 0), (1, -2), (0, -2)], "positive downward"),
        ([(-1, 0), (1, 0), (1, 2)], "negative"),
        ([(0, 0), (1, 1), (0, 2)], "level face"),
    ],
)
def test_impossible_outlines(points, words):
    with pytest.raises(InputError, match=words):
        small(foundation={"type": "outline", "points": points})


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("utf-8-sig", "鉄塔 №5"),
        ("utf-16", "鉄塔基礎"),
        ("utf-16-le", "Pylône"),
        ("cp932", "送電用鉄塔の基礎"),
        ("cp1252", "Gründung – Fundação"),
    ],
)
def test_encodings_and_crlf(encoding, title):
    text = text_of("clay_shaft").replace("Shaft in undrained clay", title).replace("\n", "\r\n")
    expected = shakedown.load_example("clay_shaft").to_dict() | {"title": title}
    assert load_case(write("case.toml", text, encoding)).to_dict() == expected


@pytest.mark.slow
def test_feet_and_kips_equal_metres_and_kilonewtons():
    foot, kip = 0.3048, 4.4482216152605
    quantities = {
        "diameter = 2.0": ("6 ft", 6 * foot),
        "depth = 8.0": ("300 in", 25 * foot),
        "unit_weight = 18.0": ("115 pcf", 0.115 * kip / foot**3),
        "undrained_strength = 60.0": ("1.25 ksf", 1.25 * kip / foot**2),
        "adhesion = 36.0": ("5 psi", 0.72 * kip / foot**2),
        "normal_stiffness = 2.0e6": ("2000 MN/m³", 2e6),
    }
    results = []
    for i, permanent in enumerate(('"20 kips"', 20 * kip)):
        edits = [(old, f"{old.split()[0]} = {new[i]!r}") for old, new in quantities.items()]
        path = case_file("clay_shaft", *edits, ("[loads]", f"[loads]\npermanent = {permanent}"))
        data = cli_json("run", path, *FAST, "--no-report")
        results.append([data["collapse"]["push_kN"], *(ratio["alpha"] for ratio in data["ratios"])])
    assert results[0] == pytest.approx(results[1], rel=1e-4)


def test_a_likely_unit_slip_warns():
    warnings = list(input_warnings(small(layers__0__unit_weight=1800, layers__0__young_modulus=30)))
    assert len(warnings) == 2 and "unit_weight = 1800" in warnings[0] and "MPa" in warnings[1]


@pytest.mark.parametrize("name", example_names())
def test_new_prints_each_example_whole(name):
    case = load_case(write("case.toml", cli("new", name).stdout))
    assert shakedown.Case(**case.to_dict()).to_dict() == shakedown.load_example(name).to_dict()
    constant_sand = name in ("plate_anchor", "sand_shaft")
    assert ["constant modulus" in text for text in input_warnings(case)] == [True] * constant_sand


junk = st.recursive(
    st.floats() | st.integers() | st.text(max_size=8) | st.booleans(),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=2)
    ),
    max_leaves=4,
)
KEYS = [
    "foundation",
    "foundation.depth",
    "foundation.points",
    "layers",
    "layers.0.cohesion",
    "loads.ratios",
    "checks",
    "mesh",
    "analysis.sides",
    "layers.9.k0",
    "title.x",
]


@given(st.sampled_from(KEYS), junk)
def test_any_value_is_taken_or_refused_by_name(key, value):
    try:
        case = small().changed({key: value})
    except InputError as error:
        assert key.split(".")[0] in str(error)
    else:
        assert shakedown.Case(**case.to_dict()).to_dict() == case.to_dict()


def test_a_missing_system_library_gets_the_line_that_installs_it(monkeypatch):
    real = builtins.__import__

    def without_glu(name, *arguments, **options):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_glu)
    done = cli("mesh", "--example", "tower_shaft")
    assert done.exit_code == 2 and "apt-get install libglu1-mesa" in done.stderr


def test_missing_binary_and_huge_files():
    Path("binary.toml").write_bytes(bytes(range(256)))
    write("huge.toml", "#" * 2**21)
    for name, words in (
        ("none.toml", "cannot read"),
        ("binary.toml", "not text"),
        ("huge.toml", "limit"),
    ):
        with pytest.raises(InputError, match=words):
            load_case(name)


@pytest.mark.parametrize(
    ("key", "unit"),
    [
        ("foundation.points", "m"),
        ("layers.clay.unit_weight", "kN/m³"),
        ("layers[0].strength_gradient", "kPa/m"),
        ("interface.friction_angle", "degrees"),
        ("checks[0].shear_depth", "mm"),
        ("layers[0].poisson_ratio", ""),
        ("title", ""),
    ],
)
def test_the_schema_knows_each_keys_unit(key, unit):
    assert key_unit(key) == unit


@pytest.mark.parametrize(
    ("unit", "kilonewtons"),
    [("KN", 1), ("daN", 0.01), ("kips", KIP), ("k", KIP), ("lbs", KIP / 1000), ("tf", 9.80665)],
)
def test_tables_and_case_files_know_the_same_forces(unit, kilonewtons):
    table = shakedown.read_reactions(write("r.csv", f"Leg,Fz ({unit})\nA,2\n"), "compression")
    case = small(loads__permanent=f"2 {unit}")
    assert table.legs[0].forces[0][1] == case.loads.permanent == pytest.approx(2 * kilonewtons)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        *((unit, 1) for unit in ("kNm", "kN-m", "kN.m", "kN m", "kN*m", "kN·m", "KN-M")),
        *((unit, KIP * 0.3048) for unit in ("kip-ft", "ft-kips", "k-ft", "kip*ft")),
        ("lb-in", KIP * 0.0254 / 1000),
        ("tf-m", 9.80665),
    ],
)
def test_options_know_the_moments_of_tables(unit, size):
    assert to_number(f"2 {unit}", "kN*m") == pytest.approx(2 * size)
    with pytest.raises(ValueError, match="needs a force"):
        to_number(f"2 {unit}", "kN")
