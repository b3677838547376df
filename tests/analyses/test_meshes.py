"""Users' own meshes. The tests write their own files."""

from pathlib import Path

import numpy as np
import pytest
from helpers import CONES, PUSH, ROOT, all_loads, cli, cli_json, model_of, small, solve, write

import shakedown
from shakedown import Case, InputError
from shakedown.analyses.limit.adapt import refine_collapse
from shakedown.analyses.limit.factor import solve_limit
from shakedown.mechanics.mesh.gmsh_api import gmsh_model

SOIL = {
    "name": "soil",
    "unit_weight": 0,
    "young_modulus": 1e4,
    "poisson_ratio": 0.3,
    "cohesion": 10,
    "friction_angle": 30,
}
UNCONFINED = 2 * 10 * np.sqrt(3)


def block(version=4.1, binary=0, order=1, quads=0, clockwise=False, left=0.0, dimension=2):
    """A block 1 m wide and 3 m high, in 2 by 6 cells."""
    options = {
        "Mesh.MshFileVersion": version,
        "Mesh.Binary": binary,
        "Mesh.ElementOrder": order,
        "Mesh.RecombineAll": quads,
    }
    with gmsh_model(options) as gmsh:
        geo = gmsh.model.geo
        for x, y in ((0, 0), (1, 0), (1, 3), (0, 3)):
            geo.addPoint(left + x, y, 0)
        for i in range(1, 5):
            geo.mesh.setTransfiniteCurve(geo.addLine(i, i % 4 + 1), 3 if i % 2 else 7)
        geo.addPlaneSurface([geo.addCurveLoop([-4, -3, -2, -1] if clockwise else [1, 2, 3, 4])])
        geo.mesh.setTransfiniteSurface(1)
        if dimension == 3:
            geo.addPhysicalGroup(3, [geo.extrude([(2, 1)], 0, 0, 1)[1][1]])
        for size, entity, number, name in (
            (2, 1, 7, "block"),
            (2, 1, 8, "zone"),
            (1, 1, 1, "base"),
            (1, 3, 3, ""),
            (1, 4, 4, "left"),
        ):
            geo.addPhysicalGroup(size, [entity], number, name)
        geo.synchronize()
        gmsh.model.mesh.generate(dimension)
        gmsh.write("block.msh")
    return Path("block.msh")


def case(soil=SOIL, **changes):
    table = {
        "file": "block.msh",
        "materials": {"block": "soil"},
        "head": 3,
        "fixed_z": "base",
        "fixed_r": "left",
    }
    return Case(mesh=table | changes, layers=[soil], analysis={"solver": "clarabel"})


@pytest.mark.parametrize(
    "kind",
    [
        {},
        {"binary": 1, "order": 2},
        {"version": 2.2, "clockwise": True},
        {"version": 2.2, "binary": 1, "quads": 1},
        {"quads": 1, "order": 2, "clockwise": True},
    ],
    ids=str,
)
def test_each_kind_of_file_gives_the_unconfined_strength(kind):
    path = block(**kind)
    if not kind.get("binary"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    listed, cells = cli_json("mesh", path), 12 if kind.get("quads") else 24
    assert listed["elements"] == cells
    assert {name: (g["dimension"], g["count"]) for name, g in listed["groups"].items()} == {
        "base": (1, 2),
        "3": (1, 2),
        "left": (1, 6),
        "block": (2, cells),
        "zone": (2, cells),
    }
    assert solve_limit(model_of(case()), PUSH, CONES).alpha == pytest.approx(UNCONFINED, rel=1e-4)


def test_plane_strain_runs_and_is_bounded_per_metre():
    block(left=-0.5)
    own = case(geometry="plane_strain", local_zone="zone")
    result = solve(own)
    assert result.collapse.push_kN == pytest.approx(UNCONFINED, rel=1e-4)
    assert any("per metre" in text for text in result.warnings)
    found = shakedown.bounds(own, direction="push").push
    assert found.lower_kN <= UNCONFINED <= found.upper_kN < 1.02 * found.lower_kN


@pytest.mark.slow
def test_a_generated_mesh_saved_and_read_back_gives_the_same_alpha():
    original = small("belled_shaft", loads__ratios=[[1, 1]])
    shakedown.make_mesh(original).save("out")
    groups = {
        name: name for name in ("head", "interface", "surface", "fixed", "fixed_r", "local_zone")
    }
    materials = {name: name for name in (*original.layer_names, "foundation")}
    saved = original.changed(
        {"mesh": {"file": str(Path("out/mesh.msh").resolve()), "materials": materials, **groups}}
    )
    assert all_loads(solve(saved)) == pytest.approx(all_loads(solve(original)), rel=1e-4)


@pytest.mark.slow
def test_the_worked_example_is_enclosed_by_its_bounds():
    pier = shakedown.load_case(ROOT / "meshes/stepped_pier.toml")
    found = shakedown.bounds(pier, direction="push", gap=0.5).push
    model = model_of(pier)
    refined = refine_collapse(model, solve_limit(model, PUSH, CONES), CONES, 0.05)
    assert found.lower_kPa < refined.alpha < found.upper_kPa


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        ({"left": -0.5}, {}, r"negative radius, at \(-0.5"),
        ({}, {"materials": {}}, "24 elements have no material.*'block'"),
        ({}, {"materials": {"blok": "soil"}}, "did you mean 'block'"),
        ({}, {"fixed_z": []}, r"too few supports.*\(0.5, 1.5\).*vertically"),
        ({}, {"geometry": "plane_strain", "fixed_r": []}, "too few supports.*sideways"),
        ({}, {"interface": "base"}, "between two elements"),
        ({"dimension": 3}, {}, "3D mesh"),
    ],
)
def test_a_bad_mesh_says_where(kind, changes, words):
    block(**kind)
    with pytest.raises(InputError, match=words):
        model_of(case(**changes))


def test_a_zero_area_element_is_named():
    write(
        "block.msh",
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n"
        "$EndNodes\n$Elements\n2\n1 2 2 7 1 1 2 4\n2 2 2 7 1 1 3 2\n$EndElements\n",
    )
    with pytest.raises(InputError, match=r"element 2 at \(1, 0\) has zero area"):
        model_of(case(materials={"7": "soil"}))


@pytest.mark.parametrize("binary", [0, 1])
def test_a_cut_off_file(binary):
    path = block(binary=binary)
    path.write_bytes(path.read_bytes()[:-200])
    done = cli("mesh", path)
    assert done.exit_code == 2 and "cut off" in done.stderr and "$EndElements" in done.stderr


def test_a_script_is_never_run():
    script = 'Printf("ran") > "ran.txt";\n'
    assert "gmsh -2" in cli("mesh", write("model.geo", script)).stderr
    assert "not a Gmsh mesh" in cli("mesh", write("model.msh", script)).stderr
    write("block.msh.opt", script)
    assert cli("mesh", block()).exit_code == 0 and not Path("ran.txt").exists()


@pytest.mark.parametrize("solver", ["clarabel", "highs"])
def test_a_cliff_that_cannot_stand(solver):
    block()
    weak = case(SOIL | {"unit_weight": 20, "cohesion": 1}).changed({"analysis.solver": solver})
    with pytest.raises(InputError, match="cannot carry its own weight"):
        solve(weak)
