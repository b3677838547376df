"""Checks a lower bound's stress field from its polynomials, with none of the program's matrices."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.nodes import components, rigid_modes
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.solvers.check import require_small

AUDIT = 1e-5  # of the local stress
_PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
_GAUSS, _WEIGHTS = (np.polynomial.legendre.leggauss(3) + np.array([[1], [0]])) / 2


def audit_lower(problem: Problem, field: Array, load: float) -> float:
    """Reject `field`, (elements, 6, 4) Bernstein coefficients of r·σ, unless it safely carries
    `load` kPa on the head. Returns its largest relative residual."""
    mesh, yields = problem.mesh, problem.of("yields")
    net = np.zeros((len(field), 3, 3, 4))  # the field is λᵀ·net·λ
    for k, (i, j) in enumerate(_PAIRS):
        net[:, i, j] = net[:, j, i] = field[:, k]
    xy = mesh.points[mesh.triangles]
    r = xy[..., 0] if mesh.axisymmetric else np.ones(xy.shape[:2])
    size = problem.stress_scale * r.max(axis=1) + np.abs(field).max(axis=(1, 2))
    pressure = np.zeros(len(mesh.sides))
    pressure[mesh.named("surface")] += problem.surface_pressure
    pressure[mesh.named("head")] += problem.permanent + load
    residuals = {
        "equilibrium": (_equilibrium(problem, net, r) / size)[yields].max(),
        "yield": (_yield(problem, net, r) / size)[yields].max(),
        "traction": _tractions(problem, net, r, pressure, size),
        "interface": _interface(problem, net, r, pressure, size),
        "foundation's balance": _balance(problem, net, r, pressure),
    }
    return max(require_small(f"the {name} residual", v, AUDIT) for name, v in residuals.items())


def _equilibrium(problem: Problem, net: Array, r: Array) -> Array:
    """The residual is quadratic at most, so six points in general position decide."""
    mesh = problem.mesh
    at = np.array([(np.eye(3)[i] + np.eye(3)[j] + 0.2) / 2.6 for i, j in _PAIRS])
    slope = 2 * np.einsum("qi,mijc,mjd->mqcd", at, net, mesh.gradients)
    radius = r @ at.T
    hoop = np.einsum("qi,mij,qj->mq", at, net[..., 2], at) / radius * mesh.axisymmetric
    density = problem.buoyant_weight(np.arange(len(net)), mesh.centroids[:, 1])
    radial = slope[..., 0, 0] + slope[..., 3, 1] - hoop
    vertical = slope[..., 3, 0] + slope[..., 1, 1] - radius * density[:, None]
    return np.asarray(
        np.hypot(radial, vertical).max(axis=1) / np.abs(mesh.gradients).max(axis=(1, 2))
    )


def _times_r(values: Array, r: Array) -> Array:
    """Bernstein coefficients of r times a linear function."""
    product = r[:, :, None] * values[:, None, :]
    return np.asarray((product + product.transpose(0, 2, 1)) / 2)


def _yield(problem: Problem, net: Array, r: Array) -> Array:
    mesh = problem.mesh
    strength = problem.solid_strength(np.arange(len(net))[:, None], mesh.points[mesh.triangles])
    tensor = np.zeros((*net.shape[:3], 3, 3))
    tensor[..., [0, 1, 2, 0, 1], [0, 1, 2, 1, 0]] = net[..., [0, 1, 2, 3, 3]]
    low, _, high = np.moveaxis(np.linalg.eigvalsh(tensor), -1, 0)
    angle = strength.friction[..., None]
    shear = (high - low + (high + low) * np.sin(angle)) / 2 - _times_r(
        strength.cohesion, r
    ) * np.cos(angle)
    tension = high - _times_r(np.minimum(strength.tension, 1e30), r)
    return np.asarray(np.maximum(shear, tension).max(axis=(1, 2)))


def _side_net(problem: Problem, net: Array, r: Array, pressure: Array) -> tuple[Array, Array]:
    """For every side, the (2, 2) net of r × the traction from beyond it, and r at its ends."""
    mesh = problem.mesh
    sides = np.arange(len(mesh.sides))
    element, ends = sides // 3, np.c_[sides, sides + 1] % 3
    stress = net[element[:, None, None], ends[:, :, None], ends[:, None, :]][..., [[0, 3], [3, 1]]]
    normal, radii = mesh.frame(sides)[2], r[element[:, None], ends]
    applied = _times_r(np.c_[pressure, pressure], radii)[..., None] * normal[:, None, None]
    return np.einsum("sijab,sb->sija", stress, normal) + applied, radii


def _tractions(problem: Problem, net: Array, r: Array, pressure: Array, size: Array) -> float:
    mesh, yields = problem.mesh, np.repeat(problem.of("yields"), 3)
    force = _side_net(problem, net, r, pressure)[0]
    inner = mesh.twin >= 0
    left = force + force[mesh.twin, ::-1, ::-1] * inner[:, None, None, None]
    for axis, name in enumerate(("fixed_r", "fixed_z")):
        held = mesh.named(name)
        left[np.r_[held, mesh.twin[held][inner[held]]], ..., axis] = 0
    reference = np.repeat(size, 3)
    reference = np.maximum(reference, reference[mesh.twin] * inner)
    return float(
        (np.abs(left).max(axis=(1, 2, 3)) / reference)[yields & (~inner | yields[mesh.twin])].max()
    )


def _interface(problem: Problem, net: Array, r: Array, pressure: Array, size: Array) -> float:
    mesh, sides = problem.mesh, problem.mesh.named("interface")
    force, radii = (part[sides] for part in _side_net(problem, net, r, pressure))
    _, tangent, normal = mesh.frame(sides)
    opening, shear = (np.einsum("sija,sa->sij", force, axis) for axis in (normal, tangent))
    strength = problem.joint_strength(
        np.repeat(sides, 2), mesh.points[mesh.sides[sides]].reshape(-1, 2)
    )
    adhesion, tension, bearing = (
        _times_r(np.minimum(v, 1e30).reshape(-1, 2), radii)
        for v in (strength.adhesion, strength.tension, strength.bearing)
    )
    slip = np.abs(shear) + opening * strength.slope[::2, None, None] - adhesion
    contact = strength.contact[::2, None, None]
    slip = np.where(
        contact > 0, np.maximum(slip, np.abs(shear) + contact * (opening - tension)), slip
    )
    excess = (
        np.max([slip, opening - tension, -opening - bearing], axis=0) / size[sides // 3, None, None]
    )
    return float(excess.max(initial=0))


def _balance(problem: Problem, net: Array, r: Array, pressure: Array) -> float:
    """The net force on each rigid body, over the sum of the forces' sizes."""
    mesh, rigid = problem.mesh, ~problem.of("yields")
    side_rigid = np.repeat(rigid, 3)
    joined = np.flatnonzero(side_rigid & (mesh.twin >= 0) & side_rigid[mesh.twin])
    body = components(np.c_[joined, mesh.twin[joined]] // 3, len(rigid))
    own = _side_net(problem, 0 * net, r, pressure)[0]
    beyond = _side_net(problem, net, r, pressure)[0][mesh.twin, ::-1, ::-1]
    force = -own - beyond * ((mesh.twin >= 0) & ~side_rigid[mesh.twin])[:, None, None, None]
    at = np.c_[1 - _GAUSS, _GAUSS]
    worst = 0.0
    for label in np.unique(body[rigid]):
        elements = np.flatnonzero(body == label)
        sides = (3 * elements[:, None] + [0, 1, 2]).ravel()
        lengths = mesh.frame(sides)[0]
        pushes = np.einsum("qi,sija,qj,q,s->sqa", at, force[sides], at, _WEIGHTS, lengths)
        density = problem.buoyant_weight(elements, mesh.centroids[elements, 1])
        weights = np.outer(density * mesh.areas[elements] * r[elements].mean(axis=1), [0, -1])
        held = np.stack([np.isin(sides, mesh.named(n)) for n in ("fixed_r", "fixed_z")], axis=1)
        xy = np.vstack([mesh.along(sides, _GAUSS).reshape(-1, 2), mesh.centroids[elements]])
        fixed = np.vstack([np.repeat(held, 3, axis=0), np.zeros((len(elements), 2), bool)])
        forces = np.vstack([pushes.reshape(-1, 2), weights]).ravel()
        total = np.abs(forces).sum() + problem.stress_scale * mesh.area_of("head") / (2 * np.pi)
        unbalanced = forces @ rigid_modes(xy, fixed.ravel(), mesh.axisymmetric)
        worst = max(worst, np.abs(unbalanced).max(initial=0) / total)
    return worst
