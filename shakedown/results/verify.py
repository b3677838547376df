"""The result of `verify`."""

from dataclasses import asdict, dataclass
from typing import Any

from shakedown.results.common import FORMAT


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: float
    reference: float
    difference: float  # relative
    tolerance: float
    source: str
    passes: bool
    lower: float | None = None
    upper: float | None = None
    gap: float | None = None
    bounds_seconds: float | None = None


@dataclass(frozen=True)
class Verification:
    cases: list[Comparison]

    @property
    def passes(self) -> bool:
        return all(case.passes for case in self.cases)

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "passes": self.passes, "cases": [asdict(c) for c in self.cases]}
