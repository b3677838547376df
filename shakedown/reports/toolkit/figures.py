"""What all plots share: colours, users' text, and rendering without a screen."""

import io
import warnings
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from textwrap import fill
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from shakedown.text import printable

# Each meaning has its own lightness and line style too, for greyscale prints.
BLUE, PALE, RED, GREY = "#17456e", "#bcd6ec", "#b3261e", "#555555"
GREEN, PALE_GREEN = "#2e7d4f", "#e6f3e6"
LINES: list[Any] = ["-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1))]
COLOURS = [BLUE, "#d55e00", "#009e73", "#8a4f9e", "#555555", "#b8860b"]


def new_figure(width: float = 7.2, height: float = 4.6) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def side_by_side(count: int, height: float) -> tuple[Figure, list[Axes]]:
    """Axes at fixed places, which draw faster. `render` takes in what lies round them."""
    figure = Figure(figsize=(7.2, height))
    margins = {"left": 0.1, "right": 0.99, "bottom": 0.75 / height, "top": 1 - 0.3 / height}
    grid = figure.subplots(1, count, squeeze=False, gridspec_kw=margins | {"wspace": 0.45})
    return figure, list(grid[0])


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(7.2, 4.6), layout="constrained")[1]


@cache
def _japanese_font() -> str:
    # Importing the package would change the user's Matplotlib settings, so only its file is used.
    spec = find_spec("matplotlib_fontja")
    assert spec and spec.origin
    font_manager.fontManager.addfont(Path(spec.origin).parent / "fonts" / "ipaexg.ttf")
    return "IPAexGothic"


def literal(text: str) -> dict[str, Any]:
    """Text properties that show users' text as it is."""
    family = ["DejaVu Sans"] + ([_japanese_font()] if max(text, default="") >= "\u2e80" else [])
    return {"parse_math": False, "usetex": False, "fontfamily": [*family, "sans-serif"]}


def short(text: str, most: int = 40) -> str:
    text = " ".join(printable(text).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def set_title(ax: Axes, text: str) -> None:
    width = 36 if max(text, default="") >= "\u2e80" else 68
    ax.set_title(fill(short(text, 2 * width), width), fontsize=11, **literal(text))


def legend_below(ax: Axes, entries: Sequence[tuple[Any, str]], columns: int = 3) -> None:
    """A legend under the axes, where it hides nothing."""
    from matplotlib.transforms import offset_copy

    below = offset_copy(ax.transAxes, ax.get_figure(root=True), y=-34, units="points")
    legend = ax.legend(
        [handle for handle, _ in entries],
        ["x"] * len(entries),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=columns,
        frameon=False,
        fontsize=8.5,
    )
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=short(label, 48), **literal(label))


def arrow_beyond(ax: Axes, edge: str, text: str) -> None:
    """An arrow out of the view, at its "right" or its "top" edge, to what lies far beyond."""
    to_the_right = edge == "right"
    ax.annotate(
        text,
        (1, 0.965) if to_the_right else (0.3, 1),
        (-30, 0) if to_the_right else (0, -30),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="right" if to_the_right else "center",
        va="center" if to_the_right else "top",
        fontsize=8.5,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 1.5, "alpha": 0.85},
        arrowprops={"arrowstyle": "-|>", "color": "black", "linewidth": 1.1},
        zorder=7,
    )


def plain_ticks(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}".replace("-", "−")))


def render(figure: Figure, kind: str, dpi: int = 140) -> bytes:
    """PNG or SVG; an SVG's text stays text."""
    stream = io.BytesIO()
    settings = {"svg.fonttype": "none", "svg.hashsalt": "shakedown"}
    with matplotlib.rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        blank = ("Date", "Creator", "Format", "Type") if kind == "svg" else ("Software",)
        box: Any = "tight"
        if figure.get_layout_engine() is None:  # "tight" would draw it twice
            figure.set_dpi(dpi)
            FigureCanvasAgg(figure)  # which measures the text
            box = figure.get_tightbbox().padded(0.1)
        figure.savefig(stream, format=kind, dpi=dpi, bbox_inches=box, metadata=dict.fromkeys(blank))
    figure.set_layout_engine("none")  # laid out once; a second format reuses that
    return stream.getvalue()


def both_formats(name: str, figure: Figure) -> dict[str, bytes]:
    return {f"{name}.{kind}": render(figure, kind) for kind in ("png", "svg")}


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": LINES[index % len(LINES)]}
