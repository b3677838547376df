"""The [reinforcement] table: the materials, and any steel that is given and not to be chosen."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from shakedown.inputs.bars import bar_diameter
from shakedown.inputs.case.foundation import Foundation
from shakedown.inputs.case.table import KeyProblem, Table
from shakedown.inputs.quantities import Kilopascals, Metres, Plain

Bar = Annotated[float, BeforeValidator(bar_diameter), Plain("m")]
PAD_KEYS = ("pad_bar_diameter", "pad_bar_spacing")
# The strengths of concrete and of steel that each code's formulas hold for, in MPa.
_STRENGTHS = {"en1992": ((12, 90), (400, 600)), "aci-318": ((17, 70), (275, 552))}
_LENGTHS = {"cover": (20, 300), "link_spacing": (30, 1000), "pad_bar_spacing": (30, 1000)}  # mm


class Reinforcement(Table):
    code: Literal["en1992", "aci-318"]
    concrete_strength: Kilopascals
    steel_yield: Kilopascals
    cover: Metres  # to the outside of the links
    bar_count: Annotated[int, Field(ge=4, le=400)] | None = None
    bar_diameter: Bar | None = None
    link_diameter: Bar | None = None
    link_spacing: Metres | None = None
    pad_bar_diameter: Bar | None = None
    pad_bar_spacing: Metres | None = None

    @model_validator(mode="after")
    def _within_the_code(self) -> Self:
        keys = ("concrete_strength", "steel_yield")
        for key, (low, high) in zip(keys, _STRENGTHS[self.code], strict=True):
            allowed = f"must be {low} to {high} MPa for {self.code}; a plain number is kPa"
            self.require(key, low <= getattr(self, key) / 1000 <= high, allowed)
        for key in self.given(*_LENGTHS):
            low, high = _LENGTHS[key]
            allowed = f"must be {low} to {high:,} mm; a plain number is metres"
            self.require(key, low <= 1000 * getattr(self, key) <= high, allowed)
        return self

    def require_suited_to(self, foundation: Foundation, has_own_mesh: bool) -> None:
        if has_own_mesh:
            raise KeyProblem(
                "reinforcement: does not go with [mesh], whose shaft and pad are not known"
            )
        if not foundation.shaft_ends:
            raise KeyProblem(
                f"reinforcement: does not go with foundation.type = '{foundation.type}'; it "
                "needs a shaft, a belled shaft or a pad"
            )
        for key in foundation.given("bars", "tensile_strength"):
            raise KeyProblem(
                f"reinforcement: does not go with foundation.{key}, which lets the concrete fail "
                "together with the ground. Leave out one of the two"
            )
        if foundation.type != "pad":
            for key in self.given(*PAD_KEYS):
                raise KeyProblem(f"reinforcement.{key}: this foundation has no pad")
