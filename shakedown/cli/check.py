import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.errors import InputError


def check(
    context: typer.Context,
    case: common.CaseFile = None,
    reactions: tables.ReactionFile = None,
    example: common.Example = None,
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
    """The utilisation of each tower leg."""
    with common.working() as progress:
        if example and not reactions:
            case, reactions = None, case
        if not reactions:
            raise InputError(
                "give a case and a table of reactions; `shakedown new reactions` prints one"
            )
        loaded, folder = (
            common.open_case(case, example),
            common.out_folder(out, case or example, "check"),
        )
        table = shakedown.read_reactions(
            reactions, positive or "", **common.options(context, tables.READING)
        )
        options = common.options(context, tables.RULES + common.SOLVING)
        result = shakedown.check(loaded, table, progress=progress, **options)
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units, int(not result.passes))
