"""A hand method's worked steps."""

from shakedown.concrete.calculation import Calculation
from shakedown.results.records import HandMethod


class Working(Calculation):
    def __init__(self, source: str) -> None:
        super().__init__(source, basis="")

    def step(self, symbol: str, formula: str, value: float, unit: str = "") -> float:
        """The formula holds in any units, so it is kept for reports to fill in."""
        super().step(symbol, formula, value, unit)
        self.steps[-1]["template"] = formula
        return value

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
