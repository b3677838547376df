"""The ground and the foundation at one moment of a load history."""

from dataclasses import dataclass

from shakedown.arrays import Array


@dataclass(frozen=True, eq=False)
class State:
    displacement: Array  # from ground at rest
    stress: Array
    loads: Array  # factors on self-weight, the permanent load and each pattern
