"""Following a load path, with step cutting, and the account of each cycle."""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import SolveError
from shakedown.stepping.newton import State, Stepper

_CUTS = 8
_LEVEL = 2e-3  # a curve has levelled off when doubling the movement adds this share of load


@dataclass(frozen=True, eq=False)
class Account:
    """What happened in one cycle."""

    drift: float  # the head's lasting movement along the first pattern, m
    dissipation: float  # kJ
    yielding: Array  # at each point: volume × the length of its plastic strain's path, m³
    net: float  # the same sum for the strain that is left at the cycle's end


class Path:
    """Starts from the state under self-weight and the permanent load."""

    def __init__(self, stepper: Stepper) -> None:
        self.stepper, self.state = stepper, stepper.unloaded()
        self._head = stepper.forces[:, 2] / stepper.problem.mesh.area_of("head")
        self._unit = np.eye(len(self.state.loads))[2]
        self.compliance = float(self._head @ stepper.elastic(self._unit))  # m/kPa
        self._origin = 0.0
        self._guesses: dict[bytes, Array] = {}
        self.curve: list[tuple[float, float]] = []
        self._open_account()
        for weight, permanent in ((0.5, 0), (1, 0), (1, 1)):
            self._advance(np.r_[weight, permanent, self.state.loads[2:]])
        self._origin = self.settlement
        self.curve = [(0.0, 0.0)]  # the first pattern's load, kPa, and the head's movement, m
        self._open_account()

    @property
    def settlement(self) -> float:
        return float(self._head @ self.state.displacement) - self._origin

    def go(self, loads: Array, steps: int) -> None:
        """Move in a straight line to `loads`, a factor on each pattern."""
        for target in np.linspace(self.state.loads, np.r_[1, 1, loads], steps + 1)[1:]:
            self._advance(target)

    def _advance(self, loads: Array, cuts: int = 0) -> None:
        key = np.r_[self.state.loads, loads].tobytes()
        # The same step of the cycle before is nearly the answer.
        after = self.stepper.step(self.state, loads, self._guesses.get(key))
        if after is None and cuts == _CUTS:
            raise SolveError("Newton's method finds no equilibrium, even in very small steps")
        if after is None:
            self._guesses.pop(key, None)
            self._advance((self.state.loads + loads) / 2, cuts + 1)
            self._advance(loads, cuts + 1)
            return
        if len(self._guesses) < 200 or key in self._guesses:
            self._guesses[key] = after.displacement - self.state.displacement
        self._accept(after)

    def drive(self, sign: float, scale: float) -> float:
        """Move the head on until the load levels off; returns that load. `scale` is its order."""
        area = self.stepper.problem.mesh.area_of("head")
        stiffness = 10 / (self.compliance * area)
        travel, guess, failures = 0.1 * scale * self.compliance, None, 0
        start, history = self.settlement, [(0.0, sign * self.state.loads[2])]
        while len(history) < 400 and failures < 40:
            before = self.state
            first = (
                self.stepper.elastic(sign * self._unit / self.compliance)
                if guess is None
                else guess
            )
            after = self.stepper.step(
                before, before.loads, first * travel, (stiffness, sign * travel * area)
            )
            if after is None:
                travel, failures = travel / 3, failures + 1
                continue
            self._accept(after)
            guess = (after.displacement - before.displacement) / travel
            moved, load = sign * (self.settlement - start), sign * after.loads[2]
            history.append((moved, load))
            earlier = np.interp(moved / 2, *np.array(history).T)
            if load - earlier < _LEVEL * max(abs(load), scale / 10):
                return float(load)
            travel = min(1.5 * travel, max(travel, 0.3 * moved))
        raise SolveError("Newton's method stops before the load levels off")

    def _accept(self, after: State) -> None:
        plastic = self.stepper.body.weight * self.stepper.plastic_strain(self.state, after)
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
