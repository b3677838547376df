"""The command line: one thin file a command. Heavy imports wait until a command runs."""

import atexit
import gc
import os
import sys

import typer

from shakedown.cli import (
    bounds,
    browser,
    check,
    combined,
    concrete,
    cycle,
    line,
    mesh,
    movement,
    new,
    run,
    size,
    sweep,
    verify,
)
from shakedown.cli.groups import spread
from shakedown.limits import ONE_THREAD
from shakedown.version import __version__

app = typer.Typer(
    help="How much repeated push and pull a foundation can take.\n\n"
    "Exit status: 0 done, 1 a design check fails, 2 bad input, 3 no checked result.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    run.run,
    browser.app,
    new.new,
    mesh.mesh,
    bounds.bounds,
    verify.verify,
    check.check,
    size.size,
    sweep.sweep,
    line.line,
    cycle.cycle,
    movement.movement,
    combined.combined,
    concrete.concrete,
):
    app.command()(spread(_command))


@app.callback(invoke_without_command=True)
def _options(version: bool = typer.Option(False, "--version", help="Print the version.")) -> None:
    if version:
        typer.echo(f"shakedown {__version__}")
        raise typer.Exit


def main() -> None:
    atexit.register(gc.freeze)  # sweeping the modules at exit is a tenth of a short command
    gc.set_threshold(5000)
    for name, count in ONE_THREAD.items():
        os.environ.setdefault(name, count)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # A pipe would get the legacy code page, which has no α or √.
            reconfigure(errors="replace", **{} if stream.isatty() else {"encoding": "utf-8"})
    app()
