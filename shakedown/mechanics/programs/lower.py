r"""The lower bound's program: r·σ quadratic in each triangle, in exact equilibrium.

The variables are the Bernstein coefficients of r·(σrr, σzz, σrz), each divided by its own r.
The hoop stress follows from radial equilibrium. Yield on the coefficients holds everywhere.
In plane strain 1 takes the place of r.

        2             With barycentric coordinates L and s = r·σ:
       / \                s = Σ sᵢⱼ·Lᵢ·Lⱼ     sᵢⱼ = sⱼᵢ is coefficient _BETWEEN[i, j]
      5   4               ∇s = 2·Σ sᵢⱼ·∇Lⱼ     at vertex i, and linear in between
     /     \
    0---3---1         y is upward, tension is positive, and γ is the buoyant weight.

    radial      ∂s_rr/∂r + ∂s_rz/∂y = σ_hoop      defines the hoop stress
    vertical    ∂s_rz/∂r + ∂s_zz/∂y = r·γ         linear, so three vertices decide
    sides       s·n agrees with the neighbour's, or the pressure, at three coefficients
    foundation  the tractions balance its weight and the load, in each rigid motion
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.assembly import pressure_load, weight_load
from shakedown.mechanics.fem.nodes import number_nodes, plastic_freedoms
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.fem.triangle import side_nodes
from shakedown.mechanics.programs.program import Affine, Builder, Program
from shakedown.mechanics.strength.conic import point_rows

_ENDS = np.array([[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [2, 0]])  # each coefficient's vertices
_BETWEEN = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])  # the coefficient of two vertices


@dataclass(frozen=True, eq=False)
class Lower:
    program: Program
    scale: float
    field: Sparse  # from the variables: (elements, 6, 4) coefficients of r·σ, kPa·m


def lower_bound(problem: Problem, sign: float) -> Lower:
    """The program for push (`sign` 1) or pull (-1)."""
    return _Static(problem, sign).build()


class _Static:
    def __init__(self, problem: Problem, sign: float) -> None:
        self.problem, self.mesh, self.scale = problem, problem.mesh, problem.stress_scale
        mesh = self.mesh
        self.yields = problem.of("yields")
        corners = mesh.points[mesh.triangles]
        self.r = corners[..., 0] if mesh.axisymmetric else np.ones(corners.shape[:2])
        self.radius = self.r[:, _ENDS].mean(axis=2)
        # The point at which a linear strength equals its coefficient.
        moment = (self.r[:, _ENDS, None] * corners[:, _ENDS[:, ::-1]]).mean(axis=2)
        self.xy = moment / np.where(self.radius > 0, self.radius, 1)[..., None]
        self.elements = np.broadcast_to(np.arange(len(corners))[:, None], self.radius.shape)
        self.apex = self._at_apex()
        self.live = self.yields[:, None] & (self.radius > 0) & ~self.apex
        self.units = problem.stress_units(self.elements, self.xy)
        chosen = np.flatnonzero(np.repeat(self.live.ravel(), 3))
        self.variables = sparse.diags_array(np.repeat(self.units.ravel(), 3), format="csc")[
            :, chosen
        ]
        self.sign = sign
        self.pressure = np.zeros((len(mesh.sides), 2))  # fixed, and for α = 1
        self.pressure[mesh.named("surface"), 0] += problem.surface_pressure / self.scale
        self.pressure[mesh.named("head")] += (problem.permanent / self.scale, sign)

    def _at_apex(self) -> Array:
        """Where cohesionless ground meets a free surface, its only stress is zero.

        Those coefficients are left out: a cone that holds only its apex stalls the solver.
        """
        mesh, problem = self.mesh, self.problem
        free = (mesh.twin < 0) & np.repeat(self.yields, 3)
        free[np.concatenate([mesh.named(name) for name in ("head", "fixed_r", "fixed_z")])] = False
        free[mesh.named("surface")[problem.surface_pressure > 0]] = False
        free &= mesh.girth(mesh.points[mesh.sides]).any(axis=1)
        on_surface = np.c_[np.isin(mesh.triangles, mesh.sides[free]), free.reshape(-1, 3)]
        cohesion = problem.solid_strength(self.elements, self.xy).cohesion
        return np.asarray(on_surface & (cohesion == 0) & self.yields[:, None])

    def _rows(self, values: Array, elements: Array, coefficient: Array, component: Array) -> Sparse:
        columns = np.broadcast_to(18 * elements + 3 * coefficient + component, values.shape)
        flat = values.reshape(-1, values.shape[-1])
        return point_rows(flat, columns, self.variables.shape[0]) @ self.variables

    def _divergence(self, by_r: int, by_y: int) -> Sparse:
        """∂/∂r of one component of r·σ plus ∂/∂y of another, at each vertex."""
        slopes = 2 * self.radius[:, _BETWEEN, None] * self.mesh.gradients[:, None]
        return self._rows(
            slopes.reshape(-1, 3, 6),
            self.elements[:, :1, None],
            np.repeat(_BETWEEN, 2, axis=1),
            np.tile([by_r, by_y], 3),
        )

    def _traction(self, sides: Array, axis: Array) -> Affine:
        """The component along `axis` of the neighbour's traction, at three coefficients."""
        (nr, ny), (ar, ay) = self.mesh.frame(sides)[2].T, axis.T
        values = np.repeat(np.c_[nr * ar, ny * ay, nr * ay + ny * ar][:, None], 3, axis=1)
        which = side_nodes(2)[sides % 3]
        matrix = self._rows(values, sides[:, None, None] // 3, which[..., None], np.arange(3))
        load = np.repeat(self.pressure[sides] * (nr * ar + ny * ay)[:, None], 3, axis=0)
        return Affine(matrix, load[:, 1:], load[:, 0])

    def _on(self, values: Array, sides: Array) -> Array:
        found = values[sides[:, None] // 3, side_nodes(2)[sides % 3]]
        return found.reshape(-1, *values.shape[2:])

    def build(self) -> Lower:
        builder = Builder(self.variables.shape[1], self.scale)
        radial = self._divergence(0, 2)
        self._equilibrium(builder, radial)
        self._continuity(builder)
        self._rigid_bodies(builder)
        stress = self._stress(radial)
        live = self.live
        builder.require_yield(
            self.problem.solid_strength(self.elements[live], self.xy[live]),
            _plain(stress[np.flatnonzero(np.repeat(live.ravel(), 4))]),
            self.units[live],
        )
        self._interface(builder)
        times_r = sparse.diags_array(self.scale * np.repeat((self.radius * live).ravel(), 4))
        return Lower(builder.program(np.ones(1)), self.scale, times_r @ stress)

    def _equilibrium(self, builder: Builder, radial: Sparse) -> None:
        density = self.problem.buoyant_weight(self.elements[:, 0], self.mesh.centroids[:, 1])
        vertices = np.flatnonzero(np.repeat(self.yields, 3))
        weight = (self.r * density[:, None]).ravel() / self.scale
        builder.require_zero(_plain(self._divergence(2, 1), -weight)[vertices])
        no_hoop = np.flatnonzero(self.apex[:, :3]) if self.mesh.axisymmetric else vertices
        builder.require_zero(_plain(radial)[no_hoop])

    def _continuity(self, builder: Builder) -> None:
        mesh, yields = self.mesh, np.repeat(self.yields, 3)
        for axis, support in zip(np.eye(2), ("fixed_r", "fixed_z"), strict=True):
            free = yields & ~np.isin(np.arange(len(yields)), mesh.named(support))
            outer = np.flatnonzero(free & (mesh.twin < 0))
            rows = np.flatnonzero(self._on(self.live, outer))
            builder.require_zero(self._traction(outer, axis)[rows])
            inner = np.flatnonzero(free & free[mesh.twin] & (mesh.twin > np.arange(len(free))))
            reverse = np.arange(3 * len(inner)).reshape(-1, 3)[:, ::-1].ravel()
            both = self._traction(inner, axis) + self._traction(mesh.twin[inner], axis)[reverse]
            live = self._on(self.live, inner) | self._on(self.live, mesh.twin[inner])[reverse]
            builder.require_zero(both[np.flatnonzero(live)])

    def _rigid_bodies(self, builder: Builder) -> None:
        """No net work on any motion of a foundation that never yields."""
        mesh, problem, yields = self.mesh, self.problem, np.repeat(self.yields, 3)
        contact = np.flatnonzero(yields & (mesh.twin >= 0) & ~yields[mesh.twin])
        nodes = number_nodes(mesh, contact)
        freedoms = plastic_freedoms(nodes, ~self.yields, mesh.axisymmetric)
        rigid = np.repeat(np.isin(np.arange(len(nodes.xy)), nodes.of_element[~self.yields]), 2)
        modes = freedoms[:, np.flatnonzero(abs(freedoms).T @ rigid)].toarray()
        head = modes.T @ pressure_load(mesh, nodes, "head")
        fixed = (modes.T @ weight_load(problem, nodes) + problem.permanent * head) / self.scale
        work = Affine(
            sparse.csr_array((len(head), builder.width)), self.sign * head[:, None], fixed
        )
        share = np.repeat(mesh.frame(contact)[0] / 3, 3) * self._on(self.radius, contact)
        share *= 2 * np.pi if mesh.axisymmetric else 1
        ends = nodes.on(mesh.twin[contact])[:, [2, 0]]
        centres = np.array([[0.75, 0.25], [0.5, 0.5], [0.25, 0.75]])  # of the three polynomials
        for i, axis in enumerate(np.eye(2)):
            motion = (centres @ modes[2 * ends + i]).reshape(len(share), len(head))
            work += self._traction(contact, axis).mapped(sparse.csr_array(-motion.T * share))
        builder.require_zero(work)

    def _stress(self, radial: Sparse) -> Sparse:
        """(rr, zz, hoop, rz) at every coefficient."""
        count = self.radius.size
        in_plane = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 0], [0, 0, 1.0]])
        if not self.mesh.axisymmetric:
            in_plane[2, :2] = 0.5
        stress = (
            sparse.kron(sparse.eye_array(count), sparse.csr_array(in_plane), "csr") @ self.variables
        )
        if not self.mesh.axisymmetric:
            return stress
        shares = np.zeros((*self.radius.shape, 4, 2))
        shares[:, :, 2] = (
            self.r[:, _ENDS[:, ::-1]] / np.where(self.live, 2 * self.radius, np.inf)[..., None]
        )
        columns = np.broadcast_to((3 * self.elements[..., None] + _ENDS)[:, :, None], shares.shape)
        return stress + point_rows(shares.reshape(-1, 2), columns, radial.shape[0]) @ radial

    def _interface(self, builder: Builder) -> None:
        sides = self.mesh.named("interface")
        _, tangent, normal = self.mesh.frame(sides)
        opening, slip = self._traction(sides, normal), self._traction(sides, tangent)
        live = np.flatnonzero(self._on(self.live, sides))
        pick = sparse.eye_array(3 * len(sides), format="csr")[live]
        traction = opening.mapped(sparse.kron(pick, [[1], [0]], "csr")) + slip.mapped(
            sparse.kron(pick, [[0], [1]], "csr")
        )
        strength = self.problem.joint_strength(
            np.repeat(sides, 3)[live], self._on(self.xy, sides)[live]
        )
        builder.require_yield(strength, traction, self._on(self.units, sides)[live])


def _plain(matrix: Sparse, offset: Array | float = 0.0) -> Affine:
    rows = matrix.shape[0]
    return Affine(matrix, np.zeros((rows, 1)), offset + np.zeros(rows))
