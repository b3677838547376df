"""The form in which a criterion hands itself to a program."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse

# A semidefinite 3 × 3 matrix is its upper triangle, column by column: (row, column, factor).
TRIANGLE = (np.array([0, 0, 1, 0, 1, 2]), np.array([0, 1, 1, 2, 2, 2]), np.sqrt([1, 2, 1, 2, 2, 1]))


class Kind(IntEnum):
    """The sets in which slacks lie, in a program's order."""

    EQUAL = 0  # s = 0
    UNEQUAL = 1  # s ≥ 0
    CONE = 2  # in threes, s₀ ≥ |(s₁, s₂)|
    SEMIDEFINITE = 3  # in sixes, as `TRIANGLE`


ENTRIES = {Kind.EQUAL: 1, Kind.UNEQUAL: 1, Kind.CONE: 3, Kind.SEMIDEFINITE: 6}


class Rows(NamedTuple):
    """The slacks ``limit − matrix @ [stresses, added variables]``."""

    matrix: Sparse
    limit: Array
    point: Array  # that each row belongs to


@dataclass(frozen=True, eq=False)
class Conic:
    rows: dict[Kind, Rows]
    added: int = 0  # variables
    owners: Array | None = None  # their points, if not one each in order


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
