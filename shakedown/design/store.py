"""A folder of solved work, so that a stopped batch resumes."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from shakedown.files import read_bytes, write_files
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_MESH_MB
from shakedown.results.run import Result
from shakedown.results.stored import load_fields, npz_bytes

T = TypeVar("T")
_WHOLE = "whole"  # the folder of results that keep their fields


def digest(data: object) -> str:
    """A file name that stands for the data."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


def content_of(case: Case) -> dict[str, Any]:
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

    def save_result(self, key: str, result: Result) -> None:
        """With the fields for its pictures."""
        path, data = self.folder / _WHOLE / key, result.to_dict()
        contents: dict[str, str | bytes] = {f"{path.name}.json": json.dumps(data)}
        if result.fields:
            contents[f"{path.name}.npz"] = npz_bytes(result.fields, data)
        write_files(path.parent, contents)

    def load_result(self, key: str, case: Case) -> Result | None:
        """The same foundation's result, under this case's title and project."""
        name = f"{_WHOLE}/{key}"

        def build(data: Any) -> Result:
            fields = load_fields(self.folder / f"{name}.npz", data)
            return replace(Result.from_dict(data), fields=fields)

        result = self.load(name, build)
        if result is None:
            return None
        names = {key: value for key, value in case.to_dict().items() if key in ("title", "project")}
        tables = {key: value for key, value in result.case.items() if key != "project"} | names
        return replace(result, title=case.title, case=tables, inputs=tuple(case.files))

    def load(self, name: str, build: Callable[[Any], T]) -> T | None:
        """What `build` makes of the file. None if it is missing or damaged."""
        try:
            return build(json.loads((self.folder / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None
