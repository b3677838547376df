"""A limit state: one way in which a leg can fail, and how near it comes to that."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

NO_CAPACITY = 9999.0  # stands for an infinite utilisation, which JSON cannot hold
MOSTLY_SIDEWAYS = 0.5  # if V alone uses less than this share, the shear or moment is the demand
COLLAPSE = ("push", "pull", "overturning", "sliding")
MOVEMENTS = ("movement", "sideways", "rotation")  # in the order in which the head has them
LASTING = ("lasting sideways", "lasting rotation")  # what stays of the last two, with the load off
OF_THE_STEEL = ("bending", "shear", "punching")
SHORT_TERM, LONG_TERM = "short term", "long term"
# What collapses once can neither shake down nor stay put, so those limits then only repeat the
# utilisation of collapse. They are named as governing only where it is below this share of theirs.
_TIE_WITH_COLLAPSE = 0.995


@dataclass(frozen=True)
class LimitState:
    """The utilisation is the demand over the resistance, and above 1 the leg fails."""

    kind: str
    utilisation: float
    demand: float | None  # None for a movement under a load that is not carried
    resistance: float  # or the limit
    unit: str
    combination: str = ""  # of a code, and then the term where clay has a strength for each
    load_case: str = ""
    at_most: bool = False  # it cannot govern, so only a cap on its utilisation was found
    error: float | None = None  # estimated, and relative
    decides: bool = True
    details: dict[str, Any] = field(default_factory=dict)  # what only its own kind has

    @property
    def name(self) -> str:
        if self.kind in ("push", "pull"):
            return f"{self.kind} collapse"
        if "name" in self.details:
            return f"{self.kind}: {self.details['name']}"
        return self.kind


def utilisation_of(demand: float, resistance: float) -> float:
    if demand == 0 and resistance >= 0:
        return 0.0
    return min(demand / resistance, NO_CAPACITY) if resistance > 0 else NO_CAPACITY


def resistance_at(demand: float, utilisation: float) -> float:
    """The demand at which the utilisation would be 1."""
    return demand / utilisation if 0 < utilisation < NO_CAPACITY else 0.0


def highest(states: Iterable[LimitState], *kinds: str) -> LimitState | None:
    """The first of those kinds with the highest utilisation."""
    own = (state for state in states if state.kind in kinds)
    return max(own, key=lambda state: state.utilisation, default=None)


def governing(states: Iterable[LimitState]) -> LimitState:
    """The highest state that decides."""
    deciding = [state for state in states if state.decides]
    worst = max(deciding, key=lambda state: state.utilisation)
    collapse = highest(deciding, *COLLAPSE)
    repeats_collapse = worst.kind == "shakedown" or worst.demand is None
    if (
        collapse
        and repeats_collapse
        and collapse.utilisation >= _TIE_WITH_COLLAPSE * worst.utilisation
    ):
        return collapse
    return worst


def demand_of_cycle(cycle: list[list[float]], vertical: float, whole: float) -> tuple[float, str]:
    """What stands for two loads (V, H, M), with its unit, from the utilisations of V and of all."""
    shear, moment = (max(abs(load[part]) for load in cycle) for part in (1, 2))
    if (shear or moment) and vertical < MOSTLY_SIDEWAYS * whole:
        return (moment, "kN·m") if moment else (shear, "kN")
    return sum(abs(load[0]) for load in cycle), "kN"
