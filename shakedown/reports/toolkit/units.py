"""The units in which results are shown. Files for programs always hold kN, m and kPa."""

import math
import re
from dataclasses import dataclass, replace

from shakedown.errors import InputError
from shakedown.inputs.units import FOOT, INCH, KIP

_ONE_MESH = 0.05


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in the project's unit of the same kind
    error: float = 0.0  # relative, of the capacities that it shows

    def show(self, value: float) -> str:
        return supported(value / self.size, self.error) if self.error else number(value / self.size)

    def text(self, value: float) -> str:
        return f"{self.show(value)} {self.name}"


@dataclass(frozen=True)
class Units:
    force: Unit
    stress: Unit
    length: Unit
    movement: Unit  # its size is in mm

    @property
    def moment(self) -> Unit:
        name = f"{self.force.name.removesuffix('s')}·{self.length.name}"
        return replace(self.force, name=name, size=self.force.size * self.length.size)

    def within(self, error: float | None) -> "Units":
        """For capacities with that estimated error; None is what one mesh may be off by."""
        error = _ONE_MESH if error is None else max(error, 1e-3)
        return replace(
            self, force=replace(self.force, error=error), stress=replace(self.stress, error=error)
        )

    def distance(self, metres: float) -> str:
        return f"{metres / self.length.size:.4g} {self.length.name}"

    def millimetres(self, movement: float) -> str:
        return f"{float(f'{movement / self.movement.size:.3g}'):,g} {self.movement.name}"

    def restate(self, text: str) -> str:
        """Convert the lengths in one of the engine's sentences."""
        if self.length.size == 1:
            return text

        def convert(found: re.Match[str]) -> str:
            ends = (f"{float(end) / self.length.size:.1f}" for end in found[1].split(" to "))
            return f"{' to '.join(ends)} {self.length.name}"

        return re.sub(r"(?<![\d,.])(\d+(?:\.\d+)?(?: to \d+\.\d+)?) m(?=[ ,]|$)", convert, text)


SI = Units(Unit("kN", 1), Unit("kPa", 1), Unit("m", 1), Unit("mm", 1))
US = Units(Unit("kips", KIP), Unit("ksf", KIP / FOOT**2), Unit("ft", FOOT), Unit("in", 1000 * INCH))


def units_named(name: str) -> Units:
    if name.lower() not in ("si", "us"):
        raise InputError(f"units = '{name}': must be si or us")
    return US if name.lower() == "us" else SI


def decimals(value: float) -> int:
    """The decimals that show three significant digits or more."""
    if value == 0 or not math.isfinite(value):
        return 0
    return min(6, max(0, 2 - math.floor(math.log10(abs(value)))))


def number(value: float) -> str:
    return f"{value + 0.0:,.{decimals(value)}f}"


def supported(capacity: float, error: float) -> str:
    """Down to the first digit that the error reaches, but two at least. It is rounded down."""
    if capacity == 0 or not math.isfinite(capacity):
        return number(capacity)
    power = max(-6, math.floor(math.log10(abs(capacity) * min(error, 0.1))))
    steps = math.floor(capacity / 10.0**power + 1e-3)  # round-off must not cost a step
    return f"{steps * 10.0**power + 0.0:,.{max(0, -power)}f}"


def percent(error: float | None) -> str:
    return "–" if error is None else f"{error:.1%}"
