"""`make_mesh` and its result."""

from pathlib import Path

from matplotlib.axes import Axes

from shakedown.analyses.prepare import meshing as engine
from shakedown.api.shown import Shown
from shakedown.inputs.case.schema import Case
from shakedown.reports.mesh import mesh_summary, plot_mesh, save_mesh
from shakedown.reports.toolkit.summary import Summary
from shakedown.reports.toolkit.units import SI, Units
from shakedown.results import mesh as data


class MeshResult(data.MeshResult, Shown):
    """A mesh and its physical groups."""

    def summary(self, units: Units = SI) -> Summary:
        return mesh_summary(self, units)

    def plot(self, ax: Axes | None = None, *, units: str = "si") -> Axes:
        """Draw the mesh and its groups.

        Returns `ax`, or new axes. `units` is "si" or "us".
        """
        return plot_mesh(self, ax, units)

    def save(self, folder: str | Path, *, units: str = "si") -> list[Path]:
        """Write mesh.png and, if the mesh was generated, mesh.msh, and return their paths.

        Raises InputError if one cannot be written.
        """
        return save_mesh(self, Path(folder), units)


def make_mesh(source: Case | str | Path, *, elements: int | None = None) -> MeshResult:
    """Mesh a case, or read a Gmsh file, without solving.

    Args:
        source: A case, or the path of an MSH 2.2 or 4.1 file.
        elements: For a case, about this many soil elements.

    Returns:
        The points in m, with y upward, the cells and the groups.

    Raises:
        InputError: The file is no plane mesh, or does not fit its case.
        SolveError: Gmsh cannot mesh the section.
    """
    return MeshResult._of(engine.make_mesh(source, elements))
