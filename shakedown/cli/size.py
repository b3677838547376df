from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import (
    Factors,
    OutputWithReport,
    Reading,
    Solving,
    Source,
    keywords,
    warned,
)
from shakedown.errors import InputError

Length = Annotated[str | None, typer.Option(metavar="M", help='Metres, or text such as "1 ft".')]
Force = Annotated[
    str | None, typer.Option(metavar="KN", help="The largest total, instead of a table.")
]


def _lengths(option: str, text: str | None) -> list[float] | None:
    """One for each size that is varied."""
    if text is None:
        return None
    return [common.quantity(option, part, "m") or 0.0 for part in text.split(",")]


def size(
    *,
    vary: Annotated[
        str, typer.Option(metavar="KEY", help="depth, diameter, ... or two: depth,diameter.")
    ],
    source: Source,
    reactions: tables.ReactionFile = None,
    table: Annotated[
        Path | None, typer.Option("--reactions", help="The same as REACTIONS.")
    ] = None,
    load: tables.Loads = None,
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
    output: OutputWithReport,
) -> None:
    """The smallest foundation that passes, or over two sizes the cheapest."""
    with common.working(output.units) as progress:
        source, reactions = source.with_table(reactions)
        loaded, folder = source.open(), output.folder(source.name, "size")
        path = reactions or table
        if bool(path or load) == bool(push or pull):
            raise InputError("give either a table of reactions, --load, or --push and --pull")
        if push or pull:
            demand = shakedown.Reactions.of(
                common.quantity("push", push, "kN") or 0, common.quantity("pull", pull, "kN") or 0
            )
        else:
            demand = reading.reactions(path, load)
        result = shakedown.size(
            loaded,
            demand,
            vary,
            step=_lengths("step", step),
            minimum=_lengths("min", minimum),
            maximum=_lengths("max", maximum),
            progress=progress,
            **keywords(factors, solving),
        )
        plain = output.plain_numbers("kN or kN·m", load=load, push=push, pull=pull)
        plain += output.plain_numbers("metres", step=step, min=minimum, max=maximum)
        result = warned(result, plain)
        written = output.save(result, folder)
    output.finish(result, written, int(not result.passes))
