"""Reaction tables as tower programs and spreadsheets save them."""

import pytest
from helpers import write
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from shakedown import InputError, read_reactions
from shakedown.inputs.tables.history import read_history
from shakedown.inputs.tables.numbers import Style

CLEAN = (
    "Load Case,Joint Label,Vert. Force (kN)\nWind,A,1250.5\nWind,B,-980\nIce,A,-400\nIce,B,310.25\n"
)
FORCES = {"A": [1250.5, -400], "B": [-980, 310.25]}
FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";").replace("0.", "0,"),
    "semicolons, points": CLEAN.replace(",", ";"),
    "sep line": "sep=;\n"
    + CLEAN.replace(",", ";").replace("1250.5", "1.250,5").replace("310.", "310,"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(",", "    "),
    "title and gaps": "Tower 12, rev. 3\nJoint support reactions\n\n"
    + CLEAN.replace("\nIce,A", "\n,,\n\nIce,A")
    + "\n\n",
    "case": CLEAN.replace(
        "Load Case,Joint Label,Vert. Force (kN)", "LOAD CASE,joint label,VERT. FORCE (KN)"
    ).replace("Ice,A", "Ice,a"),
    "unit row": CLEAN.replace(" (kN)\n", "\n,,(kN)\n"),
    "unit row with words": CLEAN.replace("Vert. Force (kN)\n", "F3\nText,Text,KN\n"),
    "three header rows": CLEAN.replace(
        "Load Case,Joint Label,Vert. Force (kN)", "Load,Joint,Vert.\nCase,Label,Force\n,,(kN)"
    ),
    "suffix": CLEAN.replace("Load Case,Joint Label,Vert. Force (kN)", "load_case,leg,fz_kN"),
    "thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "spaces": CLEAN.replace(",", " , ").replace("1250.5", "1\u00a0250.5"),
    "minus signs": CLEAN.replace("-980", "−980").replace("-400", "(400)"),
    "exponents": CLEAN.replace("1250.5", "+1.2505E+03"),
    "units in cells": CLEAN.replace("1250.5", "1.2505 MN"),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
    "total and note": CLEAN + "Total,,180.75\nPrinted by the tower program\n",
    "repeated header": CLEAN.replace("Ice,A", CLEAN.split("\n")[0] + "\nIce,A"),
    "grouped cases": CLEAN.replace("Wind,B", ",B").replace("Ice,B", ",B"),
    "grouped legs": "Leg,Case,Fz [kN]\nA,Wind,1250.5\n,Ice,-400\nB,Wind,-980\n,Ice,310.25\n",
    "envelopes": "Leg,Case,Fz [kN]\nA,Max,1250.5\n,Min,-400\nB\n,Min,-980\n,Max,310.25\n",
    "two columns": "Leg,Compression (kN),Uplift (kN)\nA,1250.5,400\nB,,980\nB,310.25,0\n",
    "japanese": CLEAN.replace(
        "Load Case,Joint Label,Vert. Force (kN)", "荷重ケース,脚,鉛直力（kN）"
    ),
}


def forces(path, positive="compression", **options):
    legs = read_reactions(path, positive, **options).legs
    return {leg.name: pytest.approx([force for _, force in leg.forces]) for leg in legs}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_ordinary_forms_read_as_the_clean_file(text):
    assert forces(write("r.csv", text)) == FORCES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_encodings(encoding):
    assert forces(write("r.csv", FORMS["japanese"].replace("\n", "\r\n"), encoding)) == FORCES


@pytest.mark.parametrize(
    ("text", "size"),
    [
        (CLEAN.replace("(kN)", "(kips)"), 4.4482216),
        (CLEAN.replace(" (kN)\n", "\n,,tf\n"), 9.80665),
        (CLEAN.replace(" (kN)\n", "\n-,-,[lbf]\n"), 0.0044482216),
        ("Forces in kips\n" + CLEAN.replace(" (kN)", ""), 4.4482216),
    ],
)
def test_units_and_sign(text, size):
    assert forces(write("r.csv", text), "uplift") == {
        k: [-size * f for f in v] for k, v in FORCES.items()
    }


def test_xlsx_with_title_merged_cells_and_another_sheet():
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Reactions")
    for row in (
        ["Tower 12"],
        [],
        ["Load Case", "Leg", "Fz", "Shear"],
        [None, None, "kN", "kN"],
        ["Wind", 1, 1250.5, 3],
        [None, 2, "-980", 4],
    ):
        sheet.append(row)
    sheet.merge_cells("A5:A6")
    book.save("r.xlsx")
    found = read_reactions("r.xlsx", "compression")
    assert [(leg.name, leg.forces) for leg in found.legs] == [
        ("1", [("Wind", 1250.5)]),
        ("2", [("Wind", -980)]),
    ]
    assert [action.name for action in found.legs[0].actions[0][0]] == ["Shear"]


@pytest.mark.parametrize(
    "rows",
    [
        "1,90,1200,80",  # or z is up, and 80 is a pole's weight
        "1,90,700,900\n1,-90,-600,-800",
        "1,5,60,190\n1,-5,60,-190",  # a pole with y up
    ],
)
def test_axes_that_the_values_leave_open_are_asked_about(rows):
    path = write("r.csv", f"Node,Fx kN,Fy kN,Fz kN\n{rows}\n")
    with pytest.raises(InputError, match=r"'Fy' \(#3; -?\d+ to \d+ kN\).*'Fz'.*--force-column"):
        read_reactions(path, "compression")
    assert forces(path, force_column="Fy") == {"1": [float(r.split(",")[2]) for r in rows.split()]}


def test_columns_that_the_user_names():
    path = write("r.csv", CLEAN.replace("Load Case,Joint Label,Vert. Force", "Sit,Stub,Fy"))
    with pytest.raises(InputError, match="--force-column"):
        forces(path)
    assert forces(path, force_column="fy", leg_column="Stub", case_column="Sit") == FORCES


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("1250.5", '"1,250"'), "row 2: '1,250' is ambiguous"),
        (CLEAN.replace("1250.5", "1,250"), "row 2: it has more cells"),
        ("Leg;Fz\nA;1.250\nB;-300\n", "row 2: '1.250' is ambiguous"),
        ("Leg;Fz\nA;1.250\nB;-300,5\n", "row 2: '1.250' is ambiguous"),
        (CLEAN.replace("-980", ""), "row 3: the force.*is empty"),
        (CLEAN.replace("Wind,B", "Wind,"), "row 3: the leg"),
        (CLEAN.replace("-980", "n/a"), "row 3: 'n/a' is not a number"),
        (CLEAN.replace("1250.5", "n/a"), "row 2: 'n/a' is not a number"),
        (CLEAN.replace("-980", "nan"), "row 3"),
        (CLEAN.replace("Wind,B", '"Wind,B'), "row 3: a quote"),
        (CLEAN.replace("(kN)", "(ton)"), "'ton' is not a known unit"),
        (CLEAN.replace("(kN)", "(kN-m)"), "not a known unit"),
        ("Leg,Fz,Fz\nA,1,2\n", "could be the force"),
        ("Leg,Fz\nA,1\nB,\n", "row 3: the force"),
        ('Leg,Fz,Note\nA,1,"odd\nB,2,\n', "row 2: a quote"),
        ("Leg,Fz\n", "no rows"),
        ("", "no header"),
    ],
)
def test_what_is_ambiguous_gets_a_message_with_the_row(text, words):
    with pytest.raises(InputError, match=words):
        forces(write("r.csv", text))


def test_the_decimal_option_settles_an_ambiguous_number():
    path = write("r.csv", "Leg;Fz\nA;1,250\n")
    assert (forces(path, decimal="point"), forces(path, decimal="comma")) == (
        {"A": [1250]},
        {"A": [1.25]},
    )


@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=5),
    st.integers(0, 4),
    st.booleans(),
    st.booleans(),
)
def test_numbers_are_read_right_or_refused(wholes, digits, grouped, comma):
    values = [whole / 10**digits for whole in wholes]
    cells = [f"{value:{',' * grouped}.{digits}f}" for value in values]
    cells = [cell.translate(str.maketrans(".,", ",.")) if comma else cell for cell in cells]
    style = Style.of(cells, ";")
    for cell, value in zip(cells, values, strict=True):
        try:
            assert style.read(cell)[0] == pytest.approx(value)
        except ValueError as error:
            assert "ambiguous" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "100.5\n-50\n",
        "load\n100.5\n\n-50\n",
        "Storm of record\nLoad (kN)\n100,5\n-50\n",
        "t;Force [MN]\n0;0,1005\n1;-0,05\n",
        "time,load\n0,100.5\n1,-50\n",
    ],
)
def test_histories(text):
    assert read_history(write("h.csv", text)) == pytest.approx([100.5, -50])


@pytest.mark.parametrize("text", ["0,100\n1,-50\n", "load\n1,250\n", "load\nten\n", ""])
def test_unclear_histories_are_refused(text):
    with pytest.raises(InputError):
        read_history(write("h.csv", text))
