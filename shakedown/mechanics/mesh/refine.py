"""Refinement by splitting edges. A finer mesh nests in the coarser one and keeps its names."""

from dataclasses import replace

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.mesh.mesh import Mesh

_NARROWEST_FAN = np.radians(12)
PASSES = 4
ERROR_POWER = 1.1  # an element's error goes as this power of its area


def refine(mesh: Mesh, indicator: Array, growth: float) -> Mesh:
    """Split where `indicator` is largest, to about `growth` times the elements.

    Several passes let the worst elements split again before milder ones split at all.
    """
    target = growth * len(mesh.triangles)
    for left in range(PASSES, 0, -1):
        mesh, parent, share = split_worst(mesh, indicator, target, left, _lengths(mesh))
        indicator = indicator[parent] * share
    return mesh


def split_worst(
    mesh: Mesh, indicator: Array, target: float, passes: int, lengths: Array
) -> tuple[Mesh, Array, Array]:
    """One of the `passes` left to `target` elements, with (m, 3) `lengths` of the sides.

    Returns each element's parent too, and its share of the parent's error.
    """
    count = len(mesh.triangles)
    wanted = count * ((target / count) ** (1 / passes) - 1)
    if wanted < 1:
        return mesh, np.arange(count), np.ones(count)
    order = np.argsort(-indicator, kind="stable")
    low, high = 1, count
    while low < high:
        middle = (low + high) // 2
        enough = np.count_nonzero(_sides_to_split(mesh, order[:middle], lengths)) >= wanted
        low, high = (low, middle) if enough else (middle + 1, high)
    finer, parent = _split(mesh, _sides_to_split(mesh, order[:low], lengths), lengths)
    return finer, parent, (finer.areas / mesh.areas[parent]) ** ERROR_POWER


def fan(mesh: Mesh, widest: float = np.radians(35)) -> Mesh:
    """Halve wide angles at the corners, where the stress depends on direction alone."""
    marked = np.roll(_corner_angles(mesh) > widest, 1, axis=1).ravel()
    return _split(mesh, both_sides(mesh, marked), _lengths(mesh))[0]


def _corner_angles(mesh: Mesh) -> Array:
    """(m, 3): a triangle's angle where its vertex is a corner, else 0."""
    z = (mesh.points @ [1, 1j])[mesh.triangles]
    angles = np.angle((np.roll(z, -2, axis=1) - z) / (np.roll(z, -1, axis=1) - z))
    return np.asarray(angles * np.isin(mesh.triangles, mesh.corners))


def both_sides(mesh: Mesh, marked: Array) -> Array:
    return np.asarray(marked | (marked[mesh.twin] & (mesh.twin >= 0)))


def _lengths(mesh: Mesh) -> Array:
    return mesh.frame(np.arange(len(mesh.sides)))[0].reshape(-1, 3)


def _sides_to_split(mesh: Mesh, chosen: Array, lengths: Array) -> Array:
    marked = np.zeros(lengths.shape, bool)
    marked[chosen] = lengths[chosen] > 0.3 * lengths[chosen].max(axis=1, keepdims=True)
    longest = 3 * np.arange(len(lengths)) + lengths.argmax(axis=1)
    flat = both_sides(mesh, marked.ravel())
    # Splitting the longest side of every touched triangle keeps angles from degenerating.
    while not flat[needed := longest[flat.reshape(-1, 3).any(axis=1)]].all():
        flat[needed] = True
        flat = both_sides(mesh, flat)
    return flat


def _split(mesh: Mesh, marked: Array, lengths: Array) -> tuple[Mesh, Array]:
    """Join the middle of each marked side to the opposite vertex. Returns the parents too."""
    first = np.flatnonzero(marked & (np.arange(len(marked)) > mesh.twin))
    middle = np.full(len(marked), -1)
    middle[first] = len(mesh.points) + np.arange(len(first))
    shared = first[mesh.twin[first] >= 0]
    middle[mesh.twin[shared]] = middle[shared]
    points = np.vstack([mesh.points, mesh.points[mesh.sides[first]].mean(axis=1)])

    # A side that faces a corner goes first, which adds a ray to the corner's fan.
    facing = np.roll(_corner_angles(mesh) > _NARROWEST_FAN, 1, axis=1)
    priority = lengths * np.where(facing, 1e6, 1)
    triangles, middles = mesh.triangles, middle.reshape(-1, 3)
    parent = np.arange(len(triangles))
    while (todo := (middles >= 0).any(axis=1)).any():
        turn = (np.where(middles >= 0, priority, -1)[todo].argmax(axis=1)[:, None] + [0, 1, 2]) % 3
        a, b, c = np.take_along_axis(triangles[todo], turn, axis=1).T
        ab, bc, ca = np.take_along_axis(middles[todo], turn, axis=1).T
        none = np.full_like(a, -1)
        triangles = np.vstack([triangles[~todo], np.c_[c, a, ab], np.c_[b, c, ab]])
        middles = np.vstack([middles[~todo], np.c_[ca, none, none], np.c_[bc, none, none]])
        parent = np.concatenate([parent[~todo], parent[todo], parent[todo]])
        priority = np.ones(middles.shape)

    edges = {}
    for name, pairs in mesh.edges.items():
        mid = middle[mesh.find(pairs)]
        cut = mid >= 0
        edges[name] = np.vstack(
            [pairs[~cut], np.c_[pairs[:, 0], mid][cut], np.c_[mid, pairs[:, 1]][cut]]
        )
    finer = replace(
        mesh,
        points=points,
        triangles=triangles,
        region=mesh.region[parent],
        zone=mesh.zone[parent],
        edges=edges,
        burden=None if mesh.burden is None else mesh.burden[parent],
    )
    return finer, parent
