"""From [foundation.bars] to strengths, and to the lines that the mesh must follow."""

import math

from shakedown.inputs.case.foundation import Foundation
from shakedown.mechanics.fem.cage import Cage
from shakedown.mechanics.strength.effective import FRACTILE, effective, effectiveness
from shakedown.mechanics.strength.steel import Steel, band, mats


def cage_of(foundation: Foundation) -> Cage | None:
    if not (bars := foundation.bars):
        return None
    strength, thickness = foundation.compressive_strength or 0, foundation.base_thickness
    bottom, radius = -(foundation.depth or 0), (foundation.diameter or 0) / 2
    top = bottom + thickness
    # A capacity goes with all strengths together, so this gives the pad's fractile.
    share = FRACTILE if bars.value == "fractile" else 1
    factor = effectiveness(strength / 1000, 1000 * (thickness - bars.cover))
    each = bars.steel_yield / 100
    percents = (bars.bottom_percent, bars.top_percent)
    steel = [
        *mats(bottom, thickness, bars.cover, [share * each * percent for percent in percents]),
        Steel(
            band((0, radius), (bottom + bars.cover, math.inf)), (0, each * bars.shaft_percent, 0)
        ),
        Steel(band((radius, math.inf)), (0, share * each * bars.stirrup_percent, 0)),
    ]
    pad = effective(share * factor * strength)
    return Cage(top, pad, effective(strength, tie=0), tuple(steel))


def cage_lines(foundation: Foundation) -> list[list[tuple[float, float]]]:
    """Lines (r, y) between parts of the concrete that differ. They may reach past it."""
    if not (cage := cage_of(foundation)):
        return []
    (reach, toe), radius = foundation.reach, (foundation.diameter or 0) / 2
    ends = (y for steel in cage.steel for y in (steel.box.low[1], steel.box.high[1]))
    levels = {round(y, 9) for y in (cage.top, *ends) if y > 1e-9 - toe and math.isfinite(y)}
    return [[(radius, -toe), (radius, cage.top)], *([(0, y), (reach, y)] for y in sorted(levels))]
