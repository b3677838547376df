"""The table and plots of a parameter study."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from shakedown.errors import InputError
from shakedown.files import write_files
from shakedown.inputs.case.schema import key_unit
from shakedown.reports.diagram import plot_domains, wall_cell
from shakedown.reports.line import grouped_warnings
from shakedown.reports.report import shown_value
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.records import csv_text, json_text, xlsx_bytes
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import Units, percent, units_named
from shakedown.results.run import Result
from shakedown.results.sweep import SweepResult

_MOST_LINES = 15


def _label(values: dict[str, Any]) -> str:
    names = [key.split(".")[-1] for key in values]
    names = names if len(set(names)) == len(names) else list(values)
    return ", ".join(
        f"{name} = {shown_value(v)}" for name, v in zip(names, values.values(), strict=True)
    )


def _loads(result: Result) -> dict[str, float]:
    reach = result.usable.reach
    return {
        "collapse_push_kN": result.collapse.push_kN,
        "collapse_pull_kN": result.collapse.pull_kN,
        "repeated_push_kN": reach(np.array([1.0, 0])),
        "repeated_pull_kN": reach(np.array([0, 1.0])),
        "each_way_kN": reach(np.ones(2)),
    }


def sweep_summary(found: SweepResult, units: Units) -> Summary:
    rows = []
    for variant in found.variants:
        cells = ["–"] * 8
        if result := variant.result:
            zone = "mesh" if result.local_zone_m is None else units.distance(result.local_zone_m)
            cells = [
                *map(units.within(result.error).force.show, _loads(result).values()),
                percent(result.error),
                zone,
                wall_cell(result.wall_in_zone),
            ]
        rows.append([*map(shown_value, variant.values.values()), *cells])
    keys = [f"{key}\n{key_unit(key)}".strip() for key in found.variants[0].values]
    columns = [
        *keys,
        "collapse\npush",
        "collapse\npull",
        "repeated\npush",
        "repeated\npull",
        "each way\nin turn",
        "error",
        "local\nzone",
        "wall\nin it",
    ]
    warnings = [f"{_label(v.values)}: {v.error}" for v in found.variants if v.error]
    solved = [(_label(v.values), v.result.warnings) for v in found.variants if v.result]
    sheet = Sheet(f"Loads ({units.force.name})", columns, rows, "l" * len(keys) + "r" * 8)
    return Summary(
        found.title or "Sweep", [sheet], warnings + grouped_warnings(solved, len(solved))
    )


def _views(found: SweepResult) -> list[str]:
    solved = [variant for variant in found.variants if variant.result]
    first = [next(iter(variant.values.values())) for variant in solved]
    numeric = solved and all(isinstance(v, int | float) and not isinstance(v, bool) for v in first)
    lines = len({_label(dict(list(v.values.items())[1:])) for v in solved})
    return ["domains"] * (0 < len(solved) <= _MOST_LINES) + ["chart"] * bool(
        numeric and lines <= _MOST_LINES
    )


def plot_sweep(found: SweepResult, ax: Axes | None, view: str, units_name: str) -> Axes:
    if view not in _views(found):
        raise InputError(
            f"this sweep has no view '{view}': 'domains' takes up to {_MOST_LINES} variants, "
            "and 'chart' a number as the first key"
        )
    ax, units = figures.axes_or_new(ax), units_named(units_name)
    figures.set_title(ax, found.title)
    solved = [(variant.values, variant.result) for variant in found.variants if variant.result]
    if view == "domains":
        return plot_domains(
            [(_label(values), result.boundary_kN) for values, result in solved], ax, units
        )
    key = next(iter(solved[0][0]))
    series: dict[str, list[tuple[float, float]]] = {}
    for values, result in solved:
        rest = _label({k: v for k, v in values.items() if k != key})
        loads = _loads(result)
        names = (
            {"each_way_kN": rest}
            if rest
            else {
                k: k.removesuffix("_kN").replace("_", " ") for k in loads if k != "collapse_push_kN"
            }
        )
        for load, name in names.items():
            series.setdefault(name, []).append((values[key], loads[load] / units.force.size))
    entries = []
    for i, (name, points) in enumerate(series.items()):
        line = ax.plot(
            *np.array(sorted(points)).T, marker="os^Dv"[i % 5], ms=4, **figures.line_style(i)
        )
        entries.append((line[0], name))
    ax.set_xlabel(key + f" ({key_unit(key)})" * bool(key_unit(key)), **figures.literal(key))
    ax.set_ylabel(f"{'Load each way in turn' if rest else 'Load'} ({units.force.name})")
    ax.set_ylim(bottom=0)
    ax.grid(color="#e4e4e4", linewidth=0.6)
    figures.plain_ticks(ax.yaxis)
    figures.legend_below(ax, entries, columns=2)
    return ax


def save_sweep(found: SweepResult, folder: Path, units: str) -> list[Path]:
    records = []
    for variant in found.variants:
        record = {k: str(v) if isinstance(v, list | dict) else v for k, v in variant.values.items()}
        if result := variant.result:
            record |= _loads(result) | {f"alpha {r.label}": r.alpha for r in result.ratios}
            record |= {
                "local_zone_m": result.local_zone_m,
                "wall_in_zone": result.wall_in_zone,
                "design_pull_kN": result.design_pull_kN,
                "estimated_error": result.error,
            }
        records.append(record | {"error": variant.error})
    contents: dict[str, str | bytes] = {
        "sweep.json": json_text(found.to_dict()),
        "sweep.csv": csv_text(records),
        "sweep.xlsx": xlsx_bytes(records),
    }
    for view in _views(found):
        figure = figures.new_figure(height=5.2)
        plot_sweep(found, figure.add_subplot(), view, units)
        contents |= figures.both_formats(view, figure)
    plots = [f"{view}.{kind}" for view in ("domains", "chart") for kind in ("png", "svg")]
    return write_files(folder, contents, found.inputs, plots)
