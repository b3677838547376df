"""The summary and files of a check of one tower's legs."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from shakedown.errors import InputError, suggest
from shakedown.files import write_files
from shakedown.reports.diagram import Mark, plot_diagram
from shakedown.reports.report import residuals, run_report
from shakedown.reports.run import basis, run_summary
from shakedown.reports.shear import DIRECTIONS, plot_legs, verdict_words
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.page import picture
from shakedown.reports.toolkit.records import csv_text, json_text, xlsx_bytes
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import Units, units_named
from shakedown.results.check import NO_CAPACITY, CheckResult, LegCheck, Rules, Unchecked, worst_leg
from shakedown.results.run import Result


def used(utilisation: float | None) -> str:
    """Rounded up, so that a failing leg never shows as 1.00."""
    if utilisation is None or utilisation >= NO_CAPACITY:
        return "" if utilisation is None else "∞"
    return f"{math.ceil(round(utilisation * 100, 7)) / 100:.2f}"


def moved(movement_mm: float | None, units: Units) -> str:
    return "∞" if movement_mm is None else units.movement.show(movement_mm)


def design_words(design: dict[str, Any], units: Units) -> str:
    limit = units.millimetres(1000 * design["movement"])
    return (
        f"Movement is checked under the unfactored loads, against {limit} in {design['cycles']:,} "
        "cycles. Its utilisation is the load over the load that reaches the limit, and is given "
        "where it is the highest."
        + " The basis is movement, so the shakedown column decides nothing."
        * (design["basis"] == "movement")
    )


def listed(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def check_summary(found: CheckResult, units: Units) -> Summary:
    legs, force = found.legs, units.force
    worst = worst_leg(legs)
    failing = [leg.name for leg in legs if not leg.passes]
    answer = (
        f"{len(failing)} of {len(legs)} legs fail: {listed(failing)}."
        if failing
        else "Every leg passes."
    )
    answer += (
        f" The worst is {worst.name}, at a utilisation of {used(worst.utilisation)} "
        f"({worst.governs})."
    )
    answer += verdict_words(Unchecked.under(legs), found.rules, units)
    if in_turn := [leg.name for leg in legs if leg.fails_only_in_turn]:
        answer += (
            f" Safe in each direction alone, but not under the two in turn: {listed(in_turn)}."
        )
    if yielding := [leg.name for leg in legs if leg.keeps_yielding]:
        answer += f" The ground keeps yielding under {listed(yielding)}, within the movement limit."
    design = found.result.case.get("design")
    concrete, sheared = bool(found.result.concrete), found.rules.shear
    rows = [
        [
            leg.name,
            used(leg.shakedown_utilisation),
            used(leg.push_utilisation),
            used(leg.pull_utilisation),
        ]
        + [used(leg.concrete_utilisation)] * concrete
        + [used(leg.movement_utilisation) or "less", moved(leg.movement_mm, units)] * bool(design)
        + ["passes" if leg.passes else "FAILS", leg.governs]
        for leg in legs
    ]
    columns = [
        "leg",
        "shakedown",
        "push\ncollapse",
        "pull\ncollapse",
        *["concrete"] * concrete,
        *["movement", f"moves\n{units.movement.name}"] * bool(design),
        "",
        "governs",
    ]
    extremes = [
        [
            leg.name,
            force.show(leg.max_push_kN),
            leg.push_case,
            force.show(leg.max_pull_kN),
            leg.pull_case,
            force.show(leg.permanent_kN),
        ]
        + [force.show(leg.max_shear_kN), units.moment.show(leg.max_moment_kNm or 0)] * sheared
        for leg in legs
    ]
    read = [
        "leg",
        f"largest push\n{force.name}",
        "load case",
        f"largest pull\n{force.name}",
        "load case",
        f"permanent\n{force.name}",
        *[f"shear\n{force.name}", f"moment\n{units.moment.name}"] * sheared,
    ]
    parts: list[str | Sheet] = [
        answer,
        Sheet("Utilisation (demand over capacity)", columns, rows, "l" + "r" * (len(columns) - 3)),
        Sheet("Extremes read, before any factor", read, extremes, "lrlrlr" + "rr" * sheared),
        f"{found.reactions.read} {found.rules.words()}".strip(),
        *([design_words(design, units)] if design else []),
        *[f"{DIRECTIONS} {_shear_error(legs)}"] * found.rules.shear,
        "Under vertical load: " * found.rules.shear + basis(found.result, units),
    ]
    return Summary(
        found.result.title or "Check of the legs", parts, [units.restate(w) for w in found.warnings]
    )


def _shear_error(legs: Sequence[LegCheck]) -> str:
    errors = [leg.shear["error"] for leg in legs if leg.shear and leg.shear["error"] is not None]
    if len(errors) < len(legs):
        return "Their error is not estimated."
    return f"Estimated error with shear: {max(errors):.1%} at most."


def marks(legs: Sequence[LegCheck], result: Result, rules: Rules) -> list[Mark]:
    """Demands over the resistance factor, so that a leg inside the drawn domain passes."""
    found = []
    for leg in legs:
        shift = leg.permanent_kN - result.permanent_kN
        push, pull = (
            demand / rules.resistance_factor for demand in (leg.push_demand_kN, leg.pull_demand_kN)
        )
        found.append(Mark(leg.name, max(0.0, push + shift), max(0.0, pull - shift), leg.passes))
    return found


def plot_check(found: CheckResult, ax: Axes | None, view: str, units: str) -> Axes:
    if view == "envelope":
        return plot_legs(found, figures.axes_or_new(ax), units_named(units))
    if view != "domain":
        raise InputError(f"there is no view '{view}'; {suggest(view, ['domain', 'envelope'])}")
    legs = marks(found.legs, found.result, found.rules)
    return plot_diagram(found.result, figures.axes_or_new(ax), units_named(units), legs)


def save_check(found: CheckResult, folder: Path, report: bool, units: str) -> list[Path]:
    shown, result = units_named(units), found.result
    records = [
        asdict(leg)
        | asdict(found.rules)
        | {"shear_error": leg.shear and leg.shear["error"]}
        | {"local_zone_m": result.local_zone_m, "wall_in_zone": result.wall_in_zone}
        for leg in found.legs
    ]
    figure = figures.new_figure(height=5.2)
    plot_check(found, figure.add_subplot(), "domain", units)
    drawn = figures.both_formats("diagram", figure)
    contents: dict[str, str | bytes] = {
        "check.json": json_text(found.to_dict()),
        "legs.csv": csv_text(records),
        "legs.xlsx": xlsx_bytes(records),
        **drawn,
    }
    shear = [residuals(found.shear["checks"], " with shear")] if found.shear else []
    if found.shear and found.shear["envelope"]:
        figure = figures.new_figure(height=5.2)
        plot_legs(found, figure.add_subplot(), shown)
        contents |= (envelope := figures.both_formats("envelope", figure))
        caption = (
            "The outermost load cases, with both factors. A leg shakes down if they lie under the "
            "line of its cycle."
        )
        shear.insert(0, picture(envelope["envelope.svg"], caption))
    if report:
        capacity = Summary("", run_summary(result, shown).parts[:-1]).body()
        legs = marks(found.legs, result, found.rules)
        contents["report.html"] = run_report(
            result,
            shown,
            check_summary(found, shown),
            drawn["diagram.svg"],
            legs,
            [capacity],
            shear=shear,
        )
    inputs = [*result.inputs, *filter(None, [found.reactions.path])]
    return write_files(folder, contents, inputs, ["report.html", "envelope.png", "envelope.svg"])
