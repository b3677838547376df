from enum import StrEnum
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import OutputWithReport, Source
from shakedown.limits import BOUNDS_ELEMENTS


class Direction(StrEnum):
    push = "push"
    pull = "pull"


def bounds(
    *,
    source: Source,
    direction: Annotated[Direction | None, typer.Option(help="One direction [both].")] = None,
    gap: Annotated[float, typer.Option(help="Stop at this (upper - lower)/mean.")] = 0.02,
    max_elements: Annotated[
        int, typer.Option(metavar="N", help="Stop refining here.")
    ] = BOUNDS_ELEMENTS,
    elements: common.Elements = None,
    output: OutputWithReport,
    jobs: common.Jobs = None,
) -> None:
    """Rigorous lower and upper collapse loads."""
    with common.working(output.units) as progress:
        loaded = source.open()
        folder = output.folder(source.name, "bounds")
        result = shakedown.bounds(
            loaded,
            direction=direction and direction.value,
            gap=gap,
            elements=elements,
            max_elements=max_elements,
            jobs=jobs,
            progress=progress,
        )
        written = output.save(result, folder)
    output.finish(result, written)
