"""The result of `sweep`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shakedown.results.common import FORMAT
from shakedown.results.run import Result


@dataclass(frozen=True)
class Variant:
    values: dict[str, Any]  # in the case file's plain units
    result: Result | None
    error: str = ""
    status: int = 0


@dataclass(frozen=True)
class SweepResult:
    title: str
    variants: list[Variant]
    inputs: tuple[Path, ...] = ()

    @property
    def status(self) -> int:
        return max(variant.status for variant in self.variants)

    def to_dict(self) -> dict[str, Any]:
        variants = [
            {
                "values": v.values,
                "error": v.error,
                "status": v.status,
                "run": v.result and v.result.to_dict(),
            }
            for v in self.variants
        ]
        return {"format": FORMAT, "command": "sweep", "title": self.title, "variants": variants}
