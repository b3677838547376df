from typing import Annotated

import typer

from shakedown.cli import common
from shakedown.examples import example_names, example_path


def new(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "tower_shaft",
    names: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Print a commented case file to start from."""
    with common.guarded():
        text = (
            "\n".join([*example_names(), ""]) if names else example_path(example).read_text("utf-8")
        )
    typer.echo(text, nl=False)
