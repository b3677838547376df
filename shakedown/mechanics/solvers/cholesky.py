"""Cholesky factors of sparse matrices that share one pattern, from CHOLMOD."""

import cvxopt
import numpy as np
from cvxopt import cholmod

from shakedown.arrays import Array


class Singular(Exception):
    """The matrix has no Cholesky factors."""


class Cholesky:
    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        """The places of the entries of the lower half, column by column."""
        places = (cvxopt.matrix(rows), cvxopt.matrix(columns))
        self._matrix = cvxopt.spmatrix(1.0, *places, (size, size))
        self._factor = cholmod.symbolic(self._matrix)

    def update(self, values: Array) -> None:
        self._matrix.V = cvxopt.matrix(values)
        try:
            cholmod.numeric(self._matrix, self._factor)
        except ArithmeticError:
            raise Singular from None

    def solve(self, right: Array) -> Array:
        solution = cvxopt.matrix(right)
        cholmod.solve(self._factor, solution)
        return np.asarray(solution).ravel()
