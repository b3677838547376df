"""The stress in ground at rest, before the foundation adds any weight of its own.

A foundation is cast in ground that has settled already. So the vertical stress is the overburden,
the horizontal stress is k0 times it, and a vertical wall has no shear.
"""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.elastic import Body
from shakedown.mechanics.fem.problem import Problem

_HEIGHT_COUNTS = 100  # times as much as radius, in finding the soil beside a point of concrete


def rest_stress(body: Body) -> Array:
    """Four stresses at each solid point, then two at each joint point.

    Concrete starts with the stress of the ground that it replaced. Whatever this leaves out of
    balance is the load that building adds: the foundation's excess weight, above all.
    """
    problem, solid, joint = body.problem, body.solid, body.joint
    horizontal, vertical = _pressures(problem, _soil_at(problem, solid.owner, solid.xy), solid.xy)
    in_solids = -np.c_[horizontal, vertical, horizontal, np.zeros(len(vertical))]

    horizontal, vertical = _pressures(problem, joint.owner // 3, joint.xy)
    _, tangent, normal = problem.mesh.frame(joint.owner)
    traction = -np.c_[horizontal, vertical] * normal
    in_joints = np.c_[(traction * normal).sum(axis=1), (traction * tangent).sum(axis=1)]
    return np.r_[in_solids.ravel(), in_joints.ravel()]


def _pressures(problem: Problem, elements: Array, xy: Array) -> tuple[Array, Array]:
    """Horizontal and vertical. The first is held between the active and the passive pressure."""
    vertical, strength = problem.overburden(elements, xy), problem.solid_strength(elements, xy)
    sine = np.sin(strength.friction)
    passive = (1 + sine) / (1 - sine)
    from_cohesion = 2 * strength.cohesion * np.sqrt(passive)
    least, most = (vertical - from_cohesion) / passive, passive * vertical + from_cohesion
    return np.clip(problem.of("k0", elements) * vertical, least, most), vertical


def _soil_at(problem: Problem, elements: Array, xy: Array) -> Array:
    """Each point's own element, or for concrete the nearest of soil at about its height."""
    from scipy.spatial import KDTree

    is_soil = problem.of("soil", elements)
    if is_soil.all():
        return elements
    places = xy * [1, _HEIGHT_COUNTS]
    _, nearest = KDTree(places[is_soil]).query(places)
    return np.asarray(elements[is_soil][nearest])
