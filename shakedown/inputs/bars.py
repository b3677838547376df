"""Reinforcing bars: the sizes that are made, and how they are named. Diameters are in metres."""

import math

from shakedown.inputs.quantities import to_number
from shakedown.inputs.units import INCH

US_BARS = {
    f"#{number}": round(inches * INCH, 7)
    for number, inches in {
        3: 0.375,
        4: 0.5,
        5: 0.625,
        6: 0.75,
        7: 0.875,
        8: 1.0,
        9: 1.128,
        10: 1.27,
        11: 1.41,
        14: 1.693,
        18: 2.257,
    }.items()
}
_THINNEST, _THICKEST = 0.006, 0.06
_SAME_BAR = 1e-6  # m


def bar_diameter(value: object) -> float:
    """From a length, or from a US size such as "#11". Raises ValueError with the reason."""
    if isinstance(value, str) and "#" in value:
        if (size := "".join(value.split())) not in US_BARS:
            raise ValueError(f"is no US bar; those are {', '.join(US_BARS)}")
        return US_BARS[size]
    diameter = to_number(value, "m")
    if not _THINNEST <= diameter <= _THICKEST:
        raise ValueError('must be 6 to 60 mm; a plain number is metres, so write "25 mm" or "#8"')
    return diameter


def bar_name(diameter: float) -> str:
    """Its US size if it has one, in any units, since that is how it is ordered."""
    sizes = (size for size, own in US_BARS.items() if abs(own - diameter) < _SAME_BAR)
    return next(sizes, f"{1000 * diameter:.3g} mm")


def bar_area(diameter: float) -> float:
    return math.pi / 4 * diameter**2
