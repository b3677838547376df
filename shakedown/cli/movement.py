from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import Solving, keywords


def movement(
    *,
    case: common.CaseFile = None,
    example: common.Example = None,
    limits: Annotated[
        str, typer.Option(metavar="MM,MM", help='Movements in mm, or as "1 in".')
    ] = "10,25,50",
    cycles: Annotated[
        int | None, typer.Option(metavar="N", help="How many [design.cycles, or 100].")
    ] = None,
    solving: Solving,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """The loads at which the head moves so far in N cycles."""
    with common.working() as progress:
        loaded = common.open_case(case, example)
        folder = common.out_folder(out, case or example, "movement")
        sizes = [common.quantity("limits", text, "mm") or 0 for text in limits.split(",")]
        result = shakedown.movement(
            loaded, limits=sizes, cycles=cycles, progress=progress, **keywords(solving)
        )
        progress("Drawing")
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units)
