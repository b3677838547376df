"""How often the wind comes in a life, and how strongly. The service load is the 50-year wind."""

import math
from typing import NamedTuple

from shakedown.inputs.case.design import Design
from shakedown.limits import MAX_CYCLES_JUMPED

_RETURN_PERIOD = 50  # years
_SQUARE, _LINEAR = 0.007, 0.174  # of EN 1991-1-4, B.9 (quoted), for a share and not for %
_MOST_GUSTS = 1e8  # in those years; the formula ends there


class Band(NamedTuple):
    share: float  # of the service load
    cycles: float


def share_reached(times: float) -> float:
    """The share of the 50-year load that is reached so many times in 50 years."""
    return _SQUARE * math.log10(times) ** 2 - _LINEAR * math.log10(times) + 1


def times_reached(share: float) -> float:
    """The inverse of `share_reached`."""
    if share <= share_reached(_MOST_GUSTS):
        return _MOST_GUSTS
    root = math.sqrt(_LINEAR**2 - 4 * _SQUARE * (1 - share))
    return float(10 ** ((_LINEAR - root) / (2 * _SQUARE)))


def bands_of(design: Design) -> list[Band]:
    """From the largest load down. Even a short life has the service load once."""
    if design.storms:
        shares = sorted({share for share, _ in design.storms}, reverse=True)
        return [Band(one, sum(n for own, n in design.storms if own == one)) for one in shares]
    if not design.life:
        return [Band(1.0, design.cycles)]
    lives = design.life / _RETURN_PERIOD
    bands, counted = [Band(max(share_reached(1 / lives), 1.0), 1)], 1
    while 2 * counted < _MOST_GUSTS * lives:
        middle = math.sqrt((counted + 1) * 2 * counted)
        bands.append(Band(share_reached(middle / lives), counted))
        counted *= 2
    return bands


def most_stepped(design: Design) -> int:
    """No more cycles are stepped, which sets how closely each must be solved."""
    if design.storms:
        return min(sum(count for _, count in design.storms), MAX_CYCLES_JUMPED)
    return design.cycles


def times_past(design: Design, utilisation: float) -> int:
    """How many cycles pass a limit, if the service load has that utilisation of it."""
    if design.life and utilisation > 0:
        count = design.life / _RETURN_PERIOD * times_reached(1 / utilisation)
        return max(round(count), 1) if utilisation > 1 else round(count)
    return round(sum(band.cycles for band in bands_of(design) if band.share * utilisation > 1))
