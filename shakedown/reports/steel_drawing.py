"""The foundation with its bars and dimensions: in elevation and across the shaft, in metres."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from shakedown.inputs.case.foundation import Foundation
from shakedown.reports.reinforcement import bars_words, long_enough, short_length, spaced
from shakedown.reports.sketch import dimensions, draw_arrow
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, RED
from shakedown.reports.toolkit.units import Units
from shakedown.results.steel_records import ConcreteDesign

_CONCRETE: dict[str, Any] = {"facecolor": "#ececec", "edgecolor": "black", "linewidth": 1}
Table = dict[str, Any]


def drawing(foundation: Foundation, table: Table, design: ConcreteDesign, units: Units) -> Figure:
    figure = figures.new_figure(height=4.8)
    left, right = figure.subplots(1, 2, width_ratios=[2.3, 1])
    _elevation(foundation, table, design, left, units)
    _across(foundation.head_diameter, table, right, units)
    for ax in (left, right):
        ax.set_aspect("equal")
        ax.set_axis_off()
    return figure


def _to_the_bars(diameter: float, table: Table) -> float:
    return float(diameter / 2 - table["cover"] - table["link_diameter"] - table["bar_diameter"] / 2)


def _elevation(
    foundation: Foundation, table: Table, design: ConcreteDesign, ax: Axes, units: Units
) -> None:
    half, cover, (radius, toe) = np.array(foundation.outline()), table["cover"], foundation.reach
    if foundation.pad_width:
        half[half[:, 0] == radius, 0] = radius = foundation.pad_width / 2
    top, shaft = half[:, 1].min(), foundation.head_diameter / 2
    gap = 0.08 * max(toe - top, 2 * radius)
    ax.fill(*np.vstack([half, half[::-1] * [-1, 1]]).T, **_CONCRETE)
    for sign in (1, -1):
        ax.plot([sign * shaft, sign * (radius + 1.5 * gap)], [0, 0], color="#8a7d60", linewidth=1.2)
    bars, foot = _to_the_bars(2 * shaft, table), design["bars"].get("foot_m", 0.0)
    bottom = toe - cover - 2 * table.get("pad_bar_diameter", 0)
    levels = np.arange(top + cover, bottom, table["link_spacing"])
    ax.hlines(levels, cover - shaft, shaft - cover, color=BLUE, linewidth=0.6)
    for sign in (1, -1):
        x = sign * np.array([bars, bars, bars + foot])
        ax.plot(x, [top + cover, bottom, bottom], color=RED, linewidth=1.5)
    length = top + 0.0 - (toe - foundation.base_thickness)
    left = -max(shaft + 2.5 * gap, 0.4 * radius)
    _label(ax, bars_words(table), (-bars, top - 0.45 * length), left)
    link = levels[np.abs(levels - (top - 0.65 * length)).argmin()]
    _label(ax, f"links {spaced(table, 'link', units)}", (-bars / 2, link), left)
    if count := design["pad_bars_each_way"]:
        _mats(foundation, table, count, radius, ax)
        words = f"{count} bars each way, bottom and top: {spaced(table, 'pad_bar', units)}\n"
        words += f"The chimney's bars have feet of {long_enough(foot, units)}"
        ax.text(0, toe + 2 * gap, words, ha="center", va="top", fontsize=9)
    dimensions(foundation, ax, radius, gap, units)
    ax.set(
        xlim=(-radius - 4 * gap, radius + 3.5 * gap),
        ylim=(toe + (3.2 if count else 1.6) * gap, top - 1.6 * gap),
    )


def _mats(foundation: Foundation, table: Table, count: int, radius: float, ax: Axes) -> None:
    toe, cover, bar = foundation.reach[1], table["cover"], table["pad_bar_diameter"]
    end, middle = radius - cover, toe - foundation.base_thickness / 2
    for level, inward in ((toe - cover, -1), (toe - foundation.base_thickness + cover, 1)):
        tip = middle - inward * bar
        ax.plot([-end, -end, end, end], [tip, level, level, tip], color=RED, linewidth=1)
        across = np.linspace(-end + 2 * bar, end - 2 * bar, count)
        ax.plot(across, np.full(count, level + inward * 2 * bar), "o", color=RED, ms=2)


def _label(ax: Axes, text: str, at: tuple[float, float], x: float) -> None:
    line = {"arrowstyle": "-", "linewidth": 0.6, "shrinkB": 0}
    ax.annotate(text, at, (x, at[1]), ha="right", va="center", fontsize=9, arrowprops=line)


def _across(diameter: float, table: Table, ax: Axes, units: Units) -> None:
    radius, bars = diameter / 2, _to_the_bars(diameter, table)
    ax.add_patch(Circle((0, 0), radius, **_CONCRETE))
    link = radius - table["cover"] - table["link_diameter"] / 2
    ax.add_patch(Circle((0, 0), link, fill=False, color=BLUE, linewidth=1))
    for angle in np.linspace(0, 2 * np.pi, table["bar_count"], endpoint=False):
        place = bars * np.sin(angle), bars * np.cos(angle)
        ax.add_patch(Circle(place, table["bar_diameter"] / 2, color=RED, linewidth=1))
    draw_arrow(ax, (-bars, 0), (bars, 0))
    words = f"bars on\nØ {short_length(2 * bars, units)}"
    ax.text(0, 0.06 * radius, words, ha="center", va="bottom", fontsize=9)
    words = f"{bars_words(table)}\ncover {short_length(table['cover'], units)}"
    ax.text(0, -1.12 * radius, words, ha="center", va="top", fontsize=9)
    ax.set(xlim=(-1.1 * radius, 1.1 * radius), ylim=(-1.6 * radius, 1.1 * radius))
