"""The member that each kind of analysis stands for. Its main bars are always at the bottom."""

import math

import numpy as np
import shapely

from shakedown.concrete.members.member import Member, Patch, strip
from shakedown.inputs.case import analyses as tables
from shakedown.mechanics.strength.effective import Effective
from shakedown.mechanics.strength.steel import Box, Steel, band, mats

_GAP = 0.03  # of the thickness, behind an anchor's plates
_STARTERS = 1.0  # of ν·fc: bars that bring a pull in, which then never yield first


def member_of(t: tables.Analysis, concrete: Effective) -> Member:
    if isinstance(t, tables.SlabAnalysis):
        return _slab(t, concrete)
    if isinstance(t, tables.AnchorAnalysis):
        return _anchor(t, concrete)
    if isinstance(t, tables.BeamAnalysis):
        return _beam(t, concrete)
    assert isinstance(t, tables.PileCapAnalysis)
    return _pile_cap(t, concrete)


def _bars(t: tables.Analysis) -> list[Steel]:
    stresses = [p / 100 * t.steel_yield for p in (t.steel_percent, t.other_steel_percent)]
    return mats(0, t.thickness, t.cover, stresses)


def _stirrups(t: tables.Analysis, percent: float | None, start: float, end: float) -> list[Steel]:
    stress = (percent or 0) / 100 * (t.stirrup_yield or 0)
    return [Steel(band((start, end), (0, t.thickness)), (0, stress, 0))] if stress else []


def _slab(t: tables.SlabAnalysis, concrete: Effective) -> Member:
    column, support, edge = t.column_diameter / 2, t.support_diameter / 2, t.diameter / 2
    half = t.bearing / 2
    reach = column + (t.stirrup_reach or edge)
    return Member(
        "round",
        Box((0, 0, 0), (edge, t.thickness, 0)),
        concrete,
        (*_bars(t), *_stirrups(t, t.stirrup_percent, column, reach)),
        (strip(support - half, support + half, 0, 1),),
        strip(0, column, t.thickness),
    )


def _anchor(t: tables.AnchorAnalysis, concrete: Effective) -> Member:
    plates, edge, level = t.plate_radius, t.slab_diameter / 2, t.cover + t.shear_depth
    ring, half = (t.support_diameter or edge) / 2, (t.pile_diameter or edge) / 2
    cone = min(plates + t.shear_depth, edge)
    percent = 100 * (t.stirrup_area or 0) / (math.pi * (cone**2 - plates**2))
    return Member(
        "round",
        Box((0, 0, 0), (edge, t.thickness, 0)),
        concrete,
        (*_bars(t), *_stirrups(t, percent, plates, cone)),
        (strip(ring - half, ring + half, 0, 1),),
        strip(0, plates, level),
        void=band((0, plates), (level, level + _GAP * t.thickness)),
        upside_down=t.direction == "pull",
    )


def _beam(t: tables.BeamAnalysis, concrete: Effective) -> Member:
    face, h, pulled = t.column_width / 2, t.thickness, t.tension_face == "top"
    centre = face + t.clear_span
    pile = (centre - t.pile_width / 2, centre + t.pile_width / 2)
    steel = [*_bars(t), *_stirrups(t, t.stirrup_percent, 0, math.inf)]
    forces = [strip(*pile, h if pulled else 0, 1)]
    if pulled:
        # The bars of pile and column run through to the far mat.
        starters = (0, _STARTERS * concrete.compression, 0)
        steel += [
            Steel(band(pile, (t.cover, h)), starters),
            Steel(band((0, face), (0, h - t.cover)), starters),
        ]
        forces.insert(0, strip(0, face, 0, -1))
    return Member(
        "plane",
        Box((0, 0, 0), (centre + t.overhang, h, 0)),
        concrete,
        tuple(steel),
        tuple(forces),
        None if pulled else strip(0, face, h),
        width=t.width,
        upside_down=pulled,
    )


def _pile_cap(t: tables.PileCapAnalysis, concrete: Effective) -> Member:
    """A half or a quarter where the piles allow. A pile is the octagon of its area."""
    piles, half = np.array(t.positions), np.array([t.length, t.width]) / 2
    mirrored = [
        sorted(map(tuple, piles * flip)) == sorted(map(tuple, piles)) for flip in ([-1, 1], [1, -1])
    ]
    low = np.where(mirrored, 0, -half)
    plan = shapely.box(*low, *half)
    corners = np.exp(1j * np.pi / 8 * np.arange(1, 16, 2)) * math.sqrt(math.pi / 8**0.5)
    forces = []
    for centre, share in zip(piles, t.shares, strict=True):
        whole = shapely.Polygon(centre + t.pile_diameter / 2 * np.c_[corners.real, corners.imag])
        if (part := whole.intersection(plan)).area > 0:
            forces.append(Patch(part, 0, share * part.area / whole.area))
    column = np.array([t.column_length, t.column_width]) / 2
    return Member(
        "solid",
        Box((low[0], 0, low[1]), (half[0], t.thickness, half[1])),
        concrete,
        (*_bars(t), *_stirrups(t, t.stirrup_percent, -math.inf, math.inf)),
        tuple(forces),
        Patch(shapely.box(*-column, *column).intersection(plan), t.thickness),
    )
