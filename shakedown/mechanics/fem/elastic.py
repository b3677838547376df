"""Linear elasticity of ground, foundation and joints."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.errors import SolveError
from shakedown.mechanics.fem.assembly import (
    Points,
    block_diagonal,
    joint_points,
    overburden_defect,
    pressure_load,
    solid_points,
    weight_load,
)
from shakedown.mechanics.fem.nodes import Nodes, number_nodes
from shakedown.mechanics.fem.problem import Problem


@dataclass(frozen=True, eq=False)
class Body:
    """The discretised problem, with every element and every unsupported freedom."""

    problem: Problem
    nodes: Nodes
    solid: Points
    joint: Points

    @cached_property
    def strain(self) -> Sparse:
        return sparse.vstack([self.solid.strain, self.joint.strain], format="csr")

    @cached_property
    def weight(self) -> Array:
        return np.concatenate([np.repeat(self.solid.weight, 4), np.repeat(self.joint.weight, 2)])

    @cached_property
    def solid_moduli(self) -> Array:
        """(points, 4, 4)."""
        young = self.problem.young(self.solid.owner, self.solid.xy)
        poisson = self.problem.of("poisson", self.solid.owner)
        shear = (young / (2 * (1 + poisson)))[:, None, None]
        lame = (young * poisson / ((1 + poisson) * (1 - 2 * poisson)))[:, None, None]
        return np.asarray(
            shear * np.diag([2, 2, 2, 1]) + lame * np.outer([1, 1, 1, 0], [1, 1, 1, 0])
        )

    @cached_property
    def joint_moduli(self) -> Array:
        """(points, 2, 2)."""
        values = self.problem.joint_stiffness(self.joint.owner, self.joint.xy)
        return np.asarray(values[:, :, None] * np.eye(2))

    @cached_property
    def loads(self) -> Array:
        """(freedoms, 2 + patterns): self-weight, the permanent load, then each unit load."""
        problem, nodes = self.problem, self.nodes
        units = [pressure_load(problem.mesh, nodes, name) for name in problem.patterns]
        permanent = problem.permanent * pressure_load(problem.mesh, nodes, "head")
        weight = weight_load(problem, nodes) + overburden_defect(problem, nodes)
        return np.stack([weight, permanent, *units], axis=1)


def discretise(problem: Problem, order: int = 2) -> Body:
    mesh = problem.mesh
    sides = mesh.named("interface")
    nodes = number_nodes(mesh, sides, order)
    solid = solid_points(mesh, nodes, np.arange(len(mesh.triangles)))
    return Body(problem, nodes, solid, joint_points(mesh, nodes, sides))


def moduli_matrix(solid: Array, joint: Array) -> Sparse:
    return sparse.block_diag([block_diagonal(solid), block_diagonal(joint)], format="csr")


def factorise(stiffness: Sparse) -> Any:
    from scipy.sparse.linalg import splu

    return splu(
        stiffness.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )


def solve_elastic(body: Body) -> Array:
    """The stress under each column of `body.loads`, from one factorisation."""
    free = body.nodes.free()
    moduli = moduli_matrix(body.solid_moduli, body.joint_moduli)
    return elastic_stress(body.strain @ free, moduli, body.weight, free.T @ body.loads)


def elastic_stress(strain: Sparse, moduli: Sparse, weight: Array, loads: Array) -> Array:
    to_stress, to_force = moduli @ strain, strain.T @ sparse.diags_array(weight)
    stress = np.zeros((strain.shape[0], loads.shape[1]))
    try:
        factor = factorise(to_force @ to_stress)
    except RuntimeError as error:
        raise SolveError(f"the elastic solve failed: {error}") from None
    # Correcting the stress, not the displacement, removes the round-off of stiff concrete.
    for _ in range(3):
        stress += to_stress @ factor.solve(loads - to_force @ stress)
    residual = np.abs(loads - to_force @ stress).sum(axis=0)
    if not (residual <= 1e-7 * np.abs(loads).sum(axis=0)).all():
        raise SolveError(
            "the elastic solve misses equilibrium; the moduli and interface stiffnesses "
            "differ by too many orders of magnitude"
        )
    return stress
