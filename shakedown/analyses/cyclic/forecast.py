"""Where the head will be after many more cycles, from how it drifted in the last three."""

from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array

_TURNING_CYCLES = 5  # a drift that grows is taken to keep growing for ten cycles, at most


class Forecast(NamedTuple):
    """Each has the head's movements at each load of the last cycle."""

    likely: Array
    least_drift: Array
    most_drift: Array


def forecast(peaks: Array, left: int) -> Forecast:
    """`peaks` is (3 cycles, loads, movements), and `left` the cycles still to come.

    Drift fades no faster than geometrically, and most likely as one over the count of cycles. At
    worst it stays, or turns and goes on the other way.
    """
    earlier, drift = np.diff(peaks, axis=0)
    ratio = np.clip(drift / np.where(earlier == 0, np.inf, earlier), 0, 1 - 1e-9)
    geometric = ratio * (1 - ratio**left) / (1 - ratio)
    later = np.arange(1, left + 1).reshape(-1, 1, 1)
    harmonic = (ratio / (ratio + later * (1 - ratio))).sum(axis=0)
    growth = np.where(np.abs(drift) > np.abs(earlier), drift - earlier, 0)
    steady = left * (drift + growth * min(left / 2, _TURNING_CYCLES))
    now = peaks[-1]
    return Forecast(now + drift * harmonic, now + drift * geometric, now + steady)
