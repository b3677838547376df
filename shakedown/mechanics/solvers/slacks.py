"""A linear program in terms of its own slacks, which halves the time that HiGHS takes.

Inequalities tie the variables together only in small blocks, one for each stress point. Within a
block, the slacks of as many rows as it has variables take the place of those variables. Such a
row is then a plain bound, s ≥ 0. The program is the same one.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.nodes import components
from shakedown.mechanics.programs.program import Program


@dataclass(frozen=True, eq=False)
class Slacks:
    """The program's variables, with α last, are ``origin + basis·s``."""

    basis: Sparse
    origin: Array
    row: Array  # that each new variable is the slack of; -1 where it stays free


def slacks_of(program: Program) -> Slacks:
    rows = program.matrix[program.equalities :].tocoo()
    count, width = rows.shape
    block = components(np.c_[rows.row, count + rows.col], count + width)
    (of_row, row_at), (of_column, column_at) = _placed(block[:count]), _placed(block[count:])
    dense = np.zeros((block.max() + 1, row_at.max() + 1, column_at.max() + 1))
    dense[of_row[rows.row], row_at[rows.row], column_at[rows.col]] = rows.data
    row_number, column_number = np.full(dense.shape[:2], -1), np.full(dense.shape[::2], -1)
    row_number[of_row, row_at] = program.equalities + np.arange(count)
    column_number[of_column, column_at] = np.arange(width)

    pivot = _pivots(dense)
    chosen = np.take_along_axis(dense, pivot[..., None], axis=1)
    blocks = np.linalg.inv(np.where(pivot[..., None] >= 0, chosen, np.eye(dense.shape[2])))
    i, j = np.broadcast_arrays(column_number[:, :, None], column_number[:, None])
    real = (i >= 0) & (j >= 0) & (np.abs(blocks) > 1e-12)
    inverse = sparse.csr_array((blocks[real], (i[real], j[real])), (width, width))

    own = pivot[of_column, column_at]
    row = np.where(own >= 0, row_number[of_column, own], -1)
    load, limit = (inverse @ (v[row] * (row >= 0)) for v in (program.load, program.limit))
    basis = sparse.block_array([[-inverse, -load[:, None]], [None, np.ones((1, 1))]], format="csr")
    return Slacks(basis, np.r_[limit, 0], np.r_[row, -1])


def _placed(block: Array) -> tuple[Array, Array]:
    """Each item's block, and its place among the items of that block."""
    order, place = np.argsort(block, kind="stable"), np.zeros(len(block), int)
    place[order] = np.arange(len(block)) - np.searchsorted(block[order], block[order])
    return block, place


def _pivots(blocks: Array) -> Array:
    """For each column its row in Gaussian elimination with full pivoting; -1 past the rank."""
    left, each = blocks.copy(), np.arange(len(blocks))
    pivot = np.full(blocks.shape[::2], -1)
    for _ in range(blocks.shape[2]):
        i, j = np.divmod(np.abs(left).reshape(len(left), -1).argmax(axis=1), blocks.shape[2])
        value = left[each, i, j]
        # A small pivot would make the new variables huge, so nearly frictionless soil has none.
        found = np.abs(value) > 1e-3
        pivot[each[found], j[found]] = i[found]
        line = left[each, i] / np.where(found, value, np.inf)[:, None]
        left -= left[each, :, j][:, :, None] * line[:, None]
    return pivot
