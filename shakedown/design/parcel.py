"""A case as it travels to a worker."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, Self

from shakedown.errors import InputError
from shakedown.files import read_bytes
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_MESH_MB


@dataclass(frozen=True)
class Parcel:
    """A case as plain data with its mesh file's content, for a worker on any machine."""

    tables: dict[str, Any]
    mesh: bytes | None

    @classmethod
    def of(cls, case: Case) -> Self:
        return cls(
            case.to_dict(), read_bytes(case.mesh_path, MAX_MESH_MB) if case.mesh_path else None
        )

    @contextmanager
    def opened(self) -> Iterator[Case]:
        if self.mesh is None:
            yield Case(**self.tables)
            return
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, PureWindowsPath(self.tables["mesh"]["file"]).name)
            path.write_bytes(self.mesh)
            try:
                yield Case(**self.tables).changed({"mesh.file": str(path)})
            except InputError as error:
                raise InputError(
                    str(error).replace(str(path), self.tables["mesh"]["file"])
                ) from None
