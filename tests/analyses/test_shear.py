"""`combined`, inclined runs, and checks with a table's shear and moment."""

import json
from pathlib import Path

import meshio
import numpy as np
import pytest
import shapely
from drawn import assert_plots
from helpers import FAULTS, ROOT, all_loads, case_file, cli, cli_json, small, solve, write

import shakedown
from shakedown import InputError, read_reactions
from shakedown.inputs.tables.sideways import sideways
from shakedown.results.run import without_shear

AREA, KIP = 4 * np.pi, 4.4482216152605
# The block of surface_footing, 1.5 m thick, slides at su = 50 kPa over its base.
SLIDING = 50 * AREA
PAD = [(0, 0), (0.4, 0), (0.4, 4), (1.5, 4), (1.5, 4.5), (0, 4.5)]
BLOCK = ("--elements", 50, "--solver", "clarabel")
TABLE = """Case,Leg,Vertical (kN),Fx (kN),Fy (kN),Mx (kNm),My (kNm),Mz (kNm)
Wind,A,900,240,-320,0,0,7
Back,A,-100,0,30,0,0,0
Wind,B,900,0,0,0,0,0
Back,B,-100,0,0,0,0,0
Wind,C,900,0.3,0.4,0,0,0
Back,C,-100,0,0,0,0,0
"""


def block(**changes):
    return small("surface_footing", 50, **changes)


def test_a_block_slides_at_its_closed_form_whichever_way_and_files_load_again():
    loads = ("--load", "1000,500,-750", "--load", "2000,-1 MN,1500", "--load", "0,0,0")
    data = cli_json(
        "combined", "--example", "surface_footing", *loads, *BLOCK, "--planes", 2, "--out", "out"
    )
    first, second, none = (load["collapse_factor"] for load in data["loads"])
    assert [first, second] == pytest.approx([SLIDING / 500, SLIDING / 1000], rel=1e-3)
    assert none is None and 0 < data["shakedown_factor"] <= second
    assert data["loads"][1]["load"] == [2000, -1000, 1500] and data["solver"] == "interior"
    loaded = shakedown.load_result("out")
    assert loaded.to_dict() == data and "interior-point" in Path("out/report.html").read_text()
    for view in ("load 1", "cycle plan"):
        assert_plots(loaded, view=view, units="us")
    solid = meshio.read("out/load_1.vtu")
    top = solid.point_data["velocity"][solid.points[:, 2] > 1]
    assert (
        np.ptp(solid.points, axis=0).min() > 1 and top[:, 0].min() > 50 * np.abs(top[:, 1:]).max()
    )


@pytest.mark.slow
def test_vertical_loads_are_those_of_a_run_with_its_capped_pull():
    case = small("pole_shaft", 100, foundation={"type": "outline", "points": PAD})
    run, found = solve(case), shakedown.combined(case, [(1, 0, 0), (-1, 0, 0)])
    ours = [load.collapse_factor for load in found.loads] + [found.shakedown_factor]
    theirs = [run.collapse.push_kN, run.collapse.pull_kN, run.ratios[1].push_kN]
    assert ours == pytest.approx(theirs, rel=2e-3)


@pytest.mark.slow
def test_the_cap_on_pull_holds_with_shear_and_brings_no_jump():
    case = small("plate_anchor", 60)
    capped = solve(case).collapse.pull_kN

    def factor(*load):
        found = shakedown.combined(case, [load], planes=2, jobs=1)
        assert found.shakedown_factor is None
        return found.loads[0].collapse_factor

    assert factor(-1, 1e-3, 0) == pytest.approx(capped, rel=2e-3)
    assert factor(-1, 0.5, 0) < capped
    assert factor(-1e-3, 1, 0) == pytest.approx(factor(1e-3, 1, 0), rel=0.03)


@pytest.mark.slow
def test_refinement_states_an_error_that_covers_the_sliding_load():
    case = block(interface={"bonded": True}, analysis__tolerance=0.05)
    (load,) = shakedown.combined(case, [(0, 1, -1.5)]).loads
    assert abs(load.collapse_factor / SLIDING - 1) <= load.error <= 0.05
    assert len({one["elements"] for one in load.programs}) >= 3
    assert len({one["planes"] for one in load.programs}) >= 2


@pytest.mark.slow
def test_envelopes_are_convex_symmetric_and_nested():
    case = block()
    found, run = shakedown.combined(case, planes=2), solve(case)
    for name, mirror in (("VH", [1, -1]), ("HM", [-1, -1])):
        outer, inner = (
            shapely.Polygon(found.envelopes[name][k]) for k in ("collapse", "shakedown")
        )
        assert outer.buffer(1e-6).contains(inner) and 0 < inner.area < outer.area
        for shape in (outer, inner):
            assert shape.area == pytest.approx(shape.convex_hull.area)
            turned = shapely.transform(shape, lambda xy, mirror=mirror: xy * mirror)
            assert shapely.symmetric_difference(shape, turned).area < 1e-6 * shape.area
    least, _, most, shear = shapely.Polygon(found.envelopes["VH"]["collapse"]).bounds
    assert [most, -least] == pytest.approx([run.collapse.push_kN, run.collapse.pull_kN], rel=2e-3)
    assert shear <= 1.001 * SLIDING
    assert {"VH.png", "HM.svg", "envelopes.csv"} <= {path.name for path in found.save("out")}


@pytest.mark.slow
def test_an_own_mesh_takes_shear_and_a_slender_shaft_is_warned_of():
    case = small("clay_shaft", 60, foundation__diameter=0.6)
    shakedown.make_mesh(case).save("mesh")
    groups = {name: name for name in ("head", "interface", "fixed_r", "fixed", "local_zone")}
    table = {
        "file": str(Path("mesh/mesh.msh").absolute()),
        "materials": {"clay": "clay", "foundation": "foundation"},
    }
    made, own = (
        shakedown.combined(one, [(0, 1, 0)], planes=2)
        for one in (case, case.changed({"mesh": table | groups}))
    )
    assert own.loads[0].collapse_factor == pytest.approx(made.loads[0].collapse_factor, rel=1e-3)
    assert any("taken as rigid" in text for text in made.warnings)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--load", "1,2"), "three numbers"),
        (("--load", "1,2,3,4"), "three numbers"),
        (("--load", "1,nan,3"), "must be a number"),
        (("--load", "1,,3"), "must be a number"),
        (("--load", "1,1e999,3"), "finite"),
        (("--load", "1,2,3 kN"), "a moment"),
        (("--load", "0,0,0"), "no factor"),
        (("--load", "1,2,3") * 9, "8 at most"),
        (("--load", "1,2,3", "--elements", 9000), "limit of 16,000"),
        (("--load", "1,2,3", "--elements", 90, "--planes", 13), "2 to 12"),
        (("--load", "1,2,3", "--planes", 3), "elements alone"),
    ],
)
def test_bad_loads_and_sizes_exit_2_before_any_solve(options, words):
    done = cli("combined", "--example", "clay_shaft", *options)
    assert done.exit_code == 2 and words in done.stderr and "Meshing" not in done.stderr


@pytest.mark.parametrize("load", [(1, 2), (1, 2, np.inf), (1, "2", 3), 5, (True, 1, 1)])
def test_the_function_refuses_such_loads_too(load):
    with pytest.raises(InputError, match="three finite numbers"):
        shakedown.combined(block(), [load])


def test_plane_strain_is_refused():
    case = shakedown.load_case(ROOT / "meshes/stepped_pier.toml")
    with pytest.raises(InputError, match=r"mesh\.geometry"):
        shakedown.combined(case.changed({"mesh.geometry": "plane_strain"}), [(0, 1, 0)])


@pytest.mark.slow
def test_an_inclined_leg_takes_less_and_the_vertical_loads_stay_beside_it():
    case = block(loads={"ratios": [[0, 1], [1, 1]], "shear_ratio": 0.5, "shear_height": 0.2})
    found, upright = shakedown.analyse(case), solve(case.upright())
    assert all_loads(without_shear(found)).tolist() == all_loads(upright).tolist()
    assert (all_loads(found) < all_loads(upright)).all()
    direct = shakedown.combined(case, [(1, 0.5, 0.1)]).loads[0].collapse_factor
    assert found.collapse.push_kN == pytest.approx(direct, rel=0.011) and direct <= 2.001 * SLIDING
    found.save("out")
    assert shakedown.load_result("out").to_dict() == found.to_dict()
    assert "shear is 0.5 of" in Path("out/report.html").read_text()


@pytest.mark.parametrize(
    ("name", "shear", "moment"),
    [
        ("03_staad_grid.csv", np.hypot(95, 80), 0),
        ("13_midas_sums.csv", np.hypot(90, 70), 0),
        ("14_pls_report.txt", 30.1 * KIP, np.hypot(0.1, 0.2) * KIP * 0.3048),
    ],
)
def test_exported_tables_give_their_resultants(name, shear, moment):
    found = sideways(read_reactions(FAULTS / name, "compression").legs[0])
    assert not found.problem and found.sizes[0] == pytest.approx([shear, moment, 0], rel=1e-3)


@pytest.mark.parametrize(
    ("header", "row", "options", "sizes"),
    [
        ("Fx,Fy,Fz,Mx (Nm),My (Nm),Mz (Nm)", "3,4,900,6e3,8e3,9e3", {}, [5, 10, 9]),
        ("Fx,Vertical,Fz,Mx (kNm),My (kNm),Mz (kNm)", "3,900,4,6,9,8", {}, [5, 10, 9]),
        ("Vertical (kips),Shear,Moment (kip-in)", "900,2,12", {}, [2 * KIP, 0.3048 * KIP, 0]),
        ("Vertical,Shear,Unit", "900,2,tf", {}, [2 * 9.80665, 0, 0]),
        ("Vertical (kN),Shear (kN),Torsion (kNm)", "900,2 MN,-3", {}, [2000, 0, 3]),
        ("Vertical,Moment", "900,-2", {"moment_unit": "MNm"}, [0, 2000, 0]),
    ],
)
def test_units_and_torsion_are_told_apart(header, row, options, sizes):
    path = write("r.csv", f"Leg,{header}\nA,{row}\nB,{row.replace('900', '-700')}\n")
    found = sideways(read_reactions(path, "compression", **options).legs[0])
    assert not found.problem and found.sizes[0] == pytest.approx(sizes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Leg,Vertical\nA,900\n", "no column of shear"),
        ("Leg,Vertical,Moment\nA,900,5\n", "--moment-unit"),
        ("Case,Leg,Vertical,Shear\nWind,A,900,5\nIce,A,800,\n", "'Shear' holds no number.*'Ice'"),
    ],
)
def test_shear_that_cannot_be_read_is_asked_about(text, words):
    with pytest.raises(InputError, match=words):
        shakedown.check(block(), read_reactions(write("r.csv", text), "compression"), shear=True)


@pytest.mark.slow
def test_a_check_says_what_it_left_out_and_with_shear_fails_the_leg_that_slides():
    command = ("check", case_file("surface_footing"), write("r.csv", TABLE), *BLOCK)
    command += ("--positive", "compression", "--resistance-factor", 0.6)
    plain = cli(*command, "--no-report", "--out", "plain")
    verdict = " ".join(plain.stdout.split("\n\n")[1].split())
    assert plain.exit_code == 0 and "Left unchecked: the table's shear of up to 400 kN" in verdict
    done = cli(*command, "--shear", "--out", "out")
    assert done.exit_code == 1 and "Shear and moment are included." in " ".join(done.stdout.split())
    assert "Torsion of up to 7 kN·m" in done.stderr and Path("out/envelope.png").exists()
    (*_, upright), (slides, none, little) = (
        json.loads(Path(folder, "check.json").read_text())["legs"] for folder in ("plain", "out")
    )
    assert slides["push_utilisation"] >= 400 / (0.6 * SLIDING) and not slides["passes"]
    for key in ("push_utilisation", "pull_utilisation", "shakedown_utilisation"):
        assert none[key] == pytest.approx(upright[key], rel=1e-6)
        assert upright[key] - 1e-12 <= little[key] <= 1.025 * upright[key]
    assert_plots(shakedown.load_result("out"), view="envelope")


@pytest.mark.slow
def test_a_line_and_a_size_take_shear_and_a_stopped_line_resumes():
    case_file("surface_footing")
    write("r.csv", "Case,Leg,Vertical,Shear\nWind,A,100,700\nCalm,A,100,0\n")
    write("t.csv", "tower,case,reactions,push,pull\nT1,case.toml,r.csv,,\nT2,case.toml,,100,0\n")
    options = {"shear": True, "elements": 50, "positive": "compression", "store": "store"}
    bad, slides = shakedown.line("t.csv", **options).towers
    assert bad.status == 2 and "no column of shear" in bad.error
    assert slides.status == 1 and slides.utilisation >= 700 / SLIDING
    stored = {path: path.stat().st_mtime_ns for path in Path("store").rglob("*.json")}
    assert shakedown.line("t.csv", **options).towers[1] == slides
    assert stored == {path: path.stat().st_mtime_ns for path in Path("store").rglob("*.json")}
    table = read_reactions("r.csv", "compression")
    found = shakedown.size(block(), table, "diameter", step=4, minimum=4, maximum=12, shear=True)
    assert not found.trials[0].passes and found.best.value_m > 4
