"""The size of each load case's shear and moment, from whatever columns hold them."""

import re
from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.tables.forces import Action
from shakedown.inputs.tables.grid import plain
from shakedown.inputs.tables.reactions import Leg

KINDS = ("shear", "moment", "torsion")


class Sideways(NamedTuple):
    sizes: Array  # (load cases, 3): of each of the `KINDS`, kN and kN·m
    words: list[str]  # how each was made up
    problem: str = ""  # why some of them are not known
    unitless: bool = False  # a moment has no known unit


def sideways(leg: Leg) -> Sideways:
    sizes, words, problems = np.zeros((len(leg.forces), 3)), [], []
    unitless = False
    parts: dict[tuple[Action, ...], list[int]] = {}
    for row, (columns, _) in enumerate(leg.actions):
        parts.setdefault(columns, []).append(row)
    if not parts or not all(parts):
        problems.append("no column of shear or moment is known, such as Shear, Fx, Fy or Moment")
    for columns, rows in parts.items():
        values = np.array([leg.actions[row][1] for row in rows], float)
        for row, column in np.argwhere(np.isnan(values))[:1]:
            problems.append(
                f"'{columns[column].name}' holds no number for leg '{leg.name}' in load case "
                f"'{leg.forces[rows[row]][0]}'; write 0 if it is 0"
            )
        values = np.nan_to_num(values)
        for i, action in enumerate(columns):
            if not action.unit and values[:, i].any():
                problems.append(f"'{action.name}' has no unit that is known; give --moment-unit")
                values[:, i], unitless = 0, True
        for k, kind in enumerate(KINDS):
            if own := [i for i, action in enumerate(columns) if action.kind == kind]:
                sizes[rows, k], how = _resultant(values[:, own], [columns[i] for i in own])
                words += [f"{kind} is {how}"] * (kind != "torsion")
    return Sideways(sizes, list(dict.fromkeys(words)), next(iter(problems), ""), unitless)


def _resultant(values: Array, columns: list[Action]) -> tuple[Array, str]:
    """Columns are components at right angles, the safe side, unless one is their sum."""
    names = [f"'{column.name}' in {column.unit or 'no unit'}" for column in columns]
    for i, column in enumerate(columns if len(columns) > 1 else []):
        own, rest = np.abs(values[:, i]), np.linalg.norm(np.delete(values, i, axis=1), axis=1)
        sums = len(columns) > 2 and np.abs(own - rest).max() <= 0.02 * own.max()
        if sums or re.search("result", plain(column.name)):
            return np.maximum(own, rest), f"{names[i]}, or the resultant of the others if larger"
    return np.linalg.norm(values, axis=1), "the resultant of " * (len(names) > 1) + " and ".join(
        names
    )
