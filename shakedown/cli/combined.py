from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import Solving, keywords
from shakedown.errors import InputError


def combined(
    *,
    case: common.CaseFile = None,
    example: common.Example = None,
    load: Annotated[
        list[str] | None,
        typer.Option(metavar="V,H,M", help="kN, kN and kN·m; repeat it for a cycle."),
    ] = None,
    planes: Annotated[
        int | None, typer.Option(metavar="N", help="With --elements, planes through the axis [4].")
    ] = None,
    solving: Solving,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """Collapse and shakedown with shear and moment; with no load, the envelopes."""
    with common.working() as progress:
        loads = [_three(text) for text in load or ()]
        loaded = common.open_case(case, example)
        folder = common.out_folder(out, case or example, "combined")
        options = keywords(solving)
        result = shakedown.combined(loaded, loads, planes=planes, progress=progress, **options)
        progress("Drawing")
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units)


def _three(text: str) -> list[float]:
    parts = text.split(",")
    if len(parts) != 3:
        raise InputError(f"--load {text}: must be three numbers, V,H,M, as in 1000,200,0")
    pairs = zip(parts, ("kN", "kN", "kN*m"), strict=True)
    return [common.quantity("load", part, unit) or 0.0 for part, unit in pairs]
