"""Redraws the manual's sketches in docs/images.

python scripts/drawings.py
"""

from pathlib import Path

import numpy as np
import shapely

import shakedown
from shakedown.analyses.prepare.setup import section_of, set_up
from shakedown.inputs.case.foundation import Foundation
from shakedown.reports.toolkit.figures import BLUE, GREEN, RED, new_figure, render
from shakedown.reports.toolkit.ground import CONCRETE, SOILS

IMAGES = Path(__file__).parents[1] / "docs/images"


def responses():
    """Sketches of load against movement. They are not computed."""
    figure = new_figure(10, 2.9)
    settling = [(0, 0)]
    for offset in (0.9, 1.25, 1.4, 1.45, 1.45):
        settling += [(settling[-1][0] + 0.7, 0.7), (offset + 1, 1), (offset, 0)]
    drifting = [(0, 0)]
    for offset in (0.7, 1.4, 2.1, 2.8):
        drifting += [(offset - 0.1, 0.75), (offset + 0.8, 1), (offset, 0)]
    looping = [(0, 0), (0.5, 0.6), (1.6, 1), (0.6, -0.4), (-1.6, -1), (-0.6, 0.4), (1.6, 1)]
    paths = {
        "The head stays put, and\nthe ground shakes down": settling,
        "The head stays put, and\nthe ground keeps yielding": looping,
        "The head drifts:\neach cycle adds movement": drifting,
        "Collapse:\none load is too much": [(0, 0), (0.6, 0.7), (1.2, 0.92), (2, 1), (3.6, 1)],
    }
    axes, colours = figure.subplots(1, 4), (BLUE, GREEN, RED, RED)
    for ax, (title, path), colour in zip(axes, paths.items(), colours, strict=True):
        ax.plot(*np.array(path).T, color=colour)
        ax.axhline(0, color="grey", linewidth=0.6)
        ax.set(xticks=[], yticks=[], xlabel="Movement", ylabel="Load")
        ax.set_title(title, fontsize=10)
    return figure


def _ground(ax, outline, side, bottom):
    ax.fill_between([-side, side], 0, bottom, color=SOILS[0], linewidth=0)
    half = np.array(outline)
    whole = np.vstack([half[1:-1], half[-2:0:-1] * [-1, 1]])
    ax.fill(*whole.T, facecolor=CONCRETE, edgecolor="black", zorder=3)
    ax.set(xlim=(-side, side), ylim=(bottom, -1.6), aspect="equal")
    ax.set_axis_off()


def _dimension(ax, start, end, text, at):
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
    ax.annotate("", end, start, arrowprops=arrow | {"mutation_scale": 7}, zorder=5)
    ax.text(*at, text, ha="center", va="center", fontsize=8.5, family="monospace", zorder=6)


def shapes():
    figure = new_figure(11, 3.5)
    shaft, belled, pad, footing = figure.subplots(1, 4)
    top = {"diameter": 1, "depth": 4, "stick_up": 0.5}
    for ax, keys in (
        (shaft, top | {"type": "shaft"}),
        (belled, top | {"type": "belled", "bell_diameter": 2.4, "bell_height": 1.2}),
        (pad, top | {"type": "pad", "pad_diameter": 3, "pad_thickness": 0.7}),
        (footing, {"type": "footing", "diameter": 3, "thickness": 0.7}),
    ):
        _ground(ax, Foundation(**keys).outline(), 3.6, 5.2)
        ax.set_title(keys["type"], family="monospace")
        radius = keys["diameter"] / 2
        _dimension(ax, (-radius, -0.9), (radius, -0.9), "diameter", (0, -1.25))
        if ax is not footing:
            _dimension(ax, (1.9, 0), (1.9, 4), "depth", (2.65, 2))
            _dimension(ax, (-0.8, -0.5), (-0.8, 0), "stick_up", (-1.95, -0.3))
    _dimension(belled, (-1.2, 4.3), (1.2, 4.3), "bell_diameter", (0, 4.7))
    _dimension(belled, (-1.5, 2.8), (-1.5, 4), "bell_\nheight", (-2.4, 3.4))
    _dimension(pad, (-1.5, 4.3), (1.5, 4.3), "pad_diameter or pad_width", (0, 4.7))
    _dimension(pad, (-1.75, 3.3), (-1.75, 4), "pad_\nthickness", (-2.4, 2.7))
    _dimension(footing, (-1.75, -0.7), (-1.75, 0), "thickness", (-2.4, 0.4))
    return figure


def signs():
    figure = new_figure(5, 3)
    ax = figure.add_subplot()
    _ground(ax, Foundation(type="shaft", diameter=1, depth=2, stick_up=0.4).outline(), 3.4, 2.4)
    for start, end, bend, text, at in (
        ((0, -1.7), (0, -0.45), 0, "V: push is positive", (0, -1.95)),
        ((-1.8, -0.45), (-0.1, -0.45), 0, "H", (-2.05, -0.45)),
        ((0.35, -1.35), (1.2, -0.4), -0.45, "M tips the head\nthe way H does", (2.3, -1)),
    ):
        arrow = {"arrowstyle": "-|>", "color": RED, "connectionstyle": f"arc3,rad={bend}"}
        ax.annotate("", end, start, arrowprops=arrow, zorder=5)
        ax.text(*at, text, color=RED, ha="center", va="center")
    ax.set_ylim(2.4, -2.2)
    return figure


def local_zone():
    figure = new_figure(8, 4)
    titles = {False: "By default", True: "With tolerate_slip = true"}
    for ax, (slips, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        case = shakedown.load_example("clay_shaft").changed({"analysis.tolerate_slip": slips})
        section = section_of(set_up(case).case)
        _ground(ax, case.foundation.outline(), 6, 10.5)
        for part in shapely.get_parts(section.zone.intersection(section.soil)):
            r, y = shapely.get_coordinates(part.exterior).T
            for sign in (1, -1):
                ax.fill(sign * r, -y, color=RED, alpha=0.35, linewidth=0)
        _dimension(ax, (4, 0), (4, 1), "local_zone", (4, 1.6))
        ax.set(title=title, ylim=(10.5, -0.4))
    return figure


if __name__ == "__main__":
    for draw in (responses, shapes, signs, local_zone):
        (IMAGES / f"{draw.__name__}.png").write_bytes(render(draw(), "png", 100))
