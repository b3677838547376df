"""S = Σ Aₚ·Hₚ⁻¹·Aₚᵀ over the points, and its Cholesky factors.

S has the pattern of a stiffness matrix, and is put together as one is. Points that act on the same
rows are an element, whose dense matrix is added into a pattern that is built once.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.solvers.cholesky import Cholesky, Singular
from shakedown.mechanics.solvers.interior.points import Group

# The diagonal grows by this share. More would hide the nearly free modes of the local zone's
# surface strip, whose duals are large. It is raised only while the factorisation fails.
_SHIFT, _SHIFT_GROWTH, _MOST_SHIFT = 1e-15, 100, 1e-6
_CHUNK = 60_000  # entries of elements that are worked on together; they stay in the cache


@dataclass(frozen=True, eq=False)
class Elements:
    """Elements of one shape."""

    group: int
    points: Array  # (elements, points): within that group
    rows: Array  # (elements, rows): of A, rising
    balance: Array  # (elements, points, variables, rows): Aₚᵀ


class Schur:
    def __init__(self, balance: Sparse, groups: list[Group]) -> None:
        self._size, self._groups = balance.shape[0], groups
        columns = balance.tocsc()
        self._elements = [
            elements
            for index, group in enumerate(groups)
            for elements in _elements_of(columns, group, index)
        ]
        keys = [np.arange(self._size) * (self._size + 1)]  # every row has its diagonal
        for elements in self._elements:
            lower, upper = np.tril_indices(elements.rows.shape[1])
            keys.append((elements.rows[:, upper] * self._size + elements.rows[:, lower]).ravel())
        pattern, places = np.unique(np.concatenate(keys), return_inverse=True)
        self._diagonal, self._places = np.split(places, [self._size])
        self._parts = np.empty(len(self._places))
        self._entries = len(pattern)
        column, row = np.divmod(pattern, self._size)
        self._factor = Cholesky(row, column, self._size)
        self._shift = _SHIFT

    def factorise(self, inverse_factors: list[Array]) -> None:
        values = self._assembled(inverse_factors)
        diagonal = values[self._diagonal]
        diagonal[diagonal == 0] = diagonal.max()  # a row that holds α alone
        while True:
            values[self._diagonal] = diagonal * (1 + self._shift)
            try:
                self._factor.update(values)
                return
            except Singular:
                self._shift *= _SHIFT_GROWTH
                if self._shift > _MOST_SHIFT:
                    raise

    def _assembled(self, inverse_factors: list[Array]) -> Array:
        # The inner variables come first, so the rest of L⁻¹ is the factor that A sees of H⁻¹.
        by_point = [
            np.ascontiguousarray(factor[group.inner :, group.inner :].transpose(2, 0, 1))
            for group, factor in zip(self._groups, inverse_factors, strict=True)
        ]
        first = 0
        for elements in self._elements:
            count, rows = elements.rows.shape
            half = (by_point[elements.group][elements.points] @ elements.balance).reshape(
                count, -1, rows
            )
            whole = (half.transpose(0, 2, 1) @ half).reshape(count, -1)
            lower = _lower_half(rows)
            part = self._parts[first : first + count * len(lower)].reshape(count, -1)
            np.take(whole, lower, axis=1, out=part, mode="clip")
            first += part.size
        return np.bincount(self._places, self._parts, self._entries)

    def solve(self, right: Array) -> Array:
        return self._factor.solve(right)


@cache
def _lower_half(rows: int) -> Array:
    return np.ravel_multi_index(np.tril_indices(rows), (rows, rows))


def _elements_of(columns: Sparse, group: Group, index: int) -> list[Elements]:
    variables = group.size - group.inner
    if not variables:
        return []
    first = group.start + group.inner * group.count
    own = columns[:, first : first + variables * group.count].tocoo()
    variable, point = np.divmod(own.col, group.count)
    support = sparse.csr_array((np.ones(own.nnz), (point, own.row)), (group.count, own.shape[0]))
    support.sort_indices()
    heights = np.diff(support.indptr)
    # Each point's entries, as dense (variables, its rows), one point after another.
    place_in_support = sparse.csr_array((np.arange(support.nnz), support.indices, support.indptr))
    local = place_in_support[point, own.row] - support.indptr[point]
    dense = np.zeros(variables * support.nnz)
    dense[variables * support.indptr[point] + variable * heights[point] + local] = own.data

    found = []
    for height in np.unique(heights):
        alike = np.flatnonzero(heights == height)
        rows = support.indices[support.indptr[alike, None] + np.arange(height)]
        element = _labels(rows)
        by_element, sizes = np.argsort(element, kind="stable"), np.bincount(element)
        for size in np.unique(sizes):
            members = by_element[sizes[element[by_element]] == size].reshape(-1, size)
            step = max(1, _CHUNK // (size * variables * height))
            for chunk in (members[i : i + step] for i in range(0, len(members), step)):
                points = alike[chunk]
                entries = variables * support.indptr[points][..., None] + np.arange(
                    variables * height
                )
                balance = dense[entries].reshape(*points.shape, variables, height)
                found.append(Elements(index, points, rows[chunk[:, 0]].astype(np.int64), balance))
    return found


def _labels(rows: Array) -> Array:
    """The same number for rows that are equal."""
    whole_rows = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    return np.asarray(np.unique(whole_rows, return_inverse=True)[1])
