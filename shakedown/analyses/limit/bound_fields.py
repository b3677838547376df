"""The fields of a lower and an upper bound, for their pictures."""

import numpy as np

from shakedown.analyses.limit.enclose import Mechanism, Safe, stress_at
from shakedown.analyses.limit.fields import bare_fields
from shakedown.analyses.limit.mechanism import distortion
from shakedown.arrays import TINY
from shakedown.mechanics.fem.nodes import number_nodes
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.mesh.fields import Fields


def bound_fields(direction: str, problem: Problem, safe: Safe, mechanism: Mechanism) -> Fields:
    mesh, sides = problem.mesh, mechanism.sides
    nodes = number_nodes(mesh, np.flatnonzero(mesh.twin >= 0))
    fields = bare_fields(problem, nodes)
    velocity = np.zeros(nodes.xy.shape)
    # The axis has no freedoms, so it is shown with the mean of each element's other nodes.
    off = (mesh.girth(nodes.xy[nodes.of_element]) > 0)[..., None]
    summed = np.where(off, mechanism.velocity, 0.0).sum(axis=1, keepdims=True)
    beside = summed / np.count_nonzero(off, axis=1, keepdims=True)
    velocity[nodes.of_element] = np.where(off, mechanism.velocity, beside * [0, 1])
    shear = distortion(mechanism.flow.reshape(-1, 4)).reshape(-1, 6).sum(axis=1)
    slip = np.linalg.norm(mechanism.jump, axis=2).sum(axis=1)
    interface = np.isin(sides, mesh.named("interface"))
    total = max(shear.sum() + slip.sum(), TINY)
    shear += np.bincount(sides // 3, np.where(interface, 0.0, slip), len(shear))
    fields.at_points[f"{direction}/velocity"] = velocity
    fields.at_cells[f"{direction}/yielding"] = (
        shear / total / (mesh.areas * mesh.girth(mesh.centroids))
    )
    stress = stress_at(problem, safe, np.full((1, 3), 1 / 3))[:, 0]
    fields.at_cells[f"{direction}/stress"] = stress
    fields.at_joints[f"{direction}/slip"] = slip[interface] / total
    fields.at_joints["xy"] = mesh.points[mesh.sides[sides[interface]]].mean(axis=1)
    return fields
