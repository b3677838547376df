"""The [[checks]] tables. Plain numbers are kN, mm and MPa."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, SerializeAsAny, model_validator

from shakedown.errors import suggest
from shakedown.inputs.case import analyses
from shakedown.inputs.case.check import Check, Length
from shakedown.inputs.case.table import KeyProblem, Table
from shakedown.inputs.quantities import Megapascals, Number, SquareMillimetres


class AnchorPullout(Check):
    pipe_diameter: Length
    plate_width: Length
    shear_depth: Length
    stirrup_area: Annotated[SquareMillimetres, Field(ge=0)] | None = None
    stirrup_yield: Annotated[Megapascals, Field(gt=0, le=2500)] | None = None
    shear_span: Length | None = None

    @model_validator(mode="after")
    def _stirrups(self) -> Self:
        self.require(
            "stirrup_yield",
            bool(self.stirrup_yield or not self.stirrup_area),
            "stirrup_area needs it",
        )
        self.require(
            "stirrup_area",
            self.stirrup_area is not None or not self.stirrup_yield,
            "stirrup_yield needs it",
        )
        return self


class AnchorPunching(AnchorPullout):
    steel_root: Literal["cube", "square"] = "cube"
    pipe_strain: Annotated[Number, Field(ge=-0.01, le=0.01)] | None = None
    compressed_depth: Length | None = None
    concrete_modulus: Annotated[Megapascals, Field(ge=1e3, le=1e5)] = 25_000.0

    @model_validator(mode="after")
    def _friction(self) -> Self:
        for key in ("pipe_strain", "compressed_depth"):
            both = len(self.given("pipe_strain", "compressed_depth")) != 1
            self.require(
                key,
                both or bool(self.given(key)),
                "pipe friction needs pipe_strain and compressed_depth",
            )
        return self


class FootingShear(Check):
    width: Length
    effective_depth: Length
    clear_span: Length
    column_width: Length
    tension_face: Literal["top", "bottom"]


class FootingFlexure(FootingShear):
    steel_yield: Annotated[Megapascals, Field(gt=0, le=2500)]
    limit_state: Literal["yield", "ultimate"] = "yield"


class FootingPunching(Check):
    column_width: Length
    column_length: Length | None = None
    shear_span: Length
    effective_depth: Length
    value: Literal["fractile", "mean"] = "fractile"


class PileCapPunching(Check):
    piles: Literal[2, 4]
    column_width: Length
    column_length: Length
    pile_face_distance: Length
    effective_depth: Length
    size_factor: Annotated[Number, Field(gt=0, le=2)]

    @model_validator(mode="after")
    def _span(self) -> Self:
        least = (self.column_width + self.column_length) / 4
        self.require(
            "pile_face_distance",
            self.pile_face_distance > least,
            f"must exceed {least:g} mm, or the pile is under the column",
        )
        return self


TYPES: dict[str, type[Check]] = {
    "anchor_pullout": AnchorPullout,
    "anchor_punching": AnchorPunching,
    "footing_shear": FootingShear,
    "footing_flexure": FootingFlexure,
    "footing_punching": FootingPunching,
    "pile_cap_punching": PileCapPunching,
    "slab_analysis": analyses.SlabAnalysis,
    "anchor_analysis": analyses.AnchorAnalysis,
    "beam_analysis": analyses.BeamAnalysis,
    "pile_cap_analysis": analyses.PileCapAnalysis,
}


def _by_type(table: Any) -> Any:
    if not isinstance(table, dict):
        return table
    kind = table.get("type")
    if not isinstance(kind, str) or kind not in TYPES:
        state = "is missing" if kind is None else f"= {kind!r}"
        raise KeyProblem(f"type {state}: {suggest(str(kind or ''), TYPES)}")
    return TYPES[kind](**table)


AnyCheck: TypeAlias = Annotated[SerializeAsAny[Check], BeforeValidator(_by_type)]


class CheckFile(Table):
    title: str = ""
    format: Literal[1] = 1
    checks: tuple[AnyCheck, ...]
