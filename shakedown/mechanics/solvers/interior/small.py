"""Linear algebra on thousands of small matrices at once.

Arrays are (rows, columns, matrices), so that each step is one operation on long, contiguous
vectors. LAPACK would spend its time on the calls.
"""

import numpy as np

from shakedown.arrays import TINY, Array

_SWEEPS = 3  # of Jacobi's method; a fourth changes no count of iterations
_LEAST_PIVOT = 1e-15  # of its diagonal entry; below that a pivot is round-off


def product(left: Array, right: Array) -> Array:
    return np.asarray(np.einsum("ikn,kjn->ijn", left, right))


def transposed(matrices: Array) -> Array:
    return matrices.swapaxes(0, 1)


def cholesky(matrices: Array) -> Array:
    """The lower factors of positive definite matrices, of which only the lower halves are read."""
    factor = np.zeros(matrices.shape)
    for j in range(len(matrices)):
        column = matrices[j:, j] - np.einsum("ikn,kn->in", factor[j:, :j], factor[j, :j])
        column[0] = np.maximum(column[0], _LEAST_PIVOT * matrices[j, j] + TINY)
        factor[j:, j] = column / np.sqrt(column[0])
    return factor


def inverse_of_lower(factor: Array) -> Array:
    inverse = np.zeros(factor.shape)
    for i in range(len(factor)):
        inverse[i, i] = 1 / factor[i, i]
        inverse[i, :i] = -np.einsum("kn,kjn->jn", factor[i, :i], inverse[:i, :i]) * inverse[i, i]
    return inverse


def orthogonalised(columns: Array, companions: Array) -> tuple[Array, Array]:
    """The singular values of `columns`, and `companions` times its right singular vectors.

    This is one-sided Jacobi: pairs of columns are rotated until all are at right angles. It keeps
    small singular values accurate, which an eigenvalue method on the square would not.
    """
    both = [np.vstack([columns[:, j], companions[:, j]]) for j in range(3)]
    for _ in range(_SWEEPS):
        for i, j in ((0, 1), (0, 2), (1, 2)):
            first, second = both[i], both[j]
            across = 2 * _dot(first[:3], second[:3])
            excess = _dot(second[:3], second[:3]) - _dot(first[:3], first[:3])
            root = np.sqrt(excess * excess + across * across) + TINY
            tangent = across / (excess + np.copysign(root, excess))
            cosine = 1 / np.sqrt(1 + tangent * tangent)
            sine = cosine * tangent
            both[i], both[j] = cosine * first - sine * second, sine * first + cosine * second
    values = np.sqrt([_dot(column[:3], column[:3]) for column in both])
    return values, np.stack([column[3:] for column in both], axis=1)


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("in,in->n", first, second))


def least_eigenvalue(diagonal: Array, off_diagonal: Array) -> Array:
    """Of symmetric 3 × 3 matrices, by the cubic's closed form. The second is (01, 02, 12)."""
    mean = diagonal.mean(axis=0)
    (a, b, c), (ab, ac, bc) = diagonal - mean, off_diagonal
    radius = np.sqrt((a * a + b * b + c * c + 2 * (ab * ab + ac * ac + bc * bc)) / 6)
    determinant = a * (b * c - bc * bc) - ab * (ab * c - 2 * ac * bc) - b * ac * ac
    cosine = np.clip(determinant / (2 * radius * radius * radius + TINY), -1, 1)
    return np.asarray(mean - 2 * radius * np.cos(np.arccos(-cosine) / 3))
