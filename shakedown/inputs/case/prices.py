"""The [prices] table, in any one currency."""

import re
from functools import partial
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from shakedown.inputs.case.table import Table
from shakedown.inputs.quantities import to_number
from shakedown.inputs.units import CUBIC_YARD, FOOT, POUND, spelling

_VOLUMES = {"m3": 1.0, "yd3": CUBIC_YARD, "cy": CUBIC_YARD, "ft3": FOOT**3}  # m³
_MASSES = {"t": 1.0, "tonne": 1.0, "kg": 1e-3, "lb": POUND / 1000, "shortton": 2 * POUND}  # tonnes


def _price(value: object, amounts: dict[str, float]) -> float:
    """A plain number is for the first of the amounts. Text such as "180 per yd3" names its own."""
    parts = re.split(r"/|\bper\b", value, maxsplit=1) if isinstance(value, str) else [value]
    if len(parts) == 1:
        return to_number(value, "")
    amount = spelling(str(parts[1])).replace("^", "")
    if amount not in amounts:
        raise ValueError(f"must be a price per one of {', '.join(amounts)}")
    return to_number(parts[0], "") / amounts[amount]


PerVolume = Annotated[float, BeforeValidator(partial(_price, amounts=_VOLUMES)), Field(ge=0)]
PerTonne = Annotated[float, BeforeValidator(partial(_price, amounts=_MASSES)), Field(ge=0)]


class Prices(Table):
    concrete: PerVolume | None = None
    excavation: PerVolume | None = None
    steel: PerTonne | None = None

    @model_validator(mode="after")
    def _has_a_price(self) -> Self:
        self.require("concrete", bool(self.concrete), "[prices] needs it, above 0")
        return self
