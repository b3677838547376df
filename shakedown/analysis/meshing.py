"""A case's mesh, or the contents of a mesh file, without solving."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shakedown.analysis.setup import set_up, with_options
from shakedown.case.schema import Case
from shakedown.files import write_files
from shakedown.mesh.msh import KINDS, MeshData, mesh_data, msh_text, read_msh
from shakedown.output.summary import Sheet, Shown, Summary
from shakedown.output.units import SI, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class MeshResult(Shown):
    title: str
    data: MeshData
    generated: bool
    inputs: tuple[Path, ...]
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return self.data.to_dict()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the mesh and its groups."""
        from shakedown.output.figures import axes_or_new, set_title
        from shakedown.output.ground import plot_groups

        ax = plot_groups(self.data, axes_or_new(ax))
        set_title(ax, self.title)
        return ax

    def save(self, folder: str | Path) -> list[Path]:
        """Write mesh.png, and mesh.msh if the mesh was generated."""
        from shakedown.output.figures import new_figure, render

        figure = new_figure(7.2, 7.2)
        self.plot(figure.add_subplot())
        contents: dict[str, str | bytes] = {"mesh.png": render(figure, "png", 180)}
        if self.generated:
            contents["mesh.msh"] = msh_text(self.data)
        return write_files(Path(folder), contents, self.inputs)

    def summary(self, units: Units = SI) -> Summary:
        rows = [
            [g.name, str(g.number), KINDS[g.dimension], f"{len(g.members):,}"]
            for g in self.data.groups
        ]
        sheet = Sheet("Physical groups", ["name", "number", "kind", "elements"], rows, "lrlr")
        return Summary(self.title, [f"{len(self.data.cells):,} elements.", sheet], self.warnings)


def make_mesh(source: Case | str | Path, *, elements: int | None = None) -> MeshResult:
    """Mesh a case, or read the Gmsh file at a path."""
    if not isinstance(source, Case):
        path = Path(source)
        return MeshResult(path.name, read_msh(path), False, (path,))
    setup = set_up(with_options(source, None, elements, None))
    if source.mesh_path:
        data = read_msh(source.mesh_path)
    else:
        data = mesh_data(setup.problem.mesh, [m.name for m in setup.problem.materials])
    return MeshResult(
        source.title or "Mesh", data, not source.mesh, tuple(source.files), setup.notes
    )
