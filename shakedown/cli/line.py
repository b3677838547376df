from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Factors, OutputWithReport, Reading, Solving, keywords
from shakedown.errors import InputError
from shakedown.inputs.examples import EXAMPLE_LINE


def line(
    *,
    towers: Annotated[
        Path | None, typer.Argument(help="The table of towers (CSV or xlsx).")
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Use the example line of 50 towers.")
    ] = False,
    scheduler: tables.Scheduler = None,
    reading: Reading,
    factors: Factors,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """Every foundation of a transmission line, worst first. A stopped run resumes."""
    with common.working(output.units) as progress:
        if bool(towers) == example:
            raise InputError("give either a table of towers or --example")
        path = towers or EXAMPLE_LINE
        folder = output.folder(path, "line")
        options = reading.options | keywords(factors, solving)
        result = shakedown.line(
            path,
            scheduler=scheduler,
            store=folder / "solved",
            plain_units="si" if output.units == "us" else None,
            progress=progress,
            **options,
        )
        written = output.save(result, folder)
    output.finish(result, written, result.status)
