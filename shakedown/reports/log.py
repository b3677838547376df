"""A log against depth: its readings, and the values that were chosen from them."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from shakedown.inputs.borehole.chosen import Chosen
from shakedown.inputs.borehole.hole import Hole
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, GREY, RED
from shakedown.reports.toolkit.units import Unit, Units

_COLOURS = {"clay": "#c9d6c0", "silt": "#ddd3bb", "sand": "#f3e2a9", "gravel": "#e3c38f"}
_COLOURS |= {"peat": "#a8917a", "rock": "#b9c0c9"}
_ON_WHITE = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.8}
_TESTS_OF = {"undrained_strength": "undrained", "friction_angle": "drained"}
_LABELS_HIGH = 26  # so many fit down the column


def log_figure(hole: Hole, layers: Sequence[Chosen], water: float | None, units: Units) -> Figure:
    figure, size = figures.new_figure(9.5, 6.4), units.length.size
    columns = [
        ("undrained_strength", "su", units.stress),
        ("friction_angle", "φ", Unit("degrees", 1)),
        ("young_modulus", "E", Unit("MPa", 1000) if size == 1 else units.stress),
    ]
    columns = [column for column in columns if _has_values(hole, layers, column[0])]
    strata, counts, *others = axes = figure.subplots(
        1, 2 + len(columns), sharey=True, width_ratios=[2.1, 1.2] + [1] * len(columns)
    )
    _strata(strata, layers, units)
    _soundings(counts, hole, layers, units)
    for ax, (key, name, unit) in zip(others, columns, strict=True):
        kind = _TESTS_OF.get(key)
        for test in hole.tests:
            if test.kind == kind and test.values and test.depth is not None:
                ax.plot(test.values[-1] / unit.size, test.depth / size, "o", color=GREY, ms=4)
        for layer in layers:
            _chosen(ax, layer, layer.value(key), unit.size, size, key in layer.estimates)
        ax.set_xlabel(f"{name} ({unit.name})")
    for ax in axes[1:]:
        ax.set_xlim(0, 1.08 * max(ax.dataLim.x1, 1e-9) if ax.lines else 1)
        ax.grid(color="#e4e4e4", linewidth=0.6)
    for ax in axes if water is not None else ():
        ax.axhline((water or 0) / size, color=BLUE, linestyle="-.", linewidth=0.9)
    strata.set(ylim=(1.02 * layers[-1].base / size, 0), ylabel=f"Depth ({units.length.name})")
    keys = {
        "reading": Line2D([], [], color=GREY, marker="o", ms=4, linewidth=0.7),
        "chosen, from measurements": Line2D([], [], color="black", linewidth=2),
        "chosen, estimated": Line2D([], [], color=RED, linestyle="--", linewidth=2),
        "refusal": Line2D([], [], color=GREY, marker=">", linestyle=""),
        "water": Line2D([], [], color=BLUE, linestyle="-.", linewidth=0.9),
    }
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(figures.short(hole.name, 60), **figures.literal(hole.name))
    return figure


def _has_values(hole: Hole, layers: Sequence[Chosen], key: str) -> bool:
    is_tested = any(test.kind == _TESTS_OF.get(key) and test.values for test in hole.tests)
    return is_tested or any(layer.value(key) is not None for layer in layers)


def _strata(ax: Axes, layers: Sequence[Chosen], units: Units) -> None:
    size, free = units.length.size, 0.0
    line = layers[-1].base / size / _LABELS_HIGH
    for number, layer in enumerate(layers, 1):
        top, base = layer.top / size, layer.base / size
        ax.axhspan(top, base, facecolor=_COLOURS.get(layer.soil, "white"), edgecolor=GREY, lw=0.5)
        level = max((top + base) / 2, free + line / 2)
        label, free = f"{number}: {figures.short(layer.description, 34)}", level + line / 4
        ax.text(
            0.03, level, label, va="center", fontsize=8, bbox=_ON_WHITE, **figures.literal(label)
        )
    ax.set_xticks([])


def _soundings(ax: Axes, hole: Hole, layers: Sequence[Chosen], units: Units) -> None:
    size = units.length.size
    if hole.cone:
        unit = Unit("MPa", 1000) if size == 1 else units.stress
        ax.plot(hole.cone.resistance / unit.size, hole.cone.depth / size, color=GREY, linewidth=0.7)
        for layer in layers:
            _chosen(ax, layer, layer.resistance, unit.size, size, is_estimate=False)
        ax.set_xlabel(f"Cone resistance ({unit.name})")
        return
    for test in hole.tests:
        if test.depth is not None and test.kind == "refusal":
            ax.plot(50, test.depth / size, ">", color=GREY)
        elif test.depth is not None and test.kind == "spt" and test.values:
            ax.plot(test.values[0], test.depth / size, "o", color=GREY, ms=4, clip_on=False)
    for layer in layers:
        if layer.estimates:
            _chosen(ax, layer, layer.blows, 1, size, is_estimate=True)
    ax.set_xlabel("SPT N60")


def _chosen(
    ax: Axes, layer: Chosen, value: float | None, unit: float, length: float, is_estimate: bool
) -> None:
    if value is not None:
        colour, style = (RED, "--") if is_estimate else ("black", "-")
        depths = [layer.top / length, layer.base / length]
        ax.plot([value / unit] * 2, depths, color=colour, linestyle=style, linewidth=2)
