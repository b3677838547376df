"""Melan's program with a local zone. With one vertex it is the collapse program.

The variables are the first vertex's stress less the initial stress. Outside the local zone
every further vertex differs from it elastically, which is Melan's condition. Inside, a further
vertex has a stress of its own, and equilibrium rows at the freedoms that the zone touches.

With B the strain operator, W the weights, e the elastic stress of a unit load, f its nodal
forces, and λₖ the load at vertex k:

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
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.fem.nodes import components
from shakedown.mechanics.fem.spatial import SpatialModel
from shakedown.mechanics.programs.program import Affine, Builder, Program


@dataclass(frozen=True, eq=False)
class Melan:
    program: Program
    scale: float  # kPa for one unit of the program's stress and α
    stresses: list[Affine]  # at each vertex
    velocity: Sparse  # from the duals: the movement over one cycle
    first_step: Sparse  # the part of it at the first vertex; it is defined only in the zone
    flows: list[Sparse]  # from the duals: weight × plastic strain at each vertex
    added: list[Sparse]  # from the solution: the solid criterion's own variables at each vertex


def melan(model: Model, loads: Array, turning: bool = False) -> Melan:
    """The program for α·`loads`, which has a row for each vertex and a column for each pattern.

    With `turning`, the load of each vertex may also turn about the axis. The mean of the turned
    residual stresses then serves as well as any, so outside the zone it is axisymmetric.
    """
    count, size, scale = len(loads), len(model.initial), model.problem.stress_scale
    inside = model.strength.spread(model.zone)
    own = int(inside.sum())
    elastic, force = np.tile(model.unit, count), np.tile(model.unit_force, count)
    touched = _zone_rows(model, inside) if count > 1 or turning else np.zeros(0, int)
    first_columns, first_rows = np.arange(size), np.arange(len(force))
    if turning:
        assert isinstance(model, SpatialModel)
        ring = np.where(inside, np.arange(size), model.ring)
        first_columns = np.unique(np.r_[-1, ring], return_inverse=True)[1][1:] - 1
        first_rows = np.union1d(touched, np.flatnonzero(model.term == 0))
    shared, has = int(first_columns.max()) + 1, first_columns >= 0
    width = shared + (count - 1) * own
    builder = Builder(width, scale)
    pick = np.repeat(np.eye(count), loads.shape[1], axis=1)
    typical = model.problem.stress_units(model.element, model.xy)
    left = (model.equilibrium @ model.initial - model.fixed_force) / scale
    solids = len(model.strength.solid)
    solid = model.strength.solid.components * solids
    stresses, balances, yields = [], [], []
    for k in range(count):
        column = first_columns.copy()
        if k:
            column[inside] = shared + (k - 1) * own + np.arange(own)
        variables = sparse.csr_array(
            (model.strength.spread(typical)[has], (np.flatnonzero(has), column[has])), (size, width)
        )
        change = elastic * (pick[k] - pick[0] * (not turning)) * ~inside[:, None]
        freedoms = touched if k else first_rows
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
                    model.strength.solid, stress[np.arange(solid)], typical[:solids]
                ),
                builder.require_yield(
                    model.strength.joint, stress[np.arange(solid, size)], typical[solids:]
                ),
            ]
        )
    place = sparse.eye_array(len(force), format="csc")
    first, *further = (builder.sensitivity(handle) for handle in balances)
    step = -place[:, first_rows] @ first
    velocity = sum((-place[:, touched] @ part for part in further), step)
    flows = [sparse.vstack([builder.sensitivity(handle) for handle in pair]) for pair in yields]
    added = [builder.added(solid) for solid, _ in yields]
    return Melan(builder.program(loads.ravel()), scale, stresses, velocity, step, flows, added)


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
    slides = model.slides
    for label in np.unique(piece[keep]):
        motions = slides * (piece == label)
        for motion in motions:
            size = np.abs(motion).max()
            if size and np.abs(strain @ motion).max() < 1e-9 * size * np.abs(strain.data).max():
                row = np.argmax(reach * keep * np.abs(motion))
                keep[row] = False
                motions -= np.outer(motions[:, row] / motion[row], motion)
    return np.flatnonzero(keep)
