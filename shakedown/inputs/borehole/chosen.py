"""A layer with the values that were chosen for it."""

from dataclasses import dataclass, field

from shakedown.inputs.borehole.hole import Reading
from shakedown.inputs.case.estimates import Estimates
from shakedown.inputs.units import WATER


@dataclass(eq=False)
class Chosen:
    top: float
    base: float
    description: str
    soil: str
    comments: list[str] = field(default_factory=list)
    tests: list[Reading] = field(default_factory=list)
    measured: dict[str, list[float]] = field(default_factory=dict)  # each key's readings
    estimates: Estimates = field(default_factory=dict)
    basis: str = ""  # the readings behind the estimates
    blows: float | None = None  # the N60 behind them,
    resistance: float | None = None  # or the cone resistance, kPa

    def value(self, key: str) -> float | None:
        if readings := self.measured.get(key):
            return sum(readings) / len(readings)
        return self.estimates[key].value if key in self.estimates else None


def pore_pressure(depth: float, water: float | None) -> float:
    """Unknown water is taken as absent, as a higher stress gives the lower estimates."""
    return 0.0 if water is None else WATER * max(depth - water, 0)
