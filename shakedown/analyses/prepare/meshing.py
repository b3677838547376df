"""A case's mesh, or the contents of a mesh file, without solving."""

from pathlib import Path

from shakedown.analyses.prepare.settings import Settings
from shakedown.analyses.prepare.setup import set_up
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.mesh.msh import mesh_data, read_msh
from shakedown.results.mesh import MeshResult


def make_mesh(source: Case | str | Path, elements: int | None) -> MeshResult:
    """Mesh a case, or read the Gmsh file at a path."""
    if not isinstance(source, Case):
        path = Path(source)
        return MeshResult(path.name, read_msh(path), False, (path,))
    setup = set_up(Settings(elements=elements).applied(source))
    if source.mesh_path:
        data = read_msh(source.mesh_path)
    else:
        data = mesh_data(setup.problem.mesh, [m.name for m in setup.problem.materials])
    return MeshResult(
        source.title or "Mesh", data, not source.mesh, tuple(source.files), setup.notes
    )
