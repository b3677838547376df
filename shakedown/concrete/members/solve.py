"""A member's collapse load on one mesh, checked, and on finer ones until its error is small."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.concrete.members.elements import Elements, discretise
from shakedown.concrete.members.member import Member
from shakedown.concrete.members.meshing import Cells, first_mesh
from shakedown.errors import InputError
from shakedown.limits import CONCRETE_ELEMENTS
from shakedown.mechanics.fem.assembly import variation
from shakedown.mechanics.mesh.series import Series
from shakedown.mechanics.programs.program import Affine, Builder
from shakedown.mechanics.solvers.answer import Answer
from shakedown.mechanics.solvers.attempts import Method, solve_checked
from shakedown.mechanics.solvers.check import Checks, require_equilibrium, require_within_yield
from shakedown.mechanics.strength.effective import FRICTION, cohesion_of
from shakedown.mechanics.strength.reinforced import Reinforced, SpatialReinforced

_GROWTH = 1.6
_GAP = 1e-3  # of duality; far below the mesh's error


@dataclass(frozen=True, eq=False)
class Collapse:
    load: float  # N
    mesh: Cells
    elements: Elements
    concrete: Array  # (points, components): its stress, MPa
    steel: Array  # (points, 3): its stress, and
    strength: Array  # the most that it could have, with the concrete's tie
    flow: Array  # (points, components): weight × plastic strain; its work on the stress is `load`
    velocity: Array  # (nodes, dimensions)
    checks: Checks

    @property
    def stress(self) -> Array:
        return self.concrete + np.pad(self.steel, [(0, 0), (0, self.concrete.shape[1] - 3)])

    @property
    def steel_work(self) -> Array:
        """(points, 3): shares of the load."""
        return self.steel * self.flow[:, :3] / self.load


def collapse(member: Member, mesh: Cells) -> Collapse:
    elements, unit = discretise(member, mesh), member.concrete.compression
    each = len(elements.weight) // len(mesh.cells)
    steel = member.steel_at(mesh.points[mesh.cells].mean(axis=1)) + [0, member.concrete.tie, 0]
    ones = np.ones(len(elements.weight))
    kind = SpatialReinforced if member.kind == "solid" else Reinforced
    plain = (cohesion_of(unit) * ones, FRICTION * ones, member.concrete.tension * ones)
    criterion = kind(*plain, steel.repeat(each, axis=0))
    size = criterion.components * len(ones)
    variables = sparse.eye_array(size, format="csr")
    if member.kind == "plane":
        variables = variables[:, np.flatnonzero(np.arange(size) % 4 != 2)]
    weights = sparse.diags_array(elements.weight.repeat(criterion.components))
    equilibrium = (elements.strain.T @ weights).tocsr()
    # The area that α = 1 stresses fully, so that α is near 1.
    area = member.thickness * (member.width if member.kind == "plane" else member.thickness)
    builder = Builder(variables.shape[1], unit)
    force = area * elements.force[:, None]
    balance = builder.require_zero(Affine(equilibrium @ variables, -force, np.zeros(len(force))))
    stress = Affine(variables, np.zeros((size, 1)), np.zeros(size))
    within = builder.require_yield(criterion, stress, ones)

    def accept(answer: Answer, gap: float, _: str) -> Collapse:
        load, total = unit * area * answer.x[-1], unit * stress.at(answer.x, np.zeros(1))
        added = builder.added(within) @ answer.x
        concrete = criterion.in_concrete(total.reshape(len(ones), -1), added)
        checks = Checks(
            require_equilibrium(equilibrium, total, load * elements.force, unit),
            require_within_yield(criterion.violation(concrete), np.abs(concrete).max(axis=1), unit),
            gap,
        )
        velocity = np.zeros(elements.nodes.size)
        velocity[elements.free] = -area * (builder.sensitivity(balance) @ answer.duals)
        return Collapse(
            float(load),
            mesh,
            elements,
            concrete,
            criterion.in_steel(added),
            criterion.steel,
            area * (builder.sensitivity(within) @ answer.duals).reshape(concrete.shape),
            velocity.reshape(elements.nodes.shape),
            checks,
        )

    # Our own method is the faster only with the semidefinite cones of three dimensions.
    method = Method("interior" if member.kind == "solid" else "clarabel", gap=_GAP)
    return solve_checked(builder.program(np.ones(1)), method, accept)


def _where_to_refine(found: Collapse) -> Array:
    """For each cell, the work of the parts of stress and strain that vary within it."""
    weight = found.elements.weight
    points = len(weight) // len(found.mesh.cells)
    stress, strain = (
        np.linalg.norm(variation(values, weight, points), axis=1)
        for values in (found.stress, found.flow / weight[:, None])
    )
    return np.asarray((weight * stress * strain).reshape(-1, points).sum(axis=1))


def refined(member: Member, tolerance: float, most: int | None = None) -> tuple[Collapse, Series]:
    """The last mesh's collapse, and the loads of all. It stops at `most` cells."""
    mesh, series = first_mesh(member), Series(dimensions=member.dimensions)
    limit = CONCRETE_ELEMENTS[member.dimensions]
    if len(mesh.cells) > limit / 2:
        raise InputError(
            f"the coarsest mesh has {len(mesh.cells):,} elements, past the limit of {limit // 2:,}"
        )
    most = max(most or limit, 2 * len(mesh.cells))
    while True:
        found = collapse(member, mesh)
        series = series.extended(len(mesh.cells), [found.load])
        room, solved = most / len(mesh.cells), len(series.elements)
        if solved >= 3 and (series.error[0] <= tolerance or room < 1.25):
            return found, series
        growth = min(_GROWTH, room ** (1 / max(1, 3 - solved)))
        mesh = mesh.refined(_where_to_refine(found), growth)
