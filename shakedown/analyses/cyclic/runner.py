"""How far the head moves on one mesh: loaded once, or in many cycles.

Movement is the head's largest distance from where it stood under the fixed loads. A cycle is one
step to each of its loads. Where cycles differ little the state is extrapolated over many of them,
and once the steady cycle tells the rest, the movement is.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.capacity import Capacity
from shakedown.analyses.cyclic.forecast import forecast
from shakedown.analyses.cyclic.histories import in_either_order
from shakedown.analyses.cyclic.lasting import lasting_movement
from shakedown.analyses.cyclic.outcome import DIED_AWAY, EVERY_CYCLE, EXTRAPOLATED, Outcome, worst
from shakedown.analyses.cyclic.steady_cycles import SteadyCycles
from shakedown.arrays import TINY, Array
from shakedown.mechanics.fem.deformable import deformable
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.stepping.newton import Stepper
from shakedown.mechanics.stepping.path import Path, built
from shakedown.mechanics.stepping.state import State
from shakedown.mechanics.stepping.wear import strength_left, wall_left
from shakedown.results.records import Cracks

SHORTCUT = 0.015  # of the movement: what extrapolating the last cycles may miss,
_OF_THE_DRIFT = 0.05  # with this share of what is extrapolated
_MINOR = 0.3  # a movement below this share of the one that governs is found no closer than that
_IN_BALANCE = 1e-5  # on rock, the tolerance of the cycles leaves 1 % of a moment unbalanced
_EARLY = 5  # the cycles before an early forecast
_RUNAWAY = 10  # times the movement that is enough; past it no cycle is followed
_SETTLING = 8  # cycles after a jump, in which its disturbance dies away
_GUESSED = 6  # steps that start from those of the nearest earlier run,
_RUNS_KEPT, _NEAR = 24, 0.3  # among so many, if its loads are this near
_NO_TRACE, _NO_TRACE_OF_STRESS = 0.002, 0.03  # of the movement, and of a load's own stress
_WEARING = 0.002  # a wall that would lose this share of its strength allows no forecast
_WEAR_AT_A_POINT, _WEAR_OF_THE_WALL = 0.05, 0.005  # the most that a jump may skip


@dataclass(frozen=True, eq=False)
class _Mark:
    """The end of a cycle."""

    turns: list[State]  # under each of its loads
    slips: Array
    peaks: Array  # (loads, movements): of the head

    @property
    def state(self) -> State:
        return self.turns[-1]


class Aged(NamedTuple):
    """What other cycles have done before those that are stepped."""

    drift: Array  # of the head, in all
    slips: Array | None = None


class CycleRunner:
    """Loads are kN and kN·m over the permanent load. With `planes` they are (V, H, M).

    `limits` has the size by which each of the head's movements is measured. With five of them,
    the last two are for what stays of the sideways movement and the rotation. If the movement
    cannot pass `ample`, an early forecast will do.
    """

    def __init__(
        self,
        problem: Problem,
        cycles: int = 1,
        planes: int = 1,
        limits: Sequence[float] = (1.0,),
        ample: float = 0.0,
    ) -> None:
        self.problem, self.body, self._ample = problem, deformable(problem, planes), ample
        self.limits, self._lasting_limits = np.split(np.array(limits), [len(self.body.units)])
        # What a step leaves unbalanced must not add up to a drift.
        self._stepper = Stepper(self.body, min(1e-4, 0.003 / cycles))
        self.may_drift, self.steady_cycles = True, SteadyCycles(self._stepper)
        _, unloaded, self._start = built(self._stepper)
        moved = self._start.displacement - unloaded.displacement
        self.under_permanent_load = float(self.body.head[0] @ moved)  # m, downward
        self._capacity = Capacity(problem)
        self._earlier: list[tuple[Array, list[Array]]] = []

    def afresh(self, may_drift: bool = True) -> "CycleRunner":
        """The same mesh and factors, with no memory of earlier runs.

        `may_drift` is False where the loads are known to lie well within the drift limit.
        """
        runner = copy(self)
        runner._capacity, runner._earlier = Capacity(self.problem), []
        runner.may_drift, runner.steady_cycles = may_drift, self.steady_cycles.afresh(self._stepper)
        return runner

    def cracked(self, cracks: Cracks | None) -> "CycleRunner":
        """With a shaft that cracks once it stands under its permanent load."""
        if cracks is None:
            return self
        heights = self.problem.ground_level - np.array(cracks["depth_m"])
        runner = self.afresh(self.may_drift)
        runner.body = self.body.with_softer_shaft(
            heights[::-1], np.array(cracks["stiffness_left"])[::-1]
        )
        runner._stepper = Stepper(runner.body, self._stepper.tolerance)
        runner.steady_cycles = self.steady_cycles.afresh(runner._stepper)
        return runner

    def endless(self, failed_in_cycle: int | None = None) -> Outcome:
        return Outcome.endless(np.r_[self.limits, self._lasting_limits], failed_in_cycle)

    def path(self) -> Path:
        return Path(self._stepper, self._start)

    def once(self, sign: float, movements: Sequence[float]) -> list[float]:
        """The size of the vertical load, applied once, at each of the movements."""
        loads = []
        for movement in movements:
            path = self.path()
            path.move(sign * movement)
            loads.append(float(sign * path.loads[0] * self.body.units[0]))
        return loads

    def loaded_once(self, load: Array) -> Path | None:
        """None if the load is not carried."""
        path, loads = self.path(), load[None] / self.body.units
        guess = _guess(self._guesses(loads), [], 1)
        return path if path.go(loads[0], 1, guess) else None

    def again(self, other: Path) -> Path | None:
        """The load of a path on the same mesh, applied once and as closely."""
        path = Path(self._stepper.with_tolerance(other.stepper.tolerance), self._start)
        guess = other.state.displacement - other.start.displacement
        return path if path.go(other.loads, 1, guess) else None

    def shares_once(self, load: Array, enough: float) -> Array:
        """Each movement under one load, over its limit."""
        outcome, _ = self._follow(self.path(), load[None], 1, enough, jumps=False)
        return outcome.shares[: len(self.limits)]

    def in_balance(self, load: Array) -> Path | None:
        """The same, closely enough for the forces in the foundation to add up to the load."""
        path = Path(self._stepper.with_tolerance(_IN_BALANCE), self._start)
        return path if path.go(load / self.body.units, 1) else None

    def residual(self, sign: float) -> float:
        """The collapse load once the whole interface has worn to its residual strength."""
        worn = np.full(len(self.body.strength.joint), self.problem.residual_factor)
        return float(self._capacity.solve(sign, worn) * self.body.units[0])

    def in_either_order(
        self, push: float, pull: float, cycles: int, enough: float = np.inf
    ) -> list[Outcome]:
        """Vertical cycles between `push` and −`pull`, in each order that makes a difference."""
        first, *others = in_either_order(push, pull)
        outcomes = [self.repeat(first, cycles, enough)]
        for other in others:
            if np.isinf(outcomes[0].movement):
                break
            if head_start := self._head_start(other, outcomes[0].movement):
                outcomes.append(worst([outcomes[0], head_start]))
            else:
                outcomes.append(self.repeat(other, cycles, enough))
        return outcomes

    def _head_start(self, history: Array, movement: float) -> Outcome | None:
        """That of the history's first load, if it leaves no trace under the second.

        From there on the history is the other order, half a cycle late.
        """
        if self.problem.residual_factor < 1:
            return None
        alone, both = self.loaded_once(history[1]), self.loaded_once(history[0])
        if not (alone and both):
            return None
        first = both.movement
        second_load, guess = history[1] / self.body.units, alone.state.displacement
        if not both.go(second_load, 1, guess - both.state.displacement):
            return None
        if np.abs(both.movement - alone.movement).max() > _NO_TRACE * movement:
            return None
        stress_change = np.linalg.norm(alone.state.stress - self._start.stress)
        if (
            np.linalg.norm(both.state.stress - alone.state.stress)
            > _NO_TRACE_OF_STRESS * stress_change
        ):
            return None
        return Outcome(np.maximum(first, 0), np.minimum(first, 0), self.limits)

    def repeat(
        self,
        history: Array,
        cycles: int,
        enough: float = np.inf,
        jumps: bool = True,
        aged: Aged | None = None,
    ) -> Outcome:
        """Cycles through the rows of `history`. Past a movement of `enough` the rest is a guess."""
        path = self.path()
        if aged and aged.slips is not None:
            path.wear(aged.slips)
        outcome, last = self._follow(path, history, cycles, enough, jumps)
        if not last:
            return outcome
        peaks = last.peaks + aged.drift if aged else last.peaks
        outcome = _reaching(outcome, peaks)
        if self.problem.residual_factor < 1:
            left = wall_left(self.body, strength_left(self.problem, last.slips))
            outcome = replace(outcome, wall_left=left)
        if not len(self._lasting_limits):
            return outcome
        if (lasting := lasting_movement(path, last.turns, peaks)) is None:
            return self.endless()
        return outcome.with_lasting(lasting[1:], self._lasting_limits)

    def _follow(
        self, path: Path, history: Array, cycles: int, enough: float, jumps: bool
    ) -> tuple[Outcome, _Mark | None]:
        """With the last cycle that was stepped, whose peaks are those after all the cycles."""
        loads = history / self.body.units
        guesses, moves = self._guesses(loads), list[Array]()
        self._earlier = [*self._earlier[1 - _RUNS_KEPT :], (loads, moves)]
        nothing = np.zeros(len(self.limits))
        so_far, marks = Outcome(nothing, nothing, self.limits), list[_Mark]()
        done, calm, foreseen, trail = 0, 3, nothing + np.inf, [(0, 0.0)]
        while done < cycles:
            done, peaks, turns = done + 1, [], []
            for load in loads:
                before = path.state.displacement
                if not self._carries(path, load, _guess(guesses, moves, len(loads))):
                    return self.endless(failed_in_cycle=done), None
                if np.abs(path.movement / self.limits).max() > _RUNAWAY * enough:
                    return self.endless(), None
                peaks.append(path.movement)
                turns.append(path.state)
                if len(moves) < _GUESSED:
                    moves.append(path.state.displacement - before)
            marks = [*marks[-2:], _Mark(turns, path.slips, np.array(peaks))]
            so_far = replace(_reaching(so_far, marks[-1].peaks), stepped=so_far.stepped + 1)
            trail.append((done, so_far.movement))
            if not (jumps and calm <= done < cycles):
                continue
            likely, doubt = self._ending(history, marks, cycles - done, so_far)
            end = _reaching(so_far, likely)
            # A forecast is trusted once it has been made twice.
            doubt, foreseen = doubt + np.abs(end.shares - foreseen), end.shares
            is_ample = done >= _EARLY and (end.shares + doubt).max() < self._ample
            if is_ample or _is_close_enough(end, so_far, doubt) or so_far.movement > enough:
                so_far = end
                trail.append((cycles, end.movement))
                marks[-1] = replace(marks[-1], peaks=likely)
                break
            room = min(cycles - done - _SETTLING, 3 * done)
            if count := self._jump(path, marks, room, float(np.linalg.norm(moves[1]))):
                done, calm = done + count, done + count + _SETTLING
        return _summed_up(so_far, trail, cycles), marks[-1]

    def _carries(self, path: Path, load: Array, guess: Array | None) -> bool:
        if self.body.planes > 1:
            return path.go(load, 1, guess)
        return self._capacity.carries(path, load, 1, guess)

    def _guesses(self, loads: Array) -> list[Array]:
        """The first steps of the nearest earlier run, or of one that at least starts alike."""
        for count in (len(loads), 1):
            own, size = loads[:count], np.abs(loads[:count]).max()
            runs = [run for run in self._earlier if count in (1, len(run[0])) and run[1]]
            if not runs:
                continue
            earlier, moves = min(runs, key=lambda run: np.abs(run[0][:count] - own).max())
            if np.abs(earlier[:count] - own).max() < _NEAR * size:
                scale = size / np.abs(earlier[:count]).max()
                return [move * scale for move in (moves if count > 1 else moves[:1])]
        return []

    def _wear(self, marks: list[_Mark], count: float) -> Array:
        """The share of strength that each joint point would lose in `count` more such cycles."""
        now, rate = marks[2].slips, marks[2].slips - marks[1].slips
        return strength_left(self.problem, now) - strength_left(self.problem, now + count * rate)

    def _ending(
        self, history: Array, marks: list[_Mark], left: int, so_far: Outcome
    ) -> tuple[Array, Array]:
        """The peaks after `left` more cycles, and by how much the movements could be wrong."""
        peaks = np.array([mark.peaks for mark in marks])
        drift = peaks[2, -1] - peaks[1, -1]  # which stays, if no steady cycle is known
        if self._wear(marks, left).max(initial=0) > _WEARING:
            return forecast(peaks, left, drift).likely, np.full(len(self.limits), np.inf)
        if not self.may_drift:
            drift = np.zeros(len(drift))
        elif steady := self.steady_cycles.under(history, self._roughly_left(marks[2].slips)):
            drift = steady.drift
        likely, at_that_drift = forecast(peaks, left, drift)
        doubt = _reaching(so_far, likely).shares - _reaching(so_far, at_that_drift).shares
        return likely, np.abs(doubt)

    def _roughly_left(self, slips: Array) -> Array | float:
        """Rounded down, so that a wall which has all but stopped wearing is solved once."""
        if self.problem.residual_factor == 1:
            return 1.0
        return np.asarray(np.floor(strength_left(self.problem, slips) / _WEARING) * _WEARING)

    def _jump(self, path: Path, marks: list[_Mark], most: int, swing: float) -> int:
        """Extrapolate the state over as many cycles as it changes evenly, and return how many.

        The error, count²/2 times the change of the drift, is held to 5 % of what is skipped, or
        to a quarter percent of `swing`, the displacement of a half cycle.
        """
        states = [mark.state for mark in marks]
        earlier, change = np.diff([state.displacement for state in states], axis=0)
        bend = float(np.linalg.norm(change - earlier)) + TINY
        even = max(0.1 * float(np.linalg.norm(change)) / bend, (0.005 * swing / bend) ** 0.5)
        count, area = int(min(most, even)), self.body.weight[self.body.solids :]
        while count >= _SETTLING:
            wear = self._wear(marks, count)
            is_even = wear.max(initial=0) <= _WEAR_AT_A_POINT
            if is_even and wear @ area <= _WEAR_OF_THE_WALL * area.sum():
                now, stress = states[2], states[2].stress - states[1].stress
                path.jump(
                    State(
                        now.displacement + count * change, now.stress + count * stress, now.loads
                    ),
                    _slips_after(marks, count),
                )
                return count
            count = int(count / 1.5)
        return 0


def _slips_after(marks: list[_Mark], count: int) -> Array:
    """A wall slips further as it wears, so a slip that grows is taken to go on growing."""
    earlier, rate = np.diff([mark.slips for mark in marks], axis=0)
    growth = np.maximum(rate - earlier, 0)
    return marks[2].slips + count * rate + count * (count + 1) / 2 * growth


def _guess(guesses: list[Array], moves: list[Array], loads: int) -> Array | None:
    """At the next step's displacement, after those in `moves`."""
    if len(moves) < len(guesses):
        return guesses[len(moves)]
    is_first_way_back = len(moves) == loads == 2
    return -moves[1] if is_first_way_back else None


def _reaching(outcome: Outcome, peaks: Array) -> Outcome:
    highest = np.maximum(outcome.highest, peaks.max(axis=0))
    return replace(outcome, highest=highest, lowest=np.minimum(outcome.lowest, peaks.min(axis=0)))


def _is_close_enough(end: Outcome, so_far: Outcome, doubt: Array) -> bool:
    sizes = np.maximum(end.shares, _MINOR * end.movement)
    return bool((doubt <= SHORTCUT * sizes + _OF_THE_DRIFT * (end.shares - so_far.shares)).all())


def _summed_up(outcome: Outcome, trail: list[tuple[int, float]], cycles: int) -> Outcome:
    """`trail` has the movement after each cycle that is known."""
    counts, movements = np.array(trail).T
    halfway = np.interp(max(1, cycles / 2), counts, movements)
    drifting = float(1 - halfway / outcome.movement) if outcome.movement else 0.0
    skipped = np.diff(movements)[np.diff(counts) > 1].sum()
    if outcome.stepped == cycles:
        ending = EVERY_CYCLE
    elif skipped <= SHORTCUT * outcome.movement:
        ending = DIED_AWAY
    else:
        ending = EXTRAPOLATED
    return replace(outcome, drifting=drifting, ending=ending)
