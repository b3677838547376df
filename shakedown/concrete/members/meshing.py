"""A member's triangles or tetrahedra, from Gmsh. They follow its steel and its patches."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from shakedown.arrays import Array
from shakedown.concrete.members.member import Member, Patch
from shakedown.errors import SolveError
from shakedown.mechanics.mesh.bisect import bisected
from shakedown.mechanics.mesh.gmsh_api import gmsh_model
from shakedown.mechanics.mesh.mesh import Mesh, anticlockwise
from shakedown.mechanics.mesh.refine import fan, refine
from shakedown.mechanics.strength.steel import Box

_OPTIONS = {"Mesh.LcIntegrationPrecision": 1e-3}


@dataclass(frozen=True, eq=False)
class Cells:
    points: Array
    cells: Array
    corners: Array = field(default_factory=lambda: np.zeros(0, int))  # of triangles' fans

    def refined(self, indicator: Array, growth: float) -> "Cells":
        if self.points.shape[1] == 3:
            return Cells(*bisected(self.points, self.cells, indicator, growth))
        finer = refine(self.flat, indicator, growth)
        return Cells(finer.points, finer.triangles, self.corners)

    @property
    def flat(self) -> Mesh:
        none = np.zeros(len(self.cells), int)
        return Mesh(self.points, self.cells, none, none, {}, corners=self.corners)


def first_mesh(member: Member) -> Cells:
    """Coarse, and graded toward the rim of what is held."""
    unit, size = member.thickness, member.dimensions
    with gmsh_model(_OPTIONS) as gmsh:
        try:
            _draw(gmsh.model.occ, member)
            _grade(gmsh.model.mesh, member)
            gmsh.model.mesh.generate(size)
        except Exception as error:  # noqa: BLE001 - Gmsh raises plain Exception
            raise SolveError(f"Gmsh could not mesh the concrete: {error}") from None
        tags, xyz, _ = gmsh.model.mesh.getNodes()
        used, cells = np.unique(gmsh.model.mesh.getElements(size)[2][0], return_inverse=True)
    order = np.argsort(tags)
    points = unit * xyz.reshape(-1, 3)[order[np.searchsorted(tags[order], used)], :size]
    points[np.abs(points) < 1e-9 * unit] = 0
    cells = cells.reshape(-1, size + 1)
    if size == 3:
        return Cells(points, cells)
    rims = [(x, patch.level) for patch in member.patches for x in patch.shape.bounds[::2] if x]
    corners = np.array([np.hypot(*(points - rim).T).argmin() for rim in rims])
    mesh = fan(Cells(points, anticlockwise(points, cells), corners).flat)
    return Cells(mesh.points, mesh.triangles, corners)


def _draw(occ: Any, member: Member) -> None:
    """In units of the thickness."""
    unit, size = member.thickness, member.dimensions

    def block(box: Box) -> tuple[int, int]:
        low = np.maximum(box.low, member.body.low) / unit
        sides = np.minimum(box.high, member.body.high) / unit - low
        if size == 3:
            return 3, occ.addBox(*low, *sides)
        return 2, occ.addRectangle(*low[:2], 0, *sides[:2])

    def face(patch: Patch) -> tuple[int, int]:
        plan = shapely.get_coordinates(patch.shape)[:-1]
        if size == 2:
            plan = np.c_[patch.shape.bounds[::2], [0, 0]]
        ends = [occ.addPoint(x / unit, patch.level / unit, z / unit) for x, z in plan]
        if size == 2:
            return 1, occ.addLine(*ends)
        lines = [occ.addLine(a, b) for a, b in zip(ends, ends[1:] + ends[:1], strict=True)]
        return 2, occ.addPlaneSurface([occ.addCurveLoop(lines)])

    parts = [block(box) for box in (member.body, *(steel.box for steel in member.steel))]
    if member.void:
        parts = [piece for part in parts for piece in occ.cut([part], [block(member.void)])[0]]
    occ.fragment(parts, [face(patch) for patch in member.patches])
    occ.synchronize()


def _grade(mesh: Any, member: Member) -> None:
    unit, patch = member.thickness, member.held or member.forces[0]
    _, _, x, z = np.array(patch.shape.bounds) / unit
    across = f"(abs(x) - {x:.9f})^2 + (y - {patch.level / unit:.9f})^2"
    size = f"0.25 + 0.5*sqrt({across})"
    if member.dimensions == 3:
        size = f"0.4 + 0.35*sqrt({across} + (abs(z) - {z:.9f})^2)"
    tag = mesh.field.add("MathEval")
    mesh.field.setString(tag, "F", size)
    mesh.field.setAsBackgroundMesh(tag)
