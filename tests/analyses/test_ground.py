"""Layers, water, interfaces and shapes, against closed forms and invariants."""

from math import atan, cos, degrees, pi, radians, sin, tan

import pytest
from helpers import CONES, PLANES, PULL, PUSH, all_loads, model_of, small, solve

from shakedown import InputError
from shakedown.analyses.limit.factor import solve_limit

CLAY = {"unit_weight": 18, "young_modulus": 2e4, "poisson_ratio": 0.49, "undrained_strength": 60}
SAND = {
    "unit_weight": 19,
    "young_modulus": 4e4,
    "poisson_ratio": 0.3,
    "cohesion": 0,
    "friction_angle": 30,
}


def collapse(case, direction=PULL, method=CONES):
    model = model_of(case)
    return solve_limit(model, direction, method).alpha * model.problem.mesh.area_of("head")


def test_flooded_drained_ground_is_dry_ground_at_buoyant_weights():
    flooded = small("sand_shaft", ground__water_depth=0)
    dry = small("sand_shaft", layers__0__unit_weight=18 - 9.81, foundation__unit_weight=24 - 9.81)
    assert all_loads(solve(flooded)) == pytest.approx(all_loads(solve(dry)), rel=1e-3)


def test_undrained_ground_yields_in_total_stress_and_water_enters_the_gap():
    flooded = small("clay_shaft", ground__water_depth=0)
    assert collapse(flooded) == pytest.approx(pi * 8 * (24 - 9.81 + 2 * 36), rel=1e-3)
    sealed = flooded.changed({"interface.suction": True})
    assert collapse(sealed) == pytest.approx(pi * 8 * (24 + 2 * 36), rel=1e-3)
    assert collapse(flooded, PUSH) == pytest.approx(collapse(small("clay_shaft"), PUSH), rel=1e-3)


@pytest.mark.slow
def test_splitting_a_layer_below_the_toe_changes_nothing():
    whole = small("clay_shaft", elements=500)
    split = whole.changed({"layers": [CLAY | {"thickness": 11}, CLAY]})
    assert all_loads(solve(split)) == pytest.approx(all_loads(solve(whole)), rel=0.02)


@pytest.mark.parametrize("method", [CONES, PLANES], ids=["clarabel", "highs"])
def test_pull_out_through_layers_with_water_and_surcharge(method):
    layers = [
        SAND | {"thickness": 4, "k0": 0.6},
        CLAY | {"strength_gradient": 5, "strength_factor": 0.3},
    ]
    case = small(
        "clay_shaft",
        layers=layers,
        interface={"strength_factor": 0.5},
        ground__water_depth=2,
        ground__surcharge=10,
        loads__permanent=100,
    )
    effective = 10 * 4 + 19 * 4**2 / 2 - 9.81 * 2**2 / 2
    friction = 0.6 * 0.5 * tan(radians(30)) * effective + 0.3 * (60 * 4 + 5 * 4**2 / 2)
    assert collapse(case, PULL, method) == pytest.approx(
        100 + pi * (8 * 24 - 6 * 9.81) + 2 * pi * friction, rel=1e-3
    )


def test_the_permanent_load_moves_both_collapse_loads():
    plain, loaded = small("clay_shaft"), small("clay_shaft", loads__permanent=500)
    assert collapse(loaded, PUSH) == pytest.approx(collapse(plain, PUSH) - 500, rel=1e-4)


def test_davis_reduction_equals_the_reduced_soil():
    phi = radians(25)
    reduced = small(
        layers__0__cohesion=19.6 * cos(phi), layers__0__friction_angle=degrees(atan(sin(phi)))
    )
    assert collapse(small(layers__0__dilation_angle=0)) == pytest.approx(
        collapse(reduced), rel=1e-4
    )


def test_a_tension_cut_off_leaves_a_bonded_footing_its_tensile_strength():
    layer = CLAY | {"unit_weight": 0, "tensile_strength": 5}
    case = small("surface_footing", layers=[layer], interface={"bonded": True}, elements=400)
    assert collapse(case) == pytest.approx(4 * pi * (1.5 * 24 + 5), rel=0.01)


@pytest.mark.slow
def test_a_dilating_wall_wedges_and_warns():
    result = solve(small("sand_shaft", interface__wall_friction="associated", loads__ratios=[]))
    assert result.collapse.pull_kN > 3 * 1261.8
    assert any("wedge" in text for text in result.warnings)
    assert any("full dilation of sand" in text for text in result.warnings)


@pytest.mark.slow
def test_tolerating_slip_lets_sand_reach_its_pull_out_load():
    strict, tolerant = (
        solve(small("sand_shaft", analysis__tolerate_slip=flag)) for flag in (False, True)
    )
    assert strict.ratios[1].mode == "alternating" and "wall" in strict.ratios[1].where
    assert tolerant.ratios[1].pull_kN == pytest.approx(1261.8, rel=5e-3)


def test_weak_concrete_breaks_at_its_strengths():
    stub = {"type": "outline", "points": [(0, -3), (0.5, -3), (0.5, 3), (0, 3)], "unit_weight": 0}
    case = small(
        "clay_shaft", foundation=stub | {"tensile_strength": 50, "compressive_strength": 400}
    )
    assert collapse(case, PULL) == pytest.approx(50 * pi / 4, rel=0.01)
    assert collapse(case, PUSH) == pytest.approx(400 * pi / 4, rel=0.01)


@pytest.mark.slow
def test_concrete_as_strong_as_the_papers_changes_nothing():
    strong = solve(small(foundation__tensile_strength=2.94e5, elements=400, loads__ratios=[[1, 1]]))
    assert all_loads(strong) == pytest.approx(
        all_loads(solve(small(elements=400, loads__ratios=[[1, 1]]))), rel=0.03
    )


def test_an_outline_of_a_shaft_is_that_shaft():
    outline = {"type": "outline", "points": [(0, 8), (1, 8), (1, 0), (0, 0)]}
    assert collapse(small("clay_shaft", foundation=outline)) == pytest.approx(2412.74, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "volume"),
    [
        ("belled_shaft", pi * 0.36 * 5.8 + pi * 1.2 / 3 * (0.36 + 0.78 + 1.69)),
        ("pad_and_chimney", pi * (0.16 * 2.4 + 2.56 * 0.6)),
        ("surface_footing", pi * 4 * 1.5),
        ("plate_anchor", pi * 0.81 * 0.25),
    ],
)
def test_each_shape_has_its_volume(name, volume):
    case = small(name)
    mesh = model_of(case).problem.mesh
    concrete = mesh.region == len(case.layers)
    assert (mesh.areas * mesh.girth(mesh.centroids))[concrete].sum() == pytest.approx(
        volume, rel=1e-5
    )
    assert case.foundation.volume == pytest.approx(volume)


def test_a_weightless_footing_has_no_pull_capacity_and_says_why():
    result = solve(small("surface_footing", foundation__unit_weight=0))
    assert result.collapse.pull_kN == 0 and any(
        "Nothing resists pull" in w for w in result.warnings
    )
    assert [ratio.alpha > 0 for ratio in result.ratios] == [True, False, False, False]


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("clay_shaft", {"loads__permanent": 9000}, "cannot carry the permanent load"),
        ("clay_shaft", {"loads__permanent": -3000}, "cannot carry the permanent load"),
        ("surface_footing", {"layers": [CLAY | {"undrained_strength": 1}]}, "its own weight"),
        (
            "sand_shaft",
            {"layers__0__friction_angle": 0, "interface": {"bonded": True}},
            "its own weight",
        ),
        ("sand_shaft", {"layers__0__unit_weight": 8, "ground__water_depth": 1}, "total weight"),
    ],
)
def test_ground_that_cannot_stand_is_reported_as_that(name, changes, words):
    with pytest.raises(InputError, match=words):
        solve(small(name, **changes))
