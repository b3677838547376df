"""Cholesky factors of sparse matrices that share one pattern.

They come from CVXOPT's CHOLMOD. Where that is not installed, SciPy's slower SuperLU stands in.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shakedown.arrays import Array

try:
    import cvxopt
    from cvxopt import cholmod
except ImportError:
    cvxopt = None


class Singular(Exception):
    """The matrix has no Cholesky factors."""


class Cholesky:
    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        """The places of the entries of the lower half, column by column."""
        library = _SuperLU if cvxopt is None else _Cholmod
        self._factors = library(rows, columns, size)

    def update(self, values: Array) -> None:
        self._factors.update(values)

    def solve(self, right: Array) -> Array:
        return self._factors.solve(right)


class _Cholmod:
    def __init__(self, rows: Array, columns: Array, size: int) -> None:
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


class _SuperLU:
    """L·U with every pivot on the diagonal, which is Cholesky's if they are all positive."""

    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        below = np.flatnonzero(rows > columns)
        self._entry = np.r_[np.arange(len(rows)), below]  # of the lower half, for both halves
        self._places = np.r_[rows, columns[below]], np.r_[columns, rows[below]]
        self._size = size
        self._lu: Any = None

    def update(self, values: Array) -> None:
        matrix = sparse.csc_array((values[self._entry], self._places), (self._size, self._size))
        try:
            self._lu = splu(
                matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
            )
        except RuntimeError:
            raise Singular from None
        on_the_diagonal = np.array_equal(self._lu.perm_r, self._lu.perm_c)
        if not (on_the_diagonal and (self._lu.U.diagonal() > 0).all()):
            raise Singular

    def solve(self, right: Array) -> Array:
        return np.asarray(self._lu.solve(right))
