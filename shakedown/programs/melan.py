"""Melan's program with a local zone. With one vertex it is the collapse program.

The variables are the first vertex's stress less the initial stress. Outside the local zone
every further vertex differs from it elastically, which is Melan's condition. Inside, a further
vertex has a stress of its own, and equilibrium rows at the freedoms that the zone touches.

With B the strain operator, W the weights, e the elastic stress of a unit load, f its nodal
forces, and λₖ = α·directionₖ·vertexₖ the load at vertex k:

    σ₀ = initial + x₀                         everywhere
    σₖ = initial + x₀ + e·(λₖ − λ₀)           outside the zone
    σₖ = initial + xₖ                         inside it

                 x₀ outside   x₀ inside   xₖ inside       α
    vertex 0   [    BᵀW          BᵀW          0         −f·λ₀          ]   every freedom
    vertex k   [    BᵀW           0          BᵀW   BᵀW·e·(λₖ − λ₀) − f·λₖ ]   the zone's freedoms

Each row equals the fixed force less BᵀW·initial, and every σₖ lies within yield. A unit of x
is the point's typical stress.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.fem.model import Model
from shakedown.fem.nodes import components
from shakedown.programs.program import Affine, Builder, Program


@dataclass(frozen=True, eq=False)
class Melan:
    program: Program
    scale: float  # kPa for one unit of the program's stress and α
    stresses: list[Affine]  # at each vertex
    velocity: Sparse  # from the duals: the movement over one cycle
    flows: list[Sparse]  # from the duals: weight × plastic strain at each vertex


def melan(model: Model, vertices: Array, direction: Array) -> Melan:
    """The program for loads α·direction[k]·vertices[k]; a vertex has a factor on each pattern."""
    count, size, scale = len(vertices), len(model.initial), model.problem.stress_scale
    inside = model.strength.spread(model.zone)
    own = int(inside.sum())
    width = size + (count - 1) * own
    builder = Builder(width, scale)
    elastic, force = model.unit @ vertices.T, model.unit_force @ vertices.T
    pick = np.eye(count)
    typical = model.problem.stress_units(model.element, model.xy)
    left = (model.equilibrium @ model.initial - model.fixed_force) / scale
    solid = 4 * len(model.strength.solid)
    touched = _zone_rows(model, inside) if count > 1 else np.zeros(0, int)
    stresses, balances, yields = [], [], []
    for k in range(count):
        column = np.arange(size)
        if k:
            column[inside] = size + (k - 1) * own + np.arange(own)
        variables = sparse.csr_array(
            (model.strength.spread(typical), column, np.arange(size + 1)), (size, width)
        )
        change = elastic * (pick[k] - pick[0]) * ~inside[:, None]
        freedoms = touched if k else np.arange(len(force))
        balance = model.equilibrium[freedoms]
        unbalanced = balance @ change - force[freedoms] * pick[k]
        balances.append(
            builder.require_zero(Affine(balance @ variables, unbalanced, left[freedoms]))
        )
        stress = Affine(variables, change, model.initial / scale)
        stresses.append(stress)
        yields.append(
            [
                builder.require_yield(
                    model.strength.solid, stress[np.arange(solid)], typical[: solid // 4]
                ),
                builder.require_yield(
                    model.strength.joint, stress[np.arange(solid, size)], typical[solid // 4 :]
                ),
            ]
        )
    place = sparse.eye_array(len(force), format="csc")[:, touched]
    first, *further = (builder.sensitivity(handle) for handle in balances)
    velocity = -sum((place @ part for part in further), first)
    flows = [sparse.vstack([builder.sensitivity(handle) for handle in pair]) for pair in yields]
    return Melan(builder.program(direction), scale, stresses, velocity, flows)


def _zone_rows(model: Model, inside: Array) -> Array:
    """The freedoms that the zone touches, less one for each piece that can slide as a whole.

    Such a piece's rows add up to those of the first vertex, and redundant rows stall solvers.
    The largest row goes, far out in the surface strip. Dropping the foundation's row instead
    makes the whole strip slide in the duals, and solvers then stop early, up to 60 % high.
    """
    strain = model.strain[np.flatnonzero(inside)].tocoo()
    freedoms = strain.shape[1]
    piece = components(np.c_[strain.col, freedoms + strain.row], sum(strain.shape))[:freedoms]
    keep = np.bincount(strain.col, minlength=freedoms) > 0
    reach = (model.equilibrium[:, np.flatnonzero(inside)] ** 2).sum(axis=1)
    norm = (model.freedoms**2).sum(axis=0)
    for axis in [(0.0, 1.0)] if model.problem.mesh.axisymmetric else [(0.0, 1.0), (1.0, 0.0)]:
        slide = model.freedoms.T @ np.tile(axis, len(model.nodes.xy)) / norm
        for label in np.unique(piece[keep]):
            motion = slide * (piece == label)
            if motion.any() and np.abs(strain @ motion).max() < 1e-9 * np.abs(strain.data).max():
                keep[np.argmax(reach * keep * np.abs(motion))] = False
    return np.flatnonzero(keep)
