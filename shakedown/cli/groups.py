"""Options that several commands share, each declared once."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any, NamedTuple

from shakedown.cli import common, tables


class Solving(NamedTuple):
    solver: common.Solver = None
    elements: common.Elements = None
    tolerance: common.Tolerance = None
    jobs: common.Jobs = None


class Factors(NamedTuple):
    load_factor: tables.LoadFactor = 1.0
    resistance_factor: tables.ResistanceFactor = 1.0
    permanent_case: tables.PermanentCase = None
    shear: tables.Shear = False


class Reading(NamedTuple):
    positive: tables.Positive = None
    force_column: tables.Column = None
    push_column: tables.Column = None
    pull_column: tables.Column = None
    leg_column: tables.Column = None
    case_column: tables.Column = None
    force_unit: tables.ForceUnit = None
    moment_unit: tables.MomentUnit = None
    decimal: tables.Decimal = None
    sheet: tables.SheetName = None


def keywords(*groups: NamedTuple) -> dict[str, Any]:
    """The options as a public function takes them."""
    values = (item for group in groups for item in group._asdict().items())
    return {name: str(value) if isinstance(value, StrEnum) else value for name, value in values}


def spread(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer needs it: with each group's options in place of the group."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        n: p.annotation for n, p in own.items() if hasattr(p.annotation, "_fields")
    }
    if not groups:
        return command
    flat = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for name in own
        for parameter in (
            inspect.signature(groups[name]).parameters.values() if name in groups else [own[name]]
        )
    ]

    @wraps(command, assigned=("__name__", "__doc__"))
    def call(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(*map(values.pop, group._fields))
        command(**values)

    call.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return call
