"""Following a load path from ground at rest, and the account of each cycle.

Newton's method takes each step. Where it fails or seems to run away, the step's program decides.
"""

from dataclasses import dataclass

import numpy as np

from shakedown.arrays import TINY, Array
from shakedown.errors import SolveError
from shakedown.mechanics.fem.deformable import FIXED
from shakedown.mechanics.stepping.conic import step_to_load, step_to_movement
from shakedown.mechanics.stepping.newton import Memory, Stepper
from shakedown.mechanics.stepping.state import State
from shakedown.mechanics.stepping.wear import strength_left, with_length
from shakedown.mechanics.strength.stiffness_curve import SECANT_AT_HALF_STRENGTH, STIFFNESS_SHARES

_REMEMBERED = 150_000  # freedoms times planes, over all the steps whose factors are kept
_COLLAPSE = 1000  # times its elastic movement: a step that needs more is not carried
# Soil with a stiffness curve starts so much stiffer than linear soil that ends alike.
_STIFFER_START = sum(STIFFNESS_SHARES) / SECANT_AT_HALF_STRENGTH
_USUAL_LOAD = 10  # times the stress scale, on the head: the order of a load that yields the ground
# On the way to collapse the head moves by a share of its elastic movement there, and later by a
# share of how far it has come.
_FIRST_STRIDE, _STRIDE, _MOST_STRIDES = 0.2, 0.5, 60
_LEVEL = 2e-3  # a curve has levelled off when doubling the movement adds this share of load


@dataclass(frozen=True, eq=False)
class Account:
    """What happened in one cycle."""

    drift: float  # the head's lasting movement along the first pattern, m
    dissipation: float  # kJ
    yielding: Array  # at each point: volume × the length of its plastic strain's path, m³
    net: float  # the same sum for the strain that is left at the cycle's end


def built(stepper: Stepper) -> list[State]:
    """Ground at rest, then with the foundation's excess weight, then with its permanent load."""
    body = stepper.body
    loads = np.zeros(body.forces.shape[1])
    states = [State(np.zeros(len(body.forces)), body.at_rest, loads)]
    stepper.weaken(1.0)
    for fixed in ((1, 0), (1, 1)):
        state = _step(stepper, states[-1], np.r_[fixed, loads[FIXED:]])
        if state is None:
            raise SolveError("the ground does not carry the foundation and its permanent load")
        states.append(state)
    return states


def _step(
    stepper: Stepper,
    before: State,
    loads: Array,
    guess: Array | None = None,
    memory: Memory | None = None,
) -> State | None:
    """None if the ground does not carry the loads."""
    body, after = stepper.body, stepper.step(before, loads, guess, memory)
    along = body.forces @ loads - body.equilibrium @ before.stress
    # A short step may come at the end of a large load, so the whole load sets the ceiling too.
    on_the_head = np.r_[np.zeros(FIXED), loads[FIXED:]]
    whole_work = float(body.forces @ on_the_head @ stepper.elastic(on_the_head))
    if after is not None and along @ (after.displacement - before.displacement) < whole_work:
        return after
    elastic = stepper.elastic_step(before, loads)
    work = max(float(along @ elastic), TINY)
    ceiling = _COLLAPSE * max(1.0, (whole_work / work) ** 0.5)
    if len(body.further_parts):
        ceiling *= _STIFFER_START
    if after is not None and along @ (after.displacement - before.displacement) < ceiling * work:
        return after
    solved = step_to_load(body, stepper.joint, before, loads, elastic, ceiling)
    if solved is None:
        return None
    after, residual = solved
    stepper.residual = max(stepper.residual, residual)
    return after


class Path:
    """It starts under self-weight and the permanent load. `start` is that state, if it is known.

    Loads are a factor on each pattern, in kPa.
    """

    def __init__(self, stepper: Stepper, start: State | None = None) -> None:
        self.stepper, self.body = stepper, stepper.body
        self.start = self.state = start or built(stepper)[-1]
        joint = self.body.strength.joint
        self.slips = np.zeros((len(joint), joint.components))  # as `wear.py` keeps them
        self.strength_left = np.ones(len(joint))
        stepper.weaken(1.0)
        self._heading = np.zeros(len(self.loads))
        self._memories: dict[bytes, Memory] = {}
        self.curve = [(0.0, 0.0)]  # the first pattern's load, kPa, and the head's movement, m
        self._open_account()

    @property
    def loads(self) -> Array:
        return self.state.loads[FIXED:]

    @property
    def movement(self) -> Array:
        """Of the head since the start, along each pattern."""
        return np.asarray(self.body.head @ (self.state.displacement - self.start.displacement))

    @property
    def settlement(self) -> float:
        return float(self.movement[0])

    def elastic_movement(self, loads: Array) -> Array:
        return np.asarray(self.body.head @ self.stepper.elastic(np.r_[np.zeros(FIXED), loads]))

    @property
    def compliance(self) -> float:
        """m/kPa, along the first pattern."""
        return float(self.elastic_movement(np.eye(len(self.loads))[0])[0])

    def turn_to(self, loads: Array) -> None:
        """Friction is lost between half cycles, so that each step stays convex."""
        heading = loads - self.loads
        if heading @ self._heading < 0 and self.body.problem.residual_factor < 1:
            self.wear(self.slips)
        if heading.any():
            self._heading = heading

    def wear(self, slips: Array) -> None:
        self.slips, self.strength_left = slips, strength_left(self.body.problem, slips)
        self.stepper.weaken(self.strength_left)

    def go(self, loads: Array, steps: int, guess: Array | None = None) -> bool:
        """Move in a straight line to `loads`, as far as they are carried, and say if they are.

        `guess` is the whole way's displacement.
        """
        self.turn_to(loads)
        targets = np.linspace(self.state.loads, np.r_[np.ones(FIXED), loads], steps + 1)[1:]
        for number, target in enumerate(targets, 1):
            if self._advance(target, None if guess is None else guess / steps):
                continue
            # A wall that has just lost friction may not hold the load that is coming off.
            is_coming_off = target[FIXED:] @ self._heading < 0
            if number == steps or not is_coming_off:
                return False
        return True

    def _advance(self, loads: Array, guess: Array | None) -> bool:
        before = self.state
        key = np.r_[before.loads, loads].tobytes()
        # The same step of the cycle before is nearly the answer.
        memory = self._memories.get(key)
        remembered = len(self._memories) * len(before.displacement) * self.body.planes
        if memory is None and remembered < _REMEMBERED:
            memory = self._memories[key] = Memory()
        if guess is None and memory:
            guess = memory.guess
        after = _step(self.stepper, before, loads, guess, memory)
        if after is None:
            return False
        if memory and before is not self.start:  # a first loading is like no later one
            memory.moves = (*memory.moves[-1:], after.displacement - before.displacement)
        self._accept(after)
        return True

    def rebound(self, state: State) -> Array | None:
        """How far the head moves as the loads of a `state` come off. The path stays where it is."""
        after = _step(self.stepper, state, self.start.loads)
        return None if after is None else self.body.head @ (after.displacement - state.displacement)

    def jump(self, state: State, slips: Array) -> None:
        """Go on from a state that is extrapolated, and so in equilibrium but not quite in yield."""
        self.state, self.slips = state, slips
        for memory in self._memories.values():
            memory.moves = memory.moves[-1:]

    def move(self, travel: float) -> None:
        """Change the first pattern's load until the head has moved by `travel` along it, m."""
        size = min(abs(travel) / self.compliance, _USUAL_LOAD * self.body.problem.stress_scale)
        change = np.zeros(len(self.state.loads))
        change[FIXED] = np.copysign(size, travel)
        work = size * self.body.units[0] * abs(travel)
        after, residual = step_to_movement(self.body, self.stepper.joint, self.state, change, work)
        self.stepper.residual = max(self.stepper.residual, residual)
        self._accept(after)

    def drive(self, sign: float, scale: float, most: float = np.inf) -> float:
        """Move the head on until the load levels off or reaches `most`; returns that load.

        `scale` is its order.
        """
        start, travel = self.settlement, _FIRST_STRIDE * scale * self.compliance
        history = [(0.0, sign * self.loads[0])]
        while len(history) < _MOST_STRIDES:
            before = self.state
            self.move(sign * travel)
            moved, load = sign * (self.settlement - start), sign * self.loads[0]
            if load > most:
                self.state, self.curve = before, self.curve[:-1]
                self._advance(np.r_[np.ones(FIXED), sign * most], None)
                return most
            history.append((moved, load))
            earlier = np.interp(moved / 2, *np.array(history).T)
            if abs(load - earlier) < _LEVEL * max(abs(load), scale / 10):
                return float(load)
            travel = max(travel, _STRIDE * moved)
        raise SolveError("the load does not level off, however far the head moves")

    def _accept(self, after: State) -> None:
        strain = self.stepper.plastic_strain(self.state, after)
        plastic = self.body.stress_weight * strain
        self.slips = self.slips + with_length(self.body.strength.split(strain)[1][:, 1:])
        self.state = after
        self._dissipation += float(after.stress @ plastic)
        self._yielding += self.body.sizes(plastic)
        self._net += plastic
        self.curve.append((float(self.loads[0]), self.settlement))

    def _lasting(self) -> float:
        return float((self.movement - self.elastic_movement(self.loads))[0])

    def _open_account(self) -> None:
        self._dissipation, self._lasting_before = 0.0, self._lasting()
        self._net = np.zeros(len(self.state.stress))
        self._yielding = self.body.sizes(self._net)

    def close_cycle(self) -> Account:
        drift = (
            self._lasting() - self._lasting_before
            if self._net.any() or self._yielding.any()
            else 0.0
        )
        account = Account(
            drift,
            max(0.0, self._dissipation),
            self._yielding,
            float(self.body.sizes(self._net).sum()),
        )
        self._open_account()
        return account
