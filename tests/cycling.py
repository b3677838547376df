"""What the tests of movement and of wear share."""

from math import pi

import numpy as np
from helpers import small

from shakedown.analyses.prepare.setup import set_up

WEIGHT, WALL = pi * 8 * 24, pi * 16 * 36  # of clay_shaft, kN


def problem_of(name, elements=150, **changes):
    return set_up(small(name, elements, analysis__local_zone=0, **changes)).problem


def push_first(push, pull):
    return np.array([[push], [-pull]])
