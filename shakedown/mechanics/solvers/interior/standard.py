"""A program in the form that the method works on, a point in it, and that point's residuals.

    maximise α − ½·xᵀ·Q·x   subject to   A·x + a·α = b          with the duals y
                                         G·x + g·α + s = h      with the duals z

s and z lie in the cones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.interior.points import Points
from shakedown.mechanics.solvers.interior.scaling import Cones


@dataclass(frozen=True, eq=False)
class Point:
    """An iterate, or a step from one."""

    x: Array
    alpha: float
    s: Array
    y: Array
    z: Array

    def moved(self, step: "Point", primal: float, dual: float) -> "Point":
        return Point(
            self.x + primal * step.x,
            self.alpha + primal * step.alpha,
            self.s + primal * step.s,
            self.y + dual * step.y,
            self.z + dual * step.z,
        )


class Standard:
    """Variables and cones are in an order that keeps like ones together."""

    def __init__(self, program: Program) -> None:
        matrix, rows = _compact(program.matrix.tocsr()), slice(program.equalities)
        width = matrix.shape[1]
        cost = sparse.csr_array((width, width)) if program.quadratic is None else program.quadratic
        self.cones = Cones.of(program)
        balance, within = matrix[rows], matrix[self.cones.rows]
        self.points = Points(self.cones, within, cost, balance)
        order = self.points.order
        self.A, self.G, self.Q = balance[:, order], within[:, order], cost[order][:, order]
        self.A_transposed, self.G_transposed = self.A.T.tocsr(), self.G.T.tocsr()
        self.a, self.g = program.load[rows], program.load[self.cones.rows]
        self.b, self.h = program.limit[rows], program.limit[self.cones.rows]

    def in_the_programs_order(self, point: Point) -> tuple[Array, Array]:
        """The variables with α last, and the duals."""
        x, duals = np.empty(len(point.x)), np.empty(len(point.y) + len(point.z))
        x[self.points.order] = point.x
        duals[: len(point.y)], duals[self.cones.rows] = point.y, point.z
        return np.r_[x, point.alpha], duals


def _compact(matrix: Sparse) -> Sparse:
    """With 32-bit indices, since products with it wait on memory."""
    indices, starts = (part.astype(np.int32) for part in (matrix.indices, matrix.indptr))
    return sparse.csr_array((matrix.data, indices, starts), matrix.shape)


class Residuals:
    """All are zero at a solution."""

    def __init__(self, form: Standard, point: Point) -> None:
        self._form, self._point = form, point
        self.x = form.Q @ point.x + form.A_transposed @ point.y + form.G_transposed @ point.z
        self.alpha = float(form.a @ point.y + form.g @ point.z - 1)
        self.y = form.A @ point.x + form.a * point.alpha - form.b
        self.z = form.G @ point.x + form.g * point.alpha + point.s - form.h

    @cached_property
    def _dual_value(self) -> float:
        return float(self._form.b @ self._point.y + self._form.h @ self._point.z)

    @property
    def gap(self) -> float:
        """Between the primal and the dual value, with what the residuals could add to it."""
        point = self._point
        gap = abs(self._dual_value + point.x @ (self._form.Q @ point.x) - point.alpha)
        gap += abs(self.x @ point.x) + abs(self.alpha * point.alpha)
        return float(gap + np.abs(point.y) @ np.abs(self.y) + np.abs(point.z) @ np.abs(self.z))

    @property
    def largest_primal(self) -> float:
        return float(max(np.abs(self.y).max(initial=0), np.abs(self.z).max()))

    @property
    def largest_dual(self) -> float:
        return float(max(np.abs(self.x).max(), abs(self.alpha)))

    def prove_infeasible(self, margin: float) -> bool:
        """Duals that balance each other and still do negative work are a mechanism with no load."""
        unbalanced = np.r_[self.x - self._form.Q @ self._point.x, self.alpha + 1]
        return bool(np.abs(unbalanced).sum() < -margin * self._dual_value)

    def prove_unbounded(self, margin: float) -> bool:
        """The load has grown so far that the strengths and the fixed loads are as nothing."""
        form, point = self._form, self._point
        fixed = np.r_[form.b + self.y, form.h + self.z, form.Q @ point.x]
        return bool(np.abs(fixed).max() < margin * point.alpha)
