"""What a worker does for a batch. Each job returns JSON, with the versions that solved it."""

from dataclasses import asdict
from typing import Any

from shakedown.analyses.cyclic.analyse import run_with_movement
from shakedown.analyses.cyclic.demands import Demand, moved_by
from shakedown.analyses.cyclic.sway import SwayDemand, swayed_by
from shakedown.analyses.lateral.legs import sheared_legs
from shakedown.analyses.ultimate.sheared import Ultimate, ultimate_legs
from shakedown.analyses.ultimate.soil import SoilFactors
from shakedown.analyses.ultimate.vertical import resistance_of
from shakedown.design.loads import Direction
from shakedown.design.parcel import Parcel
from shakedown.design.shear import LegLoads
from shakedown.errors import InputError
from shakedown.progress import quiet
from shakedown.results.common import versions
from shakedown.results.records import Resistance
from shakedown.results.run import Result
from shakedown.workers import Inline


def solve_case(parcel: Parcel, watched: list[Direction]) -> dict[str, Any]:
    with parcel.opened() as case:
        data = run_with_movement(case, Inline(), watched=watched, with_fields=False).to_dict()
    if parcel.mesh:  # the worker's copy of the mesh file has a path of its own
        data["case"]["mesh"] = parcel.tables["mesh"]
    return data


def resist(parcel: Parcel, is_pile: bool) -> dict[str, Any]:
    with parcel.opened() as case:
        try:
            resistance = resistance_of(case, is_pile)
        except InputError as error:
            raise InputError(f"with the design strengths of design.code, {error}") from None
    if parcel.mesh:
        resistance["case"]["mesh"] = parcel.tables["mesh"]
    return {"resistance": resistance, "versions": versions()}


def resist_shear(
    parcel: Parcel, resistances: dict[SoilFactors, Resistance], legs: list[tuple[Ultimate, ...]]
) -> dict[str, Any]:
    with parcel.opened() as case:
        return {**ultimate_legs(case, resistances, legs, Inline(), quiet), "versions": versions()}


def move_legs(parcel: Parcel, demands: list[Demand]) -> dict[str, Any]:
    with parcel.opened() as case:
        moved = moved_by(case, demands)
    return {"legs": [asdict(leg) for leg in moved], "versions": versions()}


def sway_legs(parcel: Parcel, demands: list[SwayDemand]) -> dict[str, Any]:
    with parcel.opened() as case:
        return {"legs": swayed_by(case, demands), "versions": versions()}


def shear_legs(
    parcel: Parcel, solved: dict[str, Any], legs: list[LegLoads], service_factor: float
) -> dict[str, Any]:
    with parcel.opened() as case:
        if case.mesh:
            solved = solved | {"case": solved["case"] | {"mesh": case.to_dict()["mesh"]}}
        sheared = sheared_legs(
            case, Result.from_dict(solved), legs, Inline(), quiet, service_factor
        )
    return {**sheared, "versions": versions()}
