"""Ordinary cases that must not give a plausible wrong number."""

from dataclasses import replace
from math import pi, radians, sqrt, tan

import numpy as np
import pytest
from drawn import assert_plots
from helpers import BOTH, CONES, FAULTS, all_loads, model_of, small, solve
from random_cases import loads_of, random_case
from test_ground import CLAY, SAND, collapse
from twins import twin

import shakedown
from shakedown import Case, InputError, Reactions
from shakedown.analyses.limit.collapse import solve_pull
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.pull import pull_of
from shakedown.analyses.prepare.setup import section_of, set_up
from shakedown.concrete.crushing import narrowest_section


def fault(name, **changes):
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    return shakedown.load_case(FAULTS / f"{name}.toml").changed(
        {"analysis.solver": "clarabel"} | dotted
    )


def each_way(case):
    model = model_of(case)
    return solve_limit(model, BOTH, CONES).alpha * model.problem.mesh.area_of("head")


def pull(case):
    model = model_of(case)
    return solve_pull(model, CONES).alpha * model.problem.mesh.area_of("head")


def outline(*points):
    return {"type": "outline", "points": points}


def test_one_sand_typed_as_many_layers_is_that_sand():
    whole, split = (
        solve(fault(n, analysis__elements=250)) for n in ("01_sand_one_layer", "01_sand_split")
    )
    assert all_loads(split) == pytest.approx(all_loads(whole), rel=1e-6)
    assert split.wall_in_zone == pytest.approx(2 * 0.75 / 8)
    assert "over 19% of the wall" in split.summary().html()
    assert_plots(split, view="section")
    legend = split.plot(view="section").get_legend()
    assert sum(" to " in text.get_text() for text in legend.get_texts()) == 1  # one layer


def test_a_slight_step_in_stiffness_changes_the_loads_slightly():
    whole = fault("01_sand_one_layer")
    layer = whole.to_dict()["layers"][0]
    steps = [layer | {"thickness": 4}, layer | {"young_modulus": 1.01 * layer["young_modulus"]}]
    assert each_way(whole.changed({"layers": steps})) == pytest.approx(each_way(whole), rel=0.03)


@pytest.mark.parametrize(("ratio", "radius"), [(1.05, 0), (sqrt(2), 0.25), (0.5, 1), (20, 1)])
def test_a_boundarys_circle_grows_with_its_jump_in_stiffness(ratio, radius):
    layers = [CLAY | {"thickness": 4}, CLAY | {"young_modulus": ratio * 2e4}]
    circles = section_of(small("clay_shaft", layers=layers)).circles
    assert circles[circles[:, 1] == -4, 2].sum() == pytest.approx(radius)


def test_a_step_of_5_mm_in_the_wall_changes_the_loads_slightly():
    pad = {"type": "pad", "diameter": 2, "depth": 8, "pad_thickness": 4}
    plain, stepped = (
        small("clay_shaft", None, foundation=pad | {"pad_diameter": d}) for d in (2, 2.01)
    )
    assert each_way(stepped) == pytest.approx(each_way(plain), rel=0.05)


def test_a_zone_over_most_of_the_wall_warns():
    result = solve(small("clay_shaft", 120, analysis__local_zone=3, loads__ratios=[]))
    assert any("covers 75% of the wall" in text for text in result.warnings)


def test_sixteen_layers_of_rising_modulus_are_near_the_smooth_profile():
    smooth = small("sand_shaft", None, layers=[SAND | {"modulus_exponent": 0.5}])
    steps = [
        SAND | {"thickness": 0.5, "young_modulus": 4e4 * sqrt(0.095 * (i + 0.5))} for i in range(16)
    ]
    stepped = smooth.changed(
        {"layers": [*steps, *smooth.to_dict()["layers"]], "analysis.elements": 1200}
    )
    assert each_way(stepped) == pytest.approx(each_way(smooth), rel=0.15)


def test_a_gradient_from_zero_is_an_exponent_of_one():
    power = small("sand_shaft", layers__0__modulus_exponent=1)
    linear = small("sand_shaft", layers__0__young_modulus=0, layers__0__modulus_gradient=400 * 18)
    assert each_way(linear) == pytest.approx(each_way(power), rel=1e-3)
    assert each_way(power) > 4 * each_way(small("sand_shaft"))
    assert "modulus_exponent" in " ".join(set_up(small("sand_shaft")).notes)
    assert not set_up(power).notes


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"layers__0__young_modulus": 0}, "young_modulus = 0"),
        ({"layers__0__modulus_exponent": 0.5, "layers__0__modulus_gradient": 9}, "does not go"),
        ({"layers__0__modulus_exponent": 0.5, "layers__0__unit_weight": 0}, "carries no weight"),
        ({"foundation__pad_width": 3}, "pad_width = 3.0: does not apply"),
    ],
)
def test_keys_that_cannot_hold_are_named(changes, words):
    with pytest.raises(InputError, match=words):
        set_up(small("sand_shaft", **changes))


@pytest.fixture(scope="module")
def plate():
    return solve(small("plate_anchor", 150, loads__ratios=[[1, 1], [1, 0]]))


@pytest.mark.slow
def test_the_capped_pull_cuts_the_domain_and_lies_between_the_bounds(plate):
    case = small("plate_anchor", 150)
    assert plate.collapse.pull_kN < 0.8 * collapse(case)  # Davis's strength alone
    assert np.max(plate.boundary_kN, axis=0)[1] <= plate.collapse.pull_kN * (1 + 1e-9)
    found = shakedown.bounds(case, direction="pull", elements=150).pull
    model = model_of(case)
    refined = pull_of(model, CONES, 0.08).capacity.alpha
    assert found.lower_kPa < refined < found.upper_kPa
    assert found.upper_kN < 0.9 * collapse(case)


def test_cycles_end_at_the_capped_pull(plate):
    found = shakedown.cycle(small("plate_anchor", 150), monotonic="pull", steps=2)
    assert found.collapse_kN == pytest.approx(plate.collapse.pull_kN, rel=1e-3)


@pytest.mark.slow
def test_without_an_angle_checks_use_the_usual_dilation():
    case = small("plate_anchor", 150, layers__0__dilation_angle=None)
    low = pull(case.changed({"layers.0.dilation_angle": 34 - 30}))
    found = shakedown.check(case, Reactions.of(0, 1.1 * low))
    assert pull(case) > 1.5 * low and not found.passes
    assert found.legs[0].pull_utilisation == pytest.approx(1.1, rel=0.02)
    assert "4° in medium dense sand" in found.warnings[0]
    assert "pull, little dilation" in found.result.summary().html()


def test_the_cap_fades_as_dilation_nears_friction():
    nearly, fully = (
        pull(small("plate_anchor", 150, layers__0__dilation_angle=a)) for a in (33.9, 34)
    )
    assert nearly == pytest.approx(fully, rel=0.01)


@pytest.mark.parametrize("degrees", [0.5, 4.9, 5.1, 10])
def test_a_narrowing_shaft_pulls_out_along_its_wall(degrees):
    """It rises straight, against its weight and the friction that is fixed at rest."""
    lean = radians(degrees)
    toe = 2 - 4 * tan(lean)
    case = small("sand_shaft", 150, foundation=outline((0, 0), (2, 0), (toe, 4), (0, 4)))
    weight = 24 * pi * 4 / 3 * (4 + 2 * toe + toe**2)
    rest = 18 * (0.5 * np.cos(lean) ** 2 + np.sin(lean) ** 2) * (tan(radians(20)) - tan(lean))
    assert pull(case) == pytest.approx(weight + rest * 2 * pi * (16 - 64 / 3 * tan(lean)), rel=2e-3)


def test_a_wall_stronger_than_its_clay_pulls_out_at_the_clays_strength():
    case = small("clay_shaft", interface__adhesion=200)
    assert pull(case) == pytest.approx(8 * pi * (24 + 2 * 60), rel=0.01)


@pytest.mark.slow
def test_a_bonded_shaft_in_clay_lies_between_its_bounds():
    case = small("clay_shaft", 300, interface={"bonded": True}, foundation__diameter=0.8)
    found = shakedown.bounds(case, direction="pull", elements=300).pull
    assert found.lower_kN < pull(case) < 1.1 * found.lower_kN
    assert found.lower_kPa < pull_of(model_of(case), CONES, 0.05).capacity.alpha < found.upper_kPa


def test_the_zones_border_meets_a_leaning_wall():
    case = random_case(159)
    shares = [set_up(one).problem.wall_in_zone for one in (case, twin(case, 159)[0])]
    assert shares[0] == pytest.approx(shares[1], abs=0.01)


def test_a_toe_that_touches_clay_keeps_its_buoyancy():
    cases = (
        small("sand_shaft", layers=[SAND | {"thickness": t}, CLAY], ground__water_depth=0)
        for t in (8, 8.01)
    )
    exact = 8 * pi * (24 - 9.81) + 2 * pi * 0.5 * (19 - 9.81) * 32 * tan(radians(20))
    assert [pull(case) for case in cases] == pytest.approx([exact, exact], rel=1e-3)


@pytest.mark.parametrize(("name", "diameter"), [("02_rock_socket", 1.2), ("02_slender_sand", 0.3)])
def test_concrete_that_crushes_first_is_said_to(name, diameter):
    result = solve(fault(name, analysis__elements=200))
    assert result.concrete[0]["capacity_kN"] == pytest.approx(30_000 * pi * diameter**2 / 4)
    assert "crushes first" in result.summary().parts[0] and "crushes" in result.warnings[0]
    assert "few percent" not in " ".join(result.warnings)


@pytest.mark.slow
def test_crushing_governs_a_check():
    case = small(
        "tower_shaft",
        150,
        foundation__diameter=0.3,
        layers__0__cohesion=5000,
        interface={"bonded": True},
        layers__0__young_modulus=1e4,
    )
    (leg,) = shakedown.check(case, Reactions.of(2500, 0)).legs
    assert leg.concrete_utilisation == pytest.approx(2500 / (30_000 * pi * 0.15**2))
    assert not leg.passes


@pytest.mark.parametrize(
    ("foundation", "radius"),
    [
        ({"type": "pad", "diameter": 1, "depth": 3, "pad_width": 3, "pad_thickness": 1}, 0.5),
        (outline((0, 0), (1, 0), (1, 3), (0.4, 3), (0.4, 8), (0, 8)), 0.4),
        (outline((0, 0), (1, 0), (1, 7), (0, 8)), 1),
    ],
)
def test_the_narrowest_section(foundation, radius):
    mesh = set_up(small("clay_shaft", foundation=foundation)).problem.mesh
    assert narrowest_section(mesh, mesh.region == 1) == pytest.approx(pi * radius**2, rel=1e-5)


def test_a_square_pad_and_a_head_above_the_ground():
    pad = {"type": "pad", "diameter": 1, "depth": 3, "pad_width": 3, "pad_thickness": 0.5}
    volume = small("clay_shaft", foundation=pad | {"stick_up": 0.4}).foundation.volume
    assert volume == pytest.approx(9 * 0.5 + pi / 4 * 2.9)
    raised = small("clay_shaft", foundation__stick_up="0.5 m")
    assert pull(raised) == pytest.approx(pi * (8.5 * 24 + 8 * 2 * 36), rel=1e-3)
    with pytest.raises(InputError, match="pad_width"):
        small("clay_shaft", foundation=pad | {"pad_diameter": 3})


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("11_unmerged", r"nodes are doubled, such as \d+ and \d+ at \(1.5, -10\)"),
        ("12_y_down", "y must point up"),
        ("16_crack", r"doubled, such as \d+ and \d+ at \(0.75, -4\)"),
        ("16_saveall", "Mesh.SaveAll"),
    ],
)
def test_faulty_meshes_are_refused_with_their_cause(name, words):
    with pytest.raises(InputError, match=words):
        set_up(fault(name))


def test_version_2_200000_is_version_2_2():
    assert pull(fault("15_version_2200000")) == pytest.approx(pull(fault("mesh_good")), rel=1e-4)


def test_backfill_beside_native_soil_has_its_own_overburden():
    made = shakedown.make_mesh(small("sand_shaft", layers=[SAND | {"thickness": 8}, CLAY]))
    upper, *_ = made.data.groups
    centres = made.data.points[made.data.cells[upper.members, :3]].mean(axis=1)
    near = centres[:, 0] < 5
    made.data.groups.append(replace(upper, name="fill", number=90, members=upper.members[near]))
    made.data.groups[0] = replace(upper, members=upper.members[~near])
    made.save(".")
    layers = [
        SAND | {"name": "native"},
        SAND | {"name": "fill", "unit_weight": 14},
        CLAY | {"name": "clay"},
    ]
    materials = {"layer 1": "native", "fill": "fill", "layer 2": "clay", "foundation": "foundation"}
    table = {"file": "mesh.msh", "materials": materials}
    table |= {key: key for key in ("head", "interface", "fixed", "fixed_r")}
    pulls = [
        pull(Case(mesh=table, layers=order, interface={"friction_angle": 20}))
        for order in (layers, layers[::-1])
    ]
    assert pulls == pytest.approx(
        [8 * pi * 24 + 2 * pi * 0.5 * 14 * 32 * tan(radians(20))] * 2, rel=1e-3
    )


@pytest.mark.parametrize("text", ["26'-6\"", "26' 6\"", "26 ft 6 in", "26′-6″", "26’6”"])
def test_feet_and_inches(text):
    assert small(foundation__depth=text).foundation.depth == pytest.approx(8.0772)


def test_fractions_of_an_inch_and_tonnes():
    for text in ("26'-6 1/2\"", "26'-6½\""):
        assert small(foundation__depth=text).foundation.depth == pytest.approx(318.5 * 0.0254)
    assert fault("18_feet_inches").foundation.depth == pytest.approx(8.0772)
    assert fault("18_tonnes").layers[0].unit_weight == pytest.approx(1.8 * 9.80665)
    with pytest.raises(InputError, match="below 12"):
        small(foundation__depth="26'-16\"")


@pytest.mark.parametrize("seed", [5, 7, 8, 11])
@pytest.mark.slow
def test_twins_have_nearly_the_same_loads(seed):
    case = random_case(seed).changed({"analysis.solver": "clarabel", "analysis.elements": 700})
    assert loads_of(solve(twin(case, seed)[0])) == pytest.approx(loads_of(solve(case)), rel=0.05)
