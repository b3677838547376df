from typing import Annotated

import typer

from shakedown.cli import common
from shakedown.examples import example_names, template_paths, text_of


def new(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "tower_shaft",
    names: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Print a commented case file, or another input file, to start from."""
    with common.guarded():
        text = "\n".join([*example_names(), *template_paths(), ""]) if names else text_of(example)
        typer.echo(text, nl=False)
