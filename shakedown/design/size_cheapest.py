"""The cheapest pair of two sizes that passes. Without [prices], the one with the least concrete."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from shakedown.arrays import Array
from shakedown.design.quantities import quantities_of
from shakedown.design.size_plane import forecast, next_pairs
from shakedown.design.size_range import SizeRange, with_sizes
from shakedown.design.size_trials import (
    WHOLE_CHECK,
    Sizes,
    Stage,
    Trials,
    guiding_utilisation,
    stages_for,
)
from shakedown.design.verdict import Verdict
from shakedown.errors import InputError
from shakedown.inputs.case.keys import look_up

_MOST_PAIRS = 20_000
_STEEL_POWER = 1.0  # of each size, until trials show the true one


def _second_look(stages: list[Stage]) -> list[Stage]:
    """Close trials are slow, so a pair that has failed by collapse first meets the other limits."""
    closely = stages[0]._replace(rough=False)
    if len(stages) == 1:
        return [closely]
    others = [limit for limit in stages[1].limits if limit not in stages[0].limits]
    return [Stage(others, ", beside collapse"), closely]


@dataclass
class Cheapest:
    """Pairs are known by their index."""

    trials: Trials
    pairs: list[Sizes]
    without_steel: Array  # the cost of each
    tried: dict[int, float] = field(default_factory=dict)

    @classmethod
    def among(cls, trials: Trials, ranges: list[SizeRange]) -> "Cheapest":
        first, second = (sizes.values for sizes in ranges)
        if len(first) * len(second) > _MOST_PAIRS:
            raise InputError(
                f"--step: {len(first):,} by {len(second):,} sizes are more than {_MOST_PAIRS:,}; "
                "give larger steps, or --min and --max"
            )
        costs = {}
        for pair in product(first, second):
            with suppress(InputError):
                case = with_sizes(trials.tower.case, dict(zip(trials.keys, pair, strict=True)))
                if quantities := quantities_of(case, None):
                    costs[pair] = quantities["cost"] or quantities["concrete_m3"]
        if not costs:
            raise InputError(f"no pair of {' and '.join(trials.keys)} in the range is possible")
        return cls(trials, list(costs), np.array(list(costs.values())))

    def find(self) -> Verdict | None:
        """Rough trials search, and a whole check confirms. If that fails, the search goes on."""
        stages, grid = stages_for(self.trials.tower)[-2:], np.array(self.pairs)
        own = [look_up(self.trials.tower.case.to_dict(), key) for key in self.trials.keys]
        self._try(stages, [int(np.abs(np.log(grid / own)).sum(axis=1).argmin())])
        looks_again = True
        while True:
            while indices := next_pairs(grid, self._costs(), self.tried):
                self._try(stages, indices)
            if looks_again:
                self._try(_second_look(stages), self._near_misses())
                looks_again = False
            passing = [index for index, use in self.tried.items() if use <= 1]
            if not passing:
                return None
            best = min(passing, key=self._costs().__getitem__)
            (verdict,) = self.trials.judge(WHOLE_CHECK, [self.pairs[best]])
            if verdict and verdict.passes:
                return verdict
            self.tried[best] = guiding_utilisation(verdict)

    def _near_misses(self) -> list[int]:
        """The two nearest that would save cost. A rough trial can fail what a close one passes."""
        costs = self._costs()
        best = min((costs[index] for index, use in self.tried.items() if use <= 1), default=np.inf)
        cheaper = [index for index in self.tried if costs[index] < best]
        near = [index for index in cheaper if self.trials.might_pass(self.pairs[index])]
        return sorted(near, key=self.tried.__getitem__)[:2]

    def _try(self, stages: list[Stage], indices: list[int]) -> None:
        """A pair that fails one stage is spared the next."""
        for stage in stages:
            if indices:
                found = self.trials.judge(stage, [self.pairs[index] for index in indices])
                self.tried.update(zip(indices, map(guiding_utilisation, found), strict=True))
                indices = [index for index in indices if self.tried[index] <= 1]

    def _costs(self) -> Array:
        """The steel of a pair that has had no whole trial is forecast from those that have."""
        made = {index: self.trials.made[self.pairs[index]] for index in self.tried}
        weights = {index: trial.steel_kg for index, trial in made.items() if trial.steel_kg}
        prices = self.trials.tower.case.prices
        if not (weights and prices and prices.steel):
            return self.without_steel
        steel = forecast(np.array(self.pairs), weights, _STEEL_POWER)
        steel[list(weights)] = list(weights.values())
        return np.asarray(self.without_steel + prices.steel * steel / 1000)
