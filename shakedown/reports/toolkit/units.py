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

    def instead_of(self, plain: str) -> Unit:
        """The unit that is shown for one of the project's own, such as "kPa" or "kN/m³"."""
        if self.length.size == 1 or plain not in _US_FOR:
            return Unit(plain, 1)
        return _US_FOR[plain]

    def restate(self, text: str) -> str:
        """Convert the quantities in one of the engine's sentences. What it quotes is left."""
        if self.length.size == 1:
            return text

        def convert(found: re.Match[str]) -> str:
            if found["quoted"]:
                return found[0]
            unit = self.instead_of(found["unit"])
            numbers = re.sub(_NUMBER, lambda number: _converted(number[0], unit), found["numbers"])
            return f"{numbers} {unit.name}"

        return _QUANTITIES.sub(convert, text)


def _converted(number: str, unit: Unit) -> str:
    """With about as many digits as it had."""
    digits = len(re.sub(r"\D", "", number.partition("e")[0]).lstrip("0"))
    value = float(number.replace(",", "")) / unit.size
    return f"{float(f'{value:.{min(max(digits, 2), 4)}g}'):,.10g}"


_US_FOR = {
    "kN": Unit("kips", KIP),
    "kN·m": Unit("kip·ft", KIP * FOOT),
    "kJ": Unit("kip·ft", KIP * FOOT),
    "kPa": Unit("ksf", KIP / FOOT**2),
    "kPa/m": Unit("ksf/ft", KIP / FOOT**3),
    "kN/m³": Unit("pcf", KIP / 1000 / FOOT**3),
    "m": Unit("ft", FOOT),
    "m/s": Unit("ft/s", FOOT),
    "m²": Unit("ft²", FOOT**2),
    "m³": Unit("ft³", FOOT**3),
    "mm": Unit("in", 1000 * INCH),
    "mm²": Unit("in²", (1000 * INCH) ** 2),
    "MPa": Unit("ksi", KIP / 1000 / INCH**2),
    "N": Unit("kips", 1000 * KIP),
    "N·mm": Unit("kip·ft", 1e6 * KIP * FOOT),
}
_NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?"
# Sentences never hold newtons, and "12 N" may be a leg on the north side.
_IN_SENTENCES = "|".join(sorted(_US_FOR.keys() - {"N", "N·mm", "m/s"}, key=len, reverse=True))
_QUANTITIES = re.compile(
    r"(?P<quoted>(?<!\w)'[^']*'(?!\w))"
    rf"|(?<![\w.,])(?P<numbers>{_NUMBER}(?: (?:to|and) -?{_NUMBER})?) (?P<unit>{_IN_SENTENCES})"
    r"(?![\w/·])"
)
SI = Units(Unit("kN", 1), Unit("kPa", 1), Unit("m", 1), Unit("mm", 1))
US = Units(*(_US_FOR[plain] for plain in ("kN", "kPa", "m", "mm")))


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


def used(utilisation: float) -> str:
    """Rounded up, so that what fails never shows as 1.00."""
    hundredths = math.ceil(round(utilisation * 100, 7))  # round-off must not cost a step
    if utilisation > 1:
        hundredths = max(hundredths, 101)
    return f"{hundredths / 100:.2f}"


def error_words(error: float | None) -> str:
    return "Error not estimated." if error is None else f"Estimated error: {error:.1%} at most."
