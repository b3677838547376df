"""The result of `make_mesh`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shakedown.mechanics.mesh.msh import MeshData


@dataclass(frozen=True, eq=False)
class MeshResult:
    title: str
    data: MeshData
    generated: bool
    inputs: tuple[Path, ...]
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return self.data.to_dict()
