"""How far a shaft cracks: each depth gets the secant stiffness of its own forces.

Those forces depend on the stiffness, so the loads are applied again until the two agree. Loads are
rows of (V, H, M) from the permanent load.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shakedown.analyses.cyclic.profile import profile_of
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.stepping.path import Path
from shakedown.reinforcement.choice import require_fit
from shakedown.reinforcement.code import CODES
from shakedown.reinforcement.shaft import Sections
from shakedown.reinforcement.steel import Cage, members_of
from shakedown.reinforcement.stiffness import Ring, ring_needed, stiffness_left
from shakedown.results.records import Cracks, Profile

_SETTLED = 0.03  # of the shaft's bending; a pass that changes it less is the last
_MOST_PASSES = 8
_NEXT_TO_NONE = 0.1  # percent of steel; with none, a cracked section would have no stiffness
_TRIED_SHARES = (1.0, 0.6, 0.3)  # of a load; a coarse mesh may not carry one that a finer does


class Cracked(NamedTuple):
    cracks: Cracks | None  # None if the shaft stays whole
    paths: list[Path]  # under each load, in the last pass


def can_crack(case: Case) -> bool:
    """Concrete that has a tensile_strength is plain, and yields there instead."""
    foundation = case.foundation
    has_a_shaft = not case.mesh and foundation.shaft_ends is not None
    return has_a_shaft and foundation.cracks and foundation.tensile_strength is None


def cracks_under(
    case: Case, runner: CycleRunner, loads: Array, ring: Ring | None, to_design: float
) -> Cracks | None:
    """With no `ring`, the shaft has the steel that it needs under `to_design` times its forces."""
    paths, shares = [], []
    for load in loads:
        for share in _TRIED_SHARES:
            if path := runner.loaded_once(share * load):
                paths.append(path)
                shares.append(share)
                break
    if not paths:
        return None
    steel = ring or assumed_ring(case, paths, to_design / np.array(shares))
    cracks = cracked(case, runner, paths, steel, 1 / np.array(shares)).cracks
    return cracks and cracks | {"is_assumed": ring is None}


def given_ring(case: Case) -> Ring | None:
    """That of [foundation.bars], or of a [reinforcement] that gives its bars."""
    foundation, table = case.foundation, case.reinforcement
    diameter = foundation.head_diameter
    if bars := foundation.bars:
        area = max(bars.shaft_percent, _NEXT_TO_NONE) / 100 * math.pi / 4 * diameter**2
        tensile = CODES["en1992"].tensile_strength(foundation.compressive_strength or 0)
        return Ring(area, max(diameter / 2 - bars.cover, diameter / 4), tensile)
    if table and table.bar_count and table.bar_diameter:
        code, (shaft, pad) = CODES[table.code], members_of(foundation, table)
        require_fit(table, shaft, pad)
        cage = Cage(table.bar_count, table.bar_diameter, table.link_diameter or code.LINKS[-1], 0.0)
        return Ring(cage.area, cage.radius(shaft), code.tensile_strength(table.concrete_strength))
    return None


def assumed_ring(case: Case, paths: Sequence[Path], factors: Array) -> Ring:
    """What the forces of the paths need, with those factors on them."""
    _, axial, moment = _forces(case, paths, factors)
    return ring_needed(case.foundation.head_diameter, axial.ravel(), moment.ravel())


def cracked(
    case: Case, runner: CycleRunner, paths: list[Path], ring: Ring, factors: Array
) -> Cracked:
    """`paths` end under the loads, with the whole section. Their forces count `factors` times."""
    foundation, cracks, last = case.foundation, None, 1.0
    diameter = foundation.head_diameter
    for _ in range(_MOST_PASSES):
        depth, axial, moment = _forces(case, paths, factors)
        left = stiffness_left(diameter, foundation.young_modulus, ring, axial, moment).min(axis=0)
        if cracks is None and left.min() == 1:
            break
        cracks = Cracks(
            depth_m=depth.tolist(),
            stiffness_left=left.tolist(),
            steel_percent=ring.percent(diameter),
            is_assumed=True,
        )
        bending = np.gradient(depth) * moment.max(axis=0)
        if bending @ np.abs(1 / left - 1 / last) <= _SETTLED * bending @ (1 / left):
            break
        softer, last = runner.cracked(cracks), left
        again = [softer.again(path) for path in paths]
        paths = [new or old for new, old in zip(again, paths, strict=True)]
    return Cracked(cracks, paths)


def shaft_profile(case: Case, path: Path) -> Profile | None:
    """With a section at the top of any pad."""
    ends = None if case.mesh or not case.foundation.pad_thickness else case.foundation.shaft_ends
    return profile_of(path, ends[1] if ends else None)


def _forces(case: Case, paths: Sequence[Path], factors: Array) -> tuple[Array, Array, Array]:
    """The depths of the shaft, and a row of N and of M for each path."""
    _, lowest = case.foundation.shaft_ends or (0, 0)
    each = [Sections.of(filter(None, [shaft_profile(case, path)]), lowest) for path in paths]
    axial, moment = np.array([one.axial for one in each]), np.array([one.moment for one in each])
    return each[0].depth, factors[:, None] * axial, factors[:, None] * moment
