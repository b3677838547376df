"""The lines of an interaction diagram, for the report and the page to draw in their own ways."""

from typing import Literal, NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.reports.toolkit.units import Units
from shakedown.results.run import Result, without_shear

Kind = Literal[
    "shakedown",
    "collapse",
    "movement",
    "shakedown with no shear",
    "collapse with no shear",
    "little dilation",
    "concrete",
]
_LOWER = 0.995  # a pull that is less than this share of another can be told from it


class LimitLine(NamedTuple):
    kind: Kind
    name: str
    loads: Array  # corners (push, pull), kN
    error: float | None  # estimated; 0 for a formula


def dilation_lowers_pull(result: Result) -> bool:
    return result.design_pull_kN < _LOWER * result.collapse.pull_kN


def shaded(result: Result, for_legs: bool) -> Array:
    """The corners of what passes. Legs are checked against the pull with little dilation."""
    most = max(0, result.design_pull_kN) if for_legs else result.collapse.pull_kN
    return result.usable.cut(np.array([(0, 1)]), np.array([most])).boundary()


def limit_lines(result: Result, units: Units) -> list[LimitLine]:
    """The shakedown domain comes first, and collapse second."""
    push, pull, error = result.collapse.push_kN, result.collapse.pull_kN, result.error
    lines = [
        LimitLine("shakedown", "shakedown", np.array(result.boundary_kN), error),
        LimitLine("collapse", "collapse, each direction alone", _corner(push, pull), error),
    ]
    if moved := result.at_movement:
        name = f"{units.millimetres(moved['limit_mm'])} of movement, loaded once"
        corner = _corner(moved["push_kN"], moved["pull_kN"])
        lines.append(LimitLine("movement", name, corner, moved["error"]))
    if result.vertical:
        upright = without_shear(result)
        domain = np.array(upright.boundary_kN)
        corner = _corner(upright.collapse.push_kN, upright.collapse.pull_kN)
        lines += [
            LimitLine("shakedown with no shear", "shakedown with no shear", domain, error),
            LimitLine("collapse with no shear", "collapse with no shear", corner, error),
        ]
    if dilation_lowers_pull(result):
        level = _corner(push, max(0, result.design_pull_kN))[1:]
        lines.append(LimitLine("little dilation", "pull with little dilation", level, error))
    for limit in result.concrete:
        if limit["direction"] == "push":
            ends = _corner(limit["limit_kN"], pull)[:2]
        else:
            ends = _corner(push, limit["limit_kN"])[1:]
        lines.append(LimitLine("concrete", f"concrete: {limit['name']}", ends, 0.0))
    return lines


def _corner(push: float, pull: float) -> Array:
    """From the push axis round the corner to the pull axis."""
    return np.array([[push, 0], [push, pull], [0, pull]])
