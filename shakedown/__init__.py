"""Shakedown and collapse loads of axisymmetric foundations under repeated push and pull.

The names below are the public interface. They load on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shakedown.errors import InputError, SolveError

if TYPE_CHECKING:
    from shakedown.analysis.bounds import bounds
    from shakedown.analysis.check import check
    from shakedown.analysis.concrete import check_concrete
    from shakedown.analysis.cycle import cycle
    from shakedown.analysis.line import line
    from shakedown.analysis.meshing import make_mesh
    from shakedown.analysis.run import analyse
    from shakedown.analysis.size import size
    from shakedown.analysis.sweep import sweep
    from shakedown.case.read import load_case, load_example
    from shakedown.case.schema import Case
    from shakedown.output.loading import load_result
    from shakedown.tables.reactions import Reactions, read_reactions
    from shakedown.verification.compare import verify

__version__ = "0.1.0"
__all__ = [
    "Case",
    "InputError",
    "Reactions",
    "SolveError",
    "analyse",
    "bounds",
    "check",
    "check_concrete",
    "cycle",
    "line",
    "load_case",
    "load_example",
    "load_result",
    "make_mesh",
    "read_reactions",
    "size",
    "sweep",
    "verify",
]

_HOMES = {
    "Case": "case.schema",
    "Reactions": "tables.reactions",
    "analyse": "analysis.run",
    "bounds": "analysis.bounds",
    "check": "analysis.check",
    "check_concrete": "analysis.concrete",
    "cycle": "analysis.cycle",
    "line": "analysis.line",
    "load_case": "case.read",
    "load_example": "case.read",
    "load_result": "output.loading",
    "make_mesh": "analysis.meshing",
    "read_reactions": "tables.reactions",
    "size": "analysis.size",
    "sweep": "analysis.sweep",
    "verify": "verification.compare",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shakedown' has no attribute '{name}'")
    return getattr(import_module(f"shakedown.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
