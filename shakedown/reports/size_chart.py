"""What passes and what it costs, among the sizes that were tried."""

import numpy as np
from matplotlib.axes import Axes

from shakedown.arrays import Array
from shakedown.reports.quantities import money, volume_unit
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import GREEN, RED
from shakedown.reports.toolkit.units import Units
from shakedown.results.size import SizeResult, Trial

_LABEL = np.array([0.09, 0.05])  # its width and height, as shares of the chart's


def plot_sizes(found: SizeResult, ax: Axes, units: Units) -> Axes:
    """Two sizes are drawn against each other. One is drawn against its concrete."""
    volume, length = volume_unit(units), units.length
    has_prices = any(trial.cost for trial in found.trials)

    def place(trial: Trial) -> tuple[float, float]:
        if trial.second_m is None:
            return trial.value_m / length.size, (trial.volume_m3 or 0) / volume.size
        return trial.value_m / length.size, trial.second_m / length.size

    entries = []
    for passes, marker, colour in ((True, "o", GREEN), (False, "x", RED)):
        if points := [place(trial) for trial in found.trials if trial.passes == passes]:
            (dots,) = ax.plot(*zip(*points, strict=True), marker, color=colour, ms=6)
            entries.append((dots, "fails"))
            if passes:
                what = "cost" if has_prices else f"concrete in {volume.name}"
                entries[-1] = dots, f"passes, with its {what}"
    passing = [trial for trial in found.trials if trial.passes]
    room, labelled = _LABEL * np.ptp(list(map(place, found.trials)), axis=0), list[Array]()
    for trial in sorted(passing, key=lambda trial: trial.cost or trial.volume_m3 or 0):
        if any((np.abs(other - place(trial)) <= room).all() for other in labelled):
            continue
        labelled.append(np.array(place(trial)))
        text = money(trial.cost) if has_prices else volume.show(trial.volume_m3 or 0)
        ax.annotate(text, place(trial), (0, 9), textcoords="offset points", fontsize=8, ha="center")
    if found.best:
        (ring,) = ax.plot(*place(found.best), "o", mfc="none", mec="black", ms=13)
        entries.append((ring, "chosen"))
    ax.set_xlabel(f"{_label(found.key)} ({length.name})")
    ax.set_ylabel(f"Concrete ({volume.name})")
    if found.second_key:
        ax.set_ylabel(f"{_label(found.second_key)} ({length.name})")
    ax.margins(0.1)
    ax.grid(color="#e4e4e4", linewidth=0.6)
    ax.set_axisbelow(True)
    figures.legend_below(ax, entries)
    return ax


def _label(key: str) -> str:
    return key.removeprefix("foundation.").replace("_", " ").capitalize()
