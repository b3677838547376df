"""The discrete model for vertical load, shear and moment: Fourier terms round the axis.

With P planes there are the terms n = 0 … P − 1. The three patterns are 1 kPa of push on the head,
1 kPa of shear, and the moment that this shear would have from one diameter up.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.elastic import discretise
from shakedown.mechanics.fem.fourier import Terms
from shakedown.mechanics.fem.model import Model, build_model
from shakedown.mechanics.fem.planes import Planes
from shakedown.mechanics.fem.problem import Problem

_LONGER_LEVER = 2 / np.sqrt(np.pi)  # a circle's radius, over half the side of a square of its area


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


def load_units(problem: Problem) -> Array:
    """kN, kN and kN·m in one unit of each pattern."""
    return problem.mesh.area_of("head") * np.array([1, 1, problem.diameter])


def _as_on_the_circle(problem: Problem) -> Array:
    """(3, 3): the unit loads that stand for the given ones, each in a column.

    The circle with a square's area reaches further than the square's edge does, and would hold too
    much moment. So the moment about the base is raised in the ratio of those two levers.
    """
    loads = np.eye(3)
    if problem.is_square:
        loads[2, 1:] = (_LONGER_LEVER - 1) * problem.height / problem.diameter, _LONGER_LEVER
    return loads


def spatial_model(problem: Problem, planes: int) -> SpatialModel:
    flat, terms, yields = build_model(problem), Terms(discretise(problem)), problem.of("yields")
    spread = Planes(terms, planes, yields[terms.body.solid.owner])
    freedoms = spread.freedoms(flat.freedoms, rigid=~yields)
    forces = spread.forces(freedoms, np.c_[flat.fixed_force, flat.unit_force[:, 0]])
    point, stress, solid_stresses = spread.point, spread.stress, 6 * spread.solids
    first = np.where(stress < solid_stresses, stress, stress + solid_stresses * (planes - 1))
    elastic = np.c_[spread.axisymmetric(flat.unit[:, 0]), spread.of_term(terms.elastic, 1)]
    on_the_circle = _as_on_the_circle(problem)
    return SpatialModel(
        problem=problem,
        nodes=flat.nodes,
        freedoms=spread.by_node(freedoms),
        strain=spread.strain(freedoms),
        strength=spread.strength(flat.strength),
        weight=flat.weight[point] / planes,
        xy=flat.xy[point],
        element=flat.element[point],
        joint_sides=np.tile(flat.joint_sides, planes),
        fixed_force=forces[:, 0],
        unit_force=forces[:, 1:] @ on_the_circle,
        initial=spread.axisymmetric(flat.initial),
        unit=elastic @ on_the_circle,
        planes=planes,
        term=np.repeat(np.arange(planes), [own.shape[1] for own in freedoms]),
        ring=np.where(spread.with_sine, -1, first),
        motions=terms.rigid_motions,
        swaying=sparse.csr_array(spread.of_term(terms.strain(1), 1)),
    )
