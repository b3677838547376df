r"""The shape of the drift limit, from its solves. Push and pull are sizes, in kN.

pull                       A cycle's amplitude is half of its push plus its pull. For one amplitude,
 |‾‾‾‾\___                 a solve gives the pull at which the head starts to drift up, or the push
 |   stays ‾‾\  drifts     at which it starts to drift down. Each direction is a branch of the line.
 |    put    |
 +-----------+-- push      Far out, the two drifts can cancel. Nobody should rely on that, so a
                           cycle is safe only if every smaller amplitude is safe too.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.optimize import brentq

from shakedown.arrays import Array

DOWN, UP = 0, 1  # the directions, which are also the places of push and pull in a load
_ROUND_OFF = 1e-9  # of the largest amplitude; a branch at a load of zero has not yet ended


@dataclass(frozen=True)
class DriftLine:
    collapse: tuple[float, float]  # push and pull, which are the branches at no amplitude
    solved: dict[tuple[int, float], float] = field(default_factory=dict)  # by direction, amplitude

    def with_point(self, direction: int, amplitude: float, load: float) -> "DriftLine":
        return replace(self, solved=self.solved | {(direction, amplitude): load})

    @property
    def widest(self) -> float:
        """The amplitude from collapse in push to collapse in pull."""
        return sum(self.collapse) / 2

    def amplitudes(self, direction: int) -> list[float]:
        return sorted(amplitude for own, amplitude in self.solved if own == direction)

    def load(self, direction: int, amplitude: float) -> float:
        """It never rises with the amplitude, and past the last solve it falls as it last did."""
        known = [0.0, *self.amplitudes(direction)]
        loads = [self.collapse[direction], *(self.solved[direction, one] for one in known[1:])]
        lowest = np.minimum.accumulate(loads)
        if amplitude <= known[-1] or len(known) == 1:
            return float(np.interp(amplitude, known, lowest))
        slope = (lowest[-1] - lowest[-2]) / (known[-1] - known[-2])
        return float(lowest[-1] + slope * (amplitude - known[-1]))

    def start(self, direction: int) -> float:
        """The amplitude at which the branch leaves its axis. It may lie past the end."""
        return self._where_zero(lambda amplitude: 2 * amplitude - self.load(direction, amplitude))

    @property
    def end(self) -> float:
        """The amplitude at which the branches meet, or one of them reaches the other's axis."""

        def excess(amplitude: float) -> float:
            loads = [self.load(direction, amplitude) for direction in (DOWN, UP)]
            return max(2 * amplitude - sum(loads), -min(loads) - _ROUND_OFF * self.widest)

        return self._where_zero(excess)

    def _where_zero(self, rising: Callable[[float], float]) -> float:
        if rising(self.widest) <= 0 or self.widest == 0:
            return self.widest
        return float(brentq(rising, 0, self.widest))

    def boundary(self) -> Array:
        """The corners (push, pull), from the push axis to the pull axis."""
        end, branches = self.end, []
        for direction in (DOWN, UP):
            start, corners = self.start(direction), []
            between = [one for one in self.amplitudes(direction) if start < one < end]
            for amplitude in [start, *between, end] if start <= end else []:
                own = self.load(direction, amplitude)
                other = 0.0 if amplitude == start else 2 * amplitude - own
                corners.append((own, other) if direction == DOWN else (other, own))
            branches.append(corners)
        chain = np.maximum([*branches[DOWN], *reversed(branches[UP])], 0)
        chain = np.vstack([chain[0] * [1, 0], chain, chain[-1] * [0, 1]])
        is_new = np.abs(np.diff(chain, axis=0)).sum(axis=1) > 1e-6 * self.widest
        chain = chain[np.r_[True, is_new]]
        chain[-1, 0] = 0
        return np.asarray(chain)
