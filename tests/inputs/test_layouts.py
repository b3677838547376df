"""Tables as programs export them: the reader returns their forces or asks, and never others."""

import random
from pathlib import Path

import pytest
from helpers import FAULTS, cli, cli_json, write
from openpyxl import Workbook
from openpyxl.styles import PatternFill

import shakedown
from shakedown import InputError, read_reactions
from shakedown.inputs.tables.history import read_history
from shakedown.inputs.tables.towers import read_towers

KIP = 4.4482216152605
BOTH = (1200, 900)
FAST = ("--solver", "clarabel", "--elements", 100, "--no-report")


def extremes(found):
    """Each leg's largest push and pull."""
    forces = {f"{leg.tower} {leg.name}".strip(): [f for _, f in leg.forces] for leg in found.legs}
    return {
        name: pytest.approx((max(0, *own), max(0, -min(own))), rel=1e-6)
        for name, own in forces.items()
    }


READ = [
    ("03_force_y_vertical.csv", {}, {"1": BOTH}),
    ("03_staad_grid.csv", {}, {"1": BOTH, "2": BOTH}),
    ("04_min_rows.csv", {}, {"A": (500, 1100), "B": (450, 1000)}),
    ("05_pair_and_shear.csv", {}, {"A": BOTH, "B": (1100, 800)}),
    ("21_load_is_the_case.csv", {}, {"A": BOTH}),
    ("21_vertical_and_uplift.csv", {}, {"A": (500, 1100)}),
    ("06_node_case.csv", {"leg_column": "Node/Case"}, {"1": (700, 600)}),
    (
        "07_totals_min.csv",
        {"force_column": "Y"},
        {"N1": (270 * KIP, 200 * KIP), "N2": (250 * KIP, 180 * KIP)},
    ),
    ("13_midas_sums.csv", {}, {"1": BOTH, "2": BOTH}),
    ("14_pls_report.txt", {"positive": "uplift"}, {"1P": (270 * KIP, 0), "1X": (0, 200 * KIP)}),
    ("14_staad_report.txt", {}, {"1": BOTH, "2": BOTH}),
    ("22_tower_headings.csv", {}, {"T1 A": (500, 100), "T2 A": (100, 500)}),
]


@pytest.mark.parametrize(("name", "options", "right"), READ, ids=[row[0] for row in READ])
def test_exported_reactions(name, options, right):
    assert extremes(read_reactions(FAULTS / name, **{"positive": "compression"} | options)) == right


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("17_header_message.csv", r"Load Case \| Foundation Description \| Axial"),
        ("23_thousands.txt", "1250 or 1.25.*--decimal"),
    ],
)
def test_exported_reactions_that_are_asked_about(name, words):
    with pytest.raises(InputError, match=words):
        read_reactions(FAULTS / name, "compression")


def test_a_guessed_code_page_is_said():
    found = read_reactions(FAULTS / "19_gbk.csv", "compression")
    assert list(extremes(found).values()) == [BOTH] and "save it as UTF-8" in found.warnings[0]
    text = (
        "Leg,Case,Fz (kN)\nНога первая,Ветер с севера на провода,1200\nНога первая,Гололёд и обрыв "
        "провода,-900\n"
    )
    assert extremes(read_reactions(write("r.csv", text, "cp1251"), "compression")) == {
        "Нога первая": BOTH
    }


def test_shear_and_moment_stay_with_their_rows():
    leg = read_reactions(FAULTS / "05_pair_and_shear.csv", "compression").legs[0]
    columns, values = leg.actions[0]
    assert [(c.kind, c.unit) for c in columns] == [("shear", "kN"), ("moment", "kNm")]
    assert values == (95, 10) and len(leg.actions) == len(leg.forces)


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("Leg,Vertical (kN),,Shear (kN),\n,Max,Min,Max,Min\nA,1200,-900,9,-9\n", BOTH),
        ("Leg,Fz,Unit\nA,1.2,MN\nA,-900,kN\n", BOTH),
        ("Leg,Fz\nA,1.2\nA,-0.9\nAll forces are in MN\n", BOTH),
        ("Leg,Fz (kN)\nA,1200\n\nFz (MN),Leg\n-0.9,A\n", BOTH),
        ("Leg,Case,Fz (kN)\nA,Dead,300\n,Wind,-900\n,Total,1200\n", BOTH),
        ("Leg,Fz (kN)\nA,1200\nA,-900\nMax,1200\nMin,-900\nA Total,300\n", BOTH),
        ("Leg,Forces (MN),,\n,N,V,M\nA,1.2,0.1,0\nA,-0.9,0.1,0\n", BOTH),
        ("Leg,Fz (kN),Arrachement (kN)\nA,1200,900\n", "'Arrachement' .#3; 900 to 900 kN"),
        ("Leg,Fz (kN),Mystery\nA,1200,900\n", "Mystery"),
        ("Leg,Uplift (kN),Shear (kN)\nA,900,9\n", "one direction is missing"),
        ("Leg,Fz (kN)\n,kips\nA,1200\n", "'kN or kips' is not a known unit"),
        ("Leg,Type,Force (kN)\nA,Compression,1200\nA,Uplift,900\n", BOTH),
        ("Leg,Case,Fz (kN)\nA,Dead,100\nA,Max uplift,900\n", "row 3: 'Max uplift' goes against"),
        ("Leg,Fz (kN)\nA max,1200\nA min,-900\n", BOTH),
        ("Leg,Case,Fz (kN)\nA,Wind,1200\nTotal,,1200\n,Ice,-900\n", "row 4: it follows a total"),
        ("Units: k, ft\nLeg,Fz\nA,269.770732\nA,-202.328049\n", BOTH),
        ("Leg,Max Fz (kN)\nA,1200\n", "half an envelope"),
        ("Leg,Fz (kN)\nA,1200\nMin,-1900\n", "no leg has so large a force"),
        ("Case,Leg,Fz (kN)\nWind,A,1200\nIce;A;-900\n", "row 3: its cells do not line up"),
        ("Forces in thousands of pounds\nLeg,Fz\nA,270\n", "--force-unit"),
    ],
)
def test_every_number_is_accounted_for(text, right):
    if isinstance(right, str):
        with pytest.raises(InputError, match=right):
            read_reactions(write("r.csv", text), "compression")
    else:
        assert extremes(read_reactions(write("r.csv", text), "compression")) == {"A": right}


def test_the_user_names_two_columns_of_sizes():
    path = write("r.csv", "Leg,Enfoncement (kN),Arrachement (kN)\nA,1200,900\n")
    found = read_reactions(path, "uplift", push_column="enfoncement", pull_column="#3")
    assert extremes(found) == {"A": BOTH} and "push is 1,200 kN" in found.read


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("08_history_hash_header.txt", 1),
        ("17_history_logger.dat", 1),
        ("17_history_vertical.csv", 1),
        ("09_history_title_kips.csv", None),
    ],
)
def test_exported_histories(name, size):
    assert read_history(FAULTS / name) == pytest.approx(
        [1200, -900] if size else [270 * KIP, -200 * KIP]
    )


@pytest.mark.parametrize(
    ("name", "unit"), [("09_towers_title_kips.csv", None), ("24_towers_no_unit.csv", "kips")]
)
def test_towers_in_kips(name, unit):
    (tower,), _ = read_towers(FAULTS / name, unit=unit)
    assert tower.loads == pytest.approx((270 * KIP, 200 * KIP)) and "in kips" in tower.read


@pytest.mark.parametrize(
    ("title", "header"),
    [("", "depth [ft]"), ("", "Depth_ft"), ("Sizes in ft\n", "depth"), ("", "DEPTH (FT)")],
)
def test_a_towers_size_has_its_unit_wherever_it_stands(title, header):
    (tower,), _ = read_towers(
        write("t.csv", f"{title}tower,case,push,pull,{header},Span (m)\nT1,c.toml,5,4,3,400\n")
    )
    assert tower.overrides == (("foundation.depth", "3.0 ft"),)


def test_a_towers_column_that_could_set_something_is_asked_about():
    with pytest.raises(
        InputError, match=r"foundation.unit_weight or layers.0.unit_weight.*--ignore-column"
    ):
        read_towers(FAULTS / "25_towers_unit_weight.csv")
    with pytest.raises(InputError, match="Water level"):
        read_towers(write("t.csv", "tower,case,push,pull,Water level (m)\nT1,c.toml,5,4,3\n"))
    assert read_towers(Path("t.csv"), ignored=["water level"])[0][0].overrides == ()


@pytest.mark.slow
def test_the_commands_fail_what_fails_and_echo_what_they_read():
    line = cli_json("line", FAULTS / "10_towers_depth_brackets.csv", *FAST, status=1)
    assert "'depth' as foundation.depth in m" in line["read"][0]
    table = (FAULTS / "clay.toml", FAULTS / "04_min_rows.csv", "--positive", "compression")
    check = cli("check", *table, *FAST)
    assert check.exit_code == 1 and "largest pull 1,100 kN" in " ".join(check.stdout.split())
    size = cli_json("size", *table, "--vary", "depth", "--min", 8, "--max", 8, *FAST[:-1], status=1)
    assert "'Fz' in kN" in size["read"]
    history = ("--history", FAULTS / "09_history_title_kips.csv", "--elements", 100, "--steps", 1)
    assert "'load' in kips" in cli_json("cycle", FAULTS / "clay.toml", *history)["read"]


def test_only_cells_with_values_count_and_a_formats_unit_applies():
    book = Workbook()
    for row in (["Leg", "Fz"], ["A", 1.2], ["A", -0.9]):
        book.active.append(row)
    for cell in ("B2", "B3"):
        book.active[cell].number_format = '0.0" MN"'
    book.active["IV65536"].fill = book.create_sheet()["A1000000"].fill = PatternFill(
        "solid", "FF0000"
    )
    book.save("r.xlsx")
    assert extremes(shakedown.read_reactions("r.xlsx", "compression")) == {"A": BOTH}


LEGS, CASES = ("A", "B", "C"), ("Wind N", "Wind S", "Ice")
FORCES = {
    (leg, case): f
    for leg, row in zip(LEGS, ((1250, -980, 310), (-640, 1105, 295), (870, -1430, 40)), strict=True)
    for case, f in zip(CASES, row, strict=True)
}


def random_layout(rng):
    """The text of a table of `FORCES`, and what a positive force in it is."""
    pick, maybe = rng.choice, lambda share=0.5: rng.random() < share
    unit, size = pick([("kN", 1), ("kips", KIP), ("MN", 1000), ("N", 1e-3), ("tf", 9.80665)])
    sign, envelope = pick([1, -1]), maybe(0.25)
    entries = [(*key, force) for key, force in FORCES.items()]
    if envelope:
        own = {leg: [f for (name, _), f in FORCES.items() if name == leg] for leg in LEGS}
        entries = [
            (leg, word, of(own[leg])) for leg in LEGS for word, of in (("Max", max), ("Min", min))
        ]

    def shear(force):
        return force * rng.uniform(-0.3, 0.3)

    form = pick(["vertical", "z", "y", "spanned", "pair", "foreign"])
    spelled = pick(["F{}", "FORCE-{}", "R{}", "{}"])
    measures = {
        "vertical": [
            ("", pick(["Vertical", "Vert. Force", "Axial", "P"]), lambda f: sign * f),
            ("", "Shear", shear),
        ],
        "pair": [
            ("", "Compression", lambda f: max(f, 0)),
            ("", pick(["Uplift", "Tension"]), lambda f: sign * min(f, 0)),
            ("", "V", shear),
        ],
        "foreign": [
            ("", "Vertical", lambda f: sign * max(f, 0)),
            ("", "Soulèvement", lambda f: max(-f, 0)),
        ],
    }.get(form) or [
        (
            ("Horizontal", "Vertical")[up] * (form == "spanned"),
            spelled.format(axis),
            (lambda f: sign * f) if up else shear,
        )
        for vertical in [pick("XYZ") if form == "spanned" else form.upper()]
        for axis in "XYZ"
        for up in [axis == vertical]
    ]
    place = pick(["({})", "[{}]", "row", "title", "note", "cell"])
    rng.shuffle(measures)
    columns = [["", pick(["Leg", "Node", "Joint Label"]), "", *(e[0] for e in entries)]]
    columns += [
        [
            "",
            pick(["Envelope", "Step Type"] if envelope else ["Load Case", "L/C"]),
            "",
            *(e[1] for e in entries),
        ]
    ]
    grouped = maybe()
    if grouped:
        columns[0][3:] = [
            leg * (leg != before)
            for leg, before in zip(columns[0][3:], ["", *columns[0][3:]], strict=False)
        ]
    for over, name, value in measures:
        cells = [f"{value(e[2]) / size:.7f}" + f" {unit}" * (place == "cell") for e in entries]
        columns.append(
            [
                over,
                f"{name} {place.format(unit) * ('{' in place)}".strip(),
                f"({unit})" * (place == "row"),
                *cells,
            ]
        )
    if maybe(0.3):
        for i, column in enumerate(columns):
            column.append(("Total", "", f"{2345 / size:.7f}")[min(i, 2)])
    if not grouped:
        rng.shuffle(columns)
    rows = [row for row in zip(*columns, strict=True) if any(row)]
    delimiter = pick([",", ";", "\t", "fixed"])
    if delimiter == "fixed":
        widths = [max(map(len, column)) + pick([2, 4]) for column in columns]
        align = pick([str.rjust, str.ljust])
        lines = ["".join(map(align, row, widths)) for row in rows]
    else:
        lines = [
            delimiter.join(row).replace(".", ",") if delimiter == ";" and i else delimiter.join(row)
            for i, row in enumerate(rows)
        ]
    title = [f"Reactions of tower 7 in {unit}" if place == "title" else "Support reactions", ""] * (
        place == "title" or maybe()
    )
    return "\n".join(
        [*title, *lines, *[f"All forces are in {unit}"] * (place == "note")]
    ), "compression" if sign > 0 else "uplift"


def test_random_layouts_give_their_forces_or_are_asked_about():
    own = {leg: [f for (name, _), f in FORCES.items() if name == leg] for leg in LEGS}
    right = {
        leg: pytest.approx((max(forces), -min(forces)), rel=1e-5) for leg, forces in own.items()
    }
    read = 0
    for seed in range(600):
        text, positive = random_layout(random.Random(seed))
        try:
            found = read_reactions(write("r.txt", text), positive)
        except InputError:
            continue
        ours = {
            leg.name: (max(f for _, f in leg.forces), -min(f for _, f in leg.forces))
            for leg in found.legs
        }
        assert ours == right, (seed, text)
        read += 1
    assert read > 400
