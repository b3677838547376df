"""Inscribed polygons in place of a program's cones."""

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.assembly import block_diagonal
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.strength.conic import polygon


def linearise(program: Program, sides: int, lifted: bool) -> tuple[Program, Sparse]:
    """The linear program, and the map from its duals to those of the cones.

    The lifted form bounds |s₁| and |s₂| by two new variables and keeps one quadrant's planes:
    10 rows instead of 24, and half the solving time.
    """
    normals = polygon(sides)
    if lifted and sides % 4 == 0:
        quadrant = normals[: sides // 4]
        folds = [[0, -1, 0], [0, 1, 0], [0, 0, -1], [0, 0, 1]]
        planes = np.vstack([folds, np.tile([1.0, 0, 0], (len(quadrant), 1))])
        bounds = np.vstack([[[-1, 0], [-1, 0], [0, -1], [0, -1]], quadrant])
    else:
        planes, bounds = np.c_[np.ones(sides), -normals], np.zeros((sides, 0))
    each = sparse.eye_array(program.cones)
    return _linear(
        program, *(sparse.kron(each, sparse.csr_array(m), "csr") for m in (planes, bounds))
    )


def placed(program: Program, bearings: Array) -> tuple[Program, Sparse]:
    """The same with a triangle in each cone, which has a corner at that cone's bearing.

    Triangles that point at an optimal stress hold it, so they lose nothing.
    """
    angles = bearings[:, None] + np.radians([60, 180, 300])
    planes = np.stack([np.ones(angles.shape), -2 * np.cos(angles), -2 * np.sin(angles)], axis=2)
    return _linear(program, block_diagonal(planes), sparse.csr_array((angles.size, 0)))


def bearings_of(program: Program, x: Array) -> Array:
    """The direction of a solution within each cone."""
    cones = (program.limit - program.full @ x)[program.linear :][: 3 * program.cones].reshape(-1, 3)
    return np.arctan2(cones[:, 2], cones[:, 1])


def _linear(program: Program, planes: Sparse, added: Sparse) -> tuple[Program, Sparse]:
    """`planes` act on the cones' entries, and `added` on new variables."""
    rows = sparse.block_diag([sparse.eye_array(program.linear), planes], format="csr")
    added = sparse.vstack([sparse.csr_array((program.linear, added.shape[1])), added])
    linear = Program(
        sparse.hstack([rows @ program.matrix, added], format="csr"),
        rows @ program.loads,
        program.direction,
        rows @ program.limit,
        program.equalities,
        program.inequalities + planes.shape[0],
    )
    return linear, rows.T
