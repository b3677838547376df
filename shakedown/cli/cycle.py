from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.bounds import Direction
from shakedown.cli.groups import Output, Source, warned

Force = Annotated[str | None, typer.Option(metavar="KN", help="Over and above the permanent load.")]


def cycle(
    *,
    source: Source,
    push: Force = None,
    pull: Force = None,
    cycles: Annotated[
        int | None, typer.Option(metavar="N", help="How many [20; a history once].")
    ] = None,
    history: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A series of loads (CSV or xlsx).")
    ] = None,
    positive: Annotated[
        tables.Sign, typer.Option(help="What a positive load in the history is.")
    ] = tables.Sign.compression,
    decimal: tables.Decimal = None,
    force_column: tables.Column = None,
    force_unit: tables.ForceUnit = None,
    sheet: tables.SheetName = None,
    monotonic: Annotated[Direction | None, typer.Option(help="Load once, to collapse.")] = None,
    steps: Annotated[
        int, typer.Option(metavar="N", help="Load steps from one extreme to the other.")
    ] = 8,
    elements: common.Elements = None,
    output: Output,
) -> None:
    """The step-by-step response to repeated load."""
    with common.working(output.units) as progress:
        from shakedown.inputs.tables.history import read_history
        from shakedown.inputs.tables.numbers import sign_of

        loaded, folder = source.open(), output.folder(source.name, "cycle")
        options = decimal, sign_of(positive), force_column, force_unit, sheet
        loads = read_history(history, *options) if history else None
        result = shakedown.cycle(
            loaded,
            push=common.quantity("push", push, "kN"),
            pull=common.quantity("pull", pull, "kN"),
            cycles=cycles,
            history=loads,
            monotonic=monotonic and monotonic.value,
            steps=steps,
            elements=elements,
            progress=progress,
        )
        result = warned(result, output.plain_numbers("kN", push=push, pull=pull))
        if history and loads:
            warnings = [*loads.warnings, *result.warnings]
            result = replace(
                result, inputs=(*result.inputs, history), read=loads.read, warnings=warnings
            )
        written = output.save(result, folder)
    output.finish(result, written)
