"""A shaft or a chimney with its cage: its checks at every depth, and its weight of steel."""

import math
from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from shakedown.arrays import TINY, Array
from shakedown.inputs.bars import bar_area
from shakedown.reinforcement import section
from shakedown.reinforcement.code import Code
from shakedown.reinforcement.steel import STEEL_DENSITY, Cage, Checked, Rule, Shaft
from shakedown.results.limit_state import resistance_at
from shakedown.results.records import Profile
from shakedown.results.steel_records import Lengths

_STOCK_LENGTH = 12.0  # m, of a bar
_BOTTOM_MAT = 0.05  # m; a chimney's bars stand on a mat that is taken to be so thick
_MOSTLY_AXIAL = 0.1  # of the diameter; with less eccentricity, the axial force is shown as demand


class Sections(NamedTuple):
    """The design forces at many depths, under one load or several."""

    depth: Array
    axial: Array
    shear: Array
    moment: Array

    @classmethod
    def of(cls, profiles: Iterable[Profile], lowest: float) -> Self:
        """Those down to the depth `lowest`, with shear and moment as sizes."""
        columns = [
            (one["depth_m"], one["axial_kN"], np.abs(one["shear_kN"]), np.abs(one["moment_kNm"]))
            for one in profiles
        ]
        table = np.hstack([np.array(one) for one in columns])
        return cls(*table[:, table[0] <= lowest + 1e-6])


def bending_utilisations(code: Code, shaft: Shaft, cage: Cage, at: Sections) -> Array:
    moment = code.design_moment(shaft, at.axial, at.moment)
    return section.utilisations(code.interaction(shaft, cage), at.axial, moment)


def shear_utilisations(code: Code, shaft: Shaft, cage: Cage, at: Sections) -> Array:
    return at.shear / np.maximum(code.shaft_shear(shaft, cage, at.axial), TINY**0.5)


def checks(code: Code, shaft: Shaft, cage: Cage, at: Sections) -> list[Checked]:
    """Axial force with bending, and shear. The resistance to the first is at the same M/N."""
    name = "shaft" if shaft.is_bored else "chimney"
    uses = bending_utilisations(code, shaft, cage, at)
    worst = int(uses.argmax())
    demand, unit = float(code.design_moment(shaft, at.axial, at.moment)[worst]), "kN·m"
    if demand < _MOSTLY_AXIAL * shaft.diameter * abs(at.axial[worst]):
        demand, unit = abs(float(at.axial[worst])), "kN"
    resistance = resistance_at(demand, float(uses[worst]))
    bending = Checked("bending", name, demand, resistance, unit, float(at.depth[worst]))
    worst = int(shear_utilisations(code, shaft, cage, at).argmax())
    resistance = float(code.shaft_shear(shaft, cage, at.axial)[worst])
    shear, depth = float(at.shear[worst]), float(at.depth[worst])
    return [bending, Checked("shear", name, shear, resistance, "kN", depth)]


def rules(code: Code, shaft: Shaft, cage: Cage, at: Sections) -> list[Rule]:
    found = code.bar_rules(shaft, cage, float(at.axial.max()))
    if shaft.pad_thickness:
        needed, _ = _bend(code, shaft, cage)
        found.append(Rule("bending", "depth for the chimney's bars", needed, _room(shaft), "m"))
    return found + code.link_rules(shaft, cage, float(at.shear.max()))


def _room(shaft: Shaft) -> float:
    return shaft.pad_thickness - shaft.materials.cover - _BOTTOM_MAT


def _bend(code: Code, shaft: Shaft, cage: Cage) -> tuple[float, float]:
    return code.bend(shaft.materials, cage.bar_diameter, cage.clear_spacing(shaft), _room(shaft))


def lengths(code: Code, shaft: Shaft, cage: Cage) -> Lengths:
    bar, gap = cage.bar_diameter, cage.clear_spacing(shaft)
    anchorage = code.anchorage_length(shaft.materials, bar, gap, False)
    found = Lengths(anchorage_m=anchorage, lap_m=code.lap_length(anchorage, bar))
    if shaft.pad_thickness:
        found["foot_m"] = _bend(code, shaft, cage)[1]
    return found


def steel_weight(code: Code, shaft: Shaft, cage: Cage) -> float:
    """kg, with the laps of bars that are longer than stock, and an anchorage on each link."""
    height, own = shaft.length - 2 * shaft.materials.cover, lengths(code, shaft, cage)
    bar = height + own.get("foot_m", 0.0)
    bar += (own["lap_m"] or 0.0) * (math.ceil(bar / _STOCK_LENGTH) - 1)
    link = math.pi * (shaft.diameter - 2 * shaft.materials.cover - cage.link_diameter)
    link += code.anchorage_length(shaft.materials, cage.link_diameter, cage.link_spacing, False)
    links = math.ceil(height / cage.link_spacing) + 1
    return STEEL_DENSITY * (cage.area * bar + bar_area(cage.link_diameter) * link * links)
