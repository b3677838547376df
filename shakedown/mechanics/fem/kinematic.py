"""The discrete model of the upper bound: velocities that may jump between triangles.

With g the girth, w = g·v is quadratic. Then g·div v = div w is only linear, so soil that keeps
its volume does not lock. And g²·ε = g·∇w − w·∇g is quadratic, so it is a weighted mean of its six
Bernstein coefficients: the flow rule holds everywhere if it holds for them. They take the place
of the stress points. The freedoms are v at the nodes.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.mechanics.fem.assembly import (
    Points,
    jump_rows,
    pressure_load,
    strain_rows,
    weight_load,
)
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.fem.nodes import Nodes, number_nodes, plastic_freedoms
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.fem.rings import over_girth
from shakedown.mechanics.fem.triangle import BERNSTEIN, LINE_BERNSTEIN, lattice, shape
from shakedown.mechanics.mesh.mesh import Mesh
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.points import Strength


def kinematic_model(problem: Problem) -> tuple[Model, Array]:
    """The model, and which of the (elements, 6) coefficients are its solid points."""
    mesh, yields = problem.mesh, problem.of("yields")
    sides = _jump_sides(problem)
    nodes = number_nodes(mesh, sides)
    kept = yields[:, None] & (mesh.girth(nodes.xy[nodes.of_element]) > 0)
    solid, joint = _coefficients(mesh, nodes, kept), _jumps(mesh, nodes, sides)
    girth = sparse.diags_array(np.repeat(mesh.girth(nodes.xy), 2))
    freedoms = plastic_freedoms(nodes, ~yields, mesh.axisymmetric)
    freedoms = freedoms[:, np.flatnonzero(abs(girth @ freedoms).sum(axis=0))]  # w is 0 on the axis
    to_w, flat = girth @ freedoms, replace(mesh, axisymmetric=False)
    head = to_w.T @ pressure_load(flat, nodes, "head")
    weight = to_w.T @ weight_load(replace(problem, mesh=flat), nodes)
    pressure = (
        problem.overburden(solid.owner, solid.xy),
        problem.overburden(joint.owner // 3, joint.xy),
    )
    initial = np.r_[
        np.outer(pressure[0], [-1, -1, -1, 0]).ravel(), np.outer(pressure[1], [-1, 0]).ravel()
    ]
    model = Model(
        problem=problem,
        nodes=nodes,
        freedoms=freedoms,
        strain=sparse.vstack([solid.strain, joint.strain], format="csr") @ to_w,
        strength=Strength(
            problem.solid_strength(solid.owner, solid.xy),
            _jump_strength(problem, joint.owner, joint.xy),
        ),
        weight=np.r_[solid.weight, joint.weight],
        xy=np.r_[solid.xy, joint.xy],
        element=np.r_[solid.owner, joint.owner // 3],
        joint_sides=joint.owner,
        fixed_force=weight + problem.permanent * head,
        unit_force=head[:, None],
        initial=initial,
        unit=np.zeros((len(initial), 1)),
    )
    return model, kept


def _jump_sides(problem: Problem) -> Array:
    """One side of each inner edge: the interface's own, or else that of the weaker material."""
    mesh = problem.mesh
    sides = np.arange(len(mesh.sides))
    xy = mesh.points[mesh.sides].mean(axis=1)
    strength = problem.solid_strength(sides // 3, xy)
    shear = strength.cohesion + problem.overburden(sides // 3, xy) * np.tan(strength.friction)
    shear[~problem.of("yields", sides // 3)] = np.inf
    shear[mesh.named("interface")] = -1
    weaker = (shear < shear[mesh.twin]) | ((shear == shear[mesh.twin]) & (sides < mesh.twin))
    return np.flatnonzero((mesh.twin >= 0) & weaker & np.isfinite(shear))


def _coefficients(mesh: Mesh, nodes: Nodes, kept: Array) -> Points:
    girth = mesh.girth(nodes.xy[nodes.of_element])
    slopes = np.einsum("qnk,mkd,mq->mqnd", shape(2, lattice(2) / 2)[1], mesh.gradients, girth)
    slopes = np.einsum("iq,mqnd->mind", BERNSTEIN, slopes)
    hoop = np.broadcast_to(2 * np.pi * mesh.axisymmetric * BERNSTEIN, slopes.shape[:-1])
    slopes[..., 0] -= hoop
    elements, per = np.nonzero(kept)[0], 1 / girth[kept] ** 2
    strain = strain_rows(
        nodes, elements, (slopes[kept].T * per).T[:, None], (hoop[kept].T * per).T[:, None]
    )
    weight, xy = over_girth(mesh)
    return Points(strain, weight[kept] / per, xy[kept], elements)


def _jumps(mesh: Mesh, nodes: Nodes, sides: Array) -> Points:
    xy = mesh.along(sides, np.array([0.25, 0.5, 0.75]))  # the centroids of the three polynomials
    girth = mesh.girth(xy)
    weight = mesh.frame(sides)[0][:, None] / 3 * girth
    strain = jump_rows(mesh, nodes, sides, LINE_BERNSTEIN / girth[..., None])
    return Points(strain, weight.ravel(), xy.reshape(-1, 2), np.repeat(sides, 3))


def _jump_strength(problem: Problem, sides: Array, xy: Array) -> Coulomb:
    joint, solid = problem.joint_strength(sides, xy), problem.solid_strength(sides // 3, xy)
    interface = np.isin(sides, problem.mesh.named("interface"))
    return Coulomb(
        np.where(interface, joint.adhesion, solid.cohesion),
        np.where(interface, joint.slope, np.tan(solid.friction)),
        np.where(interface, joint.tension, solid.tension),
        np.where(interface, joint.bearing, np.inf),
        np.where(interface, joint.contact, 0),
    )
