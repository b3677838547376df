"""Saved results: the fields for ParaView and for Python, and loading them again."""

import hashlib
import io
import json
import tempfile
import zipfile
from dataclasses import fields as members
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.analysis.fields import STRESSES, Fields
from shakedown.analysis.result import Collapse, Ratio, Result
from shakedown.errors import InputError
from shakedown.files import read_text
from shakedown.output.records import FORMAT

_GROUPS = ("at_points", "at_cells", "at_joints")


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
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fields.vtu")
        meshio.vtu.write(path, mesh)
        return path.read_bytes()


def npz_bytes(fields: Fields, data: dict[str, Any]) -> bytes:
    """The fields, marked as belonging to the result `data`."""
    arrays: dict[str, Any] = {"result": _digest(data)}
    for member in members(fields):
        value = getattr(fields, member.name)
        nested = member.name in _GROUPS
        arrays |= (
            {f"{member.name}/{k}": v for k, v in value.items()} if nested else {member.name: value}
        )
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def _digest(data: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def result_from(data: dict[str, Any]) -> Result:
    values = {key: value for key, value in data.items() if key != "format"}
    values |= {
        "collapse": Collapse(**data["collapse"]),
        "ratios": [Ratio(**r) for r in data["ratios"]],
    }
    return Result(**values)


def load_result(path: str | Path) -> Result:
    """Load a run's result.json, or the folder that holds it, with its fields if they are there."""
    path = Path(path)
    path = path / "result.json" if path.is_dir() else path
    text = read_text(path, 50)
    try:
        data = json.loads(text)
        if (version := data["format"]) == FORMAT:
            result = result_from(data)
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise InputError(f"{path} is not a whole result of `shakedown run` ({error!r})") from None
    if version != FORMAT:
        raise InputError(f"{path} has format = {version!r}; this version reads format {FORMAT}")
    return replace(result, fields=_load_fields(path.with_name("fields.npz"), _digest(data)))


def _load_fields(path: Path, digest: str) -> Fields | None:
    if not path.exists():
        return None
    try:
        with path.open("rb") as file, np.load(file) as stored:
            arrays = dict(stored)
        if arrays.pop("result") != digest:
            return None  # left by another run
        for group in _GROUPS:
            names = [name for name in arrays if name.startswith(f"{group}/")]
            arrays[group] = {name.split("/", 1)[1]: arrays.pop(name) for name in names}
        arrays.update(
            materials=arrays["materials"].tolist(), ground_level=float(arrays["ground_level"])
        )
        return Fields(**arrays)
    except (OSError, ValueError, TypeError, KeyError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{path} is damaged ({error}); delete it to load the result alone"
        ) from None
