"""The pictures that the page shows beside the diagram."""

import base64
from typing import Any

from matplotlib.figure import Figure

from shakedown.inputs.case.schema import Case
from shakedown.reports.line import plot_line
from shakedown.reports.plots import mechanism_views
from shakedown.reports.profile import most_bent, profile_figure
from shakedown.reports.size_chart import plot_sizes
from shakedown.reports.steel_drawing import drawing
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.units import units_named
from shakedown.results.check import CheckResult
from shakedown.results.line import LineResult
from shakedown.results.run import Result
from shakedown.results.size import SizeResult

_MECHANISMS = 3


def as_address(figure: Figure) -> str:
    return "data:image/png;base64," + base64.b64encode(figures.render(figure, "png", 110)).decode()


def pictures_of(found: Any, units_name: str) -> dict[str, str]:
    """By the name of their tab."""
    units, pictures = units_named(units_name), {}
    if isinstance(found, LineResult):
        figure = figures.new_figure(height=3.8)
        plot_line(found, figure.add_subplot())
        return {"Towers": as_address(figure)}
    if isinstance(found, SizeResult):
        figure = figures.new_figure(height=3.8)
        plot_sizes(found, figure.add_subplot(), units)
        pictures["Sizes"], found = as_address(figure), found.check
    result = found if isinstance(found, Result) else getattr(found, "result", None)
    if result and (views := list(mechanism_views(result, units).values())[:_MECHANISMS]):
        figure, row = figures.side_by_side(len(views), 3.6)
        for view, ax in zip(views, row, strict=True):
            view(ax)
        pictures["Mechanism"] = as_address(figure)
    if isinstance(found, CheckResult) and (bent := most_bent(found.legs)):
        pictures["Deflected shape"] = as_address(profile_figure(bent[1], units))
    if isinstance(found, CheckResult) and found.reinforcement and found.concrete_design:
        foundation = Case(**found.result.case).foundation
        figure = drawing(foundation, found.reinforcement, found.concrete_design, units)
        pictures["Steel"] = as_address(figure)
    return pictures
