"""Options of the commands that read reactions."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Sign(StrEnum):
    uplift = "uplift"
    compression = "compression"


class Forces(StrEnum):
    factored = "factored"
    characteristic = "characteristic"


ReactionFile = Annotated[
    Path | None, typer.Argument(metavar="REACTIONS", help="Leg reactions (CSV or xlsx).")
]
Positive = Annotated[
    Sign | None, typer.Option(help="What a positive force in the table is.", case_sensitive=False)
]
LoadFactor = Annotated[float, typer.Option(help="Scales the range about the permanent load.")]
ResistanceFactor = Annotated[float, typer.Option(help="Multiplies every capacity; at most 1.")]
ServiceFactor = Annotated[
    float, typer.Option(help="Scales that range for movement and for shakedown alone.")
]
PermanentCase = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The load case that gives each leg's permanent load."),
]
Shear = Annotated[bool, typer.Option("--shear", help="Check the table's shear and moment too.")]
NoShear = Annotated[
    bool, typer.Option("--no-shear", help="Leave them out, though there is a code.")
]
LoadKind = Annotated[
    Forces | None, typer.Option(help="What the forces are. A code needs it.", case_sensitive=False)
]
MomentUnit = Annotated[str | None, typer.Option(metavar="UNIT", help="The same, such as kNm.")]
Column = Annotated[str | None, typer.Option(metavar="HEADER", help="Name this column.")]
ForceUnit = Annotated[str | None, typer.Option(metavar="UNIT", help="Where the table names none.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="point|comma", help="The decimal mark, where it is ambiguous.")
]
SheetName = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Solve on a Dask cluster.")]
Columns = Annotated[
    str | None, typer.Option(metavar="A,B", help="Name its one column, or its two components.")
]
Ignored = Annotated[
    list[str] | None, typer.Option(metavar="HEADER", help="Leave this column out; repeat for more.")
]
Loads = Annotated[
    list[str] | None,
    typer.Option(
        metavar="V,H,M",
        help="A load case in place of a table: total push, shear and moment, in kN and kN·m or "
        "with units. Repeat it for more.",
    ),
]
