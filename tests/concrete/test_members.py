"""Reinforced concrete by finite elements. Its three closed forms are among the references."""

import json
from dataclasses import replace
from math import pi

import meshio
import numpy as np
import pytest
import shapely
from helpers import PULL, PUSH, all_loads, cli, cli_json, model_of, small, solve, write
from members import CAP, SLAB, anchor, beam

import shakedown
from shakedown import InputError, SolveError
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.footing import concrete_share
from shakedown.concrete import slab
from shakedown.concrete.analysis import analysed
from shakedown.concrete.members import solve as engine
from shakedown.concrete.members.from_check import member_of
from shakedown.concrete.members.member import Member, Patch
from shakedown.concrete.members.meshing import first_mesh
from shakedown.inputs.case.checks import TYPES
from shakedown.mechanics.fem.spatial import spatial_model
from shakedown.mechanics.mesh.bisect import bisected
from shakedown.mechanics.solvers import clarabel
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.strength.effective import TIE, Effective, effective
from shakedown.mechanics.strength.steel import Box, Steel, band

ANCHOR, BEAM = anchor(1280, 400, 223, 460, 27, 0.6, 405), beam(500, 600, 600, 27)
QUICK = {"tolerance": 0.2}


def check(table, **changes):
    kept = {key: value for key, value in (table | changes).items() if value is not None}
    return TYPES[table["type"]](**kept)


def mean(table, **changes):
    return analysed(check(table, **QUICK | changes)).analysis["mean_kN"]


def on_first_mesh(table, **changes):
    member = member_of(check(table, **changes), effective(10))
    return engine.collapse(member, first_mesh(member))


def file_of(*tables):
    lines = [
        line
        for table in tables
        for line in (
            "[[checks]]",
            *(f"{k} = {json.dumps(v)}" for k, v in table.items() if v is not None),
        )
    ]
    return write("checks.toml", "\n".join(lines))


def test_little_steel_fails_in_flexure_and_never_above_the_yield_line():
    found = analysed(check(SLAB, steel_percent=0.15)).analysis
    line = slab.yield_line(slab.plastic_moment(0.15, 500, 30, 200), 2640, 1050) / 1000
    assert found["mode"] == "flexure" and 0.95 * line < found["mean_kN"] < 1.03 * line
    assert found["beside"][0]["capacity_kN"] == pytest.approx(line)
    assert analysed(check(SLAB, steel_percent=2.5, **QUICK)).analysis["mode"] == "punching"


def test_a_published_slab_is_met_within_the_scatter():
    # Hallgren's HSC 0 carried 965 kN; compiled by Siburg (2014).
    sizes = {"column_diameter": 250, "steel_percent": 0.8, "steel_yield": 643}
    found = analysed(check(SLAB, **sizes, concrete_strength=89.1)).analysis
    assert found["fractile_kN"] < 965 and found["mean_kN"] == pytest.approx(965, rel=0.2)
    assert found["beside"][1]["capacity_kN"] == pytest.approx(
        0.18 * 2 * (0.8 * 89.1) ** (1 / 3) * pi * 1050 * 0.2
    )


def test_with_the_same_strengths_the_load_goes_with_the_square_of_the_size():
    lengths = ("thickness", "effective_depth", "column_diameter", "support_diameter")
    larger = {key: 4 * SLAB[key] for key in lengths}
    same = mean(SLAB, effectiveness=0.3, **larger)
    assert same == pytest.approx(16 * mean(SLAB, effectiveness=0.3), rel=0.02)
    assert mean(SLAB, **larger) < 0.8 * 16 * mean(SLAB)


@pytest.mark.parametrize("seed", range(6))
def test_random_members_balance_their_work_and_gain_from_more_steel(seed):
    rng = np.random.default_rng(seed)
    table = (SLAB, ANCHOR, BEAM)[seed % 3] | {"steel_percent": rng.uniform(0.2, 2)}
    table |= {"effective_depth": table["thickness"] * rng.uniform(0.65, 0.97)}
    member = member_of(check(table, other_steel_percent=rng.uniform(0, 1)), effective(10))
    mesh = first_mesh(member)
    doubled = tuple(replace(s, stress=tuple(2 * x for x in s.stress)) for s in member.steel)
    found, more = (engine.collapse(m, mesh) for m in (member, replace(member, steel=doubled)))
    assert (found.stress * found.flow).sum() == pytest.approx(found.load, rel=1e-3)
    assert found.velocity.ravel()[found.elements.free] @ found.elements.force == pytest.approx(1)
    # The load is concave in the strengths, and the steel's work is its slope.
    gain = (found.steel_work * (found.strength > 0.03 * 10)).sum()
    assert 0.999 * found.load <= more.load <= 1.002 * found.load * (1 + gain)


@pytest.mark.parametrize(("direction", "upward"), [("pull", 1), ("push", -1)])
def test_an_anchor_held_at_the_rim_of_its_cone_comes_near_the_cones_load(direction, upward):
    """A cone at φ resists with fc·(1 − sin φ)/2 on its surface, and the tie on its plan.

    That is an upper bound. With heavy mats, and a support that leaves room for no flatter cone,
    the anchor must come near it.
    """
    plates, height, strength = 180, 223 + 50, 0.3 * 27
    rim = plates + 0.75 * height  # tan φ = 0.75
    ring = {"support_diameter": 2 * rim + 200, "pile_diameter": 200, "stirrup_area": 0}
    sizes = {"plate_width": plates - 60, "steel_percent": 4, "other_steel_percent": 4}
    found = analysed(check(ANCHOR, **ring, **sizes, direction=direction, effectiveness=0.3))
    cone = strength * (1 - 0.6) / 2 * pi * (plates + rim) * height / 0.8
    tie = TIE * strength * pi * (rim**2 - plates**2)
    assert 0.8 < found.analysis["mean_kN"] / ((cone + tie) / 1000) < 1
    # The supports hold the slab against the leg, on the face that the plates move toward.
    (support, sense), _ = found.fields.patches
    assert np.sign(sense) == -upward and (support[:, 1] == (400 if upward > 0 else 0)).all()


def test_ground_holds_an_anchor_better_than_piles_and_stirrups_add_to_it():
    spread = mean(ANCHOR, support="ground", support_diameter=None, pile_diameter=None)
    assert spread > mean(ANCHOR) > mean(ANCHOR, stirrup_area=0)


def test_a_beam_holds_less_with_its_top_in_tension():
    assert mean(BEAM) < mean(BEAM, tension_face="bottom")


@pytest.mark.parametrize(("force", "strength"), [(1, 10), (-1, 3 + 0.5 + 0.1)])
def test_a_prism_of_tetrahedra_has_its_uniaxial_strengths(force, strength):
    plan = shapely.box(0, 0, 1, 1)
    ends = (Patch(plan, 0, force), Patch(plan, 1, -force))
    bars = (Steel(band(), (0, 3, 0)),)
    prism = Member("solid", Box((0, 0, 0), (1, 1, 1)), Effective(10, 0.1, 0.5), bars, ends, None)
    assert engine.collapse(prism, first_mesh(prism)).load == pytest.approx(strength, rel=1e-3)


@pytest.mark.slow
def test_a_cap_without_symmetry_holds_what_its_quarter_does():
    quarter = on_first_mesh(CAP)
    piles = [[250, 250], [-250, 250], [250, -250], [-250, -251]]
    whole = on_first_mesh(CAP, piles=piles, pile_spacing=None)
    assert whole.mesh.points[:, ::2].min() < 0 == quarter.mesh.points.min()
    assert whole.load == pytest.approx(quarter.load, rel=0.06)
    assert on_first_mesh(CAP, piles=2, pile_spacing=707).load < 0.8 * quarter.load


def test_piles_share_the_load_by_statics():
    cap = check(CAP, piles=[[300, 0], [-100, 0]], pile_spacing=None)
    assert cap.shares == pytest.approx([0.25, 0.75])


def test_split_tetrahedra_fill_the_same_body_and_meet_face_to_face():
    mesh = first_mesh(member_of(check(CAP), effective(10)))
    indicator = np.random.default_rng(0).random(len(mesh.cells))
    points, cells = bisected(mesh.points, mesh.cells, indicator, 2)
    volumes = np.abs(np.linalg.det(points[cells[:, 1:]] - points[cells[:, :1]])) / 6
    assert volumes.sum() == pytest.approx(450 * 450 * 300) and len(cells) > 1.5 * len(mesh.cells)
    faces = np.sort(np.vstack([np.delete(cells, i, axis=1) for i in range(4)]))
    faces, count = np.unique(faces, axis=0, return_counts=True)
    a, b, c = points[faces[count == 1]].transpose(1, 0, 2)
    skin = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    assert skin == pytest.approx(2 * 450**2 + 4 * 450 * 300)


def test_a_solution_that_is_one_percent_high_is_refused(monkeypatch):
    honest = clarabel.solve_clarabel

    def high(program, **options):
        answer = honest(program, **options)
        return replace(answer, x=1.01 * answer.x)

    monkeypatch.setattr(clarabel, "solve_clarabel", high)
    with pytest.raises(SolveError, match="no solution passed"):
        on_first_mesh(SLAB)


@pytest.mark.parametrize(
    ("table", "key", "value"),
    [
        (SLAB, "effective_depth", 240),
        (SLAB, "effective_depth", 100),
        (SLAB, "column_diameter", 2400),
        (SLAB, "slab_diameter", 2000),
        (SLAB, "support_width", 2200),
        (SLAB, "support_diameter", 50_000),
        (ANCHOR, "shear_depth", 350),
        (ANCHOR, "support_diameter", 400),
        (ANCHOR, "pile_diameter", None),
        (ANCHOR, "stirrup_yield", None),
        (BEAM, "overhang", 100),
        (BEAM, "clear_span", 100),
        (CAP, "column_width", 1000),
        (CAP, "pile_spacing", 800),
        (CAP, "pile_spacing", 150),
        (CAP, "piles", 3),
        (CAP | {"pile_spacing": None}, "piles", [[100, 100], [300, 300]]),
        (CAP | {"pile_spacing": None}, "piles", [[-200, 100], [200, 100]]),
    ],
)
def test_impossible_geometry_exits_2_with_its_key(table, key, value):
    done = cli("concrete", file_of(table | {key: value}))
    assert done.exit_code == 2 and f"checks[0].{key}" in done.stderr


def test_a_load_is_held_to_the_fractile_and_the_report_has_its_pictures():
    table = SLAB | QUICK | {"name": "<b>$x$", "load": 0.9 * mean(SLAB)}
    data = cli_json("concrete", file_of(table, BEAM | QUICK), "--out", "out", status=1)
    first, second = data["checks"]
    assert first["utilisation"] == pytest.approx(table["load"] / first["analysis"]["fractile_kN"])
    assert "effective_depth = 600 is outside the range tested" in second["warnings"][0]
    page = open("out/concrete.html", encoding="utf-8").read()  # noqa: SIM115
    assert page.count("data:image/png") == 2 and "<b>$x$" not in page
    assert meshio.read("out/check_2.vtu").points[:, 1].max() == pytest.approx(700)
    assert shakedown.load_result("out").to_dict() == data
    assert cli("concrete", file_of(table | {"value": "mean"})).exit_code == 0


def test_an_analysis_in_a_case_limits_the_leg_and_must_fit():
    case = small("pad_and_chimney", 60, checks=[SLAB | QUICK], loads__ratios=[])
    (limit,) = solve(case).concrete
    assert limit["limit_kN"] == analysed(case.checks[0]).analysis["fractile_kN"] - 100
    with pytest.raises(InputError, match=r"checks\[0\].support_diameter = 4000 mm does not fit"):
        solve(case.changed({"checks[0].support_diameter": 4000}))


def pad(elements=120, **bars):
    steel = {"steel_yield": "500 MPa", "cover": 0.075, "bottom_percent": 0.3, "shaft_percent": 1}
    changes = {"foundation__bars": steel | bars, "foundation__compressive_strength": "30 MPa"}
    return small("pad_and_chimney", elements, loads__ratios=[[1, 1]], **changes)


@pytest.mark.slow
def test_a_thin_pad_fails_before_the_ground_and_a_strong_one_does_not():
    strong = pad(bottom_percent=3, top_percent=3, stirrup_percent=1, shaft_percent=3)
    strong = strong.changed({"foundation.compressive_strength": "90 MPa"})
    weak = pad(bottom_percent=0.05)
    rigid, holds, fails = map(
        solve, (small("pad_and_chimney", 120, loads__ratios=[[1, 1]]), strong, weak)
    )
    assert all_loads(holds)[:2] == pytest.approx(all_loads(rigid)[:2], rel=0.05)
    assert max(holds.concrete_share.values()) < 0.01
    assert (all_loads(fails) < [0.9, 0.9, 1] * all_loads(holds)).all()
    assert "foundation" in fails.collapse.push_where and "concrete fails" in fails.warnings[0]


def test_the_concretes_share_is_the_slope_of_the_load():
    model = model_of(pad(60, bottom_percent=0.05))
    limit = solve_limit(model, PUSH, Method("clarabel"))
    solid, inside = model.strength.solid, ~model.problem.of("soil", model.element)
    scale = 1 + 0.01 * inside[: len(solid)]
    keys = {"cohesion": scale, "tension": scale, "steel": scale[:, None]}
    solid = replace(solid, **{key: getattr(solid, key) * by for key, by in keys.items()})
    stronger = replace(model, strength=replace(model.strength, solid=solid))
    gain = solve_limit(stronger, PUSH, Method("clarabel")).alpha / limit.alpha - 1
    assert gain > 0.001 and 100 * gain == pytest.approx(concrete_share(model, limit), rel=0.05)


def test_a_chimney_pulls_apart_at_its_bars_strength():
    model = model_of(pad(top_percent=0.5, shaft_percent=0.05))
    pull = solve_limit(model, PULL, Method("clarabel")).alpha
    # The steel, the concrete's cut-off and the permanent load, with a little weight and friction.
    least = 0.0005 * 500e3 + 0.002 * 30e3 + 100 / (pi * 0.4**2)
    assert least <= 1.001 * pull < 1.03 * least


def test_bars_hold_the_same_in_the_program_for_shear():
    model = model_of(pad(60, bottom_percent=0.05))
    flat = solve_limit(model, PUSH, Method("clarabel")).alpha
    spatial = solve_limit(spatial_model(model.problem, 2), [[1, 0, 0]], Method("clarabel")).alpha
    assert spatial == pytest.approx(flat, rel=2e-3)


def test_what_cannot_let_concrete_fail_refuses_bars():
    for call in (shakedown.bounds, shakedown.movement, lambda case: shakedown.cycle(case, push=1)):
        with pytest.raises(InputError, match=r"foundation\.bars"):
            call(pad())
    for bars, words in (({"cover": 0.4}, "bars.cover"), ({"steel_yield": 500}, "is kPa")):
        with pytest.raises(InputError, match=words):
            pad(**bars)


@pytest.mark.slow
def test_verify_writes_a_concrete_case_as_json():
    (case,) = cli_json("verify", "--only", "cone")["cases"]
    assert case["passes"] and case["ours"] == pytest.approx(0.25, rel=0.03)
