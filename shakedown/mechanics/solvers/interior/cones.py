"""The three kinds of cone, each with its Nesterov-Todd scaling.

For a slack s and a dual z inside a cone, the scaling W gives both the same image:

    λ = W·z = W⁻ᵀ·s

Steps are worked out in that image, where a cone looks alike in every direction. ∘ is the cone's
own product, and e its unit: at the centre of the cone s ∘ z = μ·e.

Vectors are (entries, cones). A semidefinite matrix has the six entries of `TRIANGLE`.
"""

from typing import Protocol

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.solvers.interior import small
from shakedown.mechanics.strength.conic import TRIANGLE, Kind

_ROW, _COLUMN, _FACTOR = TRIANGLE
_DIAGONAL, _OFF_DIAGONAL = [0, 2, 5], [1, 3, 4]
_PLACE = np.array([[0, 1, 3], [1, 2, 4], [3, 4, 5]])  # of each entry of the matrix in the vector


class Scaled(Protocol):
    """Cones of one kind, at one (s, z)."""

    unit: Array  # e
    inverse: Array  # W⁻ᵀ, as (entries, entries, cones)
    image: Array  # λ

    def __init__(self, slack: Array, dual: Array) -> None: ...

    def product(self, first: Array, second: Array) -> Array: ...

    def divided(self, vector: Array) -> Array:
        """The u with λ ∘ u = vector."""

    def shrinking(self, step: Array) -> Array:
        """For each cone, the inverse of the t at which λ + t·step leaves it."""


class HalfLines:
    """s ≥ 0."""

    unit = np.ones(1)

    def __init__(self, slack: Array, dual: Array) -> None:
        self.inverse = np.sqrt(dual / slack)[None]
        self.image = np.sqrt(slack * dual)

    def product(self, first: Array, second: Array) -> Array:
        return np.asarray(first * second)

    def divided(self, vector: Array) -> Array:
        return np.asarray(vector / self.image)

    def shrinking(self, step: Array) -> Array:
        return np.asarray(-step[0] / self.image[0])


class RoundCones:
    """s₀ ≥ |(s₁, s₂)|."""

    unit = np.array([1.0, 0, 0])

    def __init__(self, slack: Array, dual: Array) -> None:
        slack_size, dual_size = _size(slack), _size(dual)
        s, z = slack / slack_size, dual / dual_size
        middle = (s + z * [[1], [-1], [-1]]) / np.sqrt(2 + 2 * (s * z).sum(axis=0))
        self.inverse = _boost_back(middle) * np.sqrt(dual_size / slack_size)
        self.image = np.einsum("ijn,jn->in", self.inverse, slack)
        self._size = np.sqrt(slack_size * dual_size)
        self._to_axis = _boost_back(self.image / self._size) / self._size

    def product(self, first: Array, second: Array) -> Array:
        across = first[0] * second[1:] + second[0] * first[1:]
        return np.vstack([(first * second).sum(axis=0), across])

    def divided(self, vector: Array) -> Array:
        image = self.image
        along = (image[0] * vector[0] - (image[1:] * vector[1:]).sum(axis=0)) / self._size**2
        return np.vstack([along, (vector[1:] - along * image[1:]) / image[0]])

    def shrinking(self, step: Array) -> Array:
        turned = np.einsum("ijn,jn->in", self._to_axis, step)  # as seen from where λ is e
        return np.asarray(np.hypot(turned[1], turned[2]) - turned[0])


def _size(vector: Array) -> Array:
    radius = np.hypot(vector[1], vector[2])
    return np.asarray(np.sqrt((vector[0] - radius) * (vector[0] + radius)))


def _boost_back(vector: Array) -> Array:
    """The symmetric map of the cone onto itself that takes a vector of size 1 to e."""
    boost = np.empty((3, 3, vector.shape[1]))
    boost[0, 0], boost[0, 1:], boost[1:, 0] = vector[0], -vector[1:], -vector[1:]
    boost[1:, 1:] = np.eye(2)[:, :, None] + vector[1:, None] * vector[None, 1:] / (1 + vector[0])
    return boost


class Semidefinite:
    """3 × 3 matrices with no negative eigenvalue. W⁻ᵀ·S = Rᵀ·S·R, and λ is diagonal."""

    unit = np.array([1.0, 0, 1, 0, 0, 1])

    def __init__(self, slack: Array, dual: Array) -> None:
        of_slack, of_dual = small.cholesky(_matrix(slack)), small.cholesky(_matrix(dual))
        values, root = small.orthogonalised(
            small.product(small.transposed(of_slack), of_dual), of_dual
        )
        self.inverse = _congruence(root / np.sqrt(values))
        self.image = np.zeros(slack.shape)
        self.image[_DIAGONAL] = values
        self._means = (values[_ROW] + values[_COLUMN]) / 2
        self._to_axis = 1 / (np.sqrt(values[_ROW] * values[_COLUMN]) * _FACTOR[:, None])

    def product(self, first: Array, second: Array) -> Array:
        whole = small.product(_matrix(first), _matrix(second))
        return np.asarray((whole[_ROW, _COLUMN] + whole[_COLUMN, _ROW]) * (_FACTOR[:, None] / 2))

    def divided(self, vector: Array) -> Array:
        return np.asarray(vector / self._means)

    def shrinking(self, step: Array) -> Array:
        turned = step * self._to_axis  # as seen from where λ is e
        return -small.least_eigenvalue(turned[_DIAGONAL], turned[_OFF_DIAGONAL])


def _matrix(vector: Array) -> Array:
    return np.asarray((vector / _FACTOR[:, None])[_PLACE])


def _congruence(root: Array) -> Array:
    """S → Rᵀ·S·R, as a 6 × 6 matrix on the entries."""
    matrix = np.empty((6, 6, root.shape[2]))
    for entry, (i, j, factor) in enumerate(zip(_ROW, _COLUMN, _FACTOR, strict=True)):
        first, second = root[:, i], root[:, j]
        pairs = first[_ROW] * second[_COLUMN] + first[_COLUMN] * second[_ROW]
        np.multiply(pairs, factor * _FACTOR[:, None] / 2, out=matrix[entry])
    return matrix


SCALED: dict[Kind, type[Scaled]] = {
    Kind.UNEQUAL: HalfLines,
    Kind.CONE: RoundCones,
    Kind.SEMIDEFINITE: Semidefinite,
}
