from typing import Annotated

import typer

import shakedown
from shakedown.cli import common
from shakedown.cli.groups import OutputWithReport, Solving, Source, keywords
from shakedown.errors import InputError


def combined(
    *,
    source: Source,
    load: Annotated[
        list[str] | None,
        typer.Option(metavar="V,H,M", help="kN, kN and kN·m; repeat it for a cycle."),
    ] = None,
    planes: Annotated[
        int | None, typer.Option(metavar="N", help="With --elements, planes through the axis [4].")
    ] = None,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """Collapse and shakedown with shear and moment; with no load, the envelopes."""
    with common.working() as progress:
        loads = [_three(text) for text in load or ()]
        loaded = source.open()
        folder = output.folder(source.name, "combined")
        options = keywords(solving)
        result = shakedown.combined(loaded, loads, planes=planes, progress=progress, **options)
        progress("Drawing")
        written = output.save(result, folder)
    output.finish(result, written)


def _three(text: str) -> list[float]:
    parts = text.split(",")
    if len(parts) != 3:
        raise InputError(f"--load {text}: must be three numbers, V,H,M, as in 1000,200,0")
    pairs = zip(parts, ("kN", "kN", "kN*m"), strict=True)
    return [common.quantity("load", part, unit) or 0.0 for part, unit in pairs]
