"""The textbook linear program: every plane written out, and M folded outside the local zone."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.programs.melan import melan
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.strength.conic import Conic, Kind, Rows, polygon
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb


class WrittenOut(MohrCoulomb):
    def conic(self) -> Conic:
        """Each row in R once for every side of a 24-sided polygon."""
        rows, stresses = super().conic().rows, 4 * len(self)
        (planes, limit, point), circle = rows[Kind.UNEQUAL], -rows[Kind.CONE].matrix[:, :stresses]
        parts = [
            planes[:, :stresses] + planes[:, stresses:] @ (nx * circle[1::3] + ny * circle[2::3])
            for nx, ny in polygon(24)
        ]
        matrix = sparse.vstack(parts, format="csr")
        return Conic({Kind.UNEQUAL: Rows(matrix, np.tile(limit, 24), np.tile(point, 24))})


def textbook(model: Model, vertices: np.ndarray, direction: np.ndarray) -> Program:
    strength = replace(model.strength, solid=WrittenOut(**vars(model.strength.solid)))
    program = melan(replace(model, strength=strength), direction[:, None] * vertices).program
    if len(vertices) == 1:
        return program
    first, second = program.equalities + np.arange(program.inequalities).reshape(2, -1)
    shared = abs(program.matrix[first] - program.matrix[second]).sum(axis=1) == 0
    rate = program.load
    dominated = np.where(rate[first] < rate[second], first, second)[shared]
    keep = np.delete(np.arange(len(rate)), dominated)
    return replace(
        program,
        matrix=program.matrix[keep],
        loads=program.loads[keep],
        limit=program.limit[keep],
        inequalities=len(keep) - program.equalities,
    )
