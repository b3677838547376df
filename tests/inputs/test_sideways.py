"""Shear and moment in tables: the reader returns the right sizes or asks, and never others."""

import random
from math import hypot

import numpy as np
import pytest
from drawn import FOOT, KIP
from helpers import FAULTS, cli, write

from shakedown import InputError, read_reactions
from shakedown.inputs.quantities import to_load, to_number
from shakedown.inputs.tables.sideways import sideways

TONNE = 9.80665


def sizes(path, **options):
    """The first leg's largest shear, moment and torsion. A question is raised."""
    found = sideways(read_reactions(path, "compression", **options).legs[0])
    if found.problem:
        raise InputError(found.problem)
    return found.sizes.max(axis=0).tolist()


def table(header, row):
    """Two load cases; in the second, every force has the other sign."""
    back = ",".join(f"-{cell}" for cell in row.split(","))
    return write("r.csv", f"Leg,Case,{header}\nA,Wind,{row}\nA,Back,{back}\n")


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("overturning", {}, [120, 9000, 0]),
        ("moment_left_out", {"force_column": "Fz", "moment_unit": "kNm"}, [50, 5000, 12]),
        ("total_forces", {"force_column": "Total Vert. Force"}, [100, 0, 0]),
        ("shear_unit", {}, [240 * KIP, 0, 0]),
        ("m3_torsion", {}, [50, 50, 120]),
        ("max_min", {}, [50, 0, 0]),
        ("resultant", {}, [50, 0, 0]),
        ("capacity", {}, [50, 100, 0]),
        ("pole_no_leg", {}, [30 * KIP, 2400 * KIP * FOOT, 0]),
        ("moment_thousands", {"decimal": "point"}, [80, 2400, 0]),
        ("shear_ton", {"force_unit": "tf", "moment_unit": "tf-m"}, [5 * TONNE, 10 * TONNE, 0]),
        ("japanese_dot", {}, [50, 100, 0]),
    ],
)
def test_tables_of_pole_and_tower_programs(name, options, right):
    assert sizes(FAULTS / f"tables/{name}.csv", **options) == pytest.approx(right)


def test_a_question_exits_2_with_its_option_and_only_where_shear_is_checked():
    path = FAULTS / "tables/moment_thousands.csv"
    done = cli("check", "--example", "pole_shaft", path, "--positive", "compression", "--shear")
    assert done.exit_code == 2 and "2400 or 2.4" in done.stderr and "--decimal" in done.stderr
    assert read_reactions(path, "compression").legs[0].forces == [("W", 120), ("U", 100)]


@pytest.mark.parametrize(
    ("header", "row", "right"),
    [
        ("Vertical,OTM (kNm),GroundLineShear", "500,900,50", [50, 900, 0]),
        ("Vertical,SHEARFORCE,BENDINGMOMENT (kN-m)", "500,50,900", [50, 900, 0]),
        ("Vertical,Shear (ULS),Moment at mudline (kNm)", "500,50,900", [50, 900, 0]),
        ("P,V2,V3,T (kNm),M2 (kNm),M3 (kNm)", "500,30,40,7,60,80", [50, 100, 7]),
        ("Vertical,Fx,Fy,Resultant", "500,30,40,50", [50, 0, 0]),
        ("Vertical,Fx,Fy,Fz", "500,30,40,500", [50, 0, 0]),
        ("Vertical,Fx,Resultant Shear", "500,30,50", [50, 0, 0]),
        ("Vertical,Shear (kN),Shear (kips)", "500,44.5,10", [44.5, 0, 0]),
        ("Vertical,Shear,Shear ratio,Moment arm (m)", "500,50,0.7,3", [50, 0, 0]),
        ("Vertical,Hx,Hy,MRd (kNm),MEd (kNm)", "500,30,40,900,100", [50, 100, 0]),
        ("X,Y,Z,Fx,Fy,Fz", "7,8,9,30,40,500", [50, 0, 0]),
        ("Vertical,Shear,Mystery", "500,50,0", [50, 0, 0]),
        ("Vertical,Shear,Moment", "500,50,2 MNm", [50, 2000, 0]),
        ("Vertical,Shear,Shear A,Shear B", "500,50,30,40", [50, 0, 0]),
        ("Vertical,Shear A,Shear B", "500,30,40", "'Shear A' .#4.*--shear-columns"),
        ("Vertical,Shear,Horizontal", "500,30,40", "do not say that they are components"),
        ("Vertical,Shear,Fx,Fy", "500,70,30,40", "do not say that they are components"),
        ("Vertical,Fx,Long. Force", "500,30,40", "do not say that they are components"),
        ("Vertical,Shear,Mystery", "500,50,3", "'Mystery'.*is not known.*--ignore-column"),
        ("Vertical,Shear,Kipping (kNm),Moment (kNm)", "500,50,900,9", "'Kipping'"),
        ("Vertical,Shear,Mx (kNm),My (kNm),Mz (kNm)", "500,50,3,4,5", "three axes"),
        ("Vertical,Shear,Vertical Moment (kNm)", "500,50,900", "torsion or the bending"),
        ("Vertical,Shear,Moment in vertical plane (kNm)", "500,50,900", "vertical plane"),
        ("Vertical,Residual Shear", "500,50", "may not be the shear"),
        ("Vertical,Shear,Allowable Moment (kNm)", "500,50,900", "may not be the moment"),
        ("Vertical,Resultant", "500,502", "may have the vertical force in it"),
        ("Vertical (kN),Shear (ton)", "500,5", "'ton', which is no known unit"),
        ("Vertical (kN),Shear (sthene)", "500,5", "'sthene', which is no known unit"),
        ("Vertical (kN),ShearKips", "500,5", "words that are not known"),
        ("Vertical,Shear,Moment/1000 (kNm)", "500,50,9", "words that are not known"),
        ("Vertical,Shear,Moment (10³ kNm)", "500,50,9", "no known unit"),
        ("Vertical,Shear,Moment (kN/m)", "500,50,900", "no known unit"),
        ("Vertical,Moment (kNm),X,Y", "500,900,30,40", "coordinate or a shear"),
    ],
)
def test_each_column_is_used_known_or_asked_about(header, row, right):
    if isinstance(right, str):
        with pytest.raises(InputError, match=right):
            sizes(table(header, row))
    else:
        assert sizes(table(header, row)) == pytest.approx(right)


def test_the_options_settle_each_question():
    path = table("Vertical,Ha (kN),Hb (kN),Kipping (kNm),Mystery", "500,30,40,900,3")
    named = {"shear_columns": "Ha, #5", "moment_columns": ["Kipping"]}
    assert sizes(path, **named) == [50, 900, 0]
    assert "'Mystery' has numbers" in " ".join(read_reactions(path, "uplift", **named).warnings)
    assert sizes(path, shear_columns="Hb", ignore_columns=["Ha", "Mystery"]) == [40, 900, 0]
    for options, words in (
        ({"shear_columns": "Hc"}, "no column could be the shear"),
        ({"shear_columns": "Ha,Hb,Mystery"}, "more than two components"),
        ({"shear_columns": "Ha,Hb", "moment_columns": "Hb"}, "named twice"),
        ({"shear_columns": "Ha,Hb", "force_column": "Hb"}, "named for two things"),
    ):
        with pytest.raises(InputError, match=words):
            sizes(path, **options)


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Vertical (ton),Shear (ton)", {"force_unit": "kN"}),
        ("Vertical (kN),Shear (ton)", {"force_unit": "kN"}),
        ("Vertical (kN),Moment (ton-m)", {"moment_unit": "kNm"}),
        ("Vertical (kN),Moment (100 kNm)", {"moment_unit": "kNm"}),
    ],
)
def test_an_option_does_not_replace_a_unit_by_another(header, options):
    with pytest.raises(InputError, match=r"ton|100 kNm"):
        sizes(table(header, "500,5"), **options)


def test_a_shear_with_no_unit_is_asked_about_if_a_note_names_another():
    with pytest.raises(InputError, match="note says kips"):
        sizes(write("r.csv", "Shears are in kips\nLeg,Vertical (kN),Shear\nA,500,5\n"))


def test_a_pole_is_one_foundation_whatever_its_load_cases_are_called():
    text = "Load Case,Axial (kN),Moment (kNm)\nMean wind,40,100\nMax,25,900\nTotal ice,90,50\n"
    found = read_reactions(write("r.csv", text), "compression")
    assert [leg.forces for leg in found.legs] == [
        [("Mean wind", 40), ("Max", 25), ("Total ice", 90)]
    ]
    assert "one foundation" in found.read and sizes("r.csv") == [0, 900, 0]
    summed = read_reactions(write("r.csv", text + "Total,155,1050\n"), "compression")
    assert summed.legs == found.legs and "left out: 5" in summed.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Pier,Load Case,Axial (kN)\nA,Wind,40\nB,Ice,25\n",
        "Pier,Axial (kN)\n1,400\n2,250\n",
        "Load Case,Axial (kN)\nWind,40\nWind,25\n",
    ],
)
def test_a_table_that_may_have_legs_is_not_taken_for_a_pole(text):
    with pytest.raises(InputError, match="--leg-column"):
        read_reactions(write("r.csv", text), "compression")


@pytest.mark.parametrize(
    ("text", "right"),
    [("10⁵", 1e5), ("2×10⁴", 2e4), ("3·10⁷ kPa", 3e7), ("2.5x10^3", 2500), ("10⁻² MPa", 10)],
)
def test_raised_digits_are_powers(text, right):
    assert to_number(text, "kPa") == pytest.approx(right)


@pytest.mark.parametrize("text", ["120¹", "2⁵", "120₁", "120①", "12.⁵", "2 10⁵"])
def test_other_small_digits_are_never_read_as_plain_ones(text):
    with pytest.raises(ValueError):
        to_number(text, "kPa")
    with pytest.raises(InputError, match="row 3"):
        read_reactions(write("r.csv", f"Leg,Case,Fz (kN)\nA,W,5\nA,I,{text}\n"), "compression")


def test_powers_in_a_table():
    found = read_reactions(write("r.csv", "Leg,Fz (N)\nA,1.2×10⁶\nA,-10⁵\n"), "compression")
    assert [force for _, force in found.legs[0].forces] == pytest.approx([1200, -100])
    with pytest.raises(InputError, match="--force-unit"):
        read_reactions(write("r.csv", "Forces in 10³ kN\nLeg,Fz\nA,1.2\n"), "compression")


def test_a_typed_load_takes_the_units_of_tables():
    load = to_load("55 kips,48 kips,5200 kip-ft")
    assert load == pytest.approx((55 * KIP, 48 * KIP, 5200 * KIP * FOOT))


FORCE_UNITS = [("kN", 1), ("kips", KIP), ("MN", 1000), ("tf", TONNE), ("US tons", 2 * KIP)]
FORCE_UNITS += [("lb", KIP / 1000), ("ton", 8.9), ("sn", 1.7)]  # the last two cannot be known
MOMENT_UNITS = [("kNm", 1), ("kN・m", 1), ("kip-ft", KIP * FOOT), ("in-k", KIP * FOOT / 12)]
MOMENT_UNITS += [("MN.m", 1000), ("tf-m", TONNE), ("ton-ft", 2.7), ("", 1.3)]
SHEARS = [("Fx", "Fy"), ("Long. Force", "Tran. Force"), ("Shear X", "Shear Y"), ("F1", "F2")]
SHEARS += [("Total Long. Force", "Total Tran. Force"), ("H_x", "H_y"), ("Shear A", "Shear B")]
MOMENTS = [("Mx", "My"), ("Mxx", "Myy"), ("M1", "M2"), ("Long. Moment", "Tran. Moment")]
MOMENTS += [("MomentX", "MomentY"), ("Overturning X", "Overturning Y"), ("Ma", "Mb")]
WHOLE_SHEARS = [
    "Shear",
    "Horizontal",
    "Shear Force",
    "Resultant Shear",
    "H",
    "Lateral Load",
    "Sx+y",
]
WHOLE_MOMENTS = ["Moment", "Overturning Moment", "Bending Moment", "OTM", "M", "Converted Moment"]


def random_layout(rng):
    """The text of a table, and the right (H, M) of each row."""
    pick, maybe = rng.choice, lambda share=0.5: rng.random() < share
    rows = [
        {"v": sign * rng.uniform(800, 1500), "t": rng.uniform(-400, 400)}
        | {key: rng.uniform(-150, 150) for key in ("hx", "hy")}
        | {key: rng.uniform(-900, 900) for key in ("mx", "my")}
        for sign in (1, -1, 1)
    ]
    for row in rows:
        row |= {"h": hypot(row["hx"], row["hy"]), "m": hypot(row["mx"], row["my"])}
    known_force, known_moment = pick(FORCE_UNITS[:6]), pick(MOMENT_UNITS[:6])
    force = pick(FORCE_UNITS) if maybe(0.3) else known_force
    moment = pick(MOMENT_UNITS) if maybe(0.2) else known_moment
    vertical = pick(["Vertical", "Fz", "Vert. Force", "Axial"])
    columns = [(vertical, known_force, lambda row: row["v"])]

    def add(name, unit, value):
        columns.append((name, unit, value))

    for key, unit, pairs, wholes in (
        ("h", force, SHEARS, WHOLE_SHEARS),
        ("m", moment, MOMENTS, WHOLE_MOMENTS),
    ):
        form = pick(["components", "whole", "both", "envelope"])
        for name, axis in zip(pick(pairs), "xy", strict=True):
            if form == "envelope":
                add(f"{name} Max", unit, lambda row, at=key + axis: abs(row[at]))
                add(f"{name} Min", unit, lambda row, at=key + axis: -0.6 * abs(row[at]))
            elif form != "whole":
                add(name, unit, lambda row, at=key + axis: row[at])
        if form in ("whole", "both"):
            add(pick(wholes), unit, lambda row, at=key: row[at])
    if maybe():
        by_axis = ["Mz", "Mzz", "M3"] if vertical == "Fz" else []
        add(
            pick(["Torsion", "Vert. Moment", "Torque", "T", *by_axis]), moment, lambda row: row["t"]
        )
    extras = [
        (pick(["Shear Capacity", "Allowable Shear", "VRd", "Shear Limit"]), force, lambda _: 999),
        (pick(["Moment Capacity", "Moment Resistance", "Mn"]), moment, lambda _: 7000),
        (pick(["Resultant", "Resultant Force"]), force, lambda row: hypot(row["h"], row["v"])),
        ("Residual Shear", force, lambda row: 0.2 * row["h"]),
        (pick(["Usage", "Shear Ratio", "Lateral Deflection"]), ("", 1), lambda _: 0.7),
    ]
    columns += [extra for extra in extras if maybe(0.2)]
    rng.shuffle(columns)
    style = pick([str, str.upper, str.lower])
    header = [f"{style(name)} ({unit})" if unit else style(name) for name, (unit, _), _ in columns]
    lines = [["Leg", "Load Case", *header]]
    for i, row in enumerate(rows):
        lines.append(
            ["A", f"Wind {i}", *(f"{value(row) / size:.8f}" for _, (_, size), value in columns)]
        )
    if maybe(0.2):
        lines = [line[1:] for line in lines]
    return "\n".join(map(pick(",;\t").join, lines)), [[row["h"], row["m"]] for row in rows]


def test_random_layouts_give_their_shear_and_moment_or_are_asked_about():
    read = 0
    for seed in range(1000):
        text, right = random_layout(random.Random(seed))
        try:
            (leg,) = read_reactions(write("r.csv", text), "compression").legs
        except InputError:
            continue
        found = sideways(leg)
        if not found.problem:
            assert found.sizes[:, :2] == pytest.approx(np.array(right), rel=1e-5), (seed, text)
            read += 1
    assert read > 400
