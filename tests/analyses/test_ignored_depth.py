"""Ground at the top that keeps its weight, and has no strength or stiffness."""

import math

import pytest
from helpers import ROOT, all_loads, small, solve

import shakedown
from shakedown import Case, InputError
from shakedown.analyses.hand.methods import hand_methods

SAND = {"unit_weight": 18, "young_modulus": 4e4, "poisson_ratio": 0.3, "cohesion": 0}
SAND |= {"friction_angle": 32}
ONCE = {"ratios": []}


def in_sand(foundation, **ground):
    return Case(
        foundation=foundation,
        ground={"radius": 25} | ground,
        layers=[SAND],
        interface={"strength_factor": 0.7},
        loads={"ratios": [[1, 1]]},
        analysis={"elements": 150, "solver": "clarabel"},
    )


def test_it_is_a_surcharge_on_lower_ground_with_a_longer_stick_up():
    shaft = {"type": "shaft", "diameter": 1.5}
    ignored = solve(in_sand(shaft | {"depth": 8}, ignored_depth=1.5, water_depth=3, depth=26.5))
    lowered = in_sand(
        shaft | {"depth": 6.5, "stick_up": 1.5}, surcharge=1.5 * 18, water_depth=1.5, depth=25
    )
    lowered = solve(lowered)
    assert all_loads(ignored) == pytest.approx(all_loads(lowered), rel=0.02)
    by_hand = [[one["kN"] for one in result.hand_methods] for result in (ignored, lowered)]
    assert by_hand[0][1] == pytest.approx(by_hand[1][1])


def test_a_shaft_loses_that_length_of_its_wall():
    result = solve(small("clay_shaft", 80, ground__ignored_depth="2 m", loads=ONCE))
    assert result.collapse.pull_kN == pytest.approx(math.pi * (2 * 6 * 36 + 8 * 24), rel=1e-3)


@pytest.mark.parametrize("backfill", [None, SAND | {"unit_weight": 16}])
def test_a_pad_in_ignored_ground_alone_holds_its_weight_and_the_soil_on_it(backfill):
    pad = {"type": "pad", "diameter": 0.8, "depth": 2, "pad_diameter": 3, "pad_thickness": 0.5}
    # With no cohesion, the ground would squeeze up under the pad as it lifts.
    changes = {"loads": ONCE, "backfill": backfill, "layers.0.cohesion": 30}
    case = in_sand(pad, ignored_depth=2).changed(changes)
    concrete = 24 * math.pi * (1.5**2 * 0.5 + 0.4**2 * 1.5)
    soil = (backfill or SAND)["unit_weight"] * math.pi * (1.5**2 - 0.4**2) * 1.5
    result = solve(case)
    assert result.collapse.pull_kN == pytest.approx(concrete + soil, rel=1e-3)
    assert result.split["pull"]["weight_kN"] == pytest.approx(concrete + soil, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["belled_shaft", "pad_and_chimney", "plate_anchor"])
def test_more_of_it_never_holds_more_and_a_little_changes_little(name):
    pulls, by_hand = [], []
    for depth in (0, 0.01, 0.5, 1.5):
        case = small(name, 400, ground__ignored_depth=depth, loads=ONCE)
        pulls.append(solve(case).collapse.pull_kN)
        by_hand.append([one["kN"] for one in hand_methods(case, 0) if one["direction"] == "pull"])
    assert pulls[1] == pytest.approx(pulls[0], rel=0.03)
    assert pulls[3] < pulls[2] * 1.02 and pulls[2] < pulls[0] * 1.02
    assert by_hand[1] == pytest.approx(by_hand[0], rel=0.02)


@pytest.mark.slow
def test_bounds_enclose_the_pull_out_below_it():
    case = small("clay_shaft", 150, ground__ignored_depth=2)
    found = shakedown.bounds(case, direction="pull", gap=0.05).to_dict()["pull"]
    exact = math.pi * (2 * 6 * 36 + 8 * 24)
    assert 0.95 * exact < found["lower_kN"] <= exact <= found["upper_kN"] < 1.05 * exact


def test_it_is_refused_below_the_base_and_on_an_own_mesh():
    with pytest.raises(InputError, match=r"ground\.ignored_depth = 9: must not exceed"):
        small("clay_shaft", ground__ignored_depth=9)
    with pytest.raises(InputError, match=r"ground\.ignored_depth: does not go with \[mesh\]"):
        shakedown.load_case(ROOT / "meshes/stepped_pier.toml").changed({"ground.ignored_depth": 1})
