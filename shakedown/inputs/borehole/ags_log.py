"""The locations of an AGS file, each with its strata, tests and water."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from shakedown.errors import InputError
from shakedown.inputs.borehole.ags import Groups, Row
from shakedown.inputs.borehole.blows import blow_count
from shakedown.inputs.borehole.cone import cone_of
from shakedown.inputs.borehole.hole import Hole, Reading, Stratum, level_ground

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
_GENERAL = {"TRIT": "TRIG", "TRET": "TREG", "SHBT": "SHBG"}  # the group that describes a specimen
_SPECIMEN = ("SAMP_TOP", "SAMP_REF", "SAMP_ID", "SPEC_REF")
_AS_IN_THE_GROUND = re.compile("undist|natural|intact|as received|^u?$")
_WATER = {
    "WSTG_DPTH": "water strike",
    "WSTD_POST": "level after a strike",
    "POBS_WDEP": "monitored level",
    "PTIM_WAT": "level in a shift's log, which may be drilling water",
    "ISPT_WAT": "level at an SPT, which may be drilling water",
}
_MOST_WARNINGS = 5


def holes_of(path: Path, groups: Groups, warnings: list[str]) -> list[Hole]:
    located: dict[str, Groups] = defaultdict(lambda: defaultdict(list))
    for name, rows in groups.items():
        for row in rows:
            located[row.text("LOCA_ID")][name].append(row)
    located.pop("", None)
    if not located:
        raise InputError(f"{path} has no locations (no LOCA_ID)")
    if more := warnings[_MOST_WARNINGS:]:
        warnings = [*warnings[:_MOST_WARNINGS], f"{len(more):,} more lines are like those."]
    return [_hole(Hole(name, notes=list(warnings)), located[name]) for name in sorted(located)]


def _hole(hole: Hole, groups: Groups) -> Hole:
    hole.tests, hole.water = _tests(groups), _water(groups)
    try:
        _require_vertical(groups)
        # Many cone tests come with strata that were only inferred from them.
        if groups["SCPT"] and not (groups["GEOL"] and hole.tests):
            _read_cone(hole, groups)
        else:
            _read_strata(hole, groups)
    except ValueError as error:
        hole.problem = str(error)
    return hole


def _require_vertical(groups: Groups) -> None:
    for row in groups["HORN"]:
        angle = row.number("HORN_INCL", "deg") if row.text("HORN_INCL") else 90
        if angle and abs(angle - 90) > 1:  # 0 is a placeholder, or is measured from vertical
            raise ValueError("the hole is inclined (HORN_INCL), so its lengths are not depths")


def _read_strata(hole: Hole, groups: Groups) -> None:
    rows = groups["GEOL"]
    if not rows:
        raise ValueError("it has no strata (no GEOL rows)")
    if not rows[0].units.get("GEOL_TOP", "").strip():
        hole.notes.append("The depths have no unit. They are metres, as the format prescribes.")
    if groups["SCPT"]:
        hole.notes.append("Its cone readings are not used, as it has strata with tests.")
    strata = [
        Stratum(row.number("GEOL_TOP", "m"), row.number("GEOL_BASE", "m"), row.text("GEOL_DESC"))
        for row in rows
    ]
    hole.strata = level_ground(strata, hole.notes)


def _read_cone(hole: Hole, groups: Groups) -> None:
    def column(heading: str, unit: str) -> np.ndarray:
        rows = groups["SCPT"]
        return np.array(
            [row.number(heading, unit) if row.text(heading) else np.nan for row in rows]
        )

    pore, ratio = column("SCPT_PWP2", "kPa"), None
    with suppress(ValueError, IndexError):
        ratio = float(groups["SCPG"][0].text("SCPG_CAR"))
    hole.cone, notes = cone_of(
        column("SCPT_DPTH", "m"),
        column("SCPT_RES", "kPa"),
        column("SCPT_FRES", "kPa"),
        pore if np.isfinite(pore).any() else None,
        ratio,
    )
    hole.notes += notes
    if groups["GEOL"]:
        hole.notes.append("The layers are from its cone readings, and not from its strata.")


def _tests(groups: Groups) -> list[Reading]:
    found: dict[object, Reading] = {}
    for kind, name, names in _SOURCES:
        headings = names.split()
        for row in groups[names[:4]]:
            if any(map(row.text, headings)):
                test = _test(row, kind, name, headings, groups)
                # A set of specimens repeats its one c and φ on every row.
                found[test if kind == "drained" else len(found)] = test
    return sorted([*found.values(), *_blow_counts(groups)], key=lambda test: test.depth or 0)


def _blow_counts(groups: Groups) -> Iterator[Reading]:
    for row in groups["ISPT"]:
        driven = None
        with suppress(ValueError):
            driven = 1000 * row.number("ISPT_NPEN", "m") if row.units.get("ISPT_NPEN") else None
        count, reported, energy = (row.text(f"ISPT_{name}") for name in ("NVAL", "REP", "ERAT"))
        yield blow_count(_depth(row)[0], count, reported, energy, driven)


def _test(row: Row, kind: str, name: str, headings: list[str], groups: Groups) -> Reading:
    general, (depth, aside) = _general(row, groups), _depth(row)
    condition = general.text(f"{general.group}_COND").lower()
    is_disturbed = not _AS_IN_THE_GROUND.search(condition)
    name = f"{name}, {condition} ({row.group})" if is_disturbed else f"{name} ({row.group})"
    try:
        values = tuple(map(row.number, headings, _UNITS[kind]))
    except ValueError as error:
        return Reading(kind, depth, (), f"{name}; not used, as {error}")
    shown = ", ".join(f"{row.text(heading)} {row.units[heading]}" for heading in headings)
    words, unused = f"{name}: {shown}{aside}", ""
    is_possible = {"weight": 5 <= values[0] <= 35, "drained": values[-1] < 60}.get(kind, True)
    if min(values) < 0 or not is_possible:
        unused = "no ground has that"
    elif is_disturbed and kind != "drained":
        unused = "it is not the ground's"
    elif _is_a_later_stage(row, general, groups):
        unused = "it is a later stage of one specimen"
    elif is_disturbed and values[0]:
        values, words = (
            (0.0, values[1]),
            f"{words}; its cohesion is not the ground's, and counts as 0",
        )
    if unused:
        return Reading(kind, depth, (), f"{words}; not used, as {unused}")
    return Reading(kind, depth, values, words)


def _depth(row: Row) -> tuple[float | None, str]:
    """With a remark, if one is needed."""
    depths = {}
    for heading in ("SPEC_DPTH", "SAMP_TOP", f"{row.group}_DPTH", f"{row.group}_TOP"):
        with suppress(ValueError):
            depths[heading] = row.number(heading, "m")
    if depths.get("SPEC_DPTH", np.inf) < depths.get("SAMP_TOP", 0):
        placeholder = f"{depths['SPEC_DPTH']:g} m"
        return depths["SAMP_TOP"], f"; at its sample's depth, as {placeholder} lies above that"
    return next(iter(depths.values()), None), ""


def _of_the_specimen(row: Row, rows: list[Row]) -> list[Row]:
    return [one for one in rows if all(one.text(key) == row.text(key) for key in _SPECIMEN)]


def _general(row: Row, groups: Groups) -> Row:
    """The row that says what kind of specimen and test it is."""
    if row.group not in _GENERAL:
        return row
    return next(iter(_of_the_specimen(row, groups[_GENERAL[row.group]])), row)


def _is_a_later_stage(row: Row, general: Row, groups: Groups) -> bool:
    """Later stages shear a specimen that has failed already, at a higher pressure."""
    kind = general.text("TRIG_TYPE").upper()
    if row.group != "TRIT" or (kind and "M" not in kind):
        return False
    stages = [
        one.text("TRIT_TESN")
        for one in _of_the_specimen(row, groups["TRIT"])
        if one.text("TRIT_CU")
    ]
    first = min(stages, key=lambda stage: (len(stage), stage), default="")
    return bool(row.text("TRIT_CU")) and row.text("TRIT_TESN") != first


def _water(groups: Groups) -> list[Reading]:
    cells = [(name, row, key) for key, name in _WATER.items() for row in groups[key[:4]]]
    for row in groups["MOND"]:
        if row.text("MOND_TYPE") == "WDEP":  # its unit is a cell
            own = Row(row.group, row.cells, {"MOND_RDNG": row.text("MOND_UNIT")})
            cells.append(("monitored level", own, "MOND_RDNG"))
    found = []
    for name, row, heading in cells:
        if not row.text(heading):
            continue
        try:
            depth = row.number(heading, "m")
            found.append(Reading("water", None, (depth,), f"{name} ({row.group}): {depth:g} m"))
        except ValueError:
            found.append(Reading("water", None, (), f"{name} ({row.group}): '{row.text(heading)}'"))
    return list(dict.fromkeys(found))
