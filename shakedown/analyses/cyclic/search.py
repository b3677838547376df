"""The factor on a load at which a measure, such as movement, reaches a limit.

The measure grows at least in proportion to the load, so one sample brackets the answer on both
sides: with m at the factor λ, the answer for the limit L lies between λ and λ·L/m.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

_MOST_SAMPLES = 25


@dataclass(eq=False)
class Search:
    measure: Callable[[float], float]  # of a factor; may be infinite
    top: float  # no factor above it is tried
    samples: dict[float, float] = field(default_factory=dict)

    def at(self, factor: float) -> float:
        if factor not in self.samples:
            self.samples[factor] = self.measure(factor)
        return self.samples[factor]

    def _sides(self, limit: float) -> tuple[float, float]:
        """The least factor that passes the limit, and the sample below it; ∞ and 0 for none."""
        above = min((f for f, value in self.samples.items() if value > limit), default=np.inf)
        return max((f for f in self.samples if f < above), default=0.0), above

    def bracket(self, limit: float) -> tuple[float, float]:
        below, above = self._sides(limit)
        low = max(below, above * limit / self.samples[above] if np.isfinite(above) else 0)
        high = min(above, self.top)
        if self.samples.get(below):
            high = min(high, below * limit / self.samples[below])
        return min(low, high), max(low, high) if np.isfinite(above) else high

    def steepness(self, limit: float) -> float | None:
        """d ln(measure) / d ln(factor), from the two samples round or nearest to the limit."""
        usable = {f: value for f, value in self.samples.items() if 0 < value < np.inf}
        pair = [f for f in self._sides(limit) if f in usable]
        if len(pair) < 2:
            pair = sorted(usable, key=lambda f: abs(np.log(usable[f] / limit)))[:2]
        if len(pair) < 2:
            return None
        a, b = pair
        return max(1.0, float(np.log(usable[a] / usable[b]) / np.log(a / b)))

    def _on_a_cliff(self, limit: float) -> bool:
        """Where a steady drift sets in, interpolation would creep up to it from below."""
        below, above = self._sides(limit)
        if np.isinf(above):
            return False
        if not self.samples.get(below):
            return self.samples[above] > 3 * limit
        return bool(np.log(self.samples[above] / self.samples[below]) > 4 * np.log(above / below))

    def estimate(self, limit: float, steepness: float | None = None) -> float:
        low, high = self.bracket(limit)
        below, above = self._sides(limit)
        near = [f for f in (below, above) if 0 < self.samples.get(f, 0) < np.inf]
        if not near or (len(near) == 1 and below and np.isfinite(above)):
            return (low + high) / 2
        start = min(near, key=lambda f: abs(np.log(self.samples[f] / limit)))
        power = 1 / (self.steepness(limit) or steepness or 1.5)
        return float(np.clip(start * (limit / self.samples[start]) ** power, low, high))

    def find(
        self, limit: float, width: float, first: float, steepness: float | None = None
    ) -> tuple[float, float]:
        """The factor, and its relative doubt: the bracket is narrowed to `width`.

        `first` is a guess at the factor, and `steepness` one at that of the measure.
        """
        low, high = self.bracket(limit)
        if not self.samples or (low < first < high and high > low * (1 + width)):
            self.at(min(first, self.top))
        for _ in range(_MOST_SAMPLES):
            low, high = self.bracket(limit)
            guess, sides = self.estimate(limit, steepness), self._sides(limit)
            if high <= low * (1 + width) and not (high == self.top and guess == high > low):
                break
            closing = (low * (1 + 0.95 * width), high / (1 + 0.95 * width))
            if self._on_a_cliff(limit) and high > low * (1 + width) ** 2:
                guess = max((low + high) / 2, 0 if sides[0] else 0.85 * high)
            # A sample just across the answer from an earlier one closes the bracket.
            elif guess < self.top and low in sides and guess < closing[0]:
                guess = closing[0]
            elif high in sides and guess > closing[1]:
                guess = closing[1]
            self.at(min(guess, self.top))
        low, high = self.bracket(limit)
        guess = self.estimate(limit, steepness) if high <= low * (1 + width) else low
        return guess, max(guess - low, high - guess) / high
