"""What every [[checks]] table has."""

from typing import Annotated

from pydantic import Field

from shakedown.inputs.case.table import Table
from shakedown.inputs.quantities import Kilonewtons, Megapascals, Millimetres, Number

Length = Annotated[Millimetres, Field(ge=10, le=1e5)]


class Check(Table):
    type: str
    name: str = ""
    load: Annotated[Kilonewtons, Field(ge=0)] | None = None
    concrete_strength: Annotated[Megapascals, Field(ge=1, le=300)]
    steel_percent: Annotated[Number, Field(ge=1e-3, le=15)]
