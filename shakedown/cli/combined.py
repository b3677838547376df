from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import OutputWithReport, Solving, Source, keywords, warned


def combined(
    *,
    source: Source,
    load: Annotated[
        list[str] | None,
        typer.Option(metavar="V,H,M", help="kN, kN and kN·m; repeat it for a cycle."),
    ] = None,
    planes: Annotated[
        int | None, typer.Option(metavar="N", help="With --elements, planes through the axis [4].")
    ] = None,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """Collapse and shakedown with shear and moment; with no load, the envelopes."""
    with common.working(output.units) as progress:
        from shakedown.inputs.quantities import to_load

        loads = [to_load(text) for text in load or ()]
        loaded = source.open()
        folder = output.folder(source.name, "combined")
        options = keywords(solving)
        result = shakedown.combined(loaded, loads, planes=planes, progress=progress, **options)
        result = warned(result, output.plain_numbers("kN or kN·m", load=load))
        progress("Drawing")
        written = output.save(result, folder)
    output.finish(result, written)
