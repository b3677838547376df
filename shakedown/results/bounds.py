"""The result of `bounds`."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shakedown.mechanics.mesh.fields import Fields
from shakedown.results.common import DIRECTIONS, FORMAT


@dataclass(frozen=True)
class Enclosure:
    lower_kN: float
    upper_kN: float
    lower_kPa: float
    upper_kPa: float
    gap: float  # (upper − lower)/mean
    reached: bool
    elements: int
    residual: float  # of the safe stress field
    meshes: list[dict[str, float]]
    stopped: str = ""  # why refinement ended short of the gap
    fields: Fields | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Bounds:
    title: str
    push: Enclosure | None
    pull: Enclosure | None
    target_gap: float
    case: dict[str, Any]
    materials: list[dict[str, Any]]
    warnings: list[str]
    versions: dict[str, str]
    inputs: tuple[Path, ...] = field(default=(), repr=False, compare=False)

    @property
    def found(self) -> dict[str, Enclosure]:
        return {name: getattr(self, name) for name in DIRECTIONS if getattr(self, name)}

    def to_dict(self) -> dict[str, Any]:
        data = {k: v for k, v in vars(self).items() if k not in (*DIRECTIONS, "inputs")}
        found = {
            n: {k: v for k, v in vars(e).items() if k != "fields"} for n, e in self.found.items()
        }
        return {"format": FORMAT, "command": "bounds", **found, **data}
