"""A folder of solved work, so that a stopped command resumes."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shakedown.files import read_bytes, write_files
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_MESH_MB
from shakedown.results.stored import load_fields, npz_bytes

NOT_SOLVED = ("project", "reinforcement", "prices")  # tables that no solve reads


def digest(data: object) -> str:
    """A file name that stands for the data."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


def content_of(case: Case, meshes: dict[Path, str]) -> dict[str, Any]:
    """The case's tables without its names, and with a hash in place of its mesh file's name.

    `meshes` keeps the hashes, so that a file is read once.
    """
    tables: dict[str, Any] = case.to_dict() | {"title": ""} | dict.fromkeys(NOT_SOLVED)
    if path := case.mesh_path:
        if path not in meshes:
            meshes[path] = hashlib.sha256(read_bytes(path, MAX_MESH_MB)).hexdigest()
        tables["mesh"]["file"] = meshes[path]
    return tables


@dataclass(frozen=True)
class Store:
    """It holds plain data as JSON. The "fields" of a run's pictures go into a file beside that."""

    folder: Path

    def save(self, name: str, data: Any) -> None:
        path, contents = self.folder / name, dict[str, str | bytes]()
        if isinstance(data, dict) and (fields := data.pop("fields", None)):
            contents[f"{path.name}.npz"] = npz_bytes(fields, data)
        write_files(path.parent, contents | {f"{path.name}.json": json.dumps({"answer": data})})

    def load(self, name: str) -> Any:
        data = json.loads((self.folder / f"{name}.json").read_bytes())["answer"]
        if fields := load_fields(self.folder / f"{name}.npz", data):
            data["fields"] = fields
        return data
