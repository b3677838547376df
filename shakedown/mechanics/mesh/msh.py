"""Reading and writing Gmsh's MSH files."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.arrays import Array
from shakedown.errors import InputError, suggest
from shakedown.files import read_bytes
from shakedown.limits import MAX_MESH_MB
from shakedown.mechanics.mesh.gmsh_api import gmsh_model
from shakedown.mechanics.mesh.mesh import Mesh
from shakedown.workers import WorkerDied, Workers

KINDS = ("point", "curve", "surface")


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    number: int
    dimension: int
    members: Array  # points (k, 1), lines (k, 2), or indices of cells


@dataclass(frozen=True, eq=False)
class MeshData:
    """A plane mesh as its file has it, less the mid-side nodes."""

    points: Array
    cells: Array  # (m, 4); a triangle repeats its last point
    tags: Array  # each cell's number in the file
    groups: list[Group]
    nodes: Array  # each point's number in the file

    def group(self, name: str, dimension: int, key: str) -> Group:
        kind = [group for group in self.groups if group.dimension == dimension]
        found = [g for g in kind if g.name == name] or [g for g in kind if str(g.number) == name]
        if not found:
            hint = suggest(name, (g.name for g in kind)) if kind else "it has none"
            raise InputError(
                f"mesh.{key}: the file has no {KINDS[dimension]} group '{name}'; {hint}"
            )
        return found[0]

    def to_dict(self) -> dict[str, Any]:
        names = [group.name for group in self.groups]
        groups = {
            g.name if names.count(g.name) == 1 else f"{g.name} ({KINDS[g.dimension]})": {
                "dimension": g.dimension,
                "count": len(g.members),
                "number": g.number,
            }
            for g in self.groups
        }
        return {"format": 1, "elements": len(self.cells), "groups": groups}


def read_msh(path: Path) -> MeshData:
    """Read MSH 2.2 or 4.1, text or binary."""
    if path.suffix.lower() == ".geo":
        raise InputError(
            f"{path} is a Gmsh script, which can run any command, so it is not opened. Mesh it:\n"
            f'  gmsh -2 "{path}" -o "{path.with_suffix(".msh")}"'
        )
    data = read_bytes(path, MAX_MESH_MB).removeprefix(b"\xef\xbb\xbf").lstrip()
    # Gmsh would run anything without this header as a script.
    header = re.match(rb"\$MeshFormat\s+(\d(?:\.\d+)?)\s+([01])\s", data)
    if not header or float(header[1]) not in (2, 2.1, 2.2, 4.1):
        raise InputError(f"{path} is not a Gmsh mesh of version 2.2 or 4.1")
    for part in ("Nodes", "Elements"):
        if f"$End{part}".encode() not in data:
            raise InputError(
                f"{path} is cut off: it ends after {len(data):,} bytes, before $End{part}"
            )
    if header[2] == b"0":
        data = data.replace(b"\r\n", b"\n")
    # A damaged file can crash Gmsh, so another process reads it.
    with tempfile.TemporaryDirectory() as folder, Workers(1) as pool:
        copy = Path(folder, "mesh.msh")
        copy.write_bytes(data)
        try:
            return pool.map(_read, [(copy,)])[0]
        except WorkerDied:
            raise InputError(f"{path} is damaged: Gmsh crashes on it") from None
        except InputError as error:
            raise InputError(f"{path}: {str(error).replace(str(copy), path.name)}") from None


def _read(path: Path) -> MeshData:
    with gmsh_model({}) as gmsh:
        try:
            gmsh.merge(str(path))
        except Exception as error:  # noqa: BLE001 - Gmsh raises plain Exception
            raise InputError(f"the file is damaged ({error})") from None
        if volumes := sum(map(len, gmsh.model.mesh.getElements(3)[1])):
            raise InputError(
                f"it is a 3D mesh, with {volumes} volume elements; mesh the section in 2D"
            )
        nodes, xyz, _ = gmsh.model.mesh.getNodes()
        order = np.argsort(nodes)
        nodes, xyz = nodes[order], xyz.reshape(-1, 3)[order]
        tags, cells = _elements(gmsh, nodes, 2, [-1])
        if not len(cells):
            raise InputError(
                "it has no triangles or quadrilaterals; is a Physical Surface missing?"
            )
        if not np.isfinite(xyz).all():
            raise InputError(f"node {nodes[np.isfinite(xyz).all(axis=1).argmin()]} has no position")
        if np.ptp(xyz[:, 2]) > 1e-9 * np.ptp(xyz, axis=0).max():
            worst = np.abs(xyz[:, 2] - np.median(xyz[:, 2])).argmax()
            raise InputError(
                f"it is a 3D mesh: node {nodes[worst]} has z = {xyz[worst, 2]:g}. "
                "Draw the section in the x-y plane, with y upward"
            )
        index = {frozenset(cell): i for i, cell in enumerate(cells.tolist())}
        groups = []
        for dimension, number in gmsh.model.getPhysicalGroups():
            if dimension > 2:
                continue
            entities = gmsh.model.getEntitiesForPhysicalGroup(dimension, number)
            members = _elements(gmsh, nodes, dimension, entities)[1]
            if dimension == 2:
                members = np.array([index[frozenset(cell)] for cell in members.tolist()], int)
            groups.append(
                Group(_name(gmsh, dimension, number), int(number), int(dimension), members)
            )
    return MeshData(xyz[:, :2], cells, tags, groups, nodes)


def _name(gmsh: Any, dimension: int, number: int) -> str:
    try:
        return str(gmsh.model.getPhysicalName(dimension, number) or number)
    except UnicodeError:
        return str(number)


def _elements(gmsh: Any, nodes: Array, dimension: int, entities: Any) -> tuple[Array, Array]:
    """Tags and corner points. MSH 2.2 repeats an element for each of its groups."""
    width = (1, 2, 4)[dimension]
    tags, corners = [np.zeros(0, int)], [np.zeros((0, width), int)]
    for entity in entities:
        for kind, numbers, flat in zip(
            *gmsh.model.mesh.getElements(dimension, entity), strict=True
        ):
            primary = gmsh.model.mesh.getElementProperties(kind)[5]
            columns = np.minimum(np.arange(width), primary - 1)
            corners.append(np.searchsorted(nodes, flat.reshape(len(numbers), -1)[:, columns]))
            tags.append(numbers.astype(int))
    rows = np.vstack(corners)
    first = sorted({frozenset(row): i for i, row in enumerate(rows.tolist())}.values())
    return np.concatenate(tags)[first], rows[first]


def mesh_data(mesh: Mesh, materials: list[str]) -> MeshData:
    """A generated mesh with the groups that a [mesh] table can name."""
    fixed, radial = mesh.named("fixed_z"), mesh.named("fixed_r")
    curves = {name: mesh.edges[name] for name in ("head", "interface", "surface")}
    curves |= {"fixed": mesh.sides[fixed], "fixed_r": mesh.sides[np.setdiff1d(radial, fixed)]}
    surfaces = [(name, mesh.region == i) for i, name in enumerate(materials)]
    parts = [
        (name, 2, np.flatnonzero(mask)) for name, mask in [*surfaces, ("local_zone", mesh.zone)]
    ]
    parts += [(name, 1, lines) for name, lines in curves.items()]
    groups = [
        Group(name, i, d, members) for i, (name, d, members) in enumerate(parts, 1) if len(members)
    ]
    cells = mesh.triangles[:, [0, 1, 2, 2]]
    tags, nodes = (np.arange(1, len(items) + 1) for items in (cells, mesh.points))
    return MeshData(mesh.points, cells, tags, groups, nodes)


def msh_text(data: MeshData) -> str:
    """A triangle mesh as MSH 4.1 text."""
    surfaces = [group for group in data.groups if group.dimension == 2]
    membership = np.stack(
        [np.isin(np.arange(len(data.cells)), g.members) for g in surfaces], axis=1
    )
    kinds, entity = np.unique(membership, axis=0, return_inverse=True)
    options = {"Mesh.MshFileVersion": 4.1, "Mesh.Binary": 0, "Mesh.SaveAll": 0}
    with gmsh_model(options) as gmsh, tempfile.TemporaryDirectory() as folder:
        model = gmsh.model
        for tag in range(1, len(kinds) + 1):
            model.addDiscreteEntity(2, tag)
        xyz = np.c_[data.points, np.zeros(len(data.points))]
        model.mesh.addNodes(2, 1, np.arange(1, len(xyz) + 1), xyz.ravel())
        for i in range(len(kinds)):
            model.mesh.addElementsByType(
                i + 1, 2, [], data.cells[entity.ravel() == i, :3].ravel() + 1
            )
        for group in data.groups:
            if group.dimension == 2:
                entities = list(np.flatnonzero(kinds[:, surfaces.index(group)]) + 1)
            else:
                entities = [model.addDiscreteEntity(1)]
                model.mesh.addElementsByType(entities[0], 1, [], group.members.ravel() + 1)
            name = re.sub(r'["\r\n]', "'", group.name)
            model.addPhysicalGroup(group.dimension, entities, group.number, name)
        path = Path(folder, "mesh.msh")
        gmsh.write(str(path))
        return path.read_text(encoding="utf-8")
