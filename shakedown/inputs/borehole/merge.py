"""Many strata, or the slices of a cone test, as a few layers.

A layer gets about the strength of its weakest part. So merging costs the strength that the other
parts lose, times their thickness. A thin, strong lens is cheap to lose. A weak seam would drag
down all that it joins, and so it stays a layer of its own.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shakedown.arrays import Array

MOST_LAYERS = 12
_OTHER_SOIL = 1.0  # costs as much as losing a factor of e in strength

Span = tuple[int, int]  # of parts, as in a slice


@dataclass(frozen=True, eq=False)
class Parts:
    thickness: Array
    strength: Array  # its logarithm
    soil: Array
    family: Array  # parts of different families are never merged
    level: Callable[[Array, Array], float]  # a layer's strength, from those and their thickness

    def strength_of(self, span: Span) -> float:
        own = slice(*span)
        return self.level(self.strength[own], self.thickness[own])

    def soil_of(self, span: Span) -> str:
        """The commonest among the parts that are as weak as the layer."""
        own = slice(*span)
        weak = self.strength[own] <= self.strength_of(span) + 1e-9
        soils, thickness = self.soil[own][weak], self.thickness[own][weak]
        return str(max(sorted(set(soils)), key=lambda soil: thickness[soils == soil].sum()))

    def loss(self, span: Span) -> float:
        own = slice(*span)
        if len(set(self.family[own])) > 1:
            return np.inf
        misfit = (self.strength[own] - self.strength_of(span)) ** 2
        misfit[self.soil[own] != self.soil_of(span)] += _OTHER_SOIL
        return float(misfit @ self.thickness[own])


def merged(parts: Parts, negligible: float) -> list[Span]:
    """Merge the cheapest neighbours while there are too many, or while that costs so little."""
    spans = [(index, index + 1) for index in range(len(parts.thickness))]
    losses = [0.0] * len(spans)

    def cost(index: int) -> float:
        both = parts.loss((spans[index][0], spans[index + 1][1]))
        return both - losses[index] - losses[index + 1]

    costs = [cost(index) for index in range(len(spans) - 1)]
    while costs:
        cheapest = min(costs)
        if cheapest == np.inf or (len(spans) <= MOST_LAYERS and cheapest > negligible):
            break
        index = costs.index(cheapest)
        spans[index : index + 2] = [(spans[index][0], spans[index + 1][1])]
        losses[index : index + 2] = [parts.loss(spans[index])]
        del costs[index]
        for neighbour in (index - 1, index):
            if 0 <= neighbour < len(costs):
                costs[neighbour] = cost(neighbour)
    return spans
