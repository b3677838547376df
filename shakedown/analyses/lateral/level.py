"""One checked program with shear and moment, on one mesh and one count of planes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shakedown.analyses.lateral.bending import Bending, worst_bending
from shakedown.analyses.limit.collapse import solve_pull, touched_edges
from shakedown.analyses.limit.factor import Limit, solve_limit
from shakedown.analyses.limit.fields import bare_fields
from shakedown.analyses.limit.mechanism import place, shearing
from shakedown.analyses.limit.remesh import where_to_refine
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.model import Model, build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.fem.spatial import SpatialModel, load_units, spatial_model
from shakedown.mechanics.mesh.fields import Fields
from shakedown.mechanics.solvers.attempts import Method
from shakedown.mechanics.solvers.check import Checks
from shakedown.workers import Inline

CONES = Method("clarabel")  # HiGHS cannot take semidefinite cones


@dataclass(frozen=True, eq=False)
class Query:
    """One load, whose collapse factor is wanted, or the cycle between several."""

    loads: Array  # (vertices, 3): V, H and M, in kN and kN·m
    vertical: float | None = None  # the best known factor of its vertical forces alone
    turning: bool = False  # H and M are sizes, and may come from any side

    @property
    def sheared(self) -> bool:
        return bool(self.loads[:, 1:].any())


@dataclass(frozen=True, eq=False)
class Solved:
    factor: float
    loads: Array  # that the program took, with V raised by `bias`
    bias: float
    plane: Array  # all safe loads x have Σ plane·x ≤ factor
    elements: int
    planes: int
    checks: Checks
    way: str
    mode: str
    where: str
    edges: list[str]  # of the ground, that the mechanism touches
    bending: Bending | None
    indicator: Array
    fields: Fields

    @property
    def vertical_share(self) -> float:
        """The share of the mechanism's work that V does; negative where V helps."""
        return float(self.plane[:, 0] @ self.loads[:, 0])

    def record(self) -> dict[str, Any]:
        keys = ("elements", "planes", "factor")
        return {key: getattr(self, key) for key in keys} | {"vertical_raised_by": self.bias}


def vertical_vertices(forces: Array) -> Array:
    """The ends of the range of some vertical forces, over the largest."""
    return np.asarray(np.unique([forces.min(), forces.max()])[::-1, None] / np.abs(forces).max())


def solve_level(case: Case, problem: Problem, planes: int, query: Query) -> Solved:
    """V is raised by as much as this mesh reads high under V alone.

    That removes most of the mesh's error, and a load with little shear gets the vertical answer.
    A capped pull comes in the same way.
    """
    forces, units = query.loads[:, 0], load_units(problem)
    bias, upright = 1.0, np.zeros(len(problem.mesh.triangles))
    if query.vertical and forces.any():
        flat = build_model(problem)
        limit = solve_limit(flat, vertical_vertices(forces), CONES)
        bias = _capped(flat, limit) * units[0] / np.abs(forces).max() / query.vertical
        upright = where_to_refine(flat, limit)
    loads = query.loads * [bias, 1, 1]
    size = np.abs(loads / units).max()
    model = spatial_model(problem, planes)
    turning = query.turning and len(loads) > 1
    limit = solve_limit(model, loads / units / size, CONES, turning=turning)
    plane, share = limit.plane / units / size, shearing(model, limit)
    cyclic = "alternating" if limit.reverses else "ratcheting"
    return Solved(
        factor=max(limit.alpha, 0) / size,
        loads=loads,
        bias=bias,
        plane=plane,
        elements=problem.yielding_elements,
        planes=planes,
        checks=limit.checks,
        way=limit.way,
        mode=cyclic if len(loads) > 1 else "collapse",
        where=place(model, share)[0] if limit.alpha > 0 else "nothing resists",
        edges=touched_edges(case, model, [limit]),
        bending=worst_bending(model, limit),
        # Refining for V alone too lets the bias die away.
        indicator=where_to_refine(model, limit) + abs(plane[:, 0] @ loads[:, 0]) / 2 * upright,
        fields=_fields(model, limit, share),
    )


def _capped(flat: Model, limit: Limit) -> float:
    """A cycle's vertical answer is cut by the capped pull, so its bias is measured after that."""
    vertices = limit.vertices
    if len(vertices) == 1 or vertices.min() >= 0 or not flat.problem.in_pull:
        return limit.alpha
    return float(min(limit.alpha, solve_pull(flat, CONES, Inline()).alpha / -vertices.min()))


def _fields(model: SpatialModel, limit: Limit, share: Array) -> Fields:
    """Values at cells and joints have a column for each plane."""
    solids, planes = len(model.strength.solid), model.planes
    fields = bare_fields(model.problem, model.nodes)
    own, volume = (a[:solids].reshape(planes, -1, 3).sum(axis=2).T for a in (share, model.weight))
    density = np.zeros((len(fields.cells), planes))
    density[model.element[: solids // planes : 3]] = own / volume
    fields.at_points["terms"] = limit.velocity
    fields.at_cells["yielding"] = density
    fields.at_joints["slip"] = share[solids:].reshape(planes, -1).T
    fields.at_joints["xy"] = model.xy[solids:][: len(fields.at_joints["slip"])]
    return fields
