"""The discrete model that programs are built from: plain arrays over the points that can yield."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.elastic import discretise, solve_elastic
from shakedown.mechanics.fem.nodes import Nodes, plastic_freedoms
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.strength.points import Strength


@dataclass(frozen=True, eq=False)
class Model:
    problem: Problem
    nodes: Nodes
    freedoms: Sparse  # nodal velocities from the freedoms of a mechanism
    strain: Sparse  # generalised strain from those freedoms
    strength: Strength
    weight: Array  # at each point
    xy: Array
    element: Array
    joint_sides: Array
    fixed_force: Array  # self-weight and the permanent load
    unit_force: Array  # (freedoms, patterns)
    initial: Array  # the stress that programs start from; α does not depend on it
    unit: Array  # (stresses, patterns): elastic stress under each unit load

    planes: int = 1  # through the axis, on which the points lie

    @cached_property
    def equilibrium(self) -> Sparse:
        """Forces on the freedoms from the generalised stress."""
        return (self.strain.T @ sparse.diags_array(self.strength.spread(self.weight))).tocsr()

    @property
    def zone(self) -> Array:
        return np.asarray(self.problem.mesh.zone[self.element])

    @property
    def slides(self) -> Array:
        """(motions, freedoms): the ways in which a piece of the body could move without strain."""
        axes = [(0.0, 1.0)] if self.problem.mesh.axisymmetric else [(0.0, 1.0), (1.0, 0.0)]
        return self._nearest(np.tile(axes, len(self.nodes.xy)))

    def _nearest(self, velocities: Array) -> Array:
        return np.asarray(velocities @ self.freedoms / (self.freedoms**2).sum(axis=0))

    def with_strengths(self, problem: Problem) -> "Model":
        """The model of a problem that differs in its strengths alone."""
        solids = len(self.strength.solid)
        solid = problem.solid_strength(self.element[:solids], self.xy[:solids])
        joint = problem.joint_strength(self.joint_sides, self.xy[solids:])
        return replace(self, problem=problem, strength=Strength(solid, joint))

    @property
    def pull_models(self) -> list["Model"]:
        """The pull capacity is the least of theirs."""
        return [self, *map(self.with_strengths, self.problem.pull_problems[1:])]


def build_model(problem: Problem, order: int = 2) -> Model:
    body = discretise(problem, order)
    solid, joint = body.solid, body.joint
    yields = problem.of("yields")
    solids = yields[solid.owner]
    points = np.r_[solids, np.ones(len(joint.owner), bool)]
    stresses = np.r_[np.repeat(solids, 4), np.ones(2 * len(joint.owner), bool)]
    freedoms = plastic_freedoms(body.nodes, ~yields, problem.mesh.axisymmetric)
    stress, force = solve_elastic(body)[stresses], freedoms.T @ body.loads
    return Model(
        problem=problem,
        nodes=body.nodes,
        freedoms=freedoms,
        strain=body.strain[np.flatnonzero(stresses)] @ freedoms,
        strength=Strength(
            problem.solid_strength(solid.owner[solids], solid.xy[solids]),
            problem.joint_strength(joint.owner, joint.xy),
        ),
        weight=np.r_[solid.weight, joint.weight][points],
        xy=np.r_[solid.xy, joint.xy][points],
        element=np.r_[solid.owner, joint.owner // 3][points],
        joint_sides=joint.owner,
        fixed_force=force[:, :2].sum(axis=1),
        unit_force=force[:, 2:],
        initial=stress[:, :2].sum(axis=1),
        unit=stress[:, 2:],
    )
