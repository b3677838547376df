"""A run's summary and files."""

from dataclasses import asdict
from pathlib import Path

import numpy as np

from shakedown.files import write_files
from shakedown.reports.diagram import plot_diagram, wall_words
from shakedown.reports.limit_lines import dilation_lowers_pull
from shakedown.reports.report import Section, run_report
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.records import csv_text, json_text
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import SI, Units, supported, units_named
from shakedown.reports.toolkit.vtu import vtu_bytes
from shakedown.results.records import AtMovement
from shakedown.results.run import Ratio, Result, without_shear
from shakedown.results.stored import npz_bytes


def run_summary(result: Result, units: Units = SI) -> Summary:
    rough = units.within(result.error)
    parts: list[str | Sheet] = [*_answer(result, rough), _collapse_sheet(result, rough)]
    if result.ratios:
        parts += [_ratio_sheet(result, rough), _mode_sheet(result, units)]
    if result.concrete:
        parts.append(concrete_sheet(result, units))
    if result.zone_study:
        parts.append(_zone_sheet(result, rough))
    parts.append(basis(result, units))
    return Summary(
        result.title or "Shakedown analysis", parts, [units.restate(w) for w in result.warnings]
    )


def _at_movement(moved: AtMovement, units: Units) -> Units:
    return units.within(max(units.force.error, moved["error"] or 0))


def _moving_loads(moved: AtMovement) -> dict[str, float]:
    return {"push": moved["push_kN"], "pull": moved["pull_kN"]}


def _answer(result: Result, units: Units) -> list[str]:
    force, usable = units.force.text, result.usable
    push, pull = result.collapse.push_kN, result.collapse.pull_kN
    alone = [usable.reach(axis) for axis in np.eye(2)]
    what = "ground or the concrete" if result.concrete_share else "ground"
    once = f"Loaded once, the {what} fails at {force(push)} of push or {force(pull)} of pull"
    if dilation_lowers_pull(result):
        once += f" ({force(max(0, result.design_pull_kN))} if it dilates as little as most soil)"
    for limit in result.concrete:
        if limit["type"] == "crushing":
            once += f". The concrete crushes first, at {force(limit['limit_kN'])} of push"
    text = (
        f"{once}. "
        f"Repeated, the foundation takes {force(alone[0])} of push alone, {force(alone[1])} of "
        f"pull alone, or {force(usable.reach(np.ones(2)))} each way in turn."
    )
    if result.vertical:
        leg, plain = result.case["loads"], without_shear(result)
        text = (
            f"The leg's shear is {leg['shear_ratio']:g} of its vertical load, "
            f"{units.distance(leg['shear_height'])} above the head. {text} With no shear it would "
            f"fail at {force(plain.collapse.push_kN)} of push or {force(plain.collapse.pull_kN)} "
            "of "
            f"pull, and take {force(plain.usable.reach(np.ones(2)))} each way. Movement is found "
            "under vertical load only."
        )
    if moved := result.at_movement:
        reached = [
            f"{_at_movement(moved, units).force.text(load)} of {name}"
            for (name, load), most in zip(_moving_loads(moved).items(), alone, strict=True)
            if load < 0.99 * most
        ]
        if reached:
            text += (
                f" But the head has moved {units.millimetres(moved['limit_mm'])}, its limit, at "
                f"{' or '.join(reached)}, loaded once: the shakedown domain reaches past that."
            )
    cuts = [c["name"] for c in result.concrete if c["governs"]]
    return [text + (f" The concrete cuts the domain: {', '.join(cuts)}." if cuts else "")]


def basis(result: Result, units: Units) -> str:
    """What the numbers rest on; every output states it."""
    zone, analysis, error = result.local_zone_m, result.case["analysis"], result.error
    solver = "Clarabel" if analysis["solver"] == "clarabel" else f"HiGHS, {analysis['sides']} sides"
    if "solvers" in result.checks:
        solver = "HiGHS, on planes placed by Clarabel"
    if result.vertical:
        solver += ", but Clarabel for shear, since HiGHS cannot take its cones" * (
            "HiGHS" in solver
        )
    permanent = f" and {units.force.text(result.permanent_kN)} permanent load" * bool(
        result.permanent_kN
    )
    return (
        f"Loads are estimates, rounded down, unfactored, over and above self-weight{permanent}. "
        f"Local zone: {'a mesh group' if zone is None else units.distance(zone)}"
        f"{wall_words(result.wall_in_zone)}"
        f"{', wall slip tolerated' * analysis['tolerate_slip']}. "
        f"{result.mesh['elements']:,} "
        f"elements{', extrapolated' * ('last_programs' in result.accuracy)}; "
        f"{solver}. "
        + ("Error not estimated." if error is None else f"Estimated error: {error:.1%} at most.")
    )


def _collapse_sheet(result: Result, units: Units) -> Sheet:
    found = asdict(result.collapse)
    rows = [
        [
            name,
            units.force.show(found[f"{name}_kN"]),
            units.stress.show(found[f"{name}_kPa"]),
            units.restate(found[f"{name}_where"]),
        ]
        for name in ("push", "pull")
    ]
    if low := result.low_dilation:
        pull = max(0, low["pull_kN"])
        angles = ", ".join(f"{one['dilation_deg']:g}° in {one['name']}" for one in low["layers"])
        shown = units.force.show(pull), units.stress.show(pull / result.head_area_m2)
        rows.append(["pull, little dilation", *shown, f"with ψ = {angles}; checks use this"])
    if moved := result.at_movement:
        limit = units.millimetres(moved["limit_mm"])
        for name, load in _moving_loads(moved).items():
            words = "loaded once" if load < 0.995 * found[f"{name}_kN"] else "collapse comes first"
            words += "" if moved["error"] is None else f"; error about {moved['error']:.1%}"
            own = _at_movement(moved, units)
            shown = own.force.show(load), own.stress.show(load / result.head_area_m2)
            rows.append([f"{name} at {limit}", *shown, words])
    return Sheet(
        "Collapse" + ", and the movement limit" * bool(moved),
        ["load", units.force.name, units.stress.name, "where"],
        rows,
        "lrrl",
    )


def _ratio_sheet(result: Result, units: Units) -> Sheet:
    force, stress = units.force, units.stress
    columns = ["pull:push", "α"] + [
        f"{name}\n{unit}"
        for name in ("push", "pull")
        for unit in (force.name, stress.name, "share")
    ]

    def row(r: Ratio) -> list[str]:
        cells = [r.label, supported(r.alpha, force.error)]
        for load, pressure, share in (
            (r.push_kN, r.push_kPa, r.push_share),
            (r.pull_kN, r.pull_kPa, r.pull_share),
        ):
            cells += [force.show(load), stress.show(pressure), f"{share:.{int(0 < share < 0.1)}%}"]
        return [*cells, r.mode]

    rows = [row(ratio) for ratio in result.ratios]
    return Sheet(
        "Shakedown of the ground (share: of its collapse load)",
        [*columns, "mode"],
        rows,
        "lrrrrrrrl",
    )


def _mode_sheet(result: Result, units: Units) -> Sheet:
    groups: dict[tuple[str, str], list[str]] = {}
    for ratio in result.ratios:
        groups.setdefault((ratio.mode, units.restate(ratio.where)), []).append(ratio.label)
    rows = [[", ".join(labels), *key] for key, labels in groups.items()]
    return Sheet("What governs", ["pull:push", "mode", "where"], rows)


def concrete_sheet(result: Result, units: Units) -> Sheet:
    rows = [
        [
            c["name"],
            c["direction"],
            units.force.show(c["capacity_kN"]),
            c["basis"],
            "yes" if c["governs"] else "no",
        ]
        for c in result.concrete
    ]
    columns = ["check", "load", units.force.name, "value", "cuts the domain"]
    return Sheet("Concrete (research formulas, not a code check)", columns, rows, "llrll")


def _zone_sheet(result: Result, units: Units) -> Sheet:
    rows = [
        [
            units.distance(zone["local_zone_m"]) + wall_words(zone.get("wall_in_zone")),
            *(supported(r["alpha"], units.force.error) for r in zone["ratios"]),
        ]
        for zone in result.zone_study
    ]
    columns = ["local zone", *(ratio.label for ratio in result.ratios)]
    return Sheet("α with other local zones", columns, rows, "l" + "r" * len(result.ratios))


def save_run(
    result: Result, folder: Path, report: bool, units: str, ground: list[Section] | None = None
) -> list[Path]:
    shown, data = units_named(units), result.to_dict()
    records = [
        {"pull": r["ratio"][0], "push": r["ratio"][1]}
        | {key: value for key, value in r.items() if key != "ratio"}
        | {"local_zone_m": result.local_zone_m, "wall_in_zone": result.wall_in_zone}
        | {f"collapse_{key}": data["collapse"][key] for key in ("push_kN", "pull_kN")}
        | {"design_pull_kN": result.design_pull_kN}
        | {f"at_movement_{key}": value for key, value in (result.at_movement or {}).items()}
        for r in data["ratios"]
    ]
    figure, (ax,) = figures.side_by_side(1, 4.8)
    plot_diagram(result, ax, shown)
    drawn = figures.both_formats("diagram", figure)
    contents: dict[str, str | bytes] = {
        "result.json": json_text(data),
        "ratios.csv": csv_text(records),
        **drawn,
    }
    if result.fields:
        contents |= {
            "fields.vtu": vtu_bytes(result.fields),
            "fields.npz": npz_bytes(result.fields, data),
        }
    if report:
        contents["report.html"] = run_report(
            result, shown, run_summary(result, shown), drawn["diagram.svg"], ground=ground
        )
    return write_files(folder, contents, result.inputs, ["report.html", "fields.vtu", "fields.npz"])
