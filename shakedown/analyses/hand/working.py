"""A hand method's worked steps."""

from shakedown.concrete.calculation import Calculation
from shakedown.results.records import HandMethod


class Working(Calculation):
    def __init__(self, source: str) -> None:
        super().__init__(source, basis="")

    def given(self, symbol: str, meaning: str, value: float, unit: str = "") -> float:
        return self.step(symbol, meaning, value, unit)

    def result(self, name: str, direction: str, formula: str, force: float) -> HandMethod:
        """`force` is the resistance, as a total load on the head."""
        self.step("R", formula, force, "kN")
        return HandMethod(
            name=name,
            direction=direction,
            kN=force,
            source=self.source,
            steps=self.steps,
            notes=self.notes,
        )
