"""Seeded random loads with shear and moment, on the random cases."""

import numpy as np
from random_cases import random_case

from shakedown import Case


def random_loads(seed: int) -> tuple[Case, np.ndarray, bool]:
    """A case, one load (V, H, M) or the two of a cycle, and whether the shear may turn.

    Legs in push and in pull, poles, sliding, and shear and moment that oppose each other.
    """
    case, rng = random_case(seed), np.random.default_rng([seed, 2])
    diameter = case.foundation.head_diameter

    def load(sign: float) -> list[float]:
        if rng.random() < 0.6:  # a leg
            shear = float(np.exp(rng.uniform(np.log(0.05), np.log(1))))
            return [sign, shear, shear * diameter * rng.choice([0, rng.uniform(-1, 3)])]
        return [sign * rng.uniform(0, 1), 1, rng.uniform(0, 15) * diameter]

    if rng.random() < 0.6:
        return case, 100 * np.array([load(rng.choice([1, -1]))]), False
    loads = 100 * np.array([load(1), np.multiply(load(-1), rng.uniform(0, 1))])
    turning = bool(rng.random() < 0.6)
    if turning:
        loads[:, 1:] = np.abs(loads[:, 1:])
    else:
        loads[1, 1:] *= -1
    return case, loads, turning
