"""A check by finite elements, as a calculation: its strengths, its result and its limits."""

from dataclasses import asdict
from functools import lru_cache

from shakedown.concrete.beside import formulas_beside
from shakedown.concrete.calculation import Calculation
from shakedown.concrete.members.from_check import member_of
from shakedown.concrete.members.picture import fields_of
from shakedown.concrete.members.solve import refined
from shakedown.errors import SolveError
from shakedown.inputs.case import analyses as tables
from shakedown.mechanics.strength.effective import FRACTILE, STRENGTH, TIE, effective, effectiveness

TOLERANCE = 0.05  # a third of the tests' scatter
_SOURCE = "limit analysis by finite elements, fitted to 62 punching tests"


@lru_cache(maxsize=16)  # a case asks for its checks more than once
def analysed(t: tables.Analysis) -> Calculation:
    c = Calculation(_SOURCE, "mean", _direction(t))
    c.values = {"fc": t.concrete_strength, "d": t.effective_depth}
    rule = f"min(1, {STRENGTH:g}/√({{fc}}·(1 + {{d}}/254)))"
    factor = t.effectiveness or effectiveness(t.concrete_strength, t.effective_depth)
    c.step("ν", "given" if t.effectiveness else rule, factor)
    ratio = TIE if t.tension_ratio is None else t.tension_ratio
    concrete = effective(c.step("fe", "{ν}·{fc}", factor * t.concrete_strength, "MPa"), ratio)
    c.step("ft", f"{ratio:g}·{{fe}}", concrete.tie, "MPa")
    member = member_of(t, concrete)
    tolerance = t.tolerance or TOLERANCE
    found, series = refined(member, tolerance)
    error, bars = float(series.error[0]), float(found.steel_work[:, ::2].sum())
    if error >= 0.5:
        raise SolveError(f"the meshes of {t.name or t.type} do not settle on a load")
    c.step("Pn", f"on {len(found.mesh.cells):,} elements", found.load, "N")
    c.capacity_N = c.step("P", "extrapolated to a fine mesh", found.load * series.kept[0], "N")
    c.values["e"] = error
    least = c.step(
        "P 5 %", f"{FRACTILE:g}·(1 − {{e}})·{{P}}", FRACTILE * (1 - error) * c.capacity_N, "N"
    )
    shear = "shear" if member.kind == "plane" else "pull-out" if member.upside_down else "punching"
    c.analysis = {
        "mean_kN": c.capacity_N / 1000,
        "fractile_kN": least / 1000,
        "checked_against": t.value,
        "mode": "flexure" if bars > 0.5 else shear,
        "bars_share": bars,
        "estimated_error": error,
        "meshes": [
            {"elements": count, "kN": float(load) / 1000}
            for count, (load,) in zip(series.elements, series.values, strict=True)
        ],
        "checks": asdict(found.checks),
        "beside": formulas_beside(t),
    }
    c.fields, c.notes = fields_of(member, found), [_assumed(t)]
    _warn(c, t)
    if error > tolerance:
        c.warnings.append(f"The estimated error is {error:.1%} at the limit on elements.")
    return c


def _direction(t: tables.Analysis) -> str | None:
    if isinstance(t, tables.AnchorAnalysis):
        return t.direction
    return None if isinstance(t, tables.BeamAnalysis) else "push"


def _assumed(t: tables.Analysis) -> str:
    if isinstance(t, tables.SlabAnalysis):
        return (
            f"The slab is {t.diameter:g} mm across, on a ring {t.bearing:g} mm wide. The column is "
            "rigid, and the bars are anchored to the edge."
        )
    if isinstance(t, tables.AnchorAnalysis):
        held = "a ring through the piles" if t.support == "piles" else "a uniform pressure"
        return (
            f"The plates are a rigid disc {2 * t.plate_radius:.0f} mm across, and the pipe has no "
            f"bond. The slab is held by {held}, on the face with the main bars."
        )
    if isinstance(t, tables.BeamAnalysis):
        pulled = " The bars of column and pile reach the far mat." * (t.tension_face == "top")
        return f"The load is the force of the piles on one side.{pulled}"
    return "The column is rigid and central. The piles share its load as equal springs would."


def _warn(c: Calculation, t: tables.Analysis) -> None:
    if t.effective_depth > 202:
        c.warnings.append(
            f"effective_depth = {t.effective_depth:g} is outside the range tested, 38 to 202 mm. "
            "Deeper concrete is weaker for its size. The allowance for that is not fitted."
        )
    else:
        c.tested("effective_depth", t.effective_depth, 38, 202, "mm")
    c.tested("concrete_strength", t.concrete_strength, 9.4, 109, "MPa")
    c.tested("steel_percent", t.steel_percent, 0.33, 5.01, "%")
    if isinstance(t, tables.SlabAnalysis):
        span = (t.support_diameter - t.column_diameter) / 2
        c.tested("the clear span over effective_depth", span / t.effective_depth, 1.8, 8)
        c.tested("column_diameter/effective_depth", t.column_diameter / t.effective_depth, 1.2, 5.4)
    else:
        c.warnings.append("The constants and the fractile come from round slabs under a column.")
    if t.stirrup_yield:
        c.warnings.append("No slab in the fit had stirrups.")
    for key in t.given("effectiveness", "tension_ratio"):
        c.warnings.append(f"{key} is given, so the tests' mean and fractile do not apply.")
