"""One location's strata, water and tests."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from shakedown.inputs.borehole.ags import Row
from shakedown.limits import MAX_LAYERS

Groups = dict[str, list[Row]]
_UNITS = {"weight": ("kN/m^3",), "undrained": ("kPa",), "drained": ("kPa", "deg")}
_SOURCES = (
    ("weight", "density", "LDEN_BDEN"),
    ("weight", "density in place", "IDEN_IDEN"),
    ("weight", "triaxial specimen", "TRIT_BDEN"),
    ("weight", "triaxial specimen", "TRET_BDEN"),
    ("weight", "shear box specimen", "SHBT_BDEN"),
    ("weight", "oedometer specimen", "CONG_BDEN"),
    ("undrained", "undrained triaxial", "TRIT_CU"),
    ("undrained", "field vane", "IVAN_IVAN"),
    ("undrained", "laboratory vane", "LVAN_VNPK"),
    ("drained", "effective-stress triaxial", "TREG_COH TREG_PHI"),
    ("drained", "shear box", "SHBG_PCOH SHBG_PHI"),
)
_CONDITIONS = {
    "TRIT": "TRIG",
    "TRET": "TREG",
    "SHBT": "SHBG",
}  # the group that describes a specimen
_WATER = (("water strike", "WSTG_DPTH"), ("level after a strike", "WSTD_POST"))


class Stratum(NamedTuple):
    top: float
    base: float
    description: str


@dataclass(frozen=True)
class Reading:
    kind: str  # weight, undrained, drained, water, or other
    depth: float | None
    values: tuple[float, ...]  # empty if it is not used
    words: str


def strata_of(groups: Groups) -> list[Stratum]:
    """From the surface down. Raises ValueError where they do not describe level ground."""
    for row in groups.get("HORN", []):
        if row.text("HORN_INCL") and abs(row.number("HORN_INCL", "deg") - 90) > 1:
            raise ValueError("the hole is inclined (HORN_INCL), so its lengths are not depths")
    strata = sorted(
        Stratum(row.number("GEOL_TOP", "m"), row.number("GEOL_BASE", "m"), row.text("GEOL_DESC"))
        for row in groups.get("GEOL", [])
    )
    if not strata:
        raise ValueError("it has no strata (no GEOL rows)")
    if len(strata) > MAX_LAYERS:
        raise ValueError(f"it has {len(strata)} strata, and a case takes {MAX_LAYERS} layers")
    for one in strata:
        if one.base - one.top < 1e-3:
            raise ValueError(f"the stratum at {one.top:g} m has its base at {one.base:g} m")
    for upper, lower in pairwise([Stratum(0, 0, ""), *strata]):
        if abs(upper.base - lower.top) > 1e-3:
            fault = "has no stratum" if upper.base < lower.top else "has strata that overlap"
            low, high = sorted((upper.base, lower.top))
            raise ValueError(f"it {fault} from {low:g} to {high:g} m")
    return strata


def tests_of(groups: Groups) -> list[Reading]:
    found: dict[object, Reading] = {}
    for kind, name, names in _SOURCES:
        headings = names.split()
        for row in groups.get(names[:4], []):
            if any(map(row.text, headings)):
                test = _test(row, kind, name, headings, _disturbed(row, groups))
                # A set of specimens repeats its one c and φ on every row.
                found[test if kind == "drained" else len(found)] = test
    for row in groups.get("ISPT", []):
        blows = row.text("ISPT_REP") or f"N={row.text('ISPT_NVAL')}"
        found[len(found)] = Reading("other", _depth(row), (), f"SPT: {blows}; not used")
    return sorted(found.values(), key=lambda test: test.depth or 0)


def _test(row: Row, kind: str, name: str, headings: list[str], disturbed: str) -> Reading:
    name, depth = f"{name}{disturbed and f', {disturbed}'} ({row.group})", _depth(row)
    try:
        values = tuple(map(row.number, headings, _UNITS[kind]))
    except ValueError as error:
        return Reading(kind, depth, (), f"{name}; not used, as {error}")
    shown = ", ".join(f"{row.text(heading)} {row.units[heading]}" for heading in headings)
    if min(values) < 0 or (kind == "weight" and not 5 <= values[0] <= 35):
        return Reading(kind, depth, (), f"{name}: {shown}; not used, as no ground has that")
    if kind == "weight" and disturbed:
        return Reading(kind, depth, (), f"{name}: {shown}; not used, as it is not the ground's")
    return Reading(kind, depth, values, f"{name}: {shown}")


def _depth(row: Row) -> float | None:
    for heading in ("SPEC_DPTH", "SAMP_TOP", f"{row.group}_DPTH", f"{row.group}_TOP"):
        if row.text(heading):
            try:
                return row.number(heading, "m")
            except ValueError:
                return None
    return None


def _disturbed(row: Row, groups: Groups) -> str:
    """The specimen's condition, unless it is undisturbed or not given."""
    general = _CONDITIONS.get(row.group, row.group)
    own = groups.get(general, []) if general != row.group else [row]
    keys = ("SAMP_TOP", "SAMP_REF", "SAMP_ID", "SPEC_REF")
    same = (one for one in own if all(one.text(key) == row.text(key) for key in keys))
    condition = next((one.text(f"{general}_COND").lower() for one in same), "")
    return "" if condition.startswith("undist") else condition


def water_of(groups: Groups) -> list[Reading]:
    cells = [
        (name, row, heading) for name, heading in _WATER for row in groups.get(heading[:4], [])
    ]
    monitored = (row for row in groups.get("MOND", []) if row.text("MOND_TYPE") == "WDEP")
    for row in monitored:  # its unit is a cell
        own = Row(row.group, row.cells, {"MOND_RDNG": row.text("MOND_UNIT")})
        cells.append(("monitored level", own, "MOND_RDNG"))
    found = []
    for name, row, heading in cells:
        if not row.text(heading):
            continue
        try:
            depth = row.number(heading, "m")
            found.append(Reading("water", None, (depth,), f"{name} ({row.group}): {depth:g} m"))
        except ValueError as error:
            found.append(Reading("water", None, (), f"{name}; not used, as {error}"))
    return found
