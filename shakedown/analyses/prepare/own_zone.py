"""The corners and the local zone of a user's mesh."""

from dataclasses import replace

import numpy as np
import shapely

from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.mesh.corners import jump_share, turn_share
from shakedown.mechanics.mesh.mesh import Mesh

_NO_BORDER = (
    "The local zone's border is not in the mesh, so elements belong to it by their centres and "
    "shakedown loads depend on the mesh. Name a mesh.local_zone group."
)


def with_zone(case: Case, problem: Problem) -> tuple[Problem, float | None, list[str]]:
    """The problem with its zone, the zone's length (None for a group), and warnings."""
    size = case.analysis.local_zone
    if size == 0 or (case.mesh and case.mesh.local_zone):
        return problem, size, []
    size = size or problem.diameter / 2
    zone = _zone(problem, size, case.analysis.tolerate_slip)
    return replace(problem, mesh=replace(problem.mesh, zone=zone)), size, [_NO_BORDER]


def _contact(mesh: Mesh, concrete: Array) -> Array:
    """The soil's sides that touch the foundation or carry the load."""
    soil = ~np.repeat(concrete, 3)
    touching = (mesh.twin >= 0) & ~soil[mesh.twin]
    touching[mesh.named("head")] = True
    return np.flatnonzero(soil & touching)


def turns(mesh: Mesh, concrete: Array) -> Array:
    """The angle by which the line of contact turns at each point; 60° where it ends."""
    sides = _contact(mesh, concrete)
    heading = mesh.frame(sides)[1] @ [1, 1j]
    leaving, arriving = np.zeros((2, len(mesh.points)), complex)
    leaving[mesh.sides[sides, 0]], arriving[mesh.sides[sides, 1]] = heading, heading
    angle = 2 * np.arcsin(np.minimum(np.abs(leaving - arriving) / 2, 1))
    angle[mesh.edges["fixed_r"]] = 0
    return angle * (mesh.girth(mesh.points) > 0)


def _zone(problem: Problem, size: float, tolerate_slip: bool) -> Array:
    mesh, concrete = problem.mesh, ~problem.of("soil")
    contact = _contact(mesh, concrete)
    free = (mesh.twin < 0) & ~np.repeat(concrete, 3)
    free &= mesh.frame(np.arange(len(free)))[2][:, 1] > 0.1
    free[np.r_[mesh.named("fixed_r"), mesh.named("fixed_z")]] = False
    free[contact] |= tolerate_slip
    ends, elements = mesh.sides[contact], contact[:, None] // 3
    shear = problem.young(elements, mesh.points[ends]) / (1 + problem.of("poisson", elements))
    low, high = np.full(len(mesh.points), np.inf), np.zeros(len(mesh.points))
    np.minimum.at(low, ends, shear)
    np.maximum.at(high, ends, shear)
    share = np.maximum(turn_share(turns(mesh, concrete)), jump_share(np.maximum(high / low, 1)))
    zone = np.zeros(len(concrete), bool)
    for point in np.flatnonzero(share > 1e-6):
        zone |= np.hypot(*(mesh.centroids - mesh.points[point]).T) < size * share[point]
    if free.any():
        lines = shapely.multilinestrings(mesh.points[mesh.sides[free]])
        zone |= shapely.distance(shapely.points(mesh.centroids), lines) < size
    return zone
