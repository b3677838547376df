"""Along one ray of loads: where the movement reaches each limit, or the wall fails."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np

from shakedown.analyses.cyclic.meshes import GROWTH, still_to_come
from shakedown.analyses.cyclic.outcome import Outcome, worst
from shakedown.analyses.cyclic.runner import SHORTCUT, CycleRunner
from shakedown.analyses.cyclic.search import Search
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.problem import Problem

NEAR_COLLAPSE = 0.99  # stepping stops here, and a limit that is not reached by then is collapse
WIDTH = 0.03  # of the last bracket
DRIFT = (
    "A steady drift governs in places. Its rate depends on the mesh, above all in sand that "
    "dilates, so trust the load at which it starts more than its millimetres."
)
APART = 0.06  # two meshes that differ by more call for a third
_MOST_OFF = 0.02  # of a load; more could be the noise of the brackets
FAILURE_CYCLES = (10, 100, 1000)


@dataclass(frozen=True)
class Reach:
    factor: float
    error: float
    mode: str
    unconverged: bool = False


class Ray:
    """Multiples of some loads, which collapse at the factor `most`.

    `run` gives the outcome at a factor, and need not follow it past a movement of `enough`. A run
    in which no solution passes its checks counts as past every limit.
    """

    def __init__(self, run: Callable[[float, float], Outcome], most: float, enough: float) -> None:
        self._run, self.most, self.enough = run, most, enough
        self.unconverged = False
        self.outcomes: dict[float, Outcome] = {}

    @classmethod
    def on(
        cls, runner: CycleRunner, loads: Array, most: float, cycles: int, enough: float
    ) -> "Ray":
        """Of vertical cycles, with `loads` as (push, pull)."""

        def run(factor: float, enough: float) -> Outcome:
            push, pull = factor * loads
            return worst(runner.in_either_order(push, pull, cycles, enough))

        return cls(run, most, enough)

    def run(self, factor: float) -> Outcome:
        if factor not in self.outcomes:
            try:
                self.outcomes[factor] = self._run(factor, self.enough)
            except SolveError:
                self.outcomes[factor] = Outcome.endless(np.ones(1), failed_in_cycle=1)
                self.unconverged = True
        return self.outcomes[factor]

    def search(self, measure: Callable[[Outcome], float]) -> Search:
        return Search(lambda factor: measure(self.run(factor)), NEAR_COLLAPSE * self.most)

    def mode(self, search: Search, limit: float, wears: bool) -> str:
        past = [factor for factor, value in search.samples.items() if value > limit]
        if not past:
            return "collapse" if search.top in search.samples else self._drift(max(search.samples))
        if self.outcomes[min(past)].failed_in_cycle and wears:
            return "degrades"
        return self._drift(min(past))

    def _drift(self, factor: float) -> str:
        outcome = self.outcomes.get(factor)
        return "drifts" if outcome and outcome.drifts else "settles"


def movement_of(outcome: Outcome) -> float:
    return outcome.movement


def _failure_rate(outcome: Outcome) -> float:
    return 1 / outcome.failed_in_cycle if outcome.failed_in_cycle else 0.0


def movement_reaches(
    problems: Sequence[Problem],
    loads: Array,
    most: float,
    cycles: int,
    limits: list[float],
    firsts: list[float],
) -> list[Reach]:
    """For each limit, m. `firsts` are guesses at their factors."""
    rays = (Ray.on(CycleRunner(p, cycles), loads, most, cycles, 3 * max(limits)) for p in problems)
    return _reaches(rays, movement_of, limits, firsts, problems[0].residual_factor < 1)


def failure_reaches(problems: Sequence[Problem], loads: Array, most: float) -> list[Reach]:
    """For each of `FAILURE_CYCLES`. Nothing fails below the collapse load of a wall worn out."""
    runners = [CycleRunner(problem, 100) for problem in problems[:2]]
    safe = min(
        most, *(runners[-1].residual(s) / x for s, x in zip((1, -1), loads, strict=True) if x > 0)
    )
    found: list[Reach] = []
    for cycles in FAILURE_CYCLES:
        last = found[-1] if found else Reach(most, 1 - NEAR_COLLAPSE, "collapse")
        if last.factor <= safe * (1 + WIDTH):
            found.append(replace(last, factor=max(safe, 0.0)) if found else last)
            continue
        rays = (Ray.on(runner, loads, most, cycles, np.inf) for runner in runners)
        rate = 1 / (cycles + 0.5)
        (reach,) = _reaches(rays, _failure_rate, [rate], [last.factor], wears=True, safe=safe)
        found.append(replace(reach, factor=max(reach.factor, safe)))
    return found


def _reaches(
    rays: Iterator[Ray],
    measure: Callable[[Outcome], float],
    limits: list[float],
    firsts: list[float],
    wears: bool,
    safe: float = 0.0,
) -> list[Reach]:
    """The coarsest mesh searches, and each finer one corrects it until two agree.

    Where the last gives less, the load is extrapolated. The measure is 0 at the factor `safe`.
    """
    meshes = [(ray, ray.search(measure)) for ray in islice(rays, 2)]
    if meshes[0][0].most <= 0:
        return [Reach(0.0, 0.0, "collapse")] * len(limits)
    for _, search in meshes:
        search.samples |= {safe: 0.0} if safe > 0 else {}
    found, shift = [], 1.0
    for limit, first in zip(limits, firsts, strict=True):
        coarse = meshes[0][1]
        rough = coarse.find(limit, WIDTH, first)[0]
        guess = rough if rough == coarse.top else shift * rough
        for level in count(1):
            (ray, fine), steepness = meshes[level], meshes[level - 1][1].steepness(limit)
            factor, doubt = fine.find(limit, WIDTH, guess, steepness)
            change = factor / rough if rough else 1.0
            shift = change if level == 1 else shift
            if abs(1 - change) > APART and level + 1 == len(meshes):
                meshes += [(one, one.search(measure)) for one in islice(rays, 1)]
            if abs(1 - change) <= APART or level + 1 == len(meshes):
                break
            rough = guess = factor
        mode = ray.mode(fine, limit, wears)
        if mode == "collapse" and factor == fine.top:
            found.append(Reach(ray.most, 1 - NEAR_COLLAPSE, mode))
        else:
            less = float(np.clip(1 + still_to_come(1, change, GROWTH), 1 - _MOST_OFF, 1))
            error = abs(1 - change) + doubt + SHORTCUT
            found.append(Reach(factor * less, error, mode, ray.unconverged))
    return found
