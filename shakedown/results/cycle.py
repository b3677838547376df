"""The result of `cycle`."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from shakedown.mechanics.mesh.fields import Fields
from shakedown.results.common import FORMAT, without_empty


@dataclass(frozen=True)
class Cycle:
    drift_mm: float  # the head's lasting movement in this cycle, downward positive
    dissipation_kJ: float
    yielding_m3: float  # plastic strain, summed over the ground and the cycle
    outside_zone: float  # the share of that beyond the local zone


@dataclass(frozen=True)
class CycleResult:
    title: str
    state: str
    decided: bool  # false where the cycles run cannot tell; `state` is then the trend
    cycles: list[Cycle]
    load_kN: list[float]  # the curve, push positive
    settlement_mm: list[float]
    collapse_kN: float | None  # where the curve levelled off
    limit_analysis_kN: dict[str, float]  # the collapse loads on the same mesh
    mesh: dict[str, int]
    local_zone_m: float | None
    equilibrium_residual: float
    warnings: list[str]
    versions: dict[str, str]
    wall_in_zone: float | None = None
    movement_mm: float | None = None  # the head's largest distance from where it started
    failed_in_cycle: int | None = None  # the first whose load cannot be carried
    friction_left: float | None = None  # the wall's, as a share, where it degrades
    read: str | None = None  # how a history's table was understood
    permanent_kN: float | None = None  # from which the loads are measured
    drifts: bool | None = None  # the head does, if the largest loads are repeated without end
    steady_drift_mm: float | None = None  # in each of those cycles, downward; None if it runs away
    fields: Fields | None = field(default=None, repr=False, compare=False)
    inputs: tuple[Path, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        data = {key: value for key, value in vars(self).items() if key not in ("fields", "inputs")}
        later = [
            "wall_in_zone",
            "friction_left",
            "read",
            "permanent_kN",
            "drifts",
            "steady_drift_mm",
        ]
        later += ["movement_mm", "failed_in_cycle"] * (self.movement_mm is None)
        return {
            "format": FORMAT,
            "command": "cycle",
            **without_empty(data, later),
            "cycles": [asdict(one) for one in self.cycles],
        }
