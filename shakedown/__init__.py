"""Shakedown and collapse loads of axisymmetric foundations under repeated push and pull.

The names below are the public interface. They load on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shakedown.errors import InputError, SolveError
from shakedown.version import __version__ as __version__

if TYPE_CHECKING:
    from shakedown.api.boreholes import read_boreholes
    from shakedown.api.bounds import bounds
    from shakedown.api.check import check
    from shakedown.api.combined import combined
    from shakedown.api.concrete import check_concrete
    from shakedown.api.cycle import cycle
    from shakedown.api.line import line
    from shakedown.api.loading import load_result
    from shakedown.api.mesh import make_mesh
    from shakedown.api.movement import movement
    from shakedown.api.run import analyse
    from shakedown.api.size import size
    from shakedown.api.sweep import sweep
    from shakedown.api.verify import verify
    from shakedown.inputs.case.read import load_case, load_example
    from shakedown.inputs.case.schema import Case
    from shakedown.inputs.tables.reactions import Reactions, read_reactions

__all__ = [
    "Case",
    "InputError",
    "Reactions",
    "SolveError",
    "analyse",
    "bounds",
    "check",
    "check_concrete",
    "combined",
    "cycle",
    "line",
    "load_case",
    "load_example",
    "load_result",
    "make_mesh",
    "movement",
    "read_boreholes",
    "read_reactions",
    "size",
    "sweep",
    "verify",
]

_HOMES = {
    "Case": "inputs.case.schema",
    "Reactions": "inputs.tables.reactions",
    "analyse": "api.run",
    "bounds": "api.bounds",
    "check": "api.check",
    "check_concrete": "api.concrete",
    "combined": "api.combined",
    "cycle": "api.cycle",
    "line": "api.line",
    "load_case": "inputs.case.read",
    "load_example": "inputs.case.read",
    "load_result": "api.loading",
    "make_mesh": "api.mesh",
    "movement": "api.movement",
    "read_boreholes": "api.boreholes",
    "read_reactions": "inputs.tables.reactions",
    "size": "api.size",
    "sweep": "api.sweep",
    "verify": "api.verify",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shakedown' has no attribute '{name}'")
    return getattr(import_module(f"shakedown.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
