"""Quadratic triangles or tetrahedra: a member's equilibrium, with stress at Gauss points."""

from dataclasses import dataclass
from itertools import combinations
from math import factorial

import numpy as np
import shapely

from shakedown.arrays import Array, Sparse
from shakedown.concrete.members.member import Member, Patch
from shakedown.concrete.members.meshing import Cells
from shakedown.mechanics.fem.triangle import gauss, quadrature
from shakedown.mechanics.mesh.bisect import edges_of
from shakedown.mechanics.strength.conic import point_rows
from shakedown.mechanics.strength.spatial import TENSOR

_STRESS_POINTS = {
    2: np.full((3, 3), 1 / 6) + np.eye(3) / 2,
    3: np.full((4, 4), (5 - 5**0.5) / 20) + np.eye(4) / 5**0.5,
}


@dataclass(frozen=True, eq=False)
class Elements:
    nodes: Array  # the mesh's points, then the middles of its edges
    of_cell: Array
    free: Array  # among the freedoms of all nodes
    strain: Sparse  # at the points, cell by cell, from the free ones
    weight: Array
    force: Array


def _shape(at: Array) -> tuple[Array, Array]:
    """Shape functions (q, n) at barycentric points, and their derivatives (q, n, vertices)."""
    a, b = np.array(list(combinations(range(at.shape[1]), 2))).T
    eye = np.eye(at.shape[1])
    values = np.c_[at * (2 * at - 1), 4 * at[:, a] * at[:, b]]
    middles = 4 * (at[:, a, None] * eye[b] + at[:, b, None] * eye[a])
    return values, np.concatenate([(4 * at[..., None] - 1) * eye, middles], axis=1)


def discretise(member: Member, mesh: Cells) -> Elements:
    size, (edges, own) = member.dimensions, edges_of(mesh.cells)
    nodes = np.vstack([mesh.points, mesh.points[edges].mean(axis=1)])
    of_cell, corners = np.c_[mesh.cells, len(mesh.points) + own], mesh.points[mesh.cells]
    frame = np.insert(corners, size, 1, axis=2)
    at = _STRESS_POINTS[size]
    values, derivatives = _shape(at)
    slopes = np.einsum("qnk,mdk->mqnd", derivatives, np.linalg.inv(frame)[:, :size])
    points = at @ corners
    rows = np.zeros((*slopes.shape[:2], 2 * size, slopes.shape[2], size))
    for i, j in np.ndindex(size, size):
        rows[:, :, TENSOR[i, j], :, i] = slopes[..., j]
    if member.kind == "round":
        rows[:, :, 2, :, 0] = values / points[..., :1]
    rows[np.abs(rows) < 1e-12 * np.abs(rows).max(axis=(1, 2, 3, 4), keepdims=True)] = 0
    columns = np.broadcast_to(size * of_cell[:, None, None, :, None] + np.arange(size), rows.shape)
    strain = point_rows(rows.reshape(-1, size * of_cell.shape[1]), columns, nodes.size)
    volume = np.abs(np.linalg.det(frame)) / factorial(size)
    force = np.zeros(nodes.shape)
    for patch in member.forces:
        force[:, 1] += patch.force * _spread(member, patch, nodes, of_cell)
    free = np.flatnonzero(~_fixed(member, nodes))
    weight = volume[:, None] / len(at) * member.girth(points)
    return Elements(nodes, of_cell, free, strain[:, free], weight.ravel(), force.ravel()[free])


def _on(member: Member, patch: Patch, points: Array) -> Array:
    near = 1e-7 * member.thickness
    z = points[..., 2] if member.dimensions == 3 else 0
    level = np.abs(points[..., 1] - patch.level) < near
    return level & shapely.contains_xy(patch.shape.buffer(near), points[..., 0], z)


def _spread(member: Member, patch: Patch, nodes: Array, of_cell: Array) -> Array:
    """Each node's share of a uniform load."""
    size = member.dimensions
    on = _on(member, patch, nodes)[of_cell[:, : size + 1]]
    loaded = on.sum(axis=1) == size
    if size == 3:
        at, weights = quadrature(2)
    else:
        along, weights = gauss(2)
        at = np.c_[along, 1 - along]
    share = np.zeros(len(nodes))
    for apex in range(size + 1):
        cells = of_cell[loaded & ~on[:, apex]]
        face = nodes[np.delete(cells[:, : size + 1], apex, axis=1)]
        area = np.abs(np.linalg.det(np.insert(face[..., ::2], 0, 1, axis=2)))
        weight = area[:, None] * weights * member.girth(at @ face)
        np.add.at(share, cells, weight @ _shape(np.insert(at, apex, 0, axis=1))[0])
    return share / share.sum()


def _fixed(member: Member, nodes: Array) -> Array:
    fixed = np.zeros(nodes.shape, bool)
    fixed[:, ::2] = (nodes[:, ::2] == 0) & (np.array(member.body.low)[: nodes.shape[1] : 2] == 0)
    if member.held:
        fixed[_on(member, member.held, nodes)] = True
    elif member.walled:
        fixed[np.isclose(nodes[:, 0], member.body.high[0])] = True
    else:
        fixed[np.hypot(nodes[:, 0], nodes[:, 1] - member.forces[0].level).argmin(), 1] = True
    return fixed
