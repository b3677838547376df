from typing import Annotated, Any

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Output, Solving, Source, keywords
from shakedown.errors import InputError


def sweep(
    *,
    settings: Annotated[
        list[str],
        typer.Option("--set", metavar="KEY=V1,V2", help="Values of one key; repeat for more."),
    ],
    source: Source,
    scheduler: tables.Scheduler = None,
    solving: Solving,
    output: Output,
) -> None:
    """A parameter study, as a table and overlaid diagrams."""
    with common.working(output.units) as progress:
        from shakedown.inputs.case.key_units import key_unit
        from shakedown.inputs.quantities import depends_on_units

        loaded, folder = source.open(), output.folder(source.name, "sweep")
        options = keywords(solving)
        for setting in settings:
            unit = key_unit(setting.partition("=")[0].strip())
            for warning in (
                output.plain_numbers(unit, set=setting) if depends_on_units(unit) else []
            ):
                common.complain(f"Warning: {warning}")
        result = shakedown.sweep(
            loaded,
            _values(settings),
            scheduler=scheduler,
            store=folder / "solved",
            progress=progress,
            **options,
        )
        written = output.save(result, folder)
    output.finish(result, written, result.status)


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
