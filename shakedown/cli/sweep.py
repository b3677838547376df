from typing import Annotated, Any

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Solving, keywords
from shakedown.errors import InputError


def sweep(
    *,
    settings: Annotated[
        list[str],
        typer.Option("--set", metavar="KEY=V1,V2", help="Values of one key; repeat for more."),
    ],
    case: common.CaseFile = None,
    example: common.Example = None,
    scheduler: tables.Scheduler = None,
    solving: Solving,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
) -> None:
    """A parameter study, as a table and overlaid diagrams."""
    with common.working() as progress:
        loaded, folder = (
            common.open_case(case, example),
            common.out_folder(out, case or example, "sweep"),
        )
        options = keywords(solving)
        result = shakedown.sweep(
            loaded,
            _values(settings),
            scheduler=scheduler,
            store=folder / "solved",
            progress=progress,
            **options,
        )
        written = result.save(folder, units=units)
    common.finish(result, as_json, written, units, result.status)


def _values(settings: list[str]) -> dict[str, Any]:
    from shakedown.inputs.case.keys import parse_value

    values = {}
    for setting in settings:
        key, _, text = (part.strip() for part in setting.partition("="))
        if not text or key in values:
            raise InputError(f"--set {setting}: give each key once, as KEY=V1,V2")
        whole = parse_value(f"[{text}]")
        values[key] = (
            whole if isinstance(whole, list) else [parse_value(v) for v in text.split(",")]
        )
    return values
