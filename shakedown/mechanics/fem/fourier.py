"""One Fourier term round the axis, on an axisymmetric mesh.

    u_r = U·cos nθ      u_y = W·cos nθ      u_θ = V·sin nθ

Node i has the freedoms 3i (U), 3i + 1 (W) and 3i + 2 (V). Shear acts toward θ = 0, and a positive
moment tips the head that way. Of the strains, rθ, zθ and a joint's slip round the axis go with
sin nθ, and the others with cos nθ.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.errors import InputError
from shakedown.mechanics.fem.elastic import Body, elastic_stress, moduli_matrix
from shakedown.mechanics.fem.nodes import components
from shakedown.mechanics.fem.triangle import gauss, line_shape


@dataclass(frozen=True, eq=False)
class Terms:
    body: Body

    @cached_property
    def with_sine(self) -> Array:
        """For each strain, whether it goes with sin nθ."""
        solids, joints = len(self.body.solid.owner), len(self.body.joint.owner)
        return np.r_[np.tile([0, 0, 0, 0, 1, 1], solids), np.tile([0, 0, 1], joints)] == 1

    def strain(self, n: int) -> Sparse:
        """Six strains at each solid point and three at each joint point, from the freedoms."""
        solid, joint = self.body.solid.strain, self.body.joint.strain
        by_r, by_y, over_r = solid[0::4, 0::2], solid[1::4, 1::2], solid[2::4, 0::2]
        _, tangent, normal = self.body.problem.mesh.frame(self.body.joint.owner)
        jump = joint[0::2, 0::2] * normal[:, :1] + joint[1::2, 0::2] * tangent[:, :1]

        def spread(operator: Sparse, *rows: list[float]) -> Sparse:
            return sparse.kron(operator, sparse.csr_array(np.array(rows, float)), "csr")

        o = [0.0, 0.0, 0.0]
        in_solids = (
            spread(by_r, [1, 0, 0], o, o, [0, 1, 0], [0, 0, 1], o)
            + spread(by_y, o, [0, 1, 0], o, [1, 0, 0], o, [0, 0, 1])
            + spread(over_r, o, o, [1, 0, n], o, [-n, 0, -1], [0, -n, 0])
        )
        in_joints = spread(jump, o, o, [0, 0, 1])
        for i, row in enumerate(([1.0, 0, 0], [0, 1.0, 0])):
            in_joints += spread(joint[0::2, i::2], row, o, o) + spread(joint[1::2, i::2], o, row, o)
        return sparse.vstack([in_solids, in_joints], format="csr")

    @cached_property
    def _held(self) -> Array:
        """(nodes, 3): the supports, less those that only stand for the axis."""
        mesh, nodes = self.body.problem.mesh, self.body.nodes
        sides = mesh.named("fixed_r")
        sides = sides[mesh.girth(mesh.points[mesh.sides[sides]]).any(axis=1)]
        if not len(sides):
            raise InputError("mesh.fixed_r: shear needs a horizontal support away from the axis")
        held = np.zeros((len(nodes.xy), 3), bool)
        held[nodes.on(sides).ravel(), ::2] = held[nodes.on(mesh.named("fixed_z")).ravel(), 1] = True
        return held

    @cached_property
    def rigid_motions(self) -> Array:
        """(2, nodes, 3): of n = 1, a sway of 1 m, and 1 rad about the head's centre."""
        mesh, (r, y) = self.body.problem.mesh, self.body.nodes.xy.T
        sides = mesh.named("head")
        middle = mesh.along(sides, np.array([0.5]))[:, 0]
        above = y - np.average(middle[:, 1], weights=mesh.frame(sides)[0] * middle[:, 0])
        return np.array([np.outer(1 + 0 * r, [1, 0, -1]), np.c_[above, -r, -above]])

    def freedoms(self, n: int, rigid: Array) -> Sparse:
        """All freedoms of a term n ≥ 1 from its own; the `rigid` elements move as bodies."""
        nodes = self.body.nodes
        count, members = len(nodes.xy), nodes.of_element[rigid]
        tied, on_axis = np.isin(np.arange(count), members), nodes.xy[:, 0] == 0
        eye = sparse.eye_array(3 * count, format="csc")
        columns = [eye[:, np.flatnonzero(~self._held & ~(tied | on_axis)[:, None])]]
        if n == 1:
            swaying = 3 * np.flatnonzero(on_axis & ~tied & ~self._held[:, 0])
            columns.append(eye[:, swaying] - eye[:, swaying + 2])
            body = components(np.c_[members[:, :-1].ravel(), members[:, 1:].ravel()], count)
            for label in np.unique(body[tied]):
                own = self.rigid_motions * (body == label)[:, None]
                # About its own middle, and in metres, the two motions are orthogonal and alike.
                own[1] -= own[0] * (own[0] * own[1]).sum() / (own[0] ** 2).sum()
                own[1] /= np.abs(own[1]).max()
                values, vectors = np.linalg.eigh(own[:, self._held] @ own[:, self._held].T)
                columns.append(sparse.csc_array(own.reshape(2, -1).T @ vectors[:, values < 1e-10]))
        return sparse.hstack(columns, format="csr")

    @cached_property
    def loads(self) -> Array:
        """(freedoms, 2): 1 kPa of shear on the head, and its moment from one diameter up."""
        problem, nodes = self.body.problem, self.body.nodes
        mesh, sides = problem.mesh, problem.mesh.named("head")
        fractions, weights = gauss(4)
        xy = mesh.along(sides, fractions)
        area, values = (
            mesh.frame(sides)[0][:, None] * weights * mesh.girth(xy),
            line_shape(2, fractions),
        )
        force = np.zeros((2, len(nodes.xy), 3))
        np.add.at(force[0], nodes.on(sides), (area @ values)[..., None] * [0.5, 0, -0.5])
        np.add.at(force[1, :, 1], nodes.on(sides), -(area * xy[..., 0]) @ values)
        force[1] *= area.sum() * problem.diameter / (force[1] * self.rigid_motions[1]).sum()
        return force.reshape(2, -1).T

    @cached_property
    def moduli(self) -> tuple[Array, Array]:
        body = self.body
        solid = np.zeros((len(body.solid.owner), 6, 6))
        joint = np.zeros((len(body.joint.owner), 3, 3))
        solid[:, :4, :4], joint[:, :2, :2] = body.solid_moduli, body.joint_moduli
        solid[:, 4, 4] = solid[:, 5, 5] = solid[:, 3, 3]
        joint[:, 2, 2] = joint[:, 1, 1]
        return solid, joint

    @cached_property
    def _weight(self) -> Array:
        """cos² and sin² both have a mean of a half."""
        return np.r_[np.repeat(self.body.solid.weight, 6), np.repeat(self.body.joint.weight, 3)] / 2

    @cached_property
    def elastic(self) -> Array:
        """(strains, 2): the amplitudes of the elastic stress under each of the `loads`."""
        free = self.freedoms(1, np.zeros(len(self.body.nodes.of_element), bool))
        moduli = moduli_matrix(*self.moduli)
        return elastic_stress(self.strain(1) @ free, moduli, self._weight, free.T @ self.loads)

    @property
    def compliance(self) -> Array:
        """(2, 2): the work of each of the `loads` on the elastic movement under each."""
        strain = moduli_matrix(*map(np.linalg.inv, self.moduli)) @ self.elastic
        return np.asarray(self.elastic.T * self._weight @ strain)
