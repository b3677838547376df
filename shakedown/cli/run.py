from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import Solving, keywords


def run(
    *,
    case: common.CaseFile = None,
    example: common.Example = None,
    out: common.Out = None,
    as_json: common.Json = False,
    solving: Solving,
    zone_study: Annotated[
        bool, typer.Option("--zone-study", help="Also solve with half and twice the local zone.")
    ] = False,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """Collapse loads, α for each ratio, and the interaction diagram."""
    from shakedown.workers import head_start

    with common.working() as progress, head_start(solving.jobs):
        loaded, folder = common.open_case(case, example), common.out_folder(out, case or example)
        options = keywords(solving)
        options["draw"] = str(units) if report else None
        result = shakedown.analyse(loaded, zone_study=zone_study, progress=progress, **options)
        progress("Drawing")
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units)
