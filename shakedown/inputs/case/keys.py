"""Dotted keys such as ``foundation.depth``, ``layers[0].cohesion`` or ``layers.clay.k0``."""

import re
import tomllib
from typing import Any

from shakedown.errors import InputError


def assign(tables: dict[str, Any], key: str, value: Any) -> None:
    parent, last = _locate(tables, key)
    parent[last] = value


def look_up(tables: dict[str, Any], key: str) -> Any:
    parent, last = _locate(tables, key)
    return parent.get(last) if isinstance(parent, dict) else parent[last]


def _locate(tables: dict[str, Any], key: str) -> tuple[Any, Any]:
    *path, last = re.sub(r"\[([^\]]*)\]", r".\1", key.strip()).split(".")
    node: Any = tables
    for part in path:
        index = _index(node, part, key)
        node = node.setdefault(index, {}) if isinstance(node, dict) else node[index]
    return node, _index(node, last, key)


def _index(node: Any, part: str, key: str) -> str | int:
    if isinstance(node, dict):
        return part
    if not isinstance(node, list):
        raise InputError(f"{key}: no such key; the part before '{part}' is a single value")
    names = [item.get("name") if isinstance(item, dict) else None for item in node]
    if names.count(part) == 1:
        return names.index(part)
    if part.isdecimal() and int(part) < len(node):
        return int(part)
    raise InputError(f"{key}: '{part}' must be one entry's name, or an index 0 to {len(node) - 1}")


def parse_value(text: str) -> Any:
    """A value as TOML reads it, or else the text itself, such as ``10 ft``."""
    text = text.strip()
    try:
        return tomllib.loads(
            f"value = {text.lower() if text.lower() in ('true', 'false') else text}"
        )["value"]
    except (ValueError, RecursionError):
        return text
