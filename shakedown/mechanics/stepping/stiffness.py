"""Tangent stiffness matrices that share one pattern, so that assembly and ordering are reused."""

import numpy as np
from scipy import sparse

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
        size, places, solids = body.strain.shape[1], body.places, body.solids
        solid_size, joint_size = (moduli.shape[1] for moduli in body.moduli)
        solid_strain, joint_strain = (
            body.strain[: places * solid_size],
            body.strain[solids * solid_size :],
        )
        self._place = np.r_[np.arange(places), body.further_parts]
        self._has_parts = solids > places
        self._kinds = (
            _Elements(solid_strain, body.weight[:places], body.element[:places], solid_size),
            _Elements(joint_strain, body.weight[solids:], body.joint_sides, joint_size),
        )
        pattern = np.unique(np.concatenate([kind.keys.ravel() for kind in self._kinds]))
        self._slots = [np.searchsorted(pattern, kind.keys) for kind in self._kinds]
        self._size, (self._column, self._row) = size, np.divmod(pattern, size)
        self._elastic = self._summed([(np.arange(len(moduli)), moduli) for moduli in body.moduli])

    def _summed(self, changes: list[Change]) -> Array:
        total = np.zeros(len(self._row))
        if self._has_parts:
            changes = [self._by_place(*changes[0]), changes[1]]
        for kind, slots, (points, moduli) in zip(self._kinds, self._slots, changes, strict=True):
            elements, entries = kind.entries(points, moduli)
            total += np.bincount(slots[elements].ravel(), entries.ravel(), len(total))
        return total

    def _by_place(self, points: Array, moduli: Array) -> Change:
        """Parts that share a strain add up to one modulus."""
        places, among = np.unique(self._place[points], return_inverse=True)
        count, size = len(points), moduli.shape[1]
        adding = sparse.csr_array((np.ones(count), (among, np.arange(count))), (len(places), count))
        return places, (adding @ moduli.reshape(count, size**2)).reshape(-1, size, size)

    def factor(
        self, changes: list[Change] | None = None, reuse: Cholesky | None = None
    ) -> Cholesky:
        """The factors, with `changes` to the solids and the joints. `reuse` is overwritten."""
        factor = reuse or Cholesky(self._row, self._column, self._size)
        factor.update(self._elastic + self._summed(changes) if changes else self._elastic)
        return factor
