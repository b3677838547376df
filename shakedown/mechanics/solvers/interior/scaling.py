"""All of a program's cones together, on vectors that run through them kind by kind."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.interior.cones import SCALED, Scaled
from shakedown.mechanics.strength.conic import ENTRIES, Kind


@dataclass(frozen=True)
class Run:
    """The cones of one kind: all their first entries, then all the second ones, and so on."""

    kind: Kind
    start: int
    count: int

    @property
    def entries(self) -> int:
        return ENTRIES[self.kind]

    def of(self, vector: Array) -> Array:
        """Its part of a vector, as (entries, cones)."""
        return vector[self.start : self.start + self.entries * self.count].reshape(self.entries, -1)


@dataclass(frozen=True, eq=False)
class Cones:
    runs: list[Run]
    rows: Array  # the program's row at each place of a vector

    @classmethod
    def of(cls, program: Program) -> Self:
        counts = (program.inequalities, program.cones, program.semidefinite)
        runs, rows, start = [], [], 0
        for kind, count in zip(SCALED, counts, strict=True):
            if count:
                runs.append(Run(kind, start, count))
                rows.append(start + np.arange(count * ENTRIES[kind]).reshape(count, -1).T.ravel())
                start += count * ENTRIES[kind]
        return cls(runs, program.equalities + np.concatenate(rows))

    @cached_property
    def unit(self) -> Array:
        return np.concatenate([SCALED[run.kind].unit.repeat(run.count) for run in self.runs])


class Scaling:
    """The Nesterov-Todd scaling W at one slack and one dual."""

    def __init__(self, cones: Cones, slack: Array, dual: Array) -> None:
        self._parts = [(run, SCALED[run.kind](run.of(slack), run.of(dual))) for run in cones.runs]
        self.image = self._each(lambda _, cone: cone.image)

    def _each(self, function: Callable[[Run, Scaled], Array]) -> Array:
        return np.concatenate([function(run, cone).ravel() for run, cone in self._parts])

    def to_image(self, slack: Array) -> Array:
        """W⁻ᵀ·slack."""
        return self._each(lambda run, cone: np.einsum("ijn,jn->in", cone.inverse, run.of(slack)))

    def to_dual(self, image: Array) -> Array:
        """W⁻¹·image."""
        return self._each(lambda run, cone: np.einsum("jin,jn->in", cone.inverse, run.of(image)))

    def stiffness(self) -> Array:
        """The entries of M = W⁻¹·W⁻ᵀ, run by run, each as (entries, entries, cones)."""
        return self._each(lambda _, cone: np.einsum("kin,kjn->ijn", cone.inverse, cone.inverse))

    def product(self, first: Array, second: Array) -> Array:
        return self._each(lambda run, cone: cone.product(run.of(first), run.of(second)))

    def divided(self, vector: Array) -> Array:
        return self._each(lambda run, cone: cone.divided(run.of(vector)))

    def room(self, step: Array) -> float:
        """How far λ can go along a step, in the image, before it leaves a cone."""
        shrinking = max(cone.shrinking(run.of(step)).max() for run, cone in self._parts)
        return float(1 / shrinking) if shrinking > 0 else np.inf
