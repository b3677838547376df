"""Tangent stiffness matrices that share one pattern, so that assembly and ordering are reused."""

from typing import Any

import numpy as np
import qdldl
from scipy import sparse

from shakedown.arrays import Array, Sparse

_WIDTH = 12  # freedoms that one point's strain depends on


class _Points:
    """The strain rows of one kind of point, as dense blocks."""

    def __init__(self, strain: Sparse, weight: Array, size: int) -> None:
        entries, freedoms = strain.tocoo(), strain.shape[1]
        point, row = np.divmod(entries.row.astype(np.int64), size)
        pairs, pair = np.unique(point * freedoms + entries.col, return_inverse=True)
        owner, column = np.divmod(pairs, freedoms)
        place = np.arange(len(pairs)) - np.searchsorted(owner, owner)
        self.blocks = np.zeros((len(weight), size, _WIDTH))
        self.blocks[point, row, place[pair]] = entries.data * np.sqrt(weight[point])
        columns = np.full((len(weight), _WIDTH), -1)
        columns[owner, place] = column
        i, j = (columns[:, side] for side in np.triu_indices(_WIDTH))
        self.keys = np.where(j >= 0, j * freedoms + i, 0)  # an unused place adds 0 to the first

    def entries(self, points: Array | slice, moduli: Array) -> Array:
        blocks = self.blocks[points]
        return (blocks.mT @ (moduli @ blocks)).reshape(-1, _WIDTH**2)[:, _UPPER]


_UPPER = np.ravel_multi_index(np.triu_indices(_WIDTH), (_WIDTH, _WIDTH))


class Stiffness:
    """Solids and joints, each given as (strain, weights, elastic moduli)."""

    def __init__(self, *kinds: tuple[Sparse, Array, Array]) -> None:
        size = kinds[0][0].shape[1]
        self._moduli = [moduli for *_, moduli in kinds]
        self._points = [_Points(s, w, moduli.shape[1]) for s, w, moduli in kinds]
        keys = np.unique(np.concatenate([points.keys.ravel() for points in self._points]))
        self._slots = [np.searchsorted(keys, points.keys) for points in self._points]
        column, row = np.divmod(keys, size)
        starts = np.searchsorted(column, np.arange(size + 1))
        self._upper = sparse.csc_matrix((np.zeros(len(keys)), row, starts), (size, size))
        self._elastic = self._summed([(slice(None), moduli) for moduli in self._moduli])

    def _summed(self, parts: list[tuple[Any, Array]]) -> Array:
        total = np.zeros(self._upper.nnz)
        for kind, slots, (points, moduli) in zip(self._points, self._slots, parts, strict=True):
            total += np.bincount(
                slots[points].ravel(), kind.entries(points, moduli).ravel(), len(total)
            )
        return total

    def factor(self, changes: list[tuple[Array, Array]] | None = None, reuse: Any = None) -> Any:
        """The factors, with `changes` (points, moduli) added. Those in `reuse` are overwritten."""
        self._upper.data[:] = self._elastic + (self._summed(changes) if changes else 0)
        if reuse is None:
            return qdldl.Solver(self._upper, upper=True)
        reuse.update(self._upper, upper=True)
        return reuse
