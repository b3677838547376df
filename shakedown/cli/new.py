from pathlib import Path
from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.errors import InputError, suggest
from shakedown.inputs.examples import example_names, template_paths, text_of


def new(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "tower_shaft",
    names: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    ags: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Start from a borehole in an AGS4 file.")
    ] = None,
    location: Annotated[
        str | None, typer.Option(metavar="ID", help="The borehole; without it they are listed.")
    ] = None,
) -> None:
    """Print a commented case file, or another input file, to start from."""
    with common.guarded():
        if (location and not ags) or (ags and example != "tower_shaft"):
            raise InputError("give either an example, or --ags FILE with --location ID")
        if ags:
            text = _from_borehole(ags, location)
        else:
            text = (
                "\n".join([*example_names(), *template_paths(), ""]) if names else text_of(example)
            )
        typer.echo(text, nl=False)


def _from_borehole(path: Path, location: str | None) -> str:
    from shakedown.text import printable

    found = {hole.name: hole for hole in shakedown.read_boreholes(path)}
    if location is None:
        width = max(map(len, found))
        return printable("".join(f"{n:{width}}  {hole.contents}\n" for n, hole in found.items()))
    if location not in found:
        raise InputError(f"--location {location}: {path} has none; {suggest(location, found)}")
    if (text := found[location].case_text) is None:
        raise InputError(f"--location {location} gives {found[location].contents}")
    return text
