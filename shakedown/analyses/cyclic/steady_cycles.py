"""The steady cycles of one mesh. Each is solved once, since a life asks for it many times."""

from copy import copy
from functools import cache, partial

import numpy as np

from shakedown.analyses.limit.pull import pull_left
from shakedown.arrays import Array
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.steady import Steady, steady_cycle


class SteadyCycles:
    """`left` is a share of the interface's strength. None means that the loads are not carried."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._solved: dict[bytes, Steady | None] = {}
        self._pull_left = cache(partial(pull_left, stepper.body.problem))

    def afresh(self, stepper: Stepper) -> "SteadyCycles":
        """For a stepper in the same ground."""
        cycles = copy(self)
        cycles._stepper, cycles._solved = stepper, {}
        return cycles

    def under(self, history: Array, left: Array | float = 1.0) -> Steady | None:
        """A history of four loads rests between its two others, which stand for it."""
        body = self._stepper.body
        loads = np.array(sorted(history[:: len(history) // 2].tolist())) / body.units
        if (key := np.r_[loads.ravel(), left].tobytes()) not in self._solved:
            joint = body.strength.joint.scaled(left)
            self._solved[key] = steady_cycle(self._stepper, joint, *loads)
        return self._solved[key]

    def with_little_dilation(self, history: Array, left: Array | float = 1.0) -> Steady | None:
        return self.under(self.with_more_pull(history), left)

    def with_more_pull(self, history: Array) -> Array:
        """The steps' soil holds too much pull if the real one dilates little, so it gets more."""
        raised = history.astype(float)
        if (pulls := history[:, 0] < 0).any():
            raised[pulls, 0] /= self._pull_left()
        return raised
