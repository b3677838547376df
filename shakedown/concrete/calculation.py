"""A calculation that a checker can follow."""

import re
from dataclasses import dataclass, field
from typing import Any

from shakedown.mechanics.mesh.fields import MemberFields


@dataclass
class Calculation:
    """Steps in N, mm and MPa. `direction` is set where the capacity limits the leg's own force."""

    source: str
    basis: str
    direction: str | None = None
    capacity_N: float = 0.0
    steps: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)
    analysis: dict[str, Any] | None = None
    fields: MemberFields | None = None

    def step(self, symbol: str, formula: str, value: float, unit: str = "") -> float:
        """`formula` names earlier values in braces."""
        numbers = re.sub(r"\{(.+?)\}", lambda name: _shown(self.values[name[1]]), formula)
        plain = re.sub("[{}]", "", formula)
        self.steps.append(
            {"symbol": symbol, "formula": plain, "numbers": numbers, "value": value, "unit": unit}
        )
        self.values[symbol] = value
        return value

    def tested(self, name: str, value: float, low: float, high: float, unit: str = "") -> None:
        if not low <= value <= high:
            span = f"{low:g} to {high:g} {unit}".strip()
            self.warnings.append(f"{name} = {value:.4g} is outside the range tested, {span}.")


def _shown(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
