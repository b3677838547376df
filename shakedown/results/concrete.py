"""The result of `check_concrete`."""

from copy import deepcopy
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from shakedown.mechanics.mesh.fields import MemberFields
from shakedown.results.common import FORMAT, without_empty


@dataclass(frozen=True)
class Checked:
    type: str
    name: str
    capacity_kN: float
    load_kN: float | None
    utilisation: float | None
    basis: str
    direction: str | None
    source: str
    steps: list[dict[str, Any]]
    notes: list[str]
    warnings: list[str]
    analysis: dict[str, Any] | None = None  # of a check by finite elements
    fields: MemberFields | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        data = {f.name: deepcopy(getattr(self, f.name)) for f in fields(self) if f.compare}
        return without_empty(data, ["analysis"])


@dataclass(frozen=True)
class ConcreteResult:
    title: str
    checks: list[Checked]
    inputs: tuple[Path, ...] = ()

    @property
    def passes(self) -> bool:
        return all((check.utilisation or 0) <= 1 for check in self.checks)

    @property
    def warnings(self) -> list[str]:
        return [f"{check.name}: {warning}" for check in self.checks for warning in check.warnings]

    def to_dict(self) -> dict[str, Any]:
        checks = [check.to_dict() for check in self.checks]
        return {
            "format": FORMAT,
            "command": "concrete",
            "title": self.title,
            "passes": self.passes,
            "checks": checks,
            "warnings": self.warnings,
        }
