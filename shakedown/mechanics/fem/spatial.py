"""The discrete model for vertical load, shear and moment: Fourier terms round the axis.

With P planes there are the terms n = 0 … P − 1, and the stress points lie on the planes
θ = (j + ½)·π/P. The points run plane by plane, first the solid ones and then the joints. The
three patterns are 1 kPa of push on the head, 1 kPa of shear, and the moment that this shear would
have from one diameter up.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.elastic import discretise
from shakedown.mechanics.fem.fourier import Terms
from shakedown.mechanics.fem.model import Model, build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.strength.points import Strength
from shakedown.mechanics.strength.reinforced import SpatialReinforced
from shakedown.mechanics.strength.spatial import SpatialCoulomb, SpatialMohrCoulomb


@dataclass(frozen=True, eq=False)
class SpatialModel(Model):
    """`freedoms` gives each node's (U, W, V), term by term."""

    term: Array = field(kw_only=True)  # n of each freedom
    ring: Array = field(kw_only=True)  # each stress's twin on the first plane; -1 for rθ and zθ
    motions: Array = field(kw_only=True)  # (2, nodes, 3): the sway and the rotation, of n = 1
    swaying: Sparse = field(kw_only=True)  # the strain from every node's (U, W, V) of n = 1

    @property
    def slides(self) -> Array:
        velocities = np.zeros((3, len(self.nodes.xy), self.planes, 3))
        velocities[0, :, 0, 1], velocities[1:, :, 1] = 1, self.motions
        return self._nearest(velocities.reshape(3, -1))


def angles(planes: int) -> Array:
    return (np.arange(planes) + 0.5) * np.pi / planes


def load_units(problem: Problem) -> Array:
    """kN, kN and kN·m in one unit of each pattern."""
    return problem.mesh.area_of("head") * np.array([1, 1, problem.diameter])


def spatial_model(problem: Problem, planes: int) -> SpatialModel:
    flat, terms, rigid = build_model(problem), Terms(discretise(problem)), ~problem.of("yields")
    count, solids, joints = len(flat.nodes.xy), len(flat.strength.solid), len(flat.joint_sides)
    kept = np.flatnonzero(np.r_[np.repeat(~rigid[terms.body.solid.owner], 6), np.ones(3 * joints)])
    with_sine = terms.with_sine[kept]

    def repeated(solid: int, joint: int) -> tuple[Array, Array]:
        """Of so many items of each kind on every plane: their place on one, and their angle."""
        own = np.r_[np.tile(np.arange(solid), planes), solid + np.tile(np.arange(joint), planes)]
        return own, np.r_[np.repeat(angles(planes), solid), np.repeat(angles(planes), joint)]

    (point, _), (stress, angle) = repeated(solids, joints), repeated(6 * solids, 3 * joints)

    def wave(n: int) -> Array:
        values = np.where(with_sine[stress], np.sin(n * angle), np.cos(n * angle))
        return np.where(np.abs(values) < 1e-12, 0, values)[:, None]

    def axisymmetric(values: Array) -> Array:
        whole = np.zeros(len(kept))
        whole[~with_sine] = values
        return whole[stress]

    widened = sparse.kron(sparse.eye_array(count), np.eye(3)[:, :2], "csr")
    own = [widened @ flat.freedoms, *(terms.freedoms(n, rigid) for n in range(1, planes))]
    strain = sparse.hstack(
        [(terms.strain(n)[kept] @ one)[stress] * wave(n) for n, one in enumerate(own)], format="csr"
    )
    strain.eliminate_zeros()
    term = np.repeat(np.arange(planes), [one.shape[1] for one in own])
    fixed, force = np.zeros(len(term)), np.zeros((len(term), 3))
    fixed[term == 0], force[term == 0, 0] = flat.fixed_force, flat.unit_force[:, 0]
    force[term == 1, 1:] = own[1].T @ terms.loads
    by_node = np.arange(planes * count * 3).reshape(planes, count, 3).transpose(1, 0, 2).ravel()
    solid = flat.strength.solid.take(point[: planes * solids])
    joint = flat.strength.joint.take(point[planes * solids :] - solids)
    kind = SpatialReinforced if problem.cage else SpatialMohrCoulomb
    first = np.where(stress < 6 * solids, stress, stress + 6 * solids * (planes - 1))
    return SpatialModel(
        problem=problem,
        nodes=flat.nodes,
        freedoms=sparse.block_diag(own, format="csr")[by_node],
        strain=strain,
        strength=Strength(kind(**vars(solid)), SpatialCoulomb(**vars(joint))),
        weight=flat.weight[point] / planes,
        xy=flat.xy[point],
        element=flat.element[point],
        joint_sides=np.tile(flat.joint_sides, planes),
        fixed_force=fixed,
        unit_force=force,
        initial=axisymmetric(flat.initial),
        unit=np.c_[axisymmetric(flat.unit[:, 0]), terms.elastic[kept][stress] * wave(1)],
        planes=planes,
        term=term,
        ring=np.where(with_sine[stress], -1, first),
        motions=terms.rigid_motions,
        swaying=(terms.strain(1)[kept][stress] * wave(1)).tocsr(),
    )
