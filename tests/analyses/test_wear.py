"""A wall whose friction degrades in cycles."""

from math import exp, pi

import numpy as np
import pytest
from cycling import WALL, WEIGHT, problem_of, push_first
from helpers import small

import shakedown
from shakedown import InputError, Reactions
from shakedown.analyses.cyclic.rays import failure_reaches
from shakedown.analyses.cyclic.runner import CycleRunner

WEARING = {"interface__residual_factor": 0.5, "interface__residual_slip": 0.05}


def one_spring(push, pull, cycles, base_strength):
    """A rigid shaft on a base spring, beside a wall spring that slips. Its peaks, m, and the
    cycle in which it fails."""
    wall, base = 2e4 * 16 * pi, 1e5 * pi
    settlement = force = 0.0
    slips, peaks = [0.0, 0.0], []
    for cycle in range(1, cycles + 1):
        for load in (push, -pull):
            reversed_slip = sum(slips) - abs(slips[0] - slips[1])
            strength = WALL * (0.5 + 0.5 * exp(-3 * reversed_slip / 0.05))
            if -load > strength + base_strength:
                return peaks, cycle
            trial = force + wall * (load - force - base * settlement) / (wall + base)
            held = max(-strength, min(strength, trial))
            moved = (load - held) / base - settlement
            slip = moved - (held - force) / wall
            slips[slip < 0] += abs(slip)
            settlement, force = settlement + moved, held
            peaks.append(settlement)
    return peaks, None


@pytest.mark.parametrize("tension", [2000, 400])
@pytest.mark.slow
def test_degradation_is_that_of_one_spring(tension):
    case = small(
        "clay_shaft",
        100,
        foundation__unit_weight=0,
        foundation__young_modulus=1e11,
        layers=[
            {
                "unit_weight": 0,
                "young_modulus": 1e10,
                "poisson_ratio": 0.3,
                "undrained_strength": 5000,
            }
        ],
        interface__normal_stiffness=1e5,
        interface__shear_stiffness=2e4,
        interface__tensile_strength=tension,
        **WEARING,
    )
    found = shakedown.cycle(case, push=2600, pull=2600, cycles=12, steps=2)
    peaks, failed = one_spring(2600, 2600, 12, tension * pi)
    ours = [
        s for s, load in zip(found.settlement_mm, found.load_kN, strict=True) if abs(load) > 2599.9
    ]
    assert ours[: len(peaks)] == pytest.approx(1000 * np.array(peaks), rel=2e-3)
    assert found.failed_in_cycle == failed and (failed is None) == (tension == 2000)
    assert abs(peaks[-1]) > 1.3 * peaks[0]


@pytest.mark.slow
def test_degradation_leaves_monotonic_capacity_unchanged():
    found = shakedown.cycle(small("clay_shaft", 120, **WEARING), monotonic="pull")
    assert found.collapse_kN == pytest.approx(WEIGHT + WALL, rel=3e-3) and found.friction_left == 1


@pytest.mark.slow
def test_no_load_below_the_residual_pull_out_fails():
    residual = WEIGHT + 0.5 * WALL
    runner = CycleRunner(problem_of("clay_shaft", 100, **WEARING), 100)
    below, above = (runner.repeat(push_first(2600, f * residual), 1000) for f in (0.98, 1.1))
    assert below.failed_in_cycle is None and above.failed_in_cycle > 1


@pytest.mark.slow
def test_jumps_keep_up_with_wear_that_speeds_up():
    runner = CycleRunner(
        problem_of("clay_shaft", 200, **WEARING | {"interface__residual_slip": 1}), 1000
    )
    jumped, plain = (
        runner.repeat(push_first(2000, 1400), 700, jumps=flag).movement for flag in (True, False)
    )
    assert jumped == pytest.approx(plain, rel=0.015)


@pytest.mark.slow
def test_a_thousand_cycles_of_wear_with_jumps_and_without():
    runner = CycleRunner(
        problem_of("clay_shaft", 100, **WEARING | {"interface__residual_slip": 0.3}), 1000
    )
    jumped, plain = (
        runner.repeat(push_first(2000, 1400), 1000, jumps=flag).movement for flag in (True, False)
    )
    assert jumped == pytest.approx(plain, rel=0.05)
    assert plain > 1.2 * runner.repeat(push_first(2000, 1400), 1).movement


@pytest.mark.slow
def test_lines_of_failure_lie_between_the_residual_and_the_first_pull_out():
    problem = problem_of("clay_shaft", 80, **WEARING)
    loads = [r.factor for r in failure_reaches([problem] * 2, np.ones(2), WEIGHT + WALL)]
    assert WEIGHT + WALL > loads[0] > loads[1] >= loads[2] > 0.999 * (WEIGHT + 0.5 * WALL)
    case = small("clay_shaft", 80, analysis__local_zone=0, **WEARING)
    below, above = (
        shakedown.cycle(case, push=f * loads[0], pull=f * loads[0], cycles=10, steps=1)
        for f in (0.96, 1.04)
    )
    assert below.failed_in_cycle is None and above.failed_in_cycle <= 10


@pytest.mark.slow
def test_a_leg_whose_wall_wears_out_fails():
    case = small("clay_shaft", 120, design={"basis": "movement"}, **WEARING)
    (leg,) = shakedown.check(case, Reactions.of(2200, 2200)).legs
    assert leg.pull_utilisation < 1 < leg.utilisation and leg.failed_in_cycle > 1
    with pytest.raises(InputError, match="residual_slip is missing"):
        small(interface__residual_factor=0.5)
