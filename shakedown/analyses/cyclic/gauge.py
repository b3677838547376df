"""How far the head moves on one mesh: loaded once, or in many cycles.

Movement is the head's largest distance from where it stood under the fixed loads. A cycle is one
step to each extreme. Where cycles differ little the state is extrapolated over many of them, and
once the rest cannot matter the movement is.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shakedown.analyses.cyclic.capacity import Capacity
from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.stepping.newton import Runaway, State, Stepper
from shakedown.mechanics.stepping.path import Path
from shakedown.mechanics.stepping.wear import strength_left

SHORTCUT = 0.015  # of the movement: what extrapolating the last cycles may miss
_SETTLING = 8  # cycles after a jump, in which its disturbance dies away
_GUESSED = 6  # half cycles that start from those of the nearest earlier run


@dataclass(frozen=True)
class Outcome:
    movement: float  # m; infinite if the head runs away, or a load is not carried
    drifting: float = 0.0  # the share of it that the last half of the cycles add
    failed_in_cycle: int | None = None


@dataclass(frozen=True, eq=False)
class _Mark:
    """The end of a cycle."""

    state: State
    slips: Array
    peaks: Array  # the head at both extremes, m


class Gauge:
    """Loads are kN over the permanent load, and movements m."""

    def __init__(self, problem: Problem, cycles: int = 1) -> None:
        self.problem, self._area = problem, problem.mesh.area_of("head")
        # What a step leaves unbalanced must not add up to a drift.
        self._stepper = Stepper(problem, min(1e-4, 0.003 / cycles))
        self._start = Path(self._stepper).state
        self._capacity = Capacity(problem) if problem.residual_factor < 1 else None
        self._earlier: list[tuple[Array, list[Array]]] = []

    def once(self, sign: float, movements: Sequence[float]) -> list[float]:
        """The size of the load, applied once, at each of the movements."""
        path, guess, failures = Path(self._stepper, self._start), None, 0
        found, stride = {}, min(*movements, 8 * self.problem.stress_scale * path.compliance) / 4
        for target in sorted(movements):
            while (left := target - sign * path.settlement) > 1e-3 * target:
                before, travel = path.state, sign * (left if left < 1.3 * stride else stride)
                if path.move(travel, guess, 1e4):
                    guess = (path.state.displacement - before.displacement) / travel
                    stride = min(2 * stride, max(stride, 1.5 * sign * path.settlement))
                elif (failures := failures + 1) < 20:
                    stride = abs(travel) / 3
                else:
                    raise SolveError("Newton's method stops short of the movement")
            found[target] = float(sign * path.state.loads[2] * self._area)
        return [found[target] for target in movements]

    def repeat(
        self, push: float, pull: float, cycles: int, enough: float = np.inf, jumps: bool = True
    ) -> Outcome:
        """Cycles between `push` and −`pull`. Past a movement of `enough` the rest is a guess."""
        loads = np.array([push, -pull] if push > 0 else [-pull, push]) / self._area
        path, guesses = Path(self._stepper, self._start), self._guesses(loads)
        moves: list[Array] = []
        self._earlier = [*self._earlier[-11:], (loads, moves)]
        marks: list[_Mark] = []
        done, calm, most, history, foreseen = 0, 3, 0.0, [(0, 0.0)], np.inf
        while done < cycles:
            done, peaks = done + 1, np.zeros(2)
            for i, load in enumerate(loads):
                before = path.state.displacement
                guess = guesses[len(moves)] if len(moves) < len(guesses) else None
                if guess is None and len(moves) == 2:
                    guess = -moves[1]
                try:
                    if not self._carried(path, load, guess, 10 * enough):
                        return Outcome(np.inf, failed_in_cycle=done)
                except Runaway:
                    return Outcome(np.inf)
                peaks[i] = path.settlement
                moves += [path.state.displacement - before] * (len(moves) < _GUESSED)
            marks, most = (
                [*marks[-2:], _Mark(path.state, path.slips, peaks)],
                max(most, *abs(peaks)),
            )
            history.append((done, most))
            if jumps and calm <= done < cycles:
                end, doubt = self._ending(marks, cycles - done, most)
                # A forecast is trusted once it has been made twice.
                doubt, foreseen = doubt + abs(end - foreseen), end
                if doubt <= SHORTCUT * end + 0.05 * (end - most) or most > enough:
                    history.append((cycles, most := end))
                    break
                room = min(cycles - done - _SETTLING, 3 * done)
                if count := self._jump(path, marks, room, float(np.linalg.norm(moves[1]))):
                    done, calm = done + count, done + count + _SETTLING
        halfway = np.interp(max(1, cycles / 2), *np.array(history).T)
        return Outcome(float(most), float(1 - halfway / most) if most else 0.0)

    def residual(self, sign: float) -> float:
        """The collapse load once the whole interface has worn to its residual strength."""
        worn = np.full(len(self._stepper.strength.joint), self.problem.residual_factor)
        return (self._capacity or Capacity(self.problem)).solve(sign, worn) * self._area

    def _guesses(self, loads: Array) -> list[Array]:
        size = np.abs(loads).max()
        for earlier, moves in sorted(self._earlier, key=lambda run: np.abs(run[0] - loads).max())[
            :1
        ]:
            if np.abs(earlier - loads).max() < 0.3 * size:
                return [move * size / np.abs(earlier).max() for move in moves]
        return []

    def _carried(self, path: Path, load: float, guess: Array | None, ceiling: float) -> bool:
        if self._capacity:
            return self._capacity.failure(path, load, 1, guess) is None
        path.go(np.array([load]), 1, ceiling, guess)
        return True

    def _wear(self, marks: list[_Mark], count: float) -> Array:
        """The share of strength that each joint point would lose in `count` more such cycles."""
        now, rate = marks[2].slips, marks[2].slips - marks[1].slips
        return strength_left(self.problem, now) - strength_left(self.problem, now + count * rate)

    def _ending(self, marks: list[_Mark], left: int, most: float) -> tuple[float, float]:
        """The movement after `left` more cycles, and by how much that could be wrong."""
        peaks = marks[2].peaks
        earlier, drift = np.diff([mark.peaks for mark in marks], axis=0)
        ratio = np.clip(drift / np.where(earlier == 0, np.inf, earlier), 0, 1 - 1e-9)
        fading = ratio * (1 - ratio**left) / (1 - ratio)
        between = np.array([_fading_sum(one, left) for one in ratio])
        # Drift fades no faster than geometrically. It may stay, or turn and go on the other way.
        turning = (
            left * np.where(np.abs(drift) > np.abs(earlier), drift - earlier, 0) * min(left / 2, 5)
        )
        ends = [
            np.abs(peaks + part).max()
            for part in (drift * between, drift * fading, drift * left + turning)
        ]
        end, *others = np.maximum(ends, most)
        wearing = self._wear(marks, left).max(initial=0) > 0.002
        return float(end), np.inf if wearing else float(np.abs(np.array(others) - end).max())

    def _jump(self, path: Path, marks: list[_Mark], most: int, swing: float) -> int:
        """Extrapolate the state over as many cycles as it changes evenly, and return how many.

        The error, count²/2 times the change of the drift, is held to 5 % of what is skipped, or
        to a quarter percent of `swing`, the displacement of a half cycle.
        """
        states = [mark.state for mark in marks]
        earlier, change = np.diff([state.displacement for state in states], axis=0)
        bend = float(np.linalg.norm(change - earlier)) + 1e-300
        even = max(0.1 * float(np.linalg.norm(change)) / bend, (0.005 * swing / bend) ** 0.5)
        count, area = int(min(most, even)), self._stepper.body.joint.weight
        while count >= _SETTLING:
            wear = self._wear(marks, count)
            if wear.max(initial=0) <= 0.05 and wear @ area <= 0.005 * area.sum():
                now, stress = states[2], states[2].stress - states[1].stress
                path.jump(
                    State(
                        now.displacement + count * change, now.stress + count * stress, now.loads
                    ),
                    marks[2].slips + count * (marks[2].slips - marks[1].slips),
                )
                return count
            count = int(count / 1.5)
        return 0


def _fading_sum(ratio: float, count: int) -> float:
    """The sum of `count` more drifts over the last, if they fall as 1/n from this `ratio`."""
    return float((ratio / (ratio + np.arange(1, count + 1) * (1 - ratio))).sum())
