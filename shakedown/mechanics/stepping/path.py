"""Following a load path, with step cutting, and the account of each cycle."""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.mechanics.stepping.newton import Memory, State, Stepper
from shakedown.mechanics.stepping.wear import strength_left

_CUTS = 6
_REMEMBERED = 150_000  # freedoms, over all the steps whose factors are kept
_LEVEL = 2e-3  # a curve has levelled off when doubling the movement adds this share of load


@dataclass(frozen=True, eq=False)
class Account:
    """What happened in one cycle."""

    drift: float  # the head's lasting movement along the first pattern, m
    dissipation: float  # kJ
    yielding: Array  # at each point: volume × the length of its plastic strain's path, m³
    net: float  # the same sum for the strain that is left at the cycle's end


class Path:
    """Starts from the state under self-weight and the permanent load, or from `start`, which is
    that state as an earlier path found it."""

    def __init__(self, stepper: Stepper, start: State | None = None) -> None:
        self.stepper, self.state = stepper, start or stepper.unloaded()
        self._area = stepper.problem.mesh.area_of("head")
        self._head = stepper.forces[:, 2] / self._area
        self._unit = np.eye(len(self.state.loads))[2]
        self.compliance = float(self._head @ stepper.elastic(self._unit))  # m/kPa
        self.slips = np.zeros((len(stepper.strength.joint), 2))  # each way, m
        self.strength_left = np.ones(len(self.slips))
        stepper.weaken(1.0)
        self._origin = self._heading = 0.0
        self._memories: dict[bytes, Memory] = {}
        self.curve: list[tuple[float, float]] = []
        self._open_account()
        for weight, permanent in ((0.5, 0), (1, 0), (1, 1)) * (start is None):
            self._advance(np.r_[weight, permanent, self.state.loads[2:]])
        self._memories.clear()
        self._origin, self.slips = self.settlement, 0 * self.slips
        self.curve = [(0.0, 0.0)]  # the first pattern's load, kPa, and the head's movement, m
        self._open_account()

    @property
    def settlement(self) -> float:
        return self.head_of(self.state.displacement) - self._origin

    def head_of(self, displacement: Array) -> float:
        return float(self._head @ displacement)

    def turn_to(self, load: float) -> None:
        """Friction is lost between half cycles, so that each step stays convex."""
        heading = np.sign(load - self.state.loads[2])
        if heading * self._heading < 0 and self.stepper.problem.residual_factor < 1:
            self.strength_left = strength_left(self.stepper.problem, self.slips)
            self.stepper.weaken(self.strength_left)
        self._heading = heading or self._heading

    def go(
        self, loads: Array, steps: int, ceiling: float = np.inf, guess: Array | None = None
    ) -> None:
        """Move in a straight line to `loads`, a factor on each pattern.

        A step that passes `ceiling`, m, raises Runaway. `guess` is the whole way's displacement.
        """
        self.turn_to(loads[0])
        for target in np.linspace(self.state.loads, np.r_[1, 1, loads], steps + 1)[1:]:
            self._advance(target, ceiling, None if guess is None else guess / steps)

    def _advance(
        self, loads: Array, ceiling: float = np.inf, guess: Array | None = None, cuts: int = 0
    ) -> None:
        before = self.state
        key = np.r_[before.loads, loads].tobytes()
        # The same step of the cycle before is nearly the answer.
        memory = self._memories.get(key)
        if memory is None and len(self._memories) * len(before.displacement) < _REMEMBERED:
            memory = self._memories[key] = Memory()
        if guess is None and memory:
            guess = memory.guess
        after = self.stepper.step(before, loads, guess, memory=memory, ceiling=ceiling * self._area)
        if after is None and cuts == _CUTS:
            raise SolveError("Newton's method finds no equilibrium, even in very small steps")
        if after is None:
            self._memories.pop(key, None)
            for target in ((before.loads + loads) / 2, loads):
                self._advance(target, ceiling, None, cuts + 1)
            return
        if memory:
            memory.moves = (*memory.moves[-1:], after.displacement - before.displacement)
        self._accept(after)

    def jump(self, state: State, slips: Array) -> None:
        """Go on from a state that is extrapolated, and so in equilibrium but not quite in yield."""
        self.state, self.slips = state, slips
        for memory in self._memories.values():
            memory.moves = memory.moves[-1:]

    def move(self, travel: float, guess: Array | None, stiffness: float) -> bool:
        """Drive the head through a spring `stiffness` times as stiff as the ground; whether
        Newton's method converged. `guess` is the displacement for one metre of `travel`."""
        first = self.stepper.elastic(self._unit / self.compliance) if guess is None else guess
        spring = stiffness / (self.compliance * self._area), travel * self._area
        after = self.stepper.step(self.state, self.state.loads, first * travel, spring)
        if after is not None:
            self._accept(after)
        return after is not None

    def drive(self, sign: float, scale: float, most: float = np.inf) -> float:
        """Move the head on until the load levels off or reaches `most`; returns that load.

        `scale` is its order.
        """
        travel, guess, failures = 0.1 * scale * self.compliance, None, 0
        start, history = self.settlement, [(0.0, sign * self.state.loads[2])]
        while len(history) < 400 and failures < 40:
            before = self.state
            if not self.move(sign * travel, guess, 10):
                travel, failures = travel / 3, failures + 1
                continue
            guess = (self.state.displacement - before.displacement) / (sign * travel)
            moved, load = sign * (self.settlement - start), sign * self.state.loads[2]
            if load > most:
                self.state, self.curve = before, self.curve[:-1]
                self._advance(np.r_[1, 1, sign * most])
                return most
            history.append((moved, load))
            earlier = np.interp(moved / 2, *np.array(history).T)
            if load - earlier < _LEVEL * max(abs(load), scale / 10):
                return float(load)
            travel = min(1.5 * travel, max(travel, 0.3 * moved))
        raise SolveError("Newton's method stops before the load levels off")

    def _accept(self, after: State) -> None:
        strain = self.stepper.plastic_strain(self.state, after)
        slip, plastic = (
            self.stepper.strength.split(strain)[1][:, 1:],
            self.stepper.body.weight * strain,
        )
        self.slips = self.slips + np.maximum(slip * [1, -1], 0)
        self.state = after
        self._dissipation += float(after.stress @ plastic)
        self._yielding += self.sizes(plastic)
        self._net += plastic
        self.curve.append((float(after.loads[2]), self.settlement))

    def sizes(self, strain: Array) -> Array:
        return np.concatenate(
            [np.linalg.norm(p, axis=1) for p in self.stepper.strength.split(strain)]
        )

    def _lasting(self) -> float:
        return self.settlement - float(
            self._head @ self.stepper.elastic(np.r_[0, 0, self.state.loads[2:]])
        )

    def _open_account(self) -> None:
        self._dissipation, self._start = 0.0, self._lasting()
        self._net = np.zeros(len(self.state.stress))
        self._yielding = self.sizes(self._net)

    def close_cycle(self) -> Account:
        drift = (self._lasting() - self._start) * bool(self._yielding.any())
        account = Account(
            drift, max(0.0, self._dissipation), self._yielding, float(self.sizes(self._net).sum())
        )
        self._open_account()
        return account
