from importlib.util import find_spec
from typing import Annotated

import typer

from shakedown.cli import common
from shakedown.errors import missing_extra


def app(
    case: common.CaseFile = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=65535, help="The port [a free one].")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
) -> None:
    """Work in the browser, on this machine alone."""
    with common.guarded():
        if not all(map(find_spec, ("nicegui", "tomli_w"))):
            raise missing_extra("The app", "app")
        from shakedown.app.server import serve

        serve(case, port, browser, typer.echo)
