"""A folder of solved work, so that a stopped batch resumes."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from shakedown.files import read_bytes, write_files
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_MESH_MB

T = TypeVar("T")


def digest(data: object) -> str:
    """A file name that stands for the data."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


def essence(case: Case) -> dict[str, Any]:
    """The case's tables without its names, and with its mesh by content."""
    tables: dict[str, Any] = case.to_dict() | {"title": "", "project": None}
    if case.mesh_path:
        tables["mesh"]["file"] = hashlib.sha256(read_bytes(case.mesh_path, MAX_MESH_MB)).hexdigest()
    return tables


@dataclass(frozen=True)
class Store:
    folder: Path

    def save(self, name: str, data: object) -> None:
        path = self.folder / f"{name}.json"
        write_files(path.parent, {path.name: json.dumps(data)})

    def load(self, name: str, build: Callable[[Any], T]) -> T | None:
        """What `build` makes of the file. None if it is missing or damaged."""
        try:
            return build(json.loads((self.folder / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None
