"""What every result carries."""

from collections.abc import Iterable
from importlib import metadata
from typing import Any

from shakedown import version

FORMAT = 1  # of every result file
DIRECTIONS = {"push": 1.0, "pull": -1.0}


def versions() -> dict[str, str]:
    """The software that the numbers depend on."""
    libraries = ("gmsh", "highspy", "clarabel", "cvxopt", "numpy", "scipy")
    return {"shakedown": version.__version__} | {name: _version(name) for name in libraries}


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


def without_empty(data: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """Less those of the keys that have no value, so that an older file is written as it was."""
    empty = {key for key in keys if data[key] is None}
    return {key: value for key, value in data.items() if key not in empty}
