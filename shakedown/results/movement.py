"""The result of `movement`. Loads are kN over the permanent load.

In a one-way cycle the load never comes back to the permanent load, so its push or its pull is
negative.
"""

from dataclasses import asdict, dataclass
from typing import Any

from shakedown.results.common import FORMAT
from shakedown.results.run import Result


@dataclass(frozen=True)
class Point:
    ratio: list[float]  # pull, push
    push_kN: float
    pull_kN: float
    error: float  # relative, in the load
    mode: str  # "settles", "drifts", "collapse", or "degrades" where the wall has failed


@dataclass(frozen=True)
class Contour:
    ratios: list[Point]  # the case's
    boundary_kN: list[list[float]]  # (push, pull), from axis to axis
    whole_kN: list[list[float]]  # the same with the one-way cycles, from steady push to steady pull
    error: float  # the largest of any point
    limit_mm: float | None = None  # the movement; or else
    cycles: int | None = None  # the cycles to failure


@dataclass(frozen=True)
class MovementResult:
    title: str
    cycles: int
    contours: list[Contour]
    failure: list[Contour]  # only where the wall degrades
    shakedown_kN: list[list[float]]  # Melan's domain, as `Contour.whole_kN`
    elements: list[int]  # of the meshes; a third is used only where the first two differ
    result: Result
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        def lines(contours: list[Contour]) -> list[dict[str, Any]]:
            return [{k: v for k, v in asdict(one).items() if v is not None} for one in contours]

        own = {key: value for key, value in vars(self).items() if key != "result"}
        found = {"contours": lines(self.contours), "failure": lines(self.failure)}
        return (
            {"format": FORMAT, "command": "movement"} | own | found | {"run": self.result.to_dict()}
        )
