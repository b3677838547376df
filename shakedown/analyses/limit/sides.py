"""The sides of the domain that load cycles set, followed from mesh to mesh.

The meshes before the last have only a few solves each. A side that one of them lacks would look
like a fall in the load, so it is solved for, or its fall is taken from the other sides.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from shakedown.analyses.limit.domain import RATIO_GAP, Domain, governing_solves
from shakedown.analyses.limit.factor import Limit
from shakedown.arrays import Array
from shakedown.mechanics.mesh.series import ALIGNED, Series
from shakedown.results.polygons import Polygon

_BEYOND = 1.25  # times a collapse load; a side of the domain past that cannot come to govern
_PARALLEL = 0.1  # radians


@dataclass(frozen=True, eq=False)
class Sides:
    caps: list[Limit]  # the refined collapse loads
    directions: Array

    @cached_property
    def beyond(self) -> list[Limit]:
        return [replace(cap, alpha=_BEYOND * cap.alpha) for cap in self.caps]

    @cached_property
    def ceilings(self) -> Array:
        return self._reaches(Polygon(np.eye(2), np.array([cap.alpha for cap in self.caps])))

    def _reaches(self, polygon: Polygon) -> Array:
        return np.array([polygon.reach(d) for d in self.directions])

    def of(self, domain: Domain) -> Domain:
        """Less the solves that only find a collapse load again in the directions."""
        solves = tuple(
            one
            for one in domain.solves
            if np.abs(one.support).max() < 0.9 * np.abs(one.support).sum()
            or (0.99 * self.ceilings * (self.directions @ one.support) > one.alpha).any()
        )
        return replace(domain, collapse=self.beyond, solves=solves)

    def lacking(self, earlier: Domain, last: Domain, gap: float) -> list[Array]:
        """Where to solve an earlier mesh, for sides that govern on the last."""
        own, outer = self.of(last), replace(earlier, collapse=self.beyond).outer
        governing = self.directions[self._reaches(own.outer) < self.ceilings]
        found = []
        for limit in governing_solves(own, governing, gap):
            direction = limit.program[1]
            solved = any(np.allclose(direction, one.program[1]) for one in earlier.solves)
            if not (solved or _parallel(_lean(outer, direction), np.arctan2(*limit.support))):
                found.append(direction)
        return found

    def series(self, meshes: list[Domain]) -> Series:
        cyclic = [self.of(own) for own in meshes]
        values = np.array([self._reaches(own.outer) for own in cyclic])
        governs = values[-1] < self.ceilings
        # A side that governs now may have lain past a collapse load on an earlier mesh.
        leans = np.array([[_lean(own.outer, d) for d in self.directions] for own in cyclic])
        outers = [replace(own, collapse=self.beyond).outer for own in meshes]
        every = [[*map(partial(_same_side, outer), self.directions, leans[-1])] for outer in outers]
        values = np.where(governs, every, values)
        fall = (values / np.where(values[-1] > 0, values[-1], 1))[:, governs].max(axis=1, initial=1)
        values = np.where(governs | _parallel(leans, leans[-1]), values, np.outer(fall, values[-1]))
        series = Series(ceiling=self.ceilings, law=ALIGNED)
        for own, loads in zip(cyclic, values, strict=True):
            limits = (own.governing(d, RATIO_GAP)[1] for d in self.directions)
            elastic = [limit is None or limit.reverses for limit in limits]
            series = series.extended(own.model.problem.yielding_elements, loads, elastic)
        return series


def _lean(outer: Polygon, direction: Array) -> float:
    """Of the side that a direction meets; NaN for the two that stand in for collapse."""
    side = outer.reaches(direction).argmin()
    return float(np.arctan2(*outer.normals[side])) if side > 1 else np.nan


def _same_side(outer: Polygon, direction: Array, lean: float) -> float:
    """The reach to the side with this `lean`, though a rival may hide it; else to the polygon."""
    reaches = outer.reaches(direction)
    same = _parallel(np.arctan2(*outer.normals.T), lean)
    same[:3] &= reaches[:3] == reaches.min()  # these three are there on every mesh, however far
    return float(reaches[same].min() if same.any() else reaches.min())


def _parallel(first: Array | float, second: Array | float) -> Array:
    return np.asarray(np.abs(first - second) <= _PARALLEL)
