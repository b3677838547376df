"""`load_result`."""

from pathlib import Path
from typing import Any

from shakedown.api.bounds import Bounds
from shakedown.api.check import CheckResult
from shakedown.api.combined import CombinedResult
from shakedown.api.concrete import ConcreteResult
from shakedown.api.cycle import CycleResult
from shakedown.api.line import LineResult
from shakedown.api.movement import MovementResult
from shakedown.api.run import Result
from shakedown.api.shown import Shown
from shakedown.api.size import SizeResult
from shakedown.api.sweep import SweepResult
from shakedown.api.verify import Verification
from shakedown.results.loading import load

_KINDS: tuple[type[Shown], ...] = (
    Bounds,
    CheckResult,
    CombinedResult,
    ConcreteResult,
    CycleResult,
    LineResult,
    MovementResult,
    Result,
    SizeResult,
    SweepResult,
    Verification,
)


def load_result(path: str | Path) -> Any:
    """Load what a command or a result's `save` wrote, without solving.

    Args:
        path: The JSON file, or its folder.

    Returns:
        The result as its function returned it, with its fields if they lie beside the file.

    Raises:
        InputError: The file is missing or damaged, or has a later format.
    """
    found = load(Path(path))
    return next(kind for kind in _KINDS if issubclass(kind, type(found)))._of(found)
