"""Recomputes an upper bound from a velocity field, with none of the program's matrices."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.fem.rings import over_girth
from shakedown.mechanics.solvers.check import Rejected, require_small

_PAIRS = np.array([(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)])
_PARALLEL = 1e-9  # slopes that agree so well are one


def audit_upper(problem: Problem, velocity: Array, sign: float) -> float:
    """The load on the head, kPa, whose work equals the dissipation of `velocity` (elements, 6, 2).

    Between the nodes, girth × velocity is quadratic.
    What round-off leaves outside the flow rule is charged at a pressure ten times any in the
    problem, and the field is rejected if that charge shows in the load's third digit.
    """
    mesh = problem.mesh
    nodes = mesh.points[mesh.triangles][:, _PAIRS].mean(axis=2)
    net = velocity * mesh.girth(nodes)[..., None]  # then its Bernstein coefficients
    net[:, 3:] = 2 * net[:, 3:] - net[:, _PAIRS[3:]].mean(axis=2)
    on_side = net[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]].reshape(-1, 3, 2)
    _require_supported(problem, on_side)
    head = _pressure_work(problem, on_side, "head", 1.0)
    surface = _pressure_work(problem, on_side, "surface", problem.surface_pressure)
    if not sign * head > 0:
        raise Rejected("the load does no work on the mechanism")
    fixed = problem.permanent * head + surface + _weight_work(problem, net)
    dissipation, misfit = np.add(_in_solids(problem, net), _in_jumps(problem, on_side))
    load = (dissipation - fixed) / (sign * head)
    typical = max(abs(load), problem.stress_scale)
    deepest = problem.overburden(np.arange(len(net))[:, None], mesh.points[mesh.triangles]).max()
    pressure = 10 * (typical + deepest)
    charge = pressure * misfit / (sign * head)
    require_small(
        "the flow rule's residual", charge / max(abs(load), 0.1 * problem.stress_scale), 1e-3
    )
    return float(load + charge)


def _require_supported(problem: Problem, on_side: Array) -> None:
    mesh = problem.mesh
    held = [
        on_side[mesh.named("fixed_r"), :, 0],
        on_side[mesh.named("fixed_z"), :, 1],
    ]
    moved = max(np.abs(part).max(initial=0) for part in held)
    require_small("the movement at supports", moved / max(np.abs(on_side).max(), 1e-300), 1e-10)


def _pressure_work(problem: Problem, on_side: Array, name: str, pressure: Array | float) -> float:
    mesh, sides = problem.mesh, problem.mesh.named(name)
    length, _, normal = mesh.frame(sides)
    return -float(np.einsum("sia,sa,s->", on_side[sides], normal, pressure * length / 3))


def _weight_work(problem: Problem, net: Array) -> float:
    mesh = problem.mesh
    density = problem.buoyant_weight(np.arange(len(net)), mesh.centroids[:, 1])
    return -float(net[..., 1].mean(axis=1) @ (density * mesh.areas))


def _dissipation(volume: Array, shear: Array, rate: Array, tension: Array) -> tuple[Array, Array]:
    """Work and misfit of a flow with `volume` more dilation than its shearing calls for."""
    opens = np.isfinite(tension)
    extra = np.maximum(volume, 0)
    return rate * shear + np.where(opens, tension, 0) * extra, np.abs(volume) - opens * extra


def _apex(cohesion: Array, slope: Array, tension: Array) -> Array:
    return np.minimum(
        tension, np.where(slope > 0, cohesion / np.where(slope > 0, slope, 1), np.inf)
    )


def _in_solids(problem: Problem, net: Array) -> tuple[float, float]:
    mesh = problem.mesh
    slope = 2 * np.einsum(
        "mija,mjb->miab", net[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]], mesh.gradients
    )
    strain = (slope + slope.transpose(0, 1, 3, 2)) / 2  # at the vertices
    girth = mesh.girth(mesh.points[mesh.triangles])
    tensor = np.zeros((len(net), 6, 3, 3))
    tensor[..., :2, :2] = (girth[:, _PAIRS, None, None] * strain[:, _PAIRS[:, ::-1]]).mean(axis=2)
    radial, upward = 2 * np.pi * mesh.axisymmetric * np.moveaxis(net, -1, 0)
    tensor[..., 0, 0] -= radial
    tensor[..., [0, 1], [1, 0]] -= upward[..., None] / 2
    tensor[..., 2, 2] = radial  # all this is girth² × strain
    weight, centres = over_girth(mesh)
    principal = np.linalg.eigvalsh(tensor) * weight[..., None]
    stretch, squeeze = np.maximum(principal, 0).sum(axis=2), np.maximum(-principal, 0).sum(axis=2)
    strength = problem.solid_strength(np.arange(len(net))[:, None], centres)
    sine = np.sin(strength.friction)
    work, misfit = _dissipation(
        stretch - squeeze * (1 + sine) / (1 - sine),
        squeeze,
        2 * strength.cohesion * np.cos(strength.friction) / (1 - sine),
        _apex(strength.cohesion, np.tan(strength.friction), strength.tension),
    )
    yields = problem.of("yields")
    return work[yields].sum(), misfit[yields].sum() + (stretch + squeeze)[~yields].sum()


def _in_jumps(problem: Problem, on_side: Array) -> tuple[float, float]:
    """A jump may lie in the material on either side, so an inner edge takes the cheaper one."""
    mesh = problem.mesh
    sides = np.flatnonzero(mesh.twin >= 0)
    length, tangent, normal = mesh.frame(sides)
    jump = on_side[mesh.twin[sides], ::-1] - on_side[sides]
    opening, slip = (np.einsum("sia,sa->si", jump, axis).ravel() for axis in (normal, tangent))
    area = np.repeat(length / 3, 3)
    at = mesh.along(sides, np.array([0.25, 0.5, 0.75])).reshape(-1, 2)
    owners = np.repeat(sides, 3)
    solid, joint = problem.solid_strength(owners // 3, at), problem.joint_strength(owners, at)
    interface = np.isin(owners, mesh.named("interface"))
    cohesion = np.where(interface, joint.adhesion, solid.cohesion)
    slope = np.where(interface, joint.slope, np.tan(solid.friction))
    tension = _apex(cohesion, slope, np.where(interface, joint.tension, solid.tension))
    # Contact cuts the corner off a joint's strength, from a knee down to no shear at `tension`.
    touches = interface & joint.needs_contact
    contact, knee = joint.contact, np.full(len(slip), -np.inf)
    crosses = touches & (contact > slope * (1 + _PARALLEL))
    knee[crosses] = (contact[crosses] * tension[crosses] - cohesion[crosses]) / (contact - slope)[
        crosses
    ]
    has_knee = crosses & (knee > -joint.bearing)
    alone = touches & ~has_knee
    cohesion[alone], slope[alone] = contact[alone] * tension[alone], contact[alone]
    volume = opening - slope * np.abs(slip)
    bears = interface & np.isfinite(joint.bearing)
    closing = np.where(bears, np.maximum(-volume, 0), 0)
    work, misfit = _dissipation(
        volume + closing, np.abs(slip), cohesion, np.where(has_knee, knee, tension)
    )
    work += np.where(bears, joint.bearing, 0) * closing
    work[has_knee] = np.maximum(work[has_knee], tension[has_knee] * opening[has_knee])
    rigid = ~problem.of("yields", owners // 3)
    work, misfit = work * ~rigid, np.where(rigid, np.hypot(opening, slip), misfit)
    found = np.zeros((2, len(mesh.sides)))
    found[:, sides] = (np.array([work, misfit]) * area).reshape(2, -1, 3).sum(axis=2)
    cost = found[0] + 1e3 * problem.stress_scale * found[1]
    first = sides[sides < mesh.twin[sides]]
    chosen = np.where(cost[first] <= cost[mesh.twin[first]], first, mesh.twin[first])
    return found[0, chosen].sum(), found[1, chosen].sum()
