from enum import StrEnum
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.limits import BOUNDS_ELEMENTS


class Direction(StrEnum):
    push = "push"
    pull = "pull"


def bounds(
    case: common.CaseFile = None,
    example: common.Example = None,
    direction: Annotated[Direction | None, typer.Option(help="One direction [both].")] = None,
    gap: Annotated[float, typer.Option(help="Stop at this (upper - lower)/mean.")] = 0.02,
    max_elements: Annotated[
        int, typer.Option(metavar="N", help="Stop refining here.")
    ] = BOUNDS_ELEMENTS,
    elements: common.Elements = None,
    out: common.Out = None,
    as_json: common.Json = False,
    jobs: common.Jobs = None,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """Rigorous lower and upper collapse loads."""
    with common.working() as progress:
        loaded = common.open_case(case, example)
        folder = common.out_folder(out, case or example, "bounds")
        result = shakedown.bounds(
            loaded,
            direction=direction and direction.value,
            gap=gap,
            elements=elements,
            max_elements=max_elements,
            jobs=jobs,
            progress=progress,
        )
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units)
