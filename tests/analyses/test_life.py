"""A life of wind: its counts, and the movement in all its cycles."""

import numpy as np
import pytest
from helpers import small
from hypothesis import given
from hypothesis import strategies as st

import shakedown
from shakedown import InputError
from shakedown.analyses.cyclic.forecast import forecast
from shakedown.analyses.cyclic.life import through_life
from shakedown.analyses.cyclic.meshes import movement_problem
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.cyclic.wind import Band, bands_of, share_reached, times_past
from shakedown.analyses.hand.packing import rotation_with_packing
from shakedown.analyses.prepare.setup import set_up
from shakedown.inputs.case.design import Design

WEARING = {"interface__residual_factor": 0.6, "interface__residual_slip": 1.0}


def runner_of(**changes):
    return CycleRunner(movement_problem(set_up(small("sand_shaft", 80, **changes)).case), 1000)


def test_the_wind_has_the_codes_values():
    assert [share_reached(n) for n in (1, 10, 1e3, 1e6)] == pytest.approx(
        [1, 0.83, 0.54, 0.21], abs=0.005
    )
    assert times_past(Design(life=50), 1 / share_reached(1000)) == 1000
    assert times_past(Design(life=100), 1 / share_reached(1000)) == 2000
    assert times_past(Design(storms=[[1, 3], [0.5, 40], [0.2, 900]]), 2.5) == 43


@given(st.floats(1, 500), st.floats(1, 2), st.floats(0.3, 20))
def test_a_longer_life_has_no_smaller_wind_and_passes_no_limit_less_often(life, longer, use):
    short, long = Design(life=life), Design(life=life * longer)
    for one, other in zip(bands_of(short), bands_of(long), strict=False):
        assert one.cycles == other.cycles and one.share <= other.share
    assert bands_of(short)[0].share >= 1 and times_past(short, use) <= times_past(long, use)


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"life": 50, "cycles": 20}, "design.cycles = 20: does not go with life"),
        ({"life": 50, "storms": [[1, 2]]}, "does not go with life"),
        ({"storms": [[100, 0.5]]}, "design.storms"),
        ({"storms": []}, "design.storms: needs 1 to 30"),
    ],
)
def test_a_life_that_is_in_doubt_is_refused(design, words):
    with pytest.raises(InputError, match=words):
        small(design=design)


def test_a_drift_that_grows_is_forecast_at_the_steady_one_and_one_that_fades_adds_little():
    growing, fading = (np.cumsum(drifts).reshape(3, 1, 1) for drifts in ([5, 1, 2], [5, 2, 1]))
    assert forecast(growing, 100, np.array([3.0])).likely.item() == 8 + 300
    harmonic = sum(1 / (1 + cycle) for cycle in range(1, 101))
    assert forecast(fading, 100, np.zeros(1)).likely.item() == pytest.approx(8 + harmonic)


def test_packing_follows_the_model_tests_and_adds_bands_as_cycles():
    once = rotation_with_packing(0.1, 0.3, [(1, 1000)])
    assert once == pytest.approx(0.1 * (1 + (0.42 * 0.3 - 0.022) * 1000**0.31))
    assert rotation_with_packing(0.1, 0.3, [(1, 400), (1, 600), (0.1, 1e6)]) == pytest.approx(once)


def test_a_longer_life_never_moves_less_and_nearly_equal_storms_move_as_equal_cycles():
    runner, history = runner_of(), np.array([[1100.0], [-1130.0]])

    def moved(**design):
        return through_life(runner, history, bands_of(Design(**design)), np.inf).movement

    lives = [moved(life=life) for life in (5, 50, 120, 150)]
    assert lives == sorted(lives) and lives[0] < lives[-1]
    assert moved(storms=[[1, 1], [0.999, 299]]) == pytest.approx(moved(cycles=300), rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(("push", "pull", "wall"), [(1400, 1190, {}), (1500, 850, WEARING)])
def test_a_spectrum_of_1000_cycles_moves_as_plain_stepping_does(push, pull, wall):
    runner, history = runner_of(**wall), np.array([[push], [-pull]], float)
    bands = [Band(1.0, 30), Band(0.93, 70), Band(0.75, 300), Band(0.6, 600)]
    ours, path, plain = through_life(runner, history, bands, np.inf), runner.path(), 0.0
    for share in np.random.default_rng(1).permutation(np.repeat(*zip(*bands, strict=True))):
        for load in share * history / runner.body.units:
            assert path.go(load, 1)
            plain = max(plain, abs(path.settlement))
    assert ours.movement == pytest.approx(plain, rel=0.15)
    assert (ours.wall_left < 0.9) == bool(wall)


@pytest.mark.slow
def test_a_pole_in_sand_gets_its_counts_and_the_rotation_of_the_model_tests():
    case = small("sand_shaft", 60, design={"life": 50, "basis": "movement"})
    checked = shakedown.check(case, [(50, 60, 900)])
    checked.save("out")
    (leg,) = shakedown.load_result("out").legs
    assert leg.drift_mm == leg.life["past_drift_limit"] == 0 < leg.life["past_shakedown"]
    assert leg.life["rotation_with_packing_deg"] > leg.rotation_deg
    assert "if the sand packs down" in checked.summary().html()
