"""What a check says and shows of its legs' shear and moment."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from shakedown.arrays import Array
from shakedown.errors import InputError
from shakedown.reports.combined import SOLVER, draw_envelope, frame_envelope
from shakedown.reports.head import Head
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.figures import BLUE, RED
from shakedown.reports.toolkit.units import Units
from shakedown.results.check import CheckResult

ANY_SIDE = (
    "Each load case's shear and moment are taken as resultants that tip the head the same way, and "
    "that may come from any side in any order."
)
DIRECTIONS = (
    f"{ANY_SIDE} The shakedown cycle runs between the largest push and the largest pull, with "
    f"enough of both to cover every load case. {SOLVER}"
)


def plot_legs(found: CheckResult, ax: Axes, units: Units) -> Axes:
    """The load cases on the collapse envelope, and each leg's cycle at its shakedown limit."""
    if not (envelope := found.shear and found.shear["envelope"]):
        raise InputError("this check has no view 'envelope'; it needs shear=True, and some shear")
    shear, moment = envelope["side"]
    column, scales = 1 if shear else 2, [units.force, units.force if shear else units.moment]
    safe, _ = draw_envelope(ax, envelope["collapse"], scales)
    entries = [(safe, "shown to be safe against collapse")]
    sizes, seen = np.array([unit.size for unit in scales]), [np.zeros((1, 2))]
    shown: dict[str, Any] = {}
    for leg in found.legs:
        if not (leg.shear and leg.shear["loads"]):
            continue
        shift = np.array([leg.permanent_kN - found.result.permanent_kN, 0])
        loads = (np.array(leg.shear["loads"])[:, [0, column]] + shift) / sizes
        style = ("+", "black", "passes") if leg.passes else ("X", RED, "fails")
        dots = ax.plot(*loads.T, style[0], color=style[1], ms=7, zorder=5)[0]
        limit = np.array(leg.shear["cycle"])[:, [0, column]] / (leg.shear["shakedown"] or 1)
        limit = (limit + shift) / sizes
        line = ax.plot(*limit.T, "o-", color=BLUE, mfc="white", ms=4, linewidth=1)[0]
        shown |= {f"load case of a leg that {style[2]}": dots, "a leg's cycle at shakedown": line}
        seen += [loads, limit]
    vertical = "V, from the permanent load" if found.result.permanent_kN else "V, push positive"
    frame_envelope(ax, (vertical, "H" if shear else "M"), scales)
    _view(ax, np.vstack(seen), np.array(envelope["collapse"]) / sizes)
    push = max(corner[0] for corner in envelope["collapse"])
    if push / sizes[0] > ax.get_xlim()[1]:
        head = Head(found.result.permanent_kN, units.within(found.result.error).force)
        figures.arrow_beyond(ax, "right", f"safe up to {head.text('push', push)}{head.on_the_head}")
    lever = f", at M = H × {units.distance(moment)}" if shear and moment else ""
    figures.set_title(ax, f"{found.result.title or 'Legs'}{lever}")
    figures.legend_below(ax, entries + [(handle, name) for name, handle in shown.items()], 2)
    return ax


def _view(ax: Axes, loads: Array, corners: Array) -> None:
    """Push collapse can be so far away that the legs would be a speck."""
    low = min(loads[:, 0].min(), corners[:, 0].min())
    high = max(loads[:, 0].max(), min(corners[:, 0].max(), 3 * max(loads[:, 0].max(), -low)))
    near = corners[corners[:, 0] <= high, 1].max(initial=0)
    pad = 0.05 * (high - low) or 1
    ax.set(xlim=(low - pad, high + pad), ylim=(0, 1.25 * max(loads[:, 1].max(), near) or 1))
