"""The [[layers]] and [backfill] tables."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from shakedown.errors import suggest
from shakedown.inputs.case.estimates import SOILS
from shakedown.inputs.case.foundation import Poisson, Size, Strength, Weight
from shakedown.inputs.case.table import KeyProblem, Table
from shakedown.inputs.quantities import Degrees, Kilopascals, Metres, Number, PerDepth

_GROWING = {"young_modulus": "modulus_gradient", "undrained_strength": "strength_gradient"}
_NO_VALUES = ("name", "thickness", "soil", "spt_n", "estimated")

Angle = Annotated[Degrees, Field(ge=0, lt=90)]
Distance = Annotated[Metres, Field(ge=0, le=1e4)]
Share = Annotated[Number, Field(ge=0, le=1)]


class Layer(Table):
    name: str = ""
    thickness: Size | None = None
    unit_weight: Weight
    young_modulus: Strength
    modulus_gradient: Annotated[PerDepth, Field(ge=0)] | None = None
    modulus_exponent: Annotated[Number, Field(ge=0, le=1)] | None = None
    poisson_ratio: Poisson
    cohesion: Strength | None = None
    friction_angle: Angle | None = None
    undrained_strength: Strength | None = None
    strength_gradient: Annotated[PerDepth, Field(ge=0)] | None = None
    dilation_angle: Angle | None = None
    tensile_strength: Strength | None = None
    k0: Annotated[Number, Field(ge=0, le=10)] | None = None
    bearing_limit: Annotated[Kilopascals, Field(gt=0, le=1e7)] | None = None
    strength_factor: Share | None = None
    soil: Literal["sand", "gravel", "silt", "clay"] | None = None
    spt_n: Annotated[Number, Field(ge=0, le=1000)] | None = None
    estimated: dict[str, str] | None = None  # how each estimate was made, and "from" what

    @model_validator(mode="before")
    @classmethod
    def _blows_need_a_soil(cls, data: Any) -> Any:
        if isinstance(data, dict) and "spt_n" in data and data.get("soil") not in SOILS:
            state = f"= {data['soil']!r}" if "soil" in data else "is missing"
            raise KeyProblem(f"soil {state}: spt_n needs one of {', '.join(SOILS)}")
        if isinstance(data, dict) and "soil" in data and "spt_n" not in data:
            raise KeyProblem("spt_n is missing: soil needs it")
        return data

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in self.estimated or {}:
            if key not in ("from", *type(self).model_fields):
                raise KeyProblem(
                    f"estimated.{key}: unknown key; {suggest(key, Layer.model_fields)}"
                )
        if self.undrained_strength is not None:
            for key in self.given("cohesion", "friction_angle"):
                self.require(key, False, "does not go with undrained_strength")
        else:
            either = "give cohesion and friction_angle, or undrained_strength"
            for key in ("cohesion", "friction_angle"):
                self.require(key, bool(self.given(key)), either)
            self.require(
                "strength_gradient", not self.strength_gradient, "needs undrained_strength"
            )
        starts = bool(self.young_modulus or self.modulus_gradient)
        self.require(
            "young_modulus", starts, "must be greater than 0, unless it has a modulus_gradient"
        )
        one_law = not (self.modulus_gradient and self.modulus_exponent)
        self.require("modulus_exponent", one_law, "does not go with modulus_gradient")
        in_order = (self.dilation_angle or 0) <= (self.friction_angle or 0)
        self.require("dilation_angle", in_order, "must not exceed friction_angle")
        return self

    def continues(self, upper: "Layer") -> bool:
        """It is the same ground as the layer above, so their boundary means nothing."""
        expected, own = upper.model_dump(), self.model_dump()
        for key, gradient in _GROWING.items():
            if expected[gradient]:
                expected[key] += expected[gradient] * upper.thickness
        pairs = [(expected[key], own[key]) for key in own if key not in _NO_VALUES]
        return all(a == b or (None not in (a, b) and math.isclose(a, b)) for a, b in pairs)


class Backfill(Layer):
    """The soil in a pit that reaches down to the foundation's base."""

    clearance: Distance = 0.3  # room to work, beside the foundation's widest edge
    slope: Annotated[Degrees, Field(ge=0, le=70)] = 0.0  # of the pit's side, from vertical

    @model_validator(mode="after")
    def _fills_the_pit(self) -> Self:
        self.require("thickness", self.thickness is None, "the backfill fills the whole pit")
        return self
