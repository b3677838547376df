"""Fields for ParaView."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.mechanics.mesh.fields import STRESSES, Fields


def vtu_bytes(fields: Fields) -> bytes:
    import meshio

    def spatial(values: Any) -> Any:
        return np.c_[values, np.zeros(len(values))]

    cells = {"material": fields.region, "local_zone": fields.zone.astype(np.int8)}
    for name, values in fields.at_cells.items():
        parts = (
            {"": values}
            if values.ndim == 1
            else {f" {c}": v for c, v in zip(STRESSES, values.T, strict=True)}
        )
        cells |= {name.replace("/", " ") + suffix: part for suffix, part in parts.items()}
    mesh = meshio.Mesh(
        spatial(fields.points),
        [("triangle6", fields.cells)],
        point_data={name.replace("/", " "): spatial(v) for name, v in fields.at_points.items()},
        cell_data={name: [values] for name, values in cells.items()},
    )
    return mesh_bytes(mesh)


def mesh_bytes(mesh: Any) -> bytes:
    import meshio

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fields.vtu")
        meshio.vtu.write(path, mesh)
        return path.read_bytes()
