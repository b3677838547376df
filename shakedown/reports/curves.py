"""The head's movement under each load of `combined`, as a table and as curves."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, GREY
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Unit, Units
from shakedown.results.combined import LoadFactor

_LABELS = {
    "settlement_mm": "Settlement",
    "sideways_mm": "Sideways movement",
    "rotation_deg": "Rotation",
}
_CRACKS = (
    "The shaft may crack, with that steel. Unless the case gives its bars, the steel is assumed: "
    "it is what the load's own moment needs. The concrete's strength was not checked."
)
_COLLAPSE_IN_VIEW = 2  # times the curve's last factor; further off it would squash the curve


def _unit(key: str, units: Units) -> Unit:
    return Unit("degrees", 1) if key == "rotation_deg" else units.movement


def movement_sheet(loads: Sequence[LoadFactor], units: Units) -> list[str | Sheet]:
    rows = []
    for number, load in enumerate(loads, 1):
        if load.curve:
            cells = [
                "not carried" if value is None else _unit(key, units).show(round(value, 4))
                for key, value in load.movement.items()
            ]
            rows.append([str(number), *cells])
    columns = [f"{label.lower()}\n{_unit(key, units).name}" for key, label in _LABELS.items()]
    title = "The head's movement under each load"
    if not rows:
        return []
    if not any(load.steel_percent for load in loads):
        return [Sheet(title, ["load", *columns], rows, "lrrr")]
    for row, load in zip(rows, (load for load in loads if load.curve), strict=True):
        row.append(f"{load.steel_percent:.2f}" if load.steel_percent else "")
    return [Sheet(title, ["load", *columns, "steel\n%"], rows, "lrrrr"), _CRACKS]


def _shown(load: LoadFactor) -> list[str]:
    """A vertical load has a settlement alone."""
    return list(_LABELS) if any(load.load[1:]) else ["settlement_mm"]


def plot_curve(load: LoadFactor, ax: Axes, units: Units, key: str | None = None) -> Axes:
    """By default against the sideways movement, where there is any."""
    assert load.curve
    key = key or ("sideways_mm" if any(load.load[1:]) else "settlement_mm")
    unit, factors = _unit(key, units), load.curve["factor"]
    ax.plot(np.array(dict(load.curve)[key]) / unit.size, factors, color=BLUE, linewidth=1.8)
    if (own := load.movement[key]) is not None:
        ax.plot(own / unit.size, 1, "o", color=BLUE, ms=5)
    if (collapse := load.collapse_factor or 0) <= _COLLAPSE_IN_VIEW * factors[-1]:
        ax.axhline(collapse, color=GREY, linestyle="--", linewidth=1)
        place = ("axes fraction", "data")
        ax.annotate("collapse", (0.03, collapse), (0, -11), place, "offset points", fontsize=8.5)
    ax.set(xlabel=f"{_LABELS[key]} ({unit.name})", ylabel="Factor on the load")
    ax.set_ylim(bottom=0)
    ax.grid(color="#e4e4e4", linewidth=0.6)
    ax.locator_params(axis="x", nbins=4)
    figures.plain_ticks(ax.xaxis, ax.yaxis)
    return ax


def curve_figure(load: LoadFactor, units: Units) -> Figure:
    figure, keys = figures.new_figure(height=3.4), _shown(load)
    row = figure.subplots(1, len(keys), sharey=True, squeeze=False)[0]
    for key, ax in zip(keys, row, strict=True):
        plot_curve(load, ax, units, key).label_outer()
    return figure
