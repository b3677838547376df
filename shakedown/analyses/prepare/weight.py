"""The weight that a code counts as a load."""

import numpy as np

from shakedown.mechanics.fem.problem import Problem

_COLUMNS = 8  # between two radii of the foundation's outline; over a level face one is exact


def dead_weight(problem: Problem) -> float:
    """The buoyant weight of the foundation and of the soil directly above it, kN."""
    mesh = problem.mesh
    concrete = np.flatnonzero(~problem.of("soil"))
    volume = mesh.areas[concrete] * mesh.girth(mesh.centroids[concrete])
    own = volume @ problem.buoyant_weight(concrete, mesh.centroids[concrete, 1])
    return float(own) + _soil_above(problem)


def _soil_above(problem: Problem) -> float:
    """In each column, the overburden on each upper face, less that on the face over it."""
    mesh, is_soil = problem.mesh, np.repeat(problem.of("soil"), 3)
    faces = np.flatnonzero(is_soil & (mesh.twin >= 0) & ~is_soil[mesh.twin])
    covered = mesh.named("surface")[~is_soil[mesh.named("surface")] & problem.has_ignored_ground]
    ends = np.r_[mesh.sides[faces], mesh.sides[covered, ::-1]]  # as if soil were meshed there
    faces = np.r_[faces, covered]
    (r0, y0), (r1, y1) = mesh.points[ends].transpose(1, 2, 0)
    soil_is_above = r1 > r0  # a triangle's lower sides run away from the axis
    if not soil_is_above.any():
        return 0.0
    radii = np.unique(np.r_[r0, r1].round(9))
    edges = np.linspace(radii[:-1], radii[1:], _COLUMNS + 1)
    weight = 0.0
    for inner, outer in zip(edges[:-1].ravel(), edges[1:].ravel(), strict=True):
        r = (inner + outer) / 2
        cut = np.flatnonzero((np.minimum(r0, r1) < r) & (r < np.maximum(r0, r1)))
        y = y0[cut] + (r - r0[cut]) * (y1 - y0)[cut] / (r1 - r0)[cut]
        xy, upper = np.c_[np.full(len(cut), r), y], soil_is_above[cut]
        if not upper.any():
            continue
        pressure = problem.overburden(faces[cut] // 3, xy)
        overhangs = ~upper & (y > y[upper].min())
        area = (outer - inner) * mesh.girth(xy)[0]
        weight += area * (pressure[upper].sum() - pressure[overhangs].sum())
    return float(weight)
