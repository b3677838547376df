"""Mean load against cyclic amplitude: the stability diagram of piling."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes

from shakedown.arrays import Array
from shakedown.reports.diagram import Entries, Line, Mark, zone_words
from shakedown.reports.limit_lines import shaded
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, GREY, PALE
from shakedown.reports.toolkit.units import Units
from shakedown.results.run import Result


def plot_cyclic(
    result: Result,
    ax: Axes,
    units: Units,
    legs: Sequence[Mark] = (),
    lines: Sequence[Line] = (),
    domain: Any = None,
) -> Axes:
    """`domain` has the one-way cycles too. Without it they follow from convexity: a load held
    steady is safe up to collapse."""
    size, permanent = units.force.size, result.permanent_kN

    def turned(loads: Any) -> Array:
        push, pull = np.array(loads, float).T
        return np.array([permanent + (push - pull) / 2, (push + pull) / 2]) / size

    push, pull = result.collapse.push_kN, result.collapse.pull_kN
    two_way = shaded(result, for_legs=bool(legs))
    most = np.array([push, max(0, result.design_pull_kN) if legs else pull])
    for limit in result.concrete:
        i = int(limit["direction"] == "pull")
        most[i] = min(most[i], limit["limit_kN"])
    whole = [most[0] * np.array([1, -1]), *two_way, most[1] * np.array([-1, 1])]
    if domain is not None:
        bounds = shapely.Polygon([(most[0], -most[0]), most, (-most[1], most[1])])
        cut = shapely.MultiPoint(domain).convex_hull.intersection(bounds.buffer(0))
        whole = shapely.get_coordinates(cut).tolist() or whole
    area = ax.fill(*turned(whole), facecolor=PALE, edgecolor=BLUE, linewidth=1.8)[0]
    limits = turned([(push, -push), (push, pull), (-pull, pull)])
    entries: Entries = [
        (area, f"shakedown ({zone_words(result.local_zone_m, units)})"),
        (ax.plot(*limits, "--", color="black", linewidth=1.1)[0], "collapse"),
        (
            ax.plot(*turned([(push, 0), (0, 0), (0, pull)]), ":", color=GREY, linewidth=1)[0],
            "two-way loading above, one-way below",
        ),
    ]
    entries += [(ax.plot(*turned(line.loads), **line.style)[0], line.name) for line in lines]
    shown = turned(
        [*two_way, (0, 0), *(load for line in lines if line.in_view for load in line.loads)]
    )
    if legs:
        points = turned([(leg.push, leg.pull) for leg in legs])
        entries.append((ax.plot(*points, "k+", ms=7)[0], "legs"))
        shown = np.hstack([shown, points])
    margin = (0.08 if lines else 0.3) * max(np.ptp(shown[0]), 1)
    ax.set_xlim(shown[0].min() - margin, shown[0].max() + margin)
    ax.set_ylim(0, 1.3 * max(shown[1].max(), 1))
    ax.set_xlabel(f"Mean load, push positive ({units.force.name})")
    ax.set_ylabel(f"Cyclic amplitude ({units.force.name})")
    figures.plain_ticks(ax.xaxis, ax.yaxis)
    figures.legend_below(ax, entries, columns=3 if lines else 2)
    return ax
