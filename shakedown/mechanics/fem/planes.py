"""The planes through the axis on which stress points lie: θ = (j + ½)·π/P, for P planes.

Points run plane by plane, first all the solid ones and then all the joints.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.fourier import Terms
from shakedown.mechanics.strength.points import Strength
from shakedown.mechanics.strength.reinforced import Reinforced, SpatialReinforced
from shakedown.mechanics.strength.spatial import SpatialCoulomb, SpatialMohrCoulomb


def angles(planes: int) -> Array:
    return (np.arange(planes) + 0.5) * np.pi / planes


@dataclass(frozen=True, eq=False)
class Planes:
    """Spreads what is known on one plane over all of them."""

    terms: Terms
    count: int
    chosen: Array  # for each solid point of the body, whether it takes part

    @cached_property
    def solids(self) -> int:
        """On one plane."""
        return int(self.chosen.sum())

    @property
    def joints(self) -> int:
        return len(self.terms.body.joint.owner)

    def _repeated(self, solid: int, joint: int) -> Array:
        return np.r_[
            np.tile(np.arange(solid), self.count), solid + np.tile(np.arange(joint), self.count)
        ]

    @cached_property
    def point(self) -> Array:
        """Each point's place on its own plane."""
        return self._repeated(self.solids, self.joints)

    @cached_property
    def stress(self) -> Array:
        """The same for each stress."""
        return self._repeated(6 * self.solids, 3 * self.joints)

    @cached_property
    def _rows(self) -> Array:
        """For each stress, its row among the strains of one Fourier term."""
        kept = np.r_[np.repeat(self.chosen, 6), np.ones(3 * self.joints, bool)]
        return np.asarray(np.flatnonzero(kept)[self.stress])

    @cached_property
    def with_sine(self) -> Array:
        return np.asarray(self.terms.with_sine[self._rows])

    def of_term(self, amplitudes: Array | Sparse, n: int) -> Array | Sparse:
        """The value at each stress, from rows of amplitudes that go with cos nθ or sin nθ."""
        each = angles(self.count)
        angle = np.r_[np.repeat(each, 6 * self.solids), np.repeat(each, 3 * self.joints)]
        wave = np.where(self.with_sine, np.sin(n * angle), np.cos(n * angle))
        wave[np.abs(wave) < 1e-12] = 0
        return amplitudes[self._rows] * wave[:, None]

    def axisymmetric(self, stress: Array) -> Array:
        """From four stresses at each chosen solid point, and two at each joint point."""
        solid, joint = np.split(stress, [4 * self.solids])
        solid = np.pad(solid.reshape(-1, 4), [(0, 0), (0, 2)])
        joint = np.pad(joint.reshape(-1, 2), [(0, 0), (0, 1)])
        return np.asarray(np.r_[solid.ravel(), joint.ravel()][self.stress])

    def freedoms(self, axisymmetric: Sparse, rigid: Array) -> list[Sparse]:
        """For each term, every node's (U, W, V) from the term's own freedoms."""
        nodes = len(self.terms.body.nodes.xy)
        widened = sparse.kron(sparse.eye_array(nodes), np.eye(3)[:, :2], "csr")
        higher = (self.terms.freedoms(n, rigid) for n in range(1, self.count))
        return [widened @ axisymmetric, *higher]

    def strain(self, freedoms: Sequence[Sparse]) -> Sparse:
        parts = [self.of_term(self.terms.strain(n) @ own, n) for n, own in enumerate(freedoms)]
        strain = sparse.hstack(parts, format="csr")
        strain.eliminate_zeros()
        return strain

    def by_node(self, freedoms: Sequence[Sparse]) -> Sparse:
        """Each node's (U, W, V), term by term, from the freedoms of all terms."""
        nodes = len(self.terms.body.nodes.xy)
        order = np.arange(self.count * nodes * 3).reshape(self.count, nodes, 3).transpose(1, 0, 2)
        return sparse.block_diag(freedoms, format="csr")[order.ravel()]

    def forces(self, freedoms: Sequence[Sparse], axisymmetric: Array) -> Array:
        """The `axisymmetric` columns of forces, and then those of a unit shear and moment."""
        sideways = freedoms[1].T @ self.terms.loads
        forces = np.zeros((sum(own.shape[1] for own in freedoms), axisymmetric.shape[1] + 2))
        first = len(axisymmetric)
        forces[:first, :-2] = axisymmetric
        forces[first : first + len(sideways), -2:] = sideways
        return forces

    def strength(self, flat: Strength) -> Strength:
        solid = flat.solid.take(np.tile(np.arange(self.solids), self.count))
        joint = flat.joint.take(np.tile(np.arange(self.joints), self.count))
        kind = SpatialReinforced if isinstance(solid, Reinforced) else SpatialMohrCoulomb
        return Strength(kind(**vars(solid)), SpatialCoulomb(**vars(joint)))
