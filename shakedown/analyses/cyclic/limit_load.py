"""The utilisation of a limit on movement: a leg's load over the load that reaches the limit.

Finding that load takes many runs, so a leg goes through three steps and stops as soon as it can:

1. One run at the leg's own load gives its millimetres.
2. A second run, at the load that uses up the leg's other checks, shows whether movement comes
   before them. If it does not, movement does not govern.
3. Only then is the load that reaches the limit searched for.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.outcome import Outcome
from shakedown.analyses.cyclic.rays import NEAR_COLLAPSE, Ray, movement_of
from shakedown.analyses.cyclic.runner import SHORTCUT
from shakedown.analyses.cyclic.search import Search
from shakedown.errors import SolveError

_BRACKET = 0.02  # the search ends once it knows the load this well
_TIE = 1.001  # utilisations this close are the same check, reached by two roads
_STOP_SEARCH = 3  # a run of the search stops once the head has moved this many times its limit
_JUST_UNDER_ONE = 1 - 1e-6
_LEAST_FACTOR = 1e-4  # keeps a utilisation finite
_TINY = 1e-9


class Used(NamedTuple):
    """Either the utilisation, or where another check comes first a value that it stays below."""

    utilisation: float | None = None
    below: float | None = None
    error: float | None = None


@dataclass(eq=False)
class LimitLoad:
    """One leg's way through the steps. The factor 1 on the `ray` is its own load."""

    ray: Ray
    limit: float
    other_utilisation: float
    search: Search = field(init=False)

    def __post_init__(self) -> None:
        self.search = self.ray.search(movement_of)

    def own_load(self, words: str) -> Outcome | None:
        """Step 1. None if that load collapses the ground. `words` name it in an error."""
        if self.ray.most <= 1:
            return None
        self.search.at(1.0)
        clear_of_collapse = self.search.top > 1
        if self.ray.unconverged and clear_of_collapse and self.other_utilisation <= 1:
            raise SolveError(f"the movement under {words} is not known: a step does not converge")
        return None if self.ray.unconverged else self.ray.run(1.0)

    @property
    def other_factor(self) -> float:
        """The factor that uses up another check. The last percent before it counts as a tie."""
        return min(NEAR_COLLAPSE / max(self.other_utilisation, _TINY), self.search.top)

    def used(self, coarser: Ray | None, other_factor_is_within: bool = False) -> Used:
        """Steps 2 and 3. `coarser` is the same ray on a coarser mesh."""
        self.ray.enough = _STOP_SEARCH * self.limit
        if not self._another_check_comes_first(other_factor_is_within):
            return self._searched(coarser)
        own_factor = 1.0 if self.search.samples.get(1.0, np.inf) <= self.limit else 0.0
        # A load factor below 1 must not let a load pass that collapses the ground.
        if self.ray.most <= 1 and 1 / self.ray.most > _TIE * self.other_utilisation:
            return Used(utilisation=1 / self.ray.most)
        return Used(below=1 / max(self.other_factor, own_factor))

    @property
    def _own_load_is_past(self) -> bool:
        return self.search.samples.get(1.0, 0) > self.limit

    def _another_check_comes_first(self, other_factor_is_within: bool) -> bool:
        if not self._own_load_is_past:
            own_load_was_run = bool(self.search.samples)
            if other_factor_is_within or (own_load_was_run and self.other_factor <= 1):
                return True
        _, highest_possible_factor = self.search.bracket(self.limit)
        if highest_possible_factor < self.other_factor:
            return False
        moves_too_far = self.search.at(self.other_factor) > self.limit
        return not (moves_too_far or self._own_load_is_past)

    def _searched(self, coarser: Ray | None) -> Used:
        search, limit = self.search, self.limit
        search.top = max(search.top, *search.samples)
        guess, steepness = search.estimate(limit), search.steepness(limit)
        if coarser:
            coarser.enough = self.ray.enough
            rough = coarser.search(movement_of)
            guess, _ = rough.find(limit, _BRACKET, guess, steepness)
            steepness = rough.steepness(limit)
        factor, doubt = search.find(limit, _BRACKET, guess, steepness)
        error = abs(guess - factor) / max(factor, _TINY) + doubt + SHORTCUT if coarser else None
        if self._own_load_is_past:  # so it fails, wherever in its bracket the search ended
            factor = min(factor, _JUST_UNDER_ONE)
        return Used(utilisation=1 / max(factor, _LEAST_FACTOR), error=error)

    @property
    def at_the_limit(self) -> Outcome | None:
        """The finite run that came nearest to the limit."""
        finite = [one for one in self.ray.outcomes.values() if 0 < one.movement < np.inf]
        return min(finite, key=lambda one: abs(np.log(one.movement / self.limit)), default=None)
