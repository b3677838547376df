"""Which sizes to try next, from the utilisations so far. Sizes are known by their index."""

import math
from collections.abc import Mapping

STRIDES = 8  # even steps up the range; a weak layer can make a larger size fail again
_LEAST, _MOST = 1e-3, 1e3  # utilisations past these say nothing of where 1 lies


def next_sizes(tried: Mapping[int, float], lowest: int, count: int, stride: int) -> list[int]:
    """Two sizes at most, from `lowest` up, or none once the smallest that passes is known.

    The search climbs by no more than `stride` until a size passes, and then closes in on it.
    """
    passing = min((index for index, use in tried.items() if use <= 1), default=count)
    failing = sorted(index for index in tried if index < passing)
    below = failing[-1] if failing else lowest - 1
    if passing - below == 1:
        return []
    if not tried:
        return sorted({lowest, min(lowest + stride, count - 1)})
    if passing < count:
        likely = _where_one_is(tried, below, passing) or math.ceil((below + passing) / 2)
        likely = min(max(likely, below + 1), passing - 1)
        return [index for index in (likely - 1, likely) if index > below]
    longest = max(stride, math.ceil(count / STRIDES))
    guess = _where_one_is(tried, failing[-2], below) if len(failing) > 1 else None
    if guess is None or guess > below + longest:
        return sorted({min(below + steps * longest, count - 1) for steps in (1, 2)})
    first = max(min(guess, count - 1) - 1, below + 1)
    return sorted({first, min(first + 1, count - 1)})


def _where_one_is(tried: Mapping[int, float], smaller: int, larger: int) -> int | None:
    """The first size that passes if the utilisation falls by the same share at every step."""
    if not _LEAST < tried[larger] < tried[smaller] < _MOST:
        return None
    fall = math.log(tried[smaller] / tried[larger]) / (larger - smaller)
    return smaller + math.ceil(math.log(tried[smaller]) / fall)
