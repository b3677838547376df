"""Nodes of a mesh, split along chosen sides, and the freedoms that supports leave them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.triangle import lattice, side_nodes
from shakedown.mechanics.mesh.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Nodes:
    """Node i has the freedoms 2i (radial) and 2i + 1 (upward)."""

    order: int
    of_element: Array  # (m, nodes of one element)
    xy: Array
    fixed: Array  # (2n,)

    def on(self, sides: Array) -> Array:
        """(sides, order + 1): the nodes along each side."""
        return np.asarray(self.of_element[sides[:, None] // 3, side_nodes(self.order)[sides % 3]])

    def free(self) -> Sparse:
        """All freedoms from the unsupported ones."""
        return sparse.eye_array(len(self.fixed), format="csc")[:, np.flatnonzero(~self.fixed)]


def components(pairs: Array, count: int) -> Array:
    """A label for each of `count` items, the same for items that a chain of pairs joins."""
    graph = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def number_nodes(mesh: Mesh, cut: Array, order: int = 2) -> Nodes:
    """Neighbouring triangles share nodes, except across the sides in `cut`.

    Every triangle starts with nodes of its own. Each uncut side ties them to its twin's, which
    run the other way, and a chain of ties is one node. So a cut doubles the nodes along it, and
    closes where it ends inside the mesh, because ties lead round its tip:

        a1---b1---+          a1 and a2 are two nodes, as are b1 and b2;
        ===cut=== c          c is one
        a2---b2---+
    """
    local = lattice(order)
    own = np.arange(len(mesh.triangles) * len(local)).reshape(-1, len(local))
    along = own[:, side_nodes(order)].reshape(-1, order + 1)
    joined = mesh.twin >= 0
    joined[cut] = joined[mesh.twin[cut]] = False
    pairs = np.c_[along[joined].ravel(), along[mesh.twin[joined], ::-1].ravel()]
    label = components(pairs, own.size)
    xy = np.zeros((label.max() + 1, 2))
    xy[label] = (local / order @ mesh.points[mesh.triangles]).reshape(-1, 2)
    fixed = np.zeros(xy.shape, bool)
    fixed[label[along[mesh.named("fixed_r")]], 0] = True
    fixed[label[along[mesh.named("fixed_z")]], 1] = True
    if mesh.axisymmetric:
        fixed[xy[:, 0] == 0, 0] = True
    return Nodes(order, label[own], xy, fixed.ravel())


def rigid_modes(xy: Array, fixed: Array, axisymmetric: bool) -> Array:
    """(2n, modes): the rigid motions of a body that its supports allow."""
    one, zero = np.ones(len(xy)), np.zeros(len(xy))
    arm = (xy - xy.mean(axis=0)) / np.ptp(xy, axis=0).max()
    modes = [np.c_[zero, one]]
    if not axisymmetric:
        modes += [np.c_[one, zero], np.c_[-arm[:, 1], arm[:, 0]]]
    basis = np.stack([mode.ravel() for mode in modes], axis=1)
    values, vectors = np.linalg.eigh(basis[fixed].T @ basis[fixed])
    allowed = basis @ vectors[:, values < 1e-10]
    return np.where(np.abs(allowed) < 1e-12, 0, allowed)


def plastic_freedoms(nodes: Nodes, rigid: Array, axisymmetric: bool) -> Sparse:
    """All freedoms from those of a mechanism, in which the `rigid` elements move as bodies."""
    members = nodes.of_element[rigid]
    body = components(np.c_[members[:, :-1].ravel(), members[:, 1:].ravel()], len(nodes.xy))
    tied = np.isin(np.arange(len(nodes.xy)), members)
    loose = np.flatnonzero(~nodes.fixed & ~np.repeat(tied, 2))
    columns = [sparse.eye_array(len(nodes.fixed), format="csc")[:, loose]]
    for label in np.unique(body[tied]):
        inside = np.repeat(body == label, 2)
        modes = rigid_modes(nodes.xy[body == label], nodes.fixed[inside], axisymmetric)
        full = np.zeros((len(inside), modes.shape[1]))
        full[inside] = modes
        columns.append(sparse.csc_array(full))
    return sparse.hstack(columns, format="csr")
