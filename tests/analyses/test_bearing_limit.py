"""A layer's limit on the pressure under a base, in every analysis."""

import math

import numpy as np
import pytest
from helpers import CONES, PLANES, PUSH, model_of, small

import shakedown
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.lateral.one_mesh import Query, solve_on_mesh
from shakedown.analyses.limit.advice import ground_warnings
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up

SAND = {"unit_weight": 18, "young_modulus": 8e4, "poisson_ratio": 0.3, "modulus_exponent": 0.5}
SAND |= {"cohesion": 0, "friction_angle": 35, "k0": 0.5}
LIMITED = SAND | {"bearing_limit": 600}
AREA = math.pi / 4
SIDE = 0.5 * math.tan(math.radians(20)) * 18 * 3 * math.pi * 6
PUSH_KN = SIDE + (600 + 18 * 6 - 24 * 6) * AREA


def shaft(layers=(LIMITED,), **changes):
    tables = {
        "foundation": {"type": "shaft", "diameter": 1, "depth": 6},
        "layers": list(layers),
        "interface": {"adhesion": 0, "friction_angle": 20},
        "ground": {"radius": 15, "depth": 20},
    }
    return small("sand_shaft", 100, **tables | changes)


def push_of(case, method=CONES):
    return AREA * solve_limit(model_of(case), PUSH, method).alpha


@pytest.mark.parametrize("method", [CONES, PLANES])
def test_collapse_is_side_friction_and_the_limit_over_the_base(method):
    assert push_of(shaft(), method) == pytest.approx(PUSH_KN, rel=0.002)


def test_so_are_both_bounds():
    push = shakedown.bounds(shaft(), direction="push", gap=0.02, jobs=1).push
    assert (push.lower_kN, push.upper_kN) == pytest.approx((PUSH_KN, PUSH_KN), rel=0.01)


def test_so_is_the_load_at_a_large_settlement():
    (load,) = CycleRunner(set_up(shaft()).problem).once(1, [0.1])
    assert load == pytest.approx(PUSH_KN, rel=0.005)


def test_a_base_under_a_moment_carries_a_block_of_that_pressure():
    """Half of a disc at the pressure q takes q·π·R²/2, with its centre 4·R/3π from the axis."""
    footing = {"type": "footing", "diameter": 2, "unit_weight": 0}
    case = shaft([SAND | {"cohesion": 200, "bearing_limit": 100}], foundation=footing)
    load = np.array([[100 * math.pi / 2, 0, 100 * 2 / 3]])
    solved = solve_on_mesh(set_up(case).case, set_up(case).problem, 6, Query(load))
    assert solved.factor == pytest.approx(1, rel=0.03)


def test_a_bonded_base_is_limited_too():
    footing = {"type": "footing", "diameter": 1, "unit_weight": 0}
    case = shaft([LIMITED | {"cohesion": 100}], interface={"bonded": True}, foundation=footing)
    assert push_of(case) == pytest.approx(600 * AREA, rel=0.002)


def test_a_skin_of_ground_without_a_limit_does_not_hide_the_layer_below():
    skin = shaft([SAND | {"thickness": 6.02}, LIMITED])
    assert push_of(skin) == pytest.approx(PUSH_KN + 600 * (1.02**2 - 1) * AREA, rel=0.005)


def test_a_deep_base_in_drained_soil_without_one_is_warned_of():
    for layer, is_warned in ((SAND, True), (LIMITED, False)):
        case = shaft([layer])
        collapse = {"push": solve_limit(model := model_of(case), PUSH, CONES)}
        warnings = ground_warnings(case, model, collapse)
        assert any("no bearing_limit" in text for text in warnings) == is_warned
