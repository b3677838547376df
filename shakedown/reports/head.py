"""Capacities as loads on the head.

The engine measures a capacity from the permanent load. An engineer compares it with a total force,
so the total is what people read first.
"""

from dataclasses import dataclass, replace

from shakedown.reports.toolkit.units import Unit, number


@dataclass(frozen=True)
class Head:
    permanent: float  # kN, push positive
    force: Unit

    def total(self, direction: str, capacity: float) -> float:
        """In that direction. It is negative where the permanent load is not yet used up."""
        return capacity + self.permanent if direction == "push" else capacity - self.permanent

    def show(self, direction: str, capacity: float) -> str:
        """Rounded down, to the digit that the capacity's own error reaches."""
        total = self.total(direction, capacity)
        if total == 0 or capacity == 0:
            return number(total / self.force.size)
        return replace(self.force, error=self.force.error * abs(capacity / total)).show(total)

    def text(self, direction: str, capacity: float) -> str:
        """Such as "710 kN of pull"."""
        shown = self.show(direction, capacity)
        if shown.startswith("-"):
            other = "pull" if direction == "push" else "push"
            return f"{shown[1:]} {self.force.name} of remaining {other}"
        return f"{shown} {self.force.name} of {direction}"

    def in_turn(self, capacity: float) -> str:
        """An equal swing each way."""
        if not self.permanent:
            return f"{self.force.text(capacity)} each way in turn"
        return f"{self.text('push', capacity)} and {self.text('pull', capacity)} in turn"

    @property
    def on_the_head(self) -> str:
        """Words to put after a load, where it could be taken for a change."""
        return " on the head" if self.permanent else ""

    @property
    def permanent_words(self) -> str:
        direction = "push" if self.permanent > 0 else "pull"
        size = replace(self.force, error=0).text(abs(self.permanent))
        return f"the permanent {direction} of {size}"

    def columns(self, name: str = "") -> list[str]:
        """The headings of `cells`."""
        if not self.permanent:
            return [f"{name}\n{self.force.name}".strip()]
        return [
            f"{name} on\nthe head\n{self.force.name}".strip(),
            f"from the\npermanent\n{self.force.name}",
        ]

    def cells(self, direction: str, capacity: float) -> list[str]:
        if not self.permanent:
            return [self.force.show(capacity)]
        return [self.show(direction, capacity), self.force.show(capacity)]
