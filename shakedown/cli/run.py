from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import OutputWithReport, Solving, Source, keywords


def run(
    *,
    source: Source,
    output: OutputWithReport,
    solving: Solving,
    zone_study: Annotated[
        bool, typer.Option("--zone-study", help="Also solve with half and twice the local zone.")
    ] = False,
) -> None:
    """Collapse loads, α for each ratio, and the interaction diagram."""
    from shakedown.workers import head_start

    with common.working(output.units) as progress, head_start(solving.jobs):
        loaded, folder = source.open(), output.folder(source.name)
        options = keywords(solving)
        options["draw"] = str(output.units) if output.report else None
        result = shakedown.analyse(loaded, zone_study=zone_study, progress=progress, **options)
        progress("Drawing")
        written = output.save(result, folder)
    output.finish(result, written)
