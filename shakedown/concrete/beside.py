"""The formulas that apply to what an analysis describes."""

from math import pi, sqrt
from typing import Any

from shakedown.concrete import slab
from shakedown.concrete.steps import calculate
from shakedown.errors import InputError
from shakedown.inputs.case import analyses as tables
from shakedown.inputs.case.checks import TYPES
from shakedown.inputs.case.table import validate


def formulas_beside(t: tables.Analysis) -> list[dict[str, Any]]:
    if isinstance(t, tables.SlabAnalysis):
        return _slab(t)
    if isinstance(t, tables.AnchorAnalysis):
        kind = "anchor_pullout" if t.direction == "pull" else "anchor_punching"
        return _formula(t, kind, stirrup_yield=t.stirrup_yield)
    if isinstance(t, tables.BeamAnalysis):
        return _formula(t, "footing_shear") + _formula(t, "footing_flexure", limit_state="ultimate")
    assert isinstance(t, tables.PileCapAnalysis)
    face = sqrt(sum(x**2 for x in t.positions[0])) - t.pile_diameter / 2
    return _formula(t, "pile_cap_punching", pile_face_distance=face)


def _formula(t: tables.Analysis, kind: str, **own: Any) -> list[dict[str, Any]]:
    """With the keys that the two share. Nothing where the formula cannot take them."""
    shared = {key: value for key, value in t if key in TYPES[kind].model_fields}
    try:
        found = calculate(validate(TYPES[kind], shared | own | {"type": kind}))
    except InputError:
        return []
    return [_row(kind, found.capacity_N, found.basis)]


def _row(name: str, capacity_N: float, basis: str) -> dict[str, Any]:
    return {"name": name, "capacity_kN": capacity_N / 1000, "basis": basis}


def _slab(t: tables.SlabAnalysis) -> list[dict[str, Any]]:
    d, p, fc, column = t.effective_depth, t.steel_percent, t.concrete_strength, t.column_diameter
    span, moment = (t.support_diameter - column) / 2, slab.plastic_moment(p, t.steel_yield, fc, d)
    rows = [_row("yield line", slab.yield_line(moment, t.diameter, span), "flexure alone")]
    if not t.stirrup_percent:
        basis = "without stirrups, caps or safety factors"
        rows.append(_row("Eurocode 2's form", slab.eurocode_punching(p, fc, d, column), basis))
        if span <= 2.5 * d:
            side = pi * column / 4  # of the square with that perimeter
            rows += _formula(
                t, "footing_punching", column_width=side, shear_span=span, value="mean"
            )
    return rows
