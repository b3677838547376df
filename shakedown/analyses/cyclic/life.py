"""The head's movement in all the design's cycles, which may be of many sizes.

Only the largest are stepped. Every other band of cycles adds its steady drift times its count, and
wears the wall by its steady slip. The largest cycles come last, which is the worst order.
"""

import math
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.outcome import Outcome
from shakedown.analyses.cyclic.runner import Aged, CycleRunner
from shakedown.analyses.cyclic.wind import Band
from shakedown.arrays import Array
from shakedown.limits import MAX_CYCLES_JUMPED
from shakedown.mechanics.stepping.wear import reversed_slip, strength_left, wall_left

# The first cycles add more than the steady drift. For that, a smaller cycle counts as a largest one
# by its share to this power, so that nearly equal storms give what equal cycles do.
_NEARLY_AS_LARGE = 20
_FRESH_STARTS = 2  # cycles, for what large ones add each time that they follow small ones
_FEW = 50  # the most cycles that are stepped on a wall that wears
_LONGEST_STAGE, _WEAR_IN_A_STAGE = 0.2, 0.025  # of the life, and of the wall's strength
_NO_WEAR = 0.003  # of the wall's strength; a band that could not take so much is the last
_ALIKE = 0.85  # bands that do not drift are solved as one, down to this share of the first


class _Rates(NamedTuple):
    """The drift and the slips of a whole life, if the wall stayed as it is."""

    drift: Array
    slips: Array


def largest_cycles(runner: CycleRunner, bands: list[Band]) -> int:
    """How many of the largest band's own cycles are stepped."""
    return int(min(bands[0].cycles, _cap_on_stepping(runner, bands)))


def through_life(runner: CycleRunner, history: Array, bands: list[Band], enough: float) -> Outcome:
    """`history` has the service loads."""
    largest, stepped = bands[0], _cycles_to_step(runner, history, bands)
    are_all_stepped, aged = bands == [Band(largest.share, stepped)], None
    if runner.may_drift:
        if runner.problem.residual_factor == 1:
            aged = _drifted(runner, history, bands, stepped)
        elif not are_all_stepped:
            others = [Band(largest.share, max(largest.cycles - stepped, 0)), *bands[1:]]
            aged = (_worn if runner.body.planes == 1 else _worn_at_once)(runner, history, others)
        if not (aged or are_all_stepped):
            return runner.endless()
    return runner.repeat(largest.share * history, stepped, enough, aged=aged)


def _cap_on_stepping(runner: CycleRunner, bands: list[Band]) -> int:
    are_equal_cycles = len(bands) == 1 and bands[0].cycles <= MAX_CYCLES_JUMPED
    return MAX_CYCLES_JUMPED if are_equal_cycles or runner.problem.residual_factor == 1 else _FEW


def _cycles_to_step(runner: CycleRunner, history: Array, bands: list[Band]) -> int:
    """The more the largest cycles drift, the less do smaller ones stand for them."""
    largest = bands[0]
    more = sum(one.cycles * (one.share / largest.share) ** _NEARLY_AS_LARGE for one in bands[1:])
    if runner.problem.residual_factor < 1:
        more = min(more, _FRESH_STARTS)
    elif more > _FRESH_STARTS and runner.may_drift:
        steady = runner.steady_cycles.under(largest.share * history)
        more = max(more / (1 + steady.over_the_limit) if steady else 0, _FRESH_STARTS)
    return min(round(largest.cycles + more), _cap_on_stepping(runner, bands))


def _drifted(runner: CycleRunner, history: Array, bands: list[Band], stepped: int) -> Aged | None:
    """By the steady drift of all the bands, less what the stepped cycles will have of it."""
    total = np.zeros(len(runner.body.units))
    for band in bands:
        steady = runner.steady_cycles.with_little_dilation(band.share * history)
        if steady is None:
            return None
        if not steady.drift.any():
            break
        total += band.cycles * steady.drift
    if total.any() and (own := runner.steady_cycles.under(bands[0].share * history)):
        total -= stepped * own.drift
    return Aged(total)


def _worn(runner: CycleRunner, history: Array, bands: list[Band]) -> Aged | None:
    """In stages, each with its share of every band. None if the worn wall does not carry one."""
    drift, slips = np.zeros(len(runner.body.units)), runner.path().slips
    life_left, last_rates, last_stage = 1.0, None, 1.0
    while life_left > 0:
        if (rates := _rates(runner, history, bands, slips)) is None:
            return None
        stage, wall = min(_LONGEST_STAGE, life_left), _wall(runner, slips)
        while wall - _wall(runner, slips + stage * rates.slips) > _WEAR_IN_A_STAGE:
            stage *= 0.8
        drift, slips = drift + stage * rates.drift, slips + stage * rates.slips
        if last_rates:  # a wall slips further as it wears, so take the rates at the stage's end
            growth = stage * min(stage / last_stage, 2)
            drift += growth * (rates.drift - last_rates.drift)
            slips[:, 0] += growth * np.maximum(rates.slips - last_rates.slips, 0)[:, 0]
        life_left, last_rates, last_stage = round(life_left - stage, 12), rates, stage
    return Aged(drift, slips)


def _worn_at_once(runner: CycleRunner, history: Array, bands: list[Band]) -> Aged | None:
    """Stages are slow with shear. So all the cycles act on the wall as it ends, which is worse."""
    slips = runner.path().slips
    while rates := _rates(runner, history, bands, slips):
        more = np.zeros(slips.shape)
        more[:, 0] = np.maximum(slips[:, 0], reversed_slip(rates.slips))
        if _wall(runner, slips) - _wall(runner, more) < _NO_WEAR:
            return Aged(rates.drift, more)
        slips = more
    return None


def _rates(runner: CycleRunner, history: Array, bands: list[Band], slips: Array) -> _Rates | None:
    left, wall = strength_left(runner.problem, slips), _wall(runner, slips)
    drift, more = np.zeros(len(runner.body.units)), np.zeros(slips.shape)
    to_come, drifts = [band for band in bands if band.cycles], True
    while to_come:
        lowest = to_come[0].share * (1 if drifts else _ALIKE)
        alike = [band for band in to_come if band.share >= lowest]
        # They have one share between them, which leans to the larger loads, as their slip does.
        weights = [math.sqrt(band.cycles) for band in alike]
        share = float(np.average([band.share for band in alike], weights=weights))
        steady = runner.steady_cycles.with_little_dilation(share * history, left)
        if steady is None:
            return None
        cycles, drifts = sum(band.cycles for band in alike), bool(steady.drift.any())
        drift, more = drift + cycles * steady.drift, more + cycles * steady.slips
        from_here_on = sum(band.cycles for band in to_come) * steady.slips
        if not drifts and wall - _wall(runner, slips + from_here_on) < _NO_WEAR:
            break
        to_come = to_come[len(alike) :]
    return _Rates(drift, more)


def _wall(runner: CycleRunner, slips: Array) -> float:
    return wall_left(runner.body, strength_left(runner.problem, slips))
