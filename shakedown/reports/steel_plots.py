"""The shaft's design forces beside its resistance: the N-M diagram, and the envelopes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, GREY, PALE, RED
from shakedown.reports.toolkit.units import Unit, Units
from shakedown.results.steel_records import ConcreteDesign

_FAR_OFF = 4  # times the largest load; a resistance beyond that is left out of the picture


def plot_interaction(design: ConcreteDesign, ax: Axes, units: Units) -> Axes:
    scale = [units.force.size, units.moment.size]
    diagram, loads = np.array(design["diagram"]) / scale, np.array(design["loads"]) / scale
    ax.fill(*diagram.T[::-1], color=PALE, linewidth=0)
    (line,) = ax.plot(*diagram.T[::-1], color=BLUE, linewidth=1.8)
    (dots,) = ax.plot(*loads.T[::-1], "o", color=RED, ms=4, mec="black", mew=0.4, clip_on=False)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set(
        xlabel=f"Bending moment ({units.moment.name})",
        ylabel=f"Axial force, with push positive ({units.force.name})",
    )
    ax.set_xlim(left=0)
    _grid(ax)
    figures.legend_below(
        ax, [(line, "design resistance"), (dots, "each design load, at its worst depth")], 2
    )
    return ax


def envelope_figure(design: ConcreteDesign, units: Units) -> Figure:
    figure, envelope = figures.new_figure(height=4.2), design["envelope"]
    depth = np.array(envelope["depth_m"]) / units.length.size
    axial, shear, moment = figure.subplots(1, 3, sharey=True)

    def demand(ax: Axes, values: ArrayLike, unit: Unit) -> None:
        ax.fill_betweenx(depth, np.divide(values, unit.size), color=PALE, linewidth=0)
        ax.plot(np.divide(values, unit.size), depth, color=BLUE, linewidth=1.8)

    def resistance(ax: Axes, values: ArrayLike, unit: Unit) -> None:
        ax.plot(np.divide(values, unit.size), depth, "--", color=RED, linewidth=1.4)

    demand(axial, envelope["most_push_kN"], units.force)
    demand(axial, np.negative(envelope["most_pull_kN"]), units.force)
    largest = max(envelope["most_push_kN"] + envelope["most_pull_kN"])
    for alone, _ in (design["diagram"][0], design["diagram"][-1]):
        if abs(alone) < _FAR_OFF * largest:
            resistance(axial, np.full(len(depth), alone), units.force)
    demand(shear, envelope["shear_kN"], units.force)
    resistance(shear, envelope["shear_resistance_kN"], units.force)
    demand(moment, envelope["moment_kNm"], units.moment)
    resistance(moment, envelope["moment_resistance_kNm"], units.moment)
    axial.set_xlabel(f"Pull and push ({units.force.name})")
    shear.set_xlabel(f"Shear ({units.force.name})")
    moment.set_xlabel(f"Bending moment ({units.moment.name})")
    for ax in (axial, shear, moment):
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.axhline(0, color=GREY, linewidth=0.8, linestyle=":")
        ax.locator_params(axis="x", nbins=4)
        _grid(ax)
    axial.set_ylabel(f"Depth ({units.length.name})")
    axial.invert_yaxis()
    return figure


def _grid(ax: Axes) -> None:
    ax.grid(color="#e4e4e4", linewidth=0.6)
    ax.set_axisbelow(True)
    figures.plain_ticks(ax.xaxis, ax.yaxis)
