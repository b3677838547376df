"""The smallest value of one size that passes.

Rough trials close in on it, first with the cheapest limits alone. Each later stage starts where
the last one ended. One whole check confirms the size.
"""

import math
from dataclasses import dataclass

from shakedown.design.size_search import STRIDES, next_sizes
from shakedown.design.size_trials import WHOLE_CHECK, Stage, Trials, guiding_utilisation, stages_for
from shakedown.design.verdict import Verdict
from shakedown.results.limit_state import COLLAPSE

_FAR_FROM_A_LIMIT = 0.5  # a utilisation that one step in size does not take past 1


@dataclass
class Smallest:
    """Sizes are known by their index in `values`."""

    trials: Trials
    values: list[float]

    def find(self) -> Verdict | None:
        count, stages = len(self.values), stages_for(self.trials.tower)
        index, stride = 0, math.ceil(count / STRIDES)
        for stage in stages[:-1]:
            index, stride = self._smallest_passing(stage, index, stride), 1
        # The size that does not collapse usually passes the rest, so it is tried by itself.
        index = self._smallest_passing(stages[-1], index, 0 if len(stages) > 1 else stride)
        while index > 0 and self.trials.might_pass((self.values[index - 1],)):
            closely = (self._try(stage._replace(rough=False), [index - 1]) for stage in stages)
            if any(found[index - 1] > 1 for found in closely):
                break
            index -= 1
        while index < count:
            (verdict,) = self.trials.judge(WHOLE_CHECK, [(self.values[index],)])
            if verdict and verdict.passes:
                if index + 1 < count:
                    self._try(_for_the_next_size(stages, verdict), [index + 1])
                return verdict
            index = self._smallest_passing(stages[-1], index + 1, 1)
        return None

    def _smallest_passing(self, stage: Stage, lowest: int, stride: int) -> int:
        """The count of sizes if none does."""
        count, tried = len(self.values), dict[int, float]()
        while indices := next_sizes(tried, lowest, count, stride):
            tried |= self._try(stage, indices)
        return min((index for index in tried if tried[index] <= 1), default=count)

    def _try(self, stage: Stage, indices: list[int]) -> dict[int, float]:
        found = self.trials.judge(stage, [(self.values[index],) for index in indices])
        return dict(zip(indices, map(guiding_utilisation, found), strict=True))


def _for_the_next_size(stages: list[Stage], verdict: Verdict) -> Stage:
    """Only its collapse is tried, if the size below it is far from every other limit."""
    states = [one for leg in verdict.states.values() for one in leg if one.decides]
    near = {one.kind for one in states if one.utilisation > _FAR_FROM_A_LIMIT}
    return stages[-2] if len(stages) > 1 and near <= set(COLLAPSE) else stages[-1]
