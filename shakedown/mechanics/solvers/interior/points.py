"""The stress points of a program, and the elimination of their variables.

Inequalities and cones tie variables together only within a point. So H = Q + Gᵀ·M·G has one small
block for each point, and is inverted block by block.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.solvers.interior import small
from shakedown.mechanics.solvers.interior.scaling import Cones

LARGEST_POINT = 64  # variables; a program with a larger block is not of this kind


class NotPointwise(Exception):
    """The program's cones tie too many variables together."""


@dataclass(frozen=True, eq=False)
class Group:
    """Points of one size. Their variables are (size, count), from `start` on."""

    start: int
    size: int
    count: int
    inner: int  # so many of each point's first variables are in no equality

    def of(self, vector: Array) -> Array:
        return vector[self.start : self.start + self.size * self.count].reshape(self.size, -1)


class Points:
    def __init__(self, cones: Cones, within: Sparse, quadratic: Sparse, balance: Sparse) -> None:
        """G, Q and A, with the variables in the program's order."""
        point = _points(cones, within, quadratic)
        in_balance = np.bincount(balance.indices, minlength=len(point)) > 0
        self.order, self.groups = _grouped(point, in_balance)
        self._entries = sum(group.size**2 * group.count for group in self.groups)
        self._row_place, self._column_place = _places(self.groups)
        self._from_stiffness = self._stiffness_map(cones, within[:, self.order])
        cost = quadratic[self.order][:, self.order].tocoo()
        places = self._row_place[cost.row] + self._column_place[cost.col]
        self._quadratic = np.bincount(places, cost.data, self._entries)

    def _stiffness_map(self, cones: Cones, within: Sparse) -> Sparse:
        """From M to the lower halves of the blocks: H[a, b] = Σ G[i, a]·M[i, j]·G[j, b]."""
        rows, columns, values, first = [], [], [], 0
        for run in cones.runs:
            matrix = within[run.start : run.start + run.entries * run.count].tocoo()
            entry, cone = np.divmod(matrix.row, run.count)
            left, right = _pairs(cone)
            is_lower = matrix.col[left] >= matrix.col[right]
            left, right = left[is_lower], right[is_lower]
            rows.append(self._row_place[matrix.col[left]] + self._column_place[matrix.col[right]])
            columns.append(
                first + (entry[left] * run.entries + entry[right]) * run.count + cone[left]
            )
            values.append(matrix.data[left] * matrix.data[right])
            first += run.entries**2 * run.count
        places = (np.concatenate(rows), np.concatenate(columns))
        return sparse.coo_array((np.concatenate(values), places), (self._entries, first))

    def inverse_factors(self, stiffness: Array, shift: float) -> list[Array]:
        """For each group, L⁻¹ with L·Lᵀ = H + shift·I, as (size, size, count)."""
        entries = self._from_stiffness @ stiffness + self._quadratic
        factors, first = [], 0
        for group in self.groups:
            shape = (group.size, group.size, group.count)
            blocks = entries[first : first + np.prod(shape)].reshape(shape)
            blocks[np.diag_indices(group.size)] += shift
            factors.append(small.inverse_of_lower(small.cholesky(blocks)))
            first += blocks.size
        return factors

    def solve(self, factors: list[Array], vector: Array) -> Array:
        """H⁻¹·vector."""
        parts = []
        for group, factor in zip(self.groups, factors, strict=True):
            halfway = np.einsum("ijn,jn->in", factor, group.of(vector))
            parts.append(np.einsum("jin,jn->in", factor, halfway).ravel())
        return np.concatenate(parts)


def _points(cones: Cones, within: Sparse, quadratic: Sparse) -> Array:
    """For each variable, the number of its point."""
    variables, first = within.shape[1], within.shape[1]
    cone_of_row = []
    for run in cones.runs:
        cone_of_row.append(first + np.tile(np.arange(run.count), run.entries))
        first += run.count
    matrix, cost = within.tocoo(), quadratic.tocoo()
    ends = (np.r_[matrix.col, cost.row], np.r_[np.concatenate(cone_of_row)[matrix.row], cost.col])
    links = sparse.coo_array((np.ones(len(ends[0])), ends), (first, first))
    point = np.unique(
        connected_components(links, directed=False)[1][:variables], return_inverse=True
    )[1]
    if np.bincount(point).max() > LARGEST_POINT:
        raise NotPointwise
    return np.asarray(point)


def _grouped(point: Array, in_balance: Array) -> tuple[Array, list[Group]]:
    """An order of the variables in which like points stand together, and its groups."""
    sizes, inner = np.bincount(point), np.bincount(point[~in_balance], minlength=point.max() + 1)
    by_point = np.lexsort((in_balance, point))
    firsts = np.cumsum(sizes) - sizes
    kinds = sizes * (LARGEST_POINT + 1) + inner
    order, groups, start = [], [], 0
    for kind in np.unique(kinds):
        members = np.flatnonzero(kinds == kind)
        size = int(sizes[members[0]])
        order.append(by_point[firsts[members] + np.arange(size)[:, None]].ravel())
        groups.append(Group(start, size, len(members), int(inner[members[0]])))
        start += size * len(members)
    return np.concatenate(order), groups


def _places(groups: list[Group]) -> tuple[Array, Array]:
    """H[a, b] stands at the first array's entry a plus the second's entry b."""
    by_row, by_column, first = [], [], 0
    for group in groups:
        local, member = np.divmod(np.arange(group.size * group.count), group.count)
        by_row.append(first + local * group.size * group.count + member)
        by_column.append(local * group.count)
        first += group.size**2 * group.count
    return np.concatenate(by_row), np.concatenate(by_column)


def _pairs(labels: Array) -> tuple[Array, Array]:
    """Every pair of indices with the same label."""
    order, counts = np.argsort(labels, kind="stable"), np.bincount(labels)
    partners = counts[labels[order]]
    left = np.repeat(order, partners)
    firsts = (np.cumsum(counts) - counts)[labels[order]] - (np.cumsum(partners) - partners)
    return left, order[np.repeat(firsts, partners) + np.arange(len(left))]
