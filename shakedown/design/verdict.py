"""A tower's verdict: each leg has a list of limit states, and the highest that decides governs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from shakedown.design.requests import Answers
from shakedown.design.tower import LoadedLeg, Tower
from shakedown.results.limit_state import LimitState, governing
from shakedown.text import capitalised, leg_called

_ONE_MESH_ERROR = 0.1  # assumed where no error is estimated; one mesh often reads this much high


@dataclass
class Findings:
    """What one kind of limit makes of a tower."""

    states: list[tuple[LoadedLeg, LimitState]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    shared: list[LimitState] = field(default_factory=list)  # whatever the legs carry

    def add(self, leg: LoadedLeg, *states: LimitState) -> None:
        self.states += [(leg, state) for state in states]


Limit = Callable[[Tower, Answers], Findings]


@dataclass(frozen=True)
class Verdict:
    tower: Tower
    states: dict[LoadedLeg, list[LimitState]]
    shared: list[LimitState]
    warnings: list[str]
    # Where clay has a short-term and a long-term strength, `tower` is that of the worse term.
    term: str = ""

    @classmethod
    def of(cls, tower: Tower, findings: Iterable[Findings]) -> "Verdict":
        states: dict[LoadedLeg, list[LimitState]] = {leg: [] for leg in tower.legs}
        shared, warnings = [], []
        for found in findings:
            for leg, state in found.states:
                states[leg].append(state)
            shared += found.shared
            warnings += found.warnings
        for leg, own in states.items():
            states[leg] = _worst_of_each(own)
            warnings += _of_a_close_pass(leg, states[leg])
        return cls(tower, states, shared, list(dict.fromkeys(warnings)))

    @property
    def worst_leg(self) -> LoadedLeg:
        """The first leg with the highest utilisation."""
        return max(self.states, key=lambda leg: _utilisation(self.states[leg]))

    @property
    def governing(self) -> LimitState:
        return governing([*self.states[self.worst_leg], *self.shared])

    @property
    def utilisation(self) -> float:
        return _utilisation([*self.states[self.worst_leg], *self.shared])

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1


def _utilisation(states: list[LimitState]) -> float:
    return max(state.utilisation for state in states if state.decides)


def _worst_of_each(states: list[LimitState]) -> list[LimitState]:
    """Two limits may judge the same thing, as a head settles both with and without shear."""
    worst: dict[object, LimitState] = {}
    for state in states:
        key = state.name, state.combination, state.details.get("direction")
        if key not in worst or state.utilisation > worst[key].utilisation:
            worst[key] = state
    return list(worst.values())


def _of_a_close_pass(leg: LoadedLeg, states: list[LimitState]) -> list[str]:
    """For a pass that the mesh's error could overturn."""
    if _utilisation(states) > 1:
        return []
    for state in states:
        error, margin = state.error, "the estimated error"
        if error is None:
            error, margin = _ONE_MESH_ERROR, "what one mesh may be off by"
        if state.decides and not state.at_most and state.utilisation > 1 - error:
            who = capitalised(leg_called(leg.name))
            return [f"{who} passes by less than {margin}; use a tighter --tolerance."]
    return []
