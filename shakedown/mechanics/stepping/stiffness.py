"""Tangent stiffness matrices that share one pattern, so that assembly and ordering are reused."""

import numpy as np

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.solvers.cholesky import Cholesky

Change = tuple[Array, Array]  # some points, and what is added to their moduli


class _Elements:
    """The strain rows of one kind of point, as a dense block for each element."""

    def __init__(self, strain: Sparse, weight: Array, owner: Array, size: int) -> None:
        self._element = np.unique(owner, return_inverse=True)[1]
        count = self._element.max(initial=-1) + 1
        points = len(owner) // max(count, 1)  # in each element
        self._local = np.argsort(np.argsort(owner, kind="stable")) % max(points, 1)

        entries, freedoms = strain.tocoo(), strain.shape[1]
        point, row = np.divmod(entries.row.astype(np.int64), size)
        pairs, pair = np.unique(self._element[point] * freedoms + entries.col, return_inverse=True)
        element, column = np.divmod(pairs, freedoms)
        place = np.arange(len(pairs)) - np.searchsorted(element, element)
        width = place.max(initial=0) + 1
        self._blocks = np.zeros((count, points, size, width))
        values = entries.data * np.sqrt(weight[point])
        self._blocks[self._element[point], self._local[point], row, place[pair]] = values

        columns = np.full((count, width), -1)
        columns[element, place] = column
        self._upper = np.ravel_multi_index(np.triu_indices(width), (width, width))
        i, j = (columns[:, side] for side in np.triu_indices(width))
        self.keys = np.where(j >= 0, i * freedoms + j, 0)  # an unused place adds 0 to the first

    def entries(self, points: Array, moduli: Array) -> tuple[Array, Array]:
        """The elements that hold the points, and the upper halves of their matrices."""
        elements, among = np.unique(self._element[points], return_inverse=True)
        blocks = self._blocks[elements]
        count, each, size, width = blocks.shape
        spread = np.zeros((count, each, size, size))
        spread[among, self._local[points]] = moduli
        rows = (count, each * size, width)
        whole = blocks.reshape(rows).mT @ (spread @ blocks).reshape(rows)
        return elements, whole.reshape(count, width**2)[:, self._upper]


class Stiffness:
    def __init__(self, body: Deformable) -> None:
        size, solids = body.strain.shape[1], body.solids
        solid_moduli, joint_moduli = body.moduli
        rows = solids * solid_moduli.shape[1]
        self._kinds = (
            _Elements(
                body.strain[:rows], body.weight[:solids], body.element[:solids], len(solid_moduli.T)
            ),
            _Elements(
                body.strain[rows:], body.weight[solids:], body.joint_sides, len(joint_moduli.T)
            ),
        )
        pattern = np.unique(np.concatenate([kind.keys.ravel() for kind in self._kinds]))
        self._slots = [np.searchsorted(pattern, kind.keys) for kind in self._kinds]
        self._size, (self._column, self._row) = size, np.divmod(pattern, size)
        self._elastic = self._summed([(np.arange(len(moduli)), moduli) for moduli in body.moduli])

    def _summed(self, changes: list[Change]) -> Array:
        total = np.zeros(len(self._row))
        for kind, slots, (points, moduli) in zip(self._kinds, self._slots, changes, strict=True):
            elements, entries = kind.entries(points, moduli)
            total += np.bincount(slots[elements].ravel(), entries.ravel(), len(total))
        return total

    def factor(
        self, changes: list[Change] | None = None, reuse: Cholesky | None = None
    ) -> Cholesky:
        """The factors, with `changes` to the solids and the joints. `reuse` is overwritten."""
        factor = reuse or Cholesky(self._row, self._column, self._size)
        factor.update(self._elastic + self._summed(changes) if changes else self._elastic)
        return factor
