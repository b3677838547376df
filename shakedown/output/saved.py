"""Saved fields: VTU for ParaView, and NumPy files that load again."""

import hashlib
import io
import json
import tempfile
import zipfile
from dataclasses import fields as members
from pathlib import Path
from typing import Any

import numpy as np

from shakedown.analysis.fields import STRESSES, Fields
from shakedown.errors import InputError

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


def load_fields(path: Path, data: dict[str, Any]) -> Fields | None:
    """The fields at `path`, if they belong to the result `data`."""
    if not path.exists():
        return None
    try:
        with path.open("rb") as file, np.load(file) as stored:
            arrays = dict(stored)
        if arrays.pop("result") != _digest(data):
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
