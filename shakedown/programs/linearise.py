"""Inscribed polygons in place of a program's cones."""

import numpy as np
from scipy import sparse

from shakedown.arrays import Sparse
from shakedown.programs.program import Program
from shakedown.strength.conic import polygon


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
    rows = sparse.block_diag(
        [sparse.eye_array(program.linear), sparse.kron(each, sparse.csr_array(planes), "csr")],
        format="csr",
    )
    added = sparse.kron(each, sparse.csr_array(bounds), "csr")
    added = sparse.vstack([sparse.csr_array((program.linear, added.shape[1])), added])
    linear = Program(
        sparse.hstack([rows @ program.matrix, added], format="csr"),
        rows @ program.loads,
        program.direction,
        rows @ program.limit,
        program.equalities,
        program.inequalities + program.cones * len(planes),
    )
    return linear, rows.T
