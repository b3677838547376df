from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.errors import InputError
from shakedown.examples import EXAMPLE_LINE


def line(
    context: typer.Context,
    towers: Annotated[
        Path | None, typer.Argument(help="The table of towers (CSV or xlsx).")
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Use the example line of 50 towers.")
    ] = False,
    scheduler: tables.Scheduler = None,
    positive: tables.Positive = None,
    load_factor: tables.LoadFactor = 1.0,
    resistance_factor: tables.ResistanceFactor = 1.0,
    permanent_case: tables.PermanentCase = None,
    force_column: tables.Column = None,
    leg_column: tables.Column = None,
    case_column: tables.Column = None,
    force_unit: tables.ForceUnit = None,
    decimal: tables.Decimal = None,
    sheet: tables.SheetName = None,
    solver: common.Solver = None,
    elements: common.Elements = None,
    tolerance: common.Tolerance = None,
    jobs: common.Jobs = None,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """Every foundation of a transmission line, worst first. A stopped run resumes."""
    with common.working() as progress:
        if bool(towers) == example:
            raise InputError("give either a table of towers or --example")
        path = towers or EXAMPLE_LINE
        folder = common.out_folder(out, path, "line")
        options = common.options(context, tables.READING + tables.RULES + common.SOLVING)
        result = shakedown.line(
            path,
            positive=positive,
            scheduler=scheduler,
            store=folder / "solved",
            progress=progress,
            **options,
        )
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units, result.status)
