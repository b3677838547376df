"""The textbook linear program: every plane written out, and M folded outside the local zone."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from shakedown.fem.model import Model
from shakedown.programs.melan import melan
from shakedown.programs.program import Program
from shakedown.strength.conic import Conic, polygon
from shakedown.strength.mohr_coulomb import MohrCoulomb


class WrittenOut(MohrCoulomb):
    def conic(self) -> Conic:
        """Each row in R once for every side of a 24-sided polygon."""
        cone = super().conic()
        stresses = 4 * len(self)
        parts = []
        for nx, ny in polygon(24):
            radius = (nx * cone.cones[1::3] + ny * cone.cones[2::3])[:, :stresses]
            parts.append(cone.rows[:, :stresses] + cone.rows[:, stresses:] @ radius)
        repeated = (np.tile(values, 24) for values in (cone.limit, cone.point, cone.equal))
        return Conic(
            sparse.vstack(parts, format="csr"), *repeated, sparse.csr_array((0, stresses)), 0
        )


def textbook(model: Model, vertices: np.ndarray, direction: np.ndarray) -> Program:
    strength = replace(model.strength, solid=WrittenOut(**vars(model.strength.solid)))
    program = melan(replace(model, strength=strength), vertices, direction).program
    if len(vertices) == 1:
        return program
    first, second = program.equalities + np.arange(program.inequalities).reshape(2, -1)
    shared = abs(program.matrix[first] - program.matrix[second]).sum(axis=1) == 0
    rate = program.loads @ direction
    dominated = np.where(rate[first] < rate[second], first, second)[shared]
    keep = np.delete(np.arange(len(rate)), dominated)
    return replace(
        program,
        matrix=program.matrix[keep],
        loads=program.loads[keep],
        limit=program.limit[keep],
        inequalities=len(keep) - program.equalities,
    )
