"""The solver-neutral program, and a builder for it.

    maximise α − ½·xᵀ·quadratic·x   subject to   matrix·x + α·(loads·direction) + s = limit

The first `equalities` entries of s are zero, and the next `inequalities` are not negative. Then
come threes, each in the cone s₀ ≥ |(s₁, s₂)|, and last the sixes of `semidefinite` matrices.
Each column of `loads` belongs to one load at one vertex of the load domain, so the duals give a
plane that supports the set of safe loads.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.strength.conic import ENTRIES, Kind
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb


@dataclass(frozen=True, eq=False)
class Program:
    matrix: Sparse
    loads: Array
    direction: Array
    limit: Array
    equalities: int
    inequalities: int
    semidefinite: int = 0
    quadratic: Sparse | None = None  # symmetric, with no negative eigenvalue; HiGHS takes none

    @property
    def load(self) -> Array:
        """The column of α."""
        return np.asarray(self.loads @ self.direction)

    @cached_property
    def full(self) -> Sparse:
        """The matrix with α as its last column."""
        column = sparse.csc_array(self.load[:, None])
        return sparse.hstack([self.matrix, column], format="csc")

    @property
    def linear(self) -> int:
        return self.equalities + self.inequalities

    @property
    def cones(self) -> int:
        return (len(self.limit) - self.linear - 6 * self.semidefinite) // 3


@dataclass(frozen=True, eq=False)
class Affine:
    """The values ``matrix·x + loads·λ + offset``, where λ = α·direction."""

    matrix: Sparse
    loads: Array
    offset: Array

    def mapped(self, operator: Sparse) -> "Affine":
        return Affine(operator @ self.matrix, operator @ self.loads, operator @ self.offset)

    def __add__(self, other: "Affine") -> "Affine":
        return Affine(
            self.matrix + other.matrix, self.loads + other.loads, self.offset + other.offset
        )

    def __getitem__(self, rows: Array) -> "Affine":
        return Affine(self.matrix[rows], self.loads[rows], self.offset[rows])

    def at(self, x: Array, factors: Array) -> Array:
        return np.asarray(
            self.matrix @ x[: self.matrix.shape[1]] + self.loads @ factors + self.offset
        )


class Builder:
    """Collects rows over `width` variables, and adds the variables that criteria need.

    Stresses and loads are in units of `scale`, so that the program's numbers are near 1.
    """

    def __init__(self, width: int, scale: float) -> None:
        self.width = width
        self.scale = scale
        # For each kind of row, its blocks with the request that each came from.
        self._blocks: list[list[tuple[int, Sparse, Affine]]] = [[] for _ in Kind]
        self._requests = 0
        self._added: dict[int, Sparse] = {}

    def require_zero(self, values: Affine) -> int:
        """Add equalities. Returns a handle for `sensitivity`."""
        size = np.sqrt((values.matrix**2).sum(axis=1))
        operator = sparse.diags_array(1 / np.where(size > 0, size, 1), format="csr")
        self._requests += 1
        self._blocks[Kind.EQUAL].append((self._requests, operator, values.mapped(operator)))
        return self._requests

    def require_not_positive(self, values: Affine) -> None:
        self._requests += 1
        unchanged = sparse.eye_array(len(values.offset), format="csr")
        self._blocks[Kind.UNEQUAL].append((self._requests, unchanged, values))

    def require_yield(self, criterion: MohrCoulomb | Coulomb, stress: Affine, size: Array) -> int:
        """Keep the stress within the criterion; `size` is each point's typical stress.

        Returns a handle for `sensitivity`.
        """
        conic = criterion.conic()
        units = size[: conic.added] if conic.owners is None else size[conic.owners]
        added = sparse.diags_array(
            units, offsets=self.width, shape=(conic.added, self.width + conic.added)
        )
        self.width += conic.added
        both = Affine(
            sparse.vstack([_widened(stress.matrix, self.width), added], format="csr"),
            np.vstack([stress.loads, np.zeros((conic.added, stress.loads.shape[1]))]),
            np.r_[stress.offset, np.zeros(conic.added)],
        )
        self._requests += 1
        self._added[self._requests] = added
        for kind, rows in conic.rows.items():
            # A limit far out of reach must not set the scale of the solver's tolerances.
            limit = rows.limit / self.scale
            largest = np.repeat(limit.reshape(-1, ENTRIES[kind]).max(axis=1), ENTRIES[kind])
            shrink = 1 / np.maximum(size[rows.point], largest / 10)
            operator = sparse.diags_array(shrink) @ rows.matrix
            values = both.mapped(operator)
            values = replace(values, offset=values.offset - shrink * limit)
            self._blocks[kind].append((self._requests, operator[:, : len(stress.offset)], values))
        return self._requests

    def added(self, handle: int) -> Sparse:
        """The map from a solution, α too, to the variables that a criterion added, as stresses."""
        return self.scale * _widened(self._added[handle], self.width + 1)

    def sensitivity(self, handle: int) -> Sparse:
        """The map from the duals to the rate at which α falls as a request's values rise.

        That is minus the velocity for equilibrium, and weight × plastic strain for yield.
        """
        blocks = [block for kind in self._blocks for block in kind]
        size = next(operator.shape[1] for owner, operator, _ in blocks if owner == handle)
        parts = [
            operator if owner == handle else sparse.csr_array((operator.shape[0], size))
            for owner, operator, _ in blocks
        ]
        return sparse.vstack(parts, format="csr").T

    def program(self, direction: Array) -> Program:
        blocks = [values for kind in self._blocks for *_, values in kind]
        counts = [sum(len(values.offset) for *_, values in kind) for kind in self._blocks]
        return Program(
            sparse.vstack([_widened(block.matrix, self.width) for block in blocks], format="csr"),
            np.vstack([block.loads for block in blocks]),
            direction,
            -np.concatenate([block.offset for block in blocks]),
            equalities=counts[Kind.EQUAL],
            inequalities=counts[Kind.UNEQUAL],
            semidefinite=counts[Kind.SEMIDEFINITE] // 6,
        )


def _widened(matrix: Sparse, width: int) -> Sparse:
    csr = matrix.tocsr()
    return sparse.csr_array((csr.data, csr.indices, csr.indptr), (csr.shape[0], width))


def capped(program: Program, most: float) -> Program:
    """The same program with α ≤ `most`, as its last inequality."""
    at, matrix = program.linear, program.matrix
    empty = sparse.csr_array((1, matrix.shape[1]))
    row = program.direction / (program.direction @ program.direction)
    return replace(
        program,
        matrix=sparse.vstack([matrix[:at], empty, matrix[at:]], format="csr"),
        loads=np.insert(program.loads, at, row, axis=0),
        limit=np.insert(program.limit, at, most),
        inequalities=program.inequalities + 1,
    )
