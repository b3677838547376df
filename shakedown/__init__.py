"""Shakedown and collapse loads of axisymmetric foundations under repeated push and pull.

The names below are the public interface. They load on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shakedown.errors import InputError, SolveError

if TYPE_CHECKING:
    from shakedown.analysis.bounds import bounds
    from shakedown.analysis.meshing import make_mesh
    from shakedown.analysis.run import analyse
    from shakedown.case.read import load_case, load_example
    from shakedown.case.schema import Case
    from shakedown.output.saved import load_result
    from shakedown.verification.compare import verify

__version__ = "0.1.0"
__all__ = [
    "Case",
    "InputError",
    "SolveError",
    "analyse",
    "bounds",
    "load_case",
    "load_example",
    "load_result",
    "make_mesh",
    "verify",
]

_HOMES = {
    "Case": "case.schema",
    "analyse": "analysis.run",
    "bounds": "analysis.bounds",
    "load_case": "case.read",
    "load_example": "case.read",
    "load_result": "output.saved",
    "make_mesh": "analysis.meshing",
    "verify": "verification.compare",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shakedown' has no attribute '{name}'")
    return getattr(import_module(f"shakedown.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
