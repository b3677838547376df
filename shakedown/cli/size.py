from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Factors, Reading, Solving, keywords
from shakedown.errors import InputError

Length = Annotated[str | None, typer.Option(metavar="M", help='Metres, or text such as "1 ft".')]
Force = Annotated[
    str | None, typer.Option(metavar="KN", help="The largest total, instead of a table.")
]


def size(
    *,
    vary: Annotated[str, typer.Option(metavar="KEY", help="depth, diameter, bell_diameter, ...")],
    case: common.CaseFile = None,
    reactions: tables.ReactionFile = None,
    example: common.Example = None,
    table: Annotated[
        Path | None, typer.Option("--reactions", help="The same as REACTIONS.")
    ] = None,
    push: Force = None,
    pull: Force = None,
    step: Length = None,
    minimum: Annotated[
        str | None, typer.Option("--min", metavar="M", help="The least size.")
    ] = None,
    maximum: Annotated[
        str | None, typer.Option("--max", metavar="M", help="The largest [3 times the case's].")
    ] = None,
    reading: Reading,
    factors: Factors,
    solving: Solving,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
) -> None:
    """The smallest foundation that passes."""
    with common.working() as progress:
        if example and not reactions:
            case, reactions = None, case
        loaded, folder = (
            common.open_case(case, example),
            common.out_folder(out, case or example, "size"),
        )
        source = reactions or table
        if bool(source) == bool(push or pull):
            raise InputError("give either a table of reactions, or --push and --pull")
        if source:
            demand = shakedown.read_reactions(source, **keywords(reading))
        else:
            demand = shakedown.Reactions.of(
                common.quantity("push", push, "kN") or 0, common.quantity("pull", pull, "kN") or 0
            )
        result = shakedown.size(
            loaded,
            demand,
            vary,
            step=common.quantity("step", step, "m"),
            minimum=common.quantity("min", minimum, "m"),
            maximum=common.quantity("max", maximum, "m"),
            progress=progress,
            **keywords(factors, solving),
        )
        written = result.save(folder)
    common.finish(result, as_json, written, units, int(not result.passes))
