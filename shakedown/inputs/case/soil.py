"""The [[layers]] and [backfill] tables."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from shakedown.errors import suggest
from shakedown.inputs.case.estimates import SOILS
from shakedown.inputs.case.foundation import Poisson, Size, Strength, Weight
from shakedown.inputs.case.rock import ROCK_KEYS, Rock, read_rock
from shakedown.inputs.case.table import KeyProblem, Table
from shakedown.inputs.quantities import Degrees, Kilopascals, Metres, Number, PerDepth, Velocity
from shakedown.inputs.units import GRAVITY

SHORT_TERM_KEYS = ("undrained_strength", "strength_gradient")
LONG_TERM_KEYS = ("cohesion", "friction_angle", "dilation_angle")
_SMALL_STRAIN = ("small_strain_modulus", "shear_wave_velocity")
_GROWING = {
    "young_modulus": "modulus_gradient",
    "small_strain_modulus": "small_strain_gradient",
    "undrained_strength": "strength_gradient",
}
_NO_VALUES = ("name", "thickness", "soil", "spt_n", "estimated")

Angle = Annotated[Degrees, Field(ge=0, lt=90)]
Distance = Annotated[Metres, Field(ge=0, le=1e4)]
Share = Annotated[Number, Field(ge=0, le=1)]


class Layer(Table):
    name: str = ""
    thickness: Size | None = None
    unit_weight: Weight
    young_modulus: Strength | None = None
    modulus_gradient: Annotated[PerDepth, Field(ge=0)] | None = None
    modulus_exponent: Annotated[Number, Field(ge=0, le=1)] | None = None
    small_strain_modulus: Strength | None = None
    shear_wave_velocity: Annotated[Velocity, Field(ge=0, le=1e4)] | None = None
    small_strain_gradient: Annotated[PerDepth, Field(ge=0)] | None = None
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
    soil: Literal["sand", "gravel", "silt", "clay", "rock"] | None = None
    spt_n: Annotated[Number, Field(ge=0, le=1000)] | None = None
    rock_strength: Kilopascals | None = None  # of the intact rock
    gsi: Number | None = None
    rqd: Number | None = None
    estimated: dict[str, str] | None = None  # how each estimate was made, and "from" what

    @model_validator(mode="before")
    @classmethod
    def _estimates_have_their_keys(cls, data: Any) -> Any:
        if isinstance(data, dict) and "spt_n" in data and data.get("soil") not in SOILS:
            state = f"= {data['soil']!r}" if "soil" in data else "is missing"
            raise KeyProblem(f"soil {state}: spt_n needs one of {', '.join(SOILS)}")
        if isinstance(data, dict) and data.get("soil") == "rock":
            read_rock(data)
        elif isinstance(data, dict):
            for key in (key for key in ROCK_KEYS if data.get(key) is not None):
                raise KeyProblem(f"{key} = {data[key]!r}: needs soil = 'rock'")
            if "soil" in data and "spt_n" not in data:
                raise KeyProblem("spt_n is missing: soil needs it")
        return data

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in self.estimated or {}:
            if key not in ("from", *type(self).model_fields):
                raise KeyProblem(
                    f"estimated.{key}: unknown key; {suggest(key, Layer.model_fields)}"
                )
        self._check_strength()
        self._check_stiffness()
        return self

    def _check_strength(self) -> None:
        if self.undrained_strength is None:
            advice = "give cohesion and friction_angle, or undrained_strength"
            self.require(
                "strength_gradient", not self.strength_gradient, "needs undrained_strength"
            )
        else:
            advice = "a long-term strength needs both cohesion and friction_angle"
        if self.undrained_strength is None or self.given("cohesion", "friction_angle"):
            for key in ("cohesion", "friction_angle"):
                self.require(key, bool(self.given(key)), advice)
        in_order = (self.dilation_angle or 0) <= (self.friction_angle or 0)
        self.require("dilation_angle", in_order, "must not exceed friction_angle")

    def _check_stiffness(self) -> None:
        curve = self.given(*_SMALL_STRAIN)
        self.require("shear_wave_velocity", len(curve) < 2, "does not go with small_strain_modulus")
        if curve:
            starts = bool(self.small_strain or self.small_strain_gradient)
            advice = "must give a modulus above 0, unless it has a small_strain_gradient"
            self.require(curve[0], starts, advice)
        else:
            advice = "needs small_strain_modulus or shear_wave_velocity"
            self.require("small_strain_gradient", not self.small_strain_gradient, advice)
            advice = "give it, or small_strain_modulus, or shear_wave_velocity"
            self.require("young_modulus", self.young_modulus is not None, advice)
        if self.young_modulus is None:
            advice = "needs young_modulus; G0 takes small_strain_gradient"
            self.require("modulus_gradient", not self.modulus_gradient, advice)
        else:
            starts = bool(self.young_modulus or self.modulus_gradient)
            advice = "must be greater than 0, unless it has a modulus_gradient"
            self.require("young_modulus", starts, advice)
        for gradient in ("modulus_gradient", "small_strain_gradient"):
            one_law = not (getattr(self, gradient) and self.modulus_exponent)
            self.require("modulus_exponent", one_law, f"does not go with {gradient}")

    @property
    def small_strain(self) -> float:
        """G0 in kPa, however it is given. It is 0 in linear soil."""
        if self.shear_wave_velocity is None:
            return self.small_strain_modulus or 0.0
        return self.unit_weight / GRAVITY * self.shear_wave_velocity**2

    @property
    def rock(self) -> Rock | None:
        return Rock.of(self.rock_strength, self.gsi, self.rqd) if self.rock_strength else None

    @property
    def has_both_strengths(self) -> bool:
        return self.undrained_strength is not None and self.friction_angle is not None

    def short_term(self) -> Self:
        """As an analysis takes it. Only a check goes on to the long term."""
        if not self.has_both_strengths:
            return self
        return self.model_copy(update=dict.fromkeys(LONG_TERM_KEYS))

    def continues(self, upper: "Layer") -> bool:
        """It is the same ground as the layer above, so their boundary means nothing."""
        expected, own = upper.model_dump(), self.model_dump()
        for key, gradient in _GROWING.items():
            if expected[gradient]:
                if expected[key] is None:  # a velocity does not grow in step with its modulus
                    return False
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
