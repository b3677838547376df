"""The sides of the domain that load cycles set, followed from mesh to mesh.

The meshes before the last have only a few solves each. A side that one of them lacks would look
like a fall in the load, so it is solved for, or its fall is taken from the other sides. A side is
known again on another mesh by its lean, the angle of its normal.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shakedown.analyses.limit.domain import (
    ALTERNATING_SIDE,
    FIRST_SOLVED_SIDE,
    RATIO_GAP,
    Domain,
    governing_solves,
)
from shakedown.analyses.limit.factor import Limit
from shakedown.arrays import Array
from shakedown.mechanics.mesh.series import ALIGNED, Series
from shakedown.results.polygons import Polygon

_BEYOND = 1.25  # times a collapse load; a side of the domain past that cannot come to govern
_PARALLEL = 0.1  # radians; a side's lean changes less than this from mesh to mesh
_ONE_LOAD_ALONE = 0.9  # a side whose normal is this much push, or pull, looks like collapse
_BELOW_COLLAPSE = 0.99  # but it is a side of its own if it cuts a collapse load to this share


@dataclass(frozen=True, eq=False)
class Sides:
    caps: list[Limit]  # the refined collapse loads
    directions: Array

    @cached_property
    def beyond(self) -> list[Limit]:
        """Collapse loads moved out of the way, so that the sides behind them show."""
        return [replace(cap, alpha=_BEYOND * cap.alpha) for cap in self.caps]

    @cached_property
    def ceilings(self) -> Array:
        """The factor at which each direction collapses."""
        return self._reaches(Polygon(np.eye(2), np.array([cap.alpha for cap in self.caps])))

    def _reaches(self, polygon: Polygon) -> Array:
        return np.array([polygon.reach(direction) for direction in self.directions])

    def _leans(self, polygon: Polygon) -> Array:
        return np.array([_lean(polygon, direction) for direction in self.directions])

    def _finds_collapse_again(self, limit: Limit) -> bool:
        normal = np.abs(limit.support)
        looks_like_collapse = normal.max() >= _ONE_LOAD_ALONE * normal.sum()
        near_collapse = _BELOW_COLLAPSE * self.ceilings * (self.directions @ limit.support)
        return bool(looks_like_collapse and not (near_collapse > limit.alpha).any())

    def of(self, domain: Domain) -> Domain:
        """The domain with only the sides that cycles set."""
        solves = tuple(limit for limit in domain.solves if not self._finds_collapse_again(limit))
        return replace(domain, collapse=self.beyond, solves=solves)

    def lacking(self, earlier: Domain, last: Domain, gap: float) -> list[Array]:
        """Where to solve an earlier mesh, for sides that govern on the last."""
        cyclic, earlier_outer = self.of(last), replace(earlier, collapse=self.beyond).outer
        governing = self.directions[self._reaches(cyclic.outer) < self.ceilings]
        lacking = []
        for limit in governing_solves(cyclic, governing, gap):
            solved = any(np.allclose(limit.direction, old.direction) for old in earlier.solves)
            known = _parallel(_lean(earlier_outer, limit.direction), np.arctan2(*limit.support))
            if not solved and not known:
                lacking.append(limit.direction)
        return lacking

    def series(self, meshes: list[Domain]) -> Series:
        cyclic = [self.of(mesh) for mesh in meshes]
        series = Series(ceiling=self.ceilings, law=ALIGNED)
        for mesh, loads in zip(cyclic, self._loads(meshes, cyclic), strict=True):
            limits = (mesh.governing(direction, RATIO_GAP).limit for direction in self.directions)
            elastic = [limit is None or limit.reverses for limit in limits]
            series = series.extended(mesh.model.problem.yielding_elements, loads, elastic)
        return series

    def _loads(self, meshes: list[Domain], cyclic: list[Domain]) -> Array:
        """(meshes, directions): the factor to the side that each direction meets on the last."""
        loads = np.array([self._reaches(mesh.outer) for mesh in cyclic])
        leans = np.array([self._leans(mesh.outer) for mesh in cyclic])
        governs = loads[-1] < self.ceilings
        # A side that governs now may have lain past a collapse load on an earlier mesh.
        for row, mesh in enumerate(meshes):
            outer = replace(mesh, collapse=self.beyond).outer
            for column in np.flatnonzero(governs):
                loads[row, column] = _same_side(outer, self.directions[column], leans[-1, column])
        # A side that a mesh lacks, and that does not govern, falls as the fastest of those that do.
        over_the_last = loads / np.where(loads[-1] > 0, loads[-1], 1)
        fall = over_the_last[:, governs].max(axis=1, initial=1)
        known = governs | _parallel(leans, leans[-1])
        return np.where(known, loads, np.outer(fall, loads[-1]))


def _lean(outer: Polygon, direction: Array) -> float:
    """Of the side that a direction meets; NaN for the two that stand in for collapse."""
    side = outer.reaches(direction).argmin()
    return float(np.arctan2(*outer.normals[side])) if side >= ALTERNATING_SIDE else np.nan


def _same_side(outer: Polygon, direction: Array, lean: float) -> float:
    """The reach to the side with this `lean`, though a rival may hide it; else to the polygon."""
    reaches = outer.reaches(direction)
    same = _parallel(np.arctan2(*outer.normals.T), lean)
    # The first sides are there on every mesh, however far out, so they count only if they govern.
    same[:FIRST_SOLVED_SIDE] &= reaches[:FIRST_SOLVED_SIDE] == reaches.min()
    return float(reaches[same].min() if same.any() else reaches.min())


def _parallel(first: Array | float, second: Array | float) -> Array:
    return np.asarray(np.abs(first - second) <= _PARALLEL)
