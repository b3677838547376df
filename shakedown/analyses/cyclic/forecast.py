"""Where the head will be after many more cycles, from its last three and from the steady cycle."""

from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array


class Forecast(NamedTuple):
    """Each has the head's movements at each load of the last cycle."""

    likely: Array
    steady: Array  # if the drift were the steady one from now on


def forecast(peaks: Array, left: int, steady: Array) -> Forecast:
    """`peaks` is (3 cycles, loads, movements), and `left` the cycles still to come.

    A drift below the `steady` one is taken to have grown to it already. What a drift has above
    that fades, most likely as one over the count of cycles.
    """
    drifts = np.diff(peaks, axis=0)
    above = np.sign(drifts) * np.maximum(np.abs(drifts) - np.abs(steady), 0)
    earlier, fading = np.where(drifts * steady > 0, above, drifts)
    ratio = np.clip(fading / np.where(earlier == 0, np.inf, earlier), 0, 1 - 1e-9)
    later = np.arange(1, left + 1).reshape(-1, 1, 1)
    harmonic = (ratio / (ratio + later * (1 - ratio))).sum(axis=0)
    at_the_steady_drift = peaks[-1] + left * steady
    return Forecast(at_the_steady_drift + fading * harmonic, at_the_steady_drift)
