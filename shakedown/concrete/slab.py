"""A round column on a round slab. N, mm and MPa; steel ratios in percent."""

from math import pi, sqrt


def plastic_moment(p: float, fy: float, fc: float, d: float) -> float:
    """For a unit width, with a rectangular block of stress that ends at the bars."""
    share = min(p / 100 * fy / fc, 1)
    return share * (1 - share / 2) * fc * d**2


def yield_line(moment: float, diameter: float, span: float) -> float:
    """Johansen's fan, with a hinge round the column. `span` runs from its face to the support."""
    return pi * moment * diameter / span


def eurocode_punching(p: float, fc: float, d: float, column: float) -> float:
    """EN 1992-1-1:2004, equation 6.47, on the perimeter at 2·d; no caps, and γc = 1."""
    return 0.18 * (1 + sqrt(200 / d)) * (p * fc) ** (1 / 3) * pi * (column + 4 * d) * d
