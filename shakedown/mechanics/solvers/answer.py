"""What a solver hands back, before anything has been checked."""

from dataclasses import dataclass
from typing import Literal

from shakedown.arrays import Array

Claim = Literal["solved", "infeasible", "unbounded", "stalled"]


@dataclass(frozen=True, eq=False)
class Answer:
    x: Array  # the variables, with α last
    duals: Array
    status: str  # the solver's own word, for messages only
    claim: Claim
