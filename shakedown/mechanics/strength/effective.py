"""The strengths that cracked, brittle concrete can be given in a plastic analysis. MPa and mm.

Bending cracks run up and down, so tensile strength is counted only across them: as a vertical
tie. Counted along the bars, it would add to the moment that they hold.
"""

import math
from typing import NamedTuple

FRICTION = math.asin(0.6)  # about 37°
# Fitted to 62 punching tests by benchmarks/punching.py, which also gives the fractile.
STRENGTH, TIE = 2.52, 0.0135
FRACTILE = 0.73  # of the mean; 5 % of tests fall below it
_SIZE = 254.0  # mm, as in ACI 318-19
_CUT_OFF = 0.002  # with none, unstressed concrete would leave a solver no interior


class Effective(NamedTuple):
    compression: float
    tension: float  # in any direction
    tie: float


def effectiveness(strength: float, depth: float, constant: float = STRENGTH) -> float:
    """ν, from the cylinder strength and the effective depth."""
    return min(1.0, constant / math.sqrt(strength * (1 + depth / _SIZE)))


def effective(compression: float, tie: float = TIE) -> Effective:
    """From ν·fc."""
    return Effective(compression, _CUT_OFF * compression, tie * compression)


def cohesion_of(compression: float) -> float:
    return compression * (1 - math.sin(FRICTION)) / (2 * math.cos(FRICTION))
