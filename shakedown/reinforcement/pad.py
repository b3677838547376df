"""A pad with a mat at its bottom and at its top: its checks, and its weight of steel.

Bending and shear are taken over the pad's whole width, on the side of the toe and of the heel.
"""

import math

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.bars import bar_area
from shakedown.reinforcement.code import Code
from shakedown.reinforcement.steel import STEEL_DENSITY, Checked, Mat, Pad
from shakedown.results.steel_records import Lengths, PadForces

_CHECKED_SHARE = 0.75  # of the outstand; further out a round pad has next to no width
_BY_BENDING = 0.6  # of the chimney's moment; punching has the rest (ACI 318-19, 8.4.2.2)
_TO_THE_BARS = 0.05  # m, at most, from the outside of the links to the middle of the bars


def checks(code: Code, pad: Pad, mat: Mat, forces: PadForces) -> list[Checked]:
    return [
        _bending(code, pad, mat, forces, "bottom"),
        _bending(code, pad, mat, forces, "top"),
        _round_the_chimney(code, pad, mat, forces),
        _shear(code, pad, mat, forces),
        _punching(code, pad, mat, forces),
    ]


def _sections(pad: Pad, start: float) -> tuple[Array, Array]:
    """Their distances from the axis, and the pad's width at each."""
    end = pad.face + _CHECKED_SHARE * (pad.width / 2 - pad.face)
    distances = np.linspace(start, max(start, end), 8)
    if pad.is_square:
        return distances, np.full(len(distances), pad.width)
    return distances, np.sqrt(np.maximum(pad.width**2 - 4 * distances**2, pad.thickness**2))


def _at(forces: PadForces, sides: list[list[float]], distances: Array) -> Array:
    return np.array([np.interp(distances, forces["distance_m"], one, right=0) for one in sides])


def _worst(kind: str, name: str, demand: Array, resistance: Array, unit: str) -> Checked:
    index = int((demand / resistance).argmax())
    return Checked(kind, name, max(float(demand[index]), 0.0), float(resistance[index]), unit)


def _bending(code: Code, pad: Pad, mat: Mat, forces: PadForces, steel: str) -> Checked:
    distances, widths = _sections(pad, pad.face)
    moments = _at(forces, forces["moment_kNm"], distances)
    demand = moments.max(axis=0) if steel == "bottom" else -moments.min(axis=0)
    with_bars = np.maximum(widths - 2 * pad.materials.cover, mat.spacing)
    resistance = with_bars * code.slab_moment(pad.materials, mat.area, mat.depth(pad))
    return _worst("bending", f"pad's {steel}", demand, resistance, "kN·m")


def _round_the_chimney(code: Code, pad: Pad, mat: Mat, forces: PadForces) -> Checked:
    """The chimney's moment enters by bottom steel on one side, and by top steel on the other."""
    band = min(2 * pad.face + 3 * pad.thickness, pad.width - 2 * pad.materials.cover)
    resistance = 2 * band * code.slab_moment(pad.materials, mat.area, mat.depth(pad))
    demand = _BY_BENDING * forces["chimney_kNm"]
    return Checked("bending", "pad at the chimney", demand, resistance, "kN·m")


def _shear(code: Code, pad: Pad, mat: Mat, forces: PadForces) -> Checked:
    """An upward load within d of the chimney goes straight into it. A downward one hangs on it."""
    depth, found = mat.depth(pad), []
    for sign, start in ((1, pad.face + depth), (-1, pad.face)):
        distances, widths = _sections(pad, start)
        demand = (sign * _at(forces, forces["shear_kN"], distances)).max(axis=0)
        resistance = widths * code.slab_shear(pad.materials, mat.area, depth)
        found.append(_worst("shear", "pad", demand, resistance, "kN"))
    return max(found, key=lambda one: one.utilisation)


def _punching(code: Code, pad: Pad, mat: Mat, forces: PadForces) -> Checked:
    """In pull the cone starts at the feet of the chimney's bars, which stand on the bottom mat."""
    ratio, cover, found = mat.area / mat.depth(pad), pad.materials.cover, []
    cage = max(pad.chimney - 2 * (cover + _TO_THE_BARS), pad.chimney / 4)
    above_the_feet = mat.depth(pad) - cover - 2 * mat.bar_diameter
    cones = [(1, pad.chimney, mat.depth(pad)), (-1, cage, above_the_feet)]
    for sign, column, depth in cones:
        distance = np.minimum(code.perimeters(depth), (pad.width - column) / 2)
        outside = sign * np.interp(column / 2 + distance, forces["radius_m"], forces["outside_kN"])
        # The moment has the cone of the way in which the chimney acts, and passes over with it.
        moment = forces["chimney_kNm"] * (1 if sign > 0 else _share_in_pull(pad, forces))
        stress = code.punching_stress(outside.clip(0), moment, column + 2 * distance, depth)
        strength = code.punching_strength(pad.materials, ratio, depth, column, distance)
        found.append(_worst("punching", "pad", stress, strength, "kPa"))
    return max(found, key=lambda one: one.utilisation)


def _share_in_pull(pad: Pad, forces: PadForces) -> float:
    """1 in pull, and 0 once the push is enough to keep the whole chimney in compression."""
    push, closing = forces["outside_kN"][0], 8 * forces["chimney_kNm"] / pad.chimney
    return min(max(1 - push / closing, 0.0), 1.0) if closing else 0.0


def bars_each_way(pad: Pad, mat: Mat) -> int:
    return math.ceil((pad.width - 2 * pad.materials.cover) / mat.spacing - 1e-9) + 1


def lengths(code: Code, pad: Pad, mat: Mat) -> Lengths:
    """Those of the top bars, whose bond is the poorer."""
    bar = mat.bar_diameter
    anchorage = code.anchorage_length(pad.materials, bar, mat.spacing - bar, True)
    return Lengths(anchorage_m=anchorage, lap_m=code.lap_length(anchorage, bar))


def steel_weight(pad: Pad, mat: Mat) -> float:
    """kg, of four layers. Each bar is bent at both ends, to the middle of the pad."""
    across, cover = pad.width - 2 * pad.materials.cover, pad.materials.cover
    bar = across * pad.area / pad.width**2 + pad.thickness - 2 * cover
    return STEEL_DENSITY * 4 * bars_each_way(pad, mat) * bar * bar_area(mat.bar_diameter)
