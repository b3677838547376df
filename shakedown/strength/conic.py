"""The form in which a criterion hands itself to a program."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse


@dataclass(frozen=True, eq=False)
class Conic:
    """Rows on [stresses, radii]: ``rows @ x ≤ limit``, and ``cones @ x`` in threes, each
    with its first entry at least the length of the other two."""

    rows: Sparse
    limit: Array
    point: Array  # that each row belongs to
    equal: Array  # rows that hold with equality
    cones: Sparse
    radii: int


def point_rows(coefficients: Array, columns: Array, width: int) -> Sparse:
    """One sparse row for each row of `coefficients`, placed in `columns`."""
    count, size = coefficients.shape
    rows = np.repeat(np.arange(count), size)
    matrix = sparse.csr_array((coefficients.ravel(), (rows, columns.ravel())), (count, width))
    matrix.eliminate_zeros()
    return matrix


def polygon(sides: int) -> Array:
    """(sides, 2): normals n with n·x ≤ 1 on the polygon inscribed in the unit circle.

    A vertex lies on the first axis, so stress without shear loses nothing.
    """
    angle = (2 * np.arange(sides) + 1) * np.pi / sides
    return np.asarray(np.c_[np.cos(angle), np.sin(angle)] / np.cos(np.pi / sides))
