"""What every analysis with shear starts from: a coarse mesh, and the vertical capacities."""

from dataclasses import dataclass

import numpy as np

from shakedown.analyses.prepare.setup import set_up
from shakedown.arrays import Array
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_PLANES, MAX_SPATIAL
from shakedown.mechanics.fem.problem import Problem
from shakedown.results.polygons import Polygon
from shakedown.results.run import Result

TOLERANCE = 0.03  # unless the case gives one
_FIRST_ELEMENTS = 150


@dataclass(frozen=True, eq=False)
class Base:
    case: Case  # as solved for vertical load, with its defaults
    problem: Problem
    tolerance: float | None  # None for this mesh alone
    planes: int

    @classmethod
    def of(cls, case: Case, solved: Case, planes: int | None = None) -> "Base":
        """`case` is the user's, and `solved` the same with the ground that the run chose."""
        tolerance = case.analysis.target and (case.analysis.tolerance or TOLERANCE)
        elements = case.analysis.elements or (None if case.mesh else _FIRST_ELEMENTS)
        problem = set_up(solved.changed({"analysis.elements": elements})).problem
        return cls(solved, problem, tolerance, _planes(case, planes))


def _planes(case: Case, planes: int | None) -> int:
    return planes or (3 if case.analysis.target else 4)


def require_size(case: Case, vertices: int, planes: int | None = None) -> None:
    """Refuse at once what would take hours, or what has no axis."""
    if case.mesh and case.mesh.geometry != "axisymmetric":
        raise InputError("mesh.geometry = 'plane_strain': shear and moment need an axis")
    if planes is not None and planes not in range(2, MAX_PLANES + 1):
        raise InputError(f"planes = {planes}: must be a whole number, 2 to {MAX_PLANES}")
    if planes and case.analysis.target:
        raise InputError("planes goes with elements alone, since refinement chooses its own planes")
    elements = set_up(case).problem.soil_elements if case.mesh else case.analysis.elements
    size = (elements or _FIRST_ELEMENTS, planes or 4, vertices)
    if np.prod(size) > MAX_SPATIAL:
        raise InputError(
            "{:,} elements × {} planes × {} in the cycle".format(*size)
            + f" is past the limit of {MAX_SPATIAL:,} for shear and moment"
        )


@dataclass(frozen=True, eq=False)
class Vertical:
    """Capacities under vertical load alone, kN."""

    push: float
    pull: float
    domain: Polygon
    error: float = 0.0

    @classmethod
    def of(cls, result: Result, pull: float) -> "Vertical":
        return cls(result.collapse.push_kN, pull, result.domain, result.error or 0.0)

    def factor(self, forces: Array) -> float:
        """Of one vertical force, or of a cycle between several that passes through zero."""
        loads = np.maximum([forces.max(), -forces.min()], 0)
        if len(forces) > 1:
            return self.domain.reach(loads)
        return Polygon(np.eye(2), np.array([self.push, self.pull])).reach(loads)
