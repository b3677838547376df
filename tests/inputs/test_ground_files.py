"""Logs and cone tests in each kind of file, and the faults of real ones."""

import tomllib

import numpy as np
import pytest
from ground_files import ags3, ags4, cone_readings, cone_rows, gef, log_rows, table
from helpers import FAULTS, cli, write
from openpyxl import Workbook

import shakedown
from shakedown import InputError


def layers(path, **options):
    (hole,) = shakedown.read_boreholes(path, estimate=True, water_depth=2, **options)
    return tomllib.loads(hole.case_text)["layers"]


def fault(name):
    done = cli("new", "--ags", FAULTS / f"boreholes/{name}.ags", "--location", "B1")
    assert done.exit_code == 0, done.stderr
    return tomllib.loads(done.stdout), " ".join(done.stdout.replace("#", "").split()), done.stderr


def test_a_specimen_above_its_sample_is_at_the_samples_depth():
    tables, text, _ = fault("specimen_depth_zero")
    assert [layer.get("friction_angle") for layer in tables["layers"]] == [None, 42]
    assert "at its sample's depth" in text


def test_the_water_of_a_shifts_log_counts():
    tables, text, _ = fault("water_in_shift_log")
    assert tables["ground"]["water_depth"] == 2 and "drilling water" in text and "8 m" in text


def test_a_multistage_test_counts_by_its_first_stage():
    assert fault("multistage")[0]["layers"][1]["undrained_strength"] == 70


def test_a_remoulded_specimen_gives_only_friction():
    gravel, clay = fault("remoulded")[0]["layers"]
    assert (gravel["cohesion"], gravel["friction_angle"], clay["undrained_strength"]) == (0, 42, 80)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("line_break", ""),
        ("quote_in_unused_group", "PROJ is not used"),
        ("no_depth_unit", "metres"),
        ("zero_thickness", "no thickness"),
    ],
)
def test_a_small_fault_does_not_cost_the_case(name, warning):
    tables, _, warnings = fault(name)
    assert [layer.get("thickness") for layer in tables["layers"]] == [2, None]
    assert warning in warnings


def test_many_like_strata_are_merged():
    tables, text, _ = fault("many_strata")
    assert len(tables["layers"]) == 1 and "Clay 30" in text


def test_one_log_gives_the_same_layers_in_every_format():
    expected = layers(write("log.ags", ags4()))
    assert [layer.get("thickness") for layer in expected] == [1.5, 2.5, 0.4, None]
    assert layers(write("old.ags", ags3())) == expected
    assert layers(write("log.csv", table(log_rows()))) == expected


SAVED = [("utf-8-sig", ",", "."), ("utf-16", "\t", "."), ("cp1252", ";", ","), ("utf-8", "\t", ",")]


@pytest.mark.parametrize("rows", [log_rows(), cone_rows(cone_readings(200))], ids=["log", "cone"])
def test_a_table_reads_the_same_however_it_is_saved(rows):
    expected = layers(write("plain.csv", table(rows)))
    for encoding, delimiter, mark in SAVED:
        text = "Site Müller\n\n" + table(rows, delimiter, mark)
        assert layers(write("saved.csv", text.replace("\n", "\r\n"), encoding)) == expected
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save("saved.xlsx")
    assert layers("saved.xlsx") == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_so_do_ags3_and_gef(encoding):
    readings = cone_readings(200)
    for text, plain in ((ags3(), log_rows()), (gef(readings), cone_rows(readings))):
        saved = write("saved.txt", text.replace("\n", "\r\n"), encoding)
        assert layers(saved) == layers(write("plain.csv", table(plain)))


def test_a_cone_test_reads_the_same_in_other_units_and_in_ags4():
    readings = cone_readings(200)
    expected = layers(write("si.csv", table(cone_rows(readings))))
    rows = [
        ["DEPTH (FT)", "QC (TSF)", "FS (KPA)"],
        *(readings / [0.3048, 0.0957605, 1e-3]).tolist(),
    ]
    ags = '"GROUP","SCPT"\n"HEADING","LOCA_ID","SCPT_DPTH","SCPT_RES","SCPT_FRES"\n'
    ags += '"UNIT","","m","MN/m2","MPa"\n' + table(
        [["DATA", "S1", *row] for row in readings.tolist()]
    )
    assert layers(write("cone.ags", ags)) == expected
    for own, other in zip(expected, layers(write("us.csv", table(rows))), strict=True):
        assert own["young_modulus"] == pytest.approx(other["young_modulus"], rel=0.01)


def test_voids_and_untested_ground_are_said_and_not_filled():
    readings = cone_readings(400)
    readings[100, 1] = 9999
    (hole,) = shakedown.read_boreholes(write("s.gef", gef(readings[30:])), estimate=True)
    first = tomllib.loads(hole.case_text)["layers"][0]
    assert first["thickness"] == 1.55 and first["unit_weight"] == "?"
    assert "1 of 370 rows" in hole.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("depth,qc,fs\n1,5,50\n2,6,60\n", "'qc' has no unit"),
        ("depth (m),qc (MPa),fs (MPa)\n1,5,50\n2,6,60\n", "are their units right"),
        ("depth (m),qc (MPa),fs (kPa)\n1,5000,50\n2,6000,60\n", "is the unit right"),
        ("depth (m),qc (MPa),fs (kPa)\n1,5,50\n2,x,60\n", "row 3: qc"),
        ("depth (m),qc (MPa),fs (kPa)\n1,5,50\n9,6,60\n1,5,50\n", "row 4: the depth starts again"),
        ("top,base,soil,N\n0,2,clay,many\n", "row 2: N"),
        ("top,base,soil,N\n0,2,clay,5\n3,4,sand,9\n", "no stratum from 2 to 3 m"),
        ("a,b\n1,2\n", "top, base and soil"),
        ('<?xml version="1.0"?>\n<Diggs xmlns="x">', "DIGGS"),
        ("%PDF-1.7", "PDF"),
        ("#GEFID= 1, 1, 0\n#EOH=\n", "not valid GEF"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_reason(text, words):
    done = cli("new", "--ground", write("ground.csv", text))
    assert done.exit_code == 2 and words in " ".join(done.stderr.split())


def test_the_command_prints_the_case_and_draws_the_log():
    path = write("log.csv", table(log_rows()))
    done = cli("new", "--ground", path, "--estimate", "--water-depth", "10 ft", "--plot", "log.svg")
    assert tomllib.loads(done.stdout)["ground"]["water_depth"] == 3.048
    assert "Soft grey CLAY" in path.with_name("log.svg").read_text()
    (hole,) = shakedown.read_boreholes(path, estimate=True)
    chosen = [line.get_xydata() for line in hole.figure().axes[2].lines]
    assert np.allclose(chosen, [[(36, 0), (36, 1.5)], [(13.5, 4), (13.5, 4.4)]])
    with pytest.raises(InputError, match="--water-depth"):
        shakedown.read_boreholes(path, water_depth=-1)
