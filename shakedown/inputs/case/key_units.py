"""The unit that a key of the case file has, read from the types of its table."""

import re
from typing import Any, get_args

from shakedown.inputs.case.checks import TYPES
from shakedown.inputs.case.foundation import Foundation
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.table import Table
from shakedown.inputs.quantities import Plain


def key_unit(key: str) -> str:
    """The unit of a plain number under a key such as ``layers[0].cohesion``; "" for none."""
    if "." not in key:
        return ""
    table, *between, name = re.split(r"[.\[]", key)
    kinds = list(TYPES.values()) if table == "checks" else _tables_within(Case, table)
    if between == ["bars"]:
        kinds = _tables_within(Foundation, "bars")
    return next((mark.unit for kind in kinds for mark in _within(kind, name, Plain)), "")


def _tables_within(table: type[Table], key: str) -> list[Any]:
    return [kind for kind in _within(table, key, type) if issubclass(kind, Table)]


def _within(table: type[Table], key: str, kind: type) -> list[Any]:
    """The objects of one kind anywhere in a key's annotation."""
    known = table.model_fields.get(key)
    parts: list[Any] = [known.annotation, *known.metadata] if known else []
    for part in parts:
        parts += get_args(part)
    return [part for part in parts if isinstance(part, kind)]
