from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import OutputWithReport, Solving, Source, keywords, warned

_USUAL_LIMITS = "10,25,50"


def movement(
    *,
    source: Source,
    limits: Annotated[
        str, typer.Option(metavar="MM,MM", help='Movements in mm, or as "1 in".')
    ] = _USUAL_LIMITS,
    cycles: Annotated[
        int | None, typer.Option(metavar="N", help="How many [design.cycles, or 100].")
    ] = None,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """The loads at which the head moves so far in N cycles."""
    with common.working(output.units) as progress:
        loaded = source.open()
        folder = output.folder(source.name, "movement")
        sizes = [common.quantity("limits", text, "mm") or 0 for text in limits.split(",")]
        result = shakedown.movement(
            loaded, limits=sizes, cycles=cycles, progress=progress, **keywords(solving)
        )
        if limits != _USUAL_LIMITS:
            result = warned(result, output.plain_numbers("millimetres", limits=limits))
        progress("Drawing")
        written = output.save(result, folder)
    output.finish(result, written)
