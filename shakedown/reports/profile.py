"""A foundation down its length: its deflected shape, its shear and its bending moment."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, GREY, PALE
from shakedown.reports.toolkit.units import Units
from shakedown.results.check import LegCheck
from shakedown.results.records import Profile

PROFILES = ("deflection", "shear", "moment")


def most_bent(legs: Sequence[LegCheck]) -> tuple[str, Profile] | None:
    """The leg with the largest bending moment."""
    known = [(leg.name, leg.sway["profile"]) for leg in legs if leg.sway and leg.sway["profile"]]
    return max(known, key=lambda leg: np.abs(leg[1]["moment_kNm"]).max(), default=None)


def profile_words(profile: Profile, units: Units) -> str:
    vertical, shear, moment = profile["load"]
    index = int(np.abs(profile["moment_kNm"]).argmax())
    depth = round(profile["depth_m"][index] / units.length.size, 1)
    place = f"{depth:g} {units.length.name} deep" if depth > 0 else "at or above the ground"
    return (
        f"With V = {units.force.text(vertical)}, H = {units.force.text(shear)} and "
        f"M = {units.moment.text(moment)}, the largest bending moment is "
        f"{units.moment.text(abs(profile['moment_kNm'][index]))}, {place}. The largest shear is "
        f"{units.force.text(np.abs(profile['shear_kN']).max())}."
    )


def plot_profile(profile: Profile, view: str, ax: Axes, units: Units) -> Axes:
    values, label, unit = {
        "deflection": (profile["sideways_mm"], "Sideways movement", units.movement),
        "shear": (profile["shear_kN"], "Shear", units.force),
        "moment": (profile["moment_kNm"], "Bending moment", units.moment),
    }[view]
    x, depth = np.array(values) / unit.size, np.array(profile["depth_m"]) / units.length.size
    if view != "deflection":
        ax.fill_betweenx(depth, x, color=PALE, linewidth=0)
    ax.plot(x, depth, color=BLUE, linewidth=1.8)
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.axhline(0, color=GREY, linewidth=0.8, linestyle="--")
    pad = 0.03 * np.ptp(depth)
    ax.set(xlabel=f"{label} ({unit.name})", ylabel=f"Depth ({units.length.name})")
    ax.set_ylim(depth.max() + pad, depth.min() - pad)
    ax.grid(color="#e4e4e4", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.locator_params(axis="x", nbins=4)
    figures.plain_ticks(ax.xaxis, ax.yaxis)
    return ax


def profile_figure(profile: Profile, units: Units) -> Figure:
    figure = figures.new_figure(height=4.2)
    for view, ax in zip(PROFILES, figure.subplots(1, len(PROFILES), sharey=True), strict=True):
        plot_profile(profile, view, ax, units).label_outer()
    return figure
