"""The case file. Plain numbers are kN, m, kPa and degrees."""

import math
import re
from itertools import accumulate
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationError,
    model_validator,
)

from shakedown.errors import InputError, suggest
from shakedown.inputs.case.checks import TYPES, AnyCheck
from shakedown.inputs.case.design import Design, Kind
from shakedown.inputs.case.foundation import Foundation, Poisson, Size, Strength, Weight
from shakedown.inputs.case.keys import assign
from shakedown.inputs.case.table import KeyProblem, Table, explain
from shakedown.inputs.quantities import (
    Degrees,
    Kilonewtons,
    Kilopascals,
    Metres,
    Number,
    PerDepth,
    Plain,
)
from shakedown.limits import MAX_ELEMENTS, MAX_LAYERS

DEFAULT_STRENGTH_FACTOR = 2 / 3
DEFAULT_TOLERANCE = 0.02
_GROWING = {"young_modulus": "modulus_gradient", "undrained_strength": "strength_gradient"}

Angle = Annotated[Degrees, Field(ge=0, lt=90)]
Distance = Annotated[Metres, Field(ge=0, le=1e4)]
Stiffness = Annotated[PerDepth, Field(gt=0)]
Share = Annotated[Number, Field(ge=0, le=1)]


def _ratio(ratio: tuple[float, float]) -> tuple[float, float]:
    if min(ratio) < 0 or max(ratio) == 0:
        raise ValueError("is [pull, push]: neither may be negative, and one must be above 0")
    return ratio


def _names(value: object) -> object:
    items = value if isinstance(value, list | tuple) else [value]
    return [str(item) if isinstance(item, int) else item for item in items]


def _label(value: object) -> object:
    return str(value) if type(value) is int else value


Label = Annotated[str, BeforeValidator(_label), Field(max_length=200)]
Ratio = Annotated[tuple[Number, Number], AfterValidator(_ratio)]
Groups = Annotated[tuple[str, ...], BeforeValidator(_names)]


class Ground(Table):
    radius: Size | None = None
    depth: Size | None = None
    water_depth: Distance | None = None
    surcharge: Strength = 0.0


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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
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
        pairs = [(expected[key], own[key]) for key in own if key not in ("name", "thickness")]
        return all(a == b or (None not in (a, b) and math.isclose(a, b)) for a, b in pairs)


class Interface(Table):
    bonded: bool = False
    adhesion: Strength | None = None
    friction_angle: Angle | None = None
    strength_factor: Share | None = None
    tensile_strength: Strength = 0.0
    normal_stiffness: Stiffness | None = None
    shear_stiffness: Stiffness | None = None
    wall_friction: Literal["at_rest", "associated"] = "at_rest"
    suction: bool = False
    residual_factor: Share = 1.0
    residual_slip: Annotated[Metres, Field(ge=1e-5, le=1e4)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in self.given("adhesion", "friction_angle", "strength_factor"):
            self.require(key, not self.bonded, "does not go with bonded = true")
        for key in self.given("adhesion", "friction_angle"):
            self.require(key, self.strength_factor is None, "does not go with strength_factor")
        degrades = self.residual_factor < 1
        self.require(
            "residual_factor", not (degrades and self.bonded), "does not go with bonded = true"
        )
        self.require(
            "residual_slip", not degrades or bool(self.residual_slip), "residual_factor needs it"
        )
        return self


class Loads(Table):
    ratios: tuple[Ratio, ...] = ((0, 1), (0.5, 1), (1, 1), (2, 1), (4, 1), (1, 0))
    permanent: Kilonewtons = 0.0
    shear_ratio: Annotated[Number, Field(ge=0, le=1000)] = 0.0
    shear_height: Distance = 0.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.require("ratios", len(self.ratios) <= 100, "the limit is 100 ratios")
        return self


class Analysis(Table):
    local_zone: Distance | None = None
    tolerate_slip: bool = False
    solver: Literal["highs", "clarabel"] = "highs"
    sides: Annotated[int, Field(ge=4, le=256, multiple_of=2)] = 24
    planes: Literal["placed", "fixed"] = "placed"
    elements: Annotated[int, Field(ge=50, le=MAX_ELEMENTS)] | None = None
    tolerance: Annotated[Number, Field(ge=5e-3, le=0.5)] | None = None

    @property
    def target(self) -> float | None:
        """The error to refine to; None for the one mesh that `elements` alone asks for."""
        return self.tolerance or (None if self.elements else DEFAULT_TOLERANCE)

    @model_validator(mode="before")
    @classmethod
    def _sides_fix_the_planes(cls, data: Any) -> Any:
        return {"planes": "fixed"} | data if isinstance(data, dict) and "sides" in data else data


class Project(Table):
    """The report's title block."""

    name: Label = ""
    number: Label = ""
    structure: Label = ""
    by: Label = ""
    checked: Label = ""


class MeshFile(Table):
    """A user's Gmsh file. Each key but the first two names physical groups."""

    file: str
    geometry: Literal["axisymmetric", "plane_strain"] = "axisymmetric"
    materials: dict[str, str]
    head: Groups
    interface: Groups = ()
    fixed: Groups = ()
    fixed_r: Groups = ()
    fixed_z: Groups = ()
    surface: Groups = ()
    local_zone: Groups = ()


class Case(Table):
    """One foundation in its ground.

    Its keyword arguments are the tables of docs/case-file.md, as dictionaries. Plain numbers
    are kN, m, kPa and degrees, and text such as "10 ft" is converted. A wrong key or value
    raises InputError, which names it.
    """

    title: str = ""
    format: Literal[1] = 1
    foundation: Foundation = Foundation()
    ground: Ground = Ground()
    layers: tuple[Layer, ...]
    interface: Interface = Interface()
    loads: Loads = Loads()
    analysis: Analysis = Analysis()
    design: Design = Design()
    mesh: MeshFile | None = None
    checks: tuple[AnyCheck, ...] = ()
    project: Project | None = None
    _source: Path | None = PrivateAttr(default=None)

    def __init__(self, /, **tables: Any) -> None:
        try:
            super().__init__(**tables)
        except ValidationError as error:
            raise explain(error) from None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not 1 <= len(self.layers) <= MAX_LAYERS:
            raise KeyProblem(f"layers: needs 1 to {MAX_LAYERS} [[layers]], not {len(self.layers)}")
        for i, layer in enumerate(self.layers):
            fixed = self.interface.bonded or self.interface.given("adhesion", "friction_angle")
            if fixed and layer.strength_factor is not None:
                raise KeyProblem(
                    f"layers[{i}].strength_factor = {layer.strength_factor}: does not go with an "
                    "[interface] that is bonded or has adhesion or friction_angle"
                )
        if self.mesh:
            self._check_own_mesh(self.mesh)
        else:
            self._check_geometry()
        return self

    def _check_own_mesh(self, mesh: MeshFile) -> None:
        if self.foundation.bars:
            raise KeyProblem("foundation.bars: does not go with [mesh]")
        if self.design.has_code and not (self.design.foundation_kind or self.foundation.type):
            raise KeyProblem(
                "design.foundation_kind is missing: with [mesh], say whether the code's factors "
                "are those of a 'pile' or of a 'spread' foundation"
            )
        known = [*self.layer_names, "foundation"]
        if len(set(known)) < len(known):
            raise KeyProblem("layers: with [mesh], names must differ, and none be 'foundation'")
        for group, name in mesh.materials.items():
            if name not in known:
                raise KeyProblem(f"mesh.materials.{group} = '{name}': {suggest(name, known)}")

    def _check_geometry(self) -> None:
        if self.foundation.type is None:
            raise KeyProblem("foundation.type is missing: shaft, belled, pad, footing or outline")
        *upper, last = self.layers
        for i, layer in enumerate(upper):
            if layer.thickness is None:
                raise KeyProblem(f"layers[{i}].thickness is missing: only the last layer has none")
        if last.thickness is not None:
            raise KeyProblem(
                f"layers[{len(upper)}].thickness = {last.thickness}: the last layer has none; "
                "it reaches to ground.depth"
            )
        for key, reach in zip(("radius", "depth"), self.foundation.reach, strict=True):
            size = getattr(self.ground, key)
            if size is not None and size <= reach * 1.001:
                raise KeyProblem(
                    f"ground.{key} = {size}: must exceed the foundation's {key} of {reach:g} m"
                )
        if self.ground.depth is not None and self.ground.depth <= self.layer_tops[-1]:
            raise KeyProblem(
                f"ground.depth = {self.ground.depth}: must exceed {self.layer_tops[-1]:g} m, "
                "where the last layer starts"
            )

    @property
    def layer_tops(self) -> list[float]:
        """Depth of each layer's top, m."""
        return list(accumulate((layer.thickness or 0 for layer in self.layers[:-1]), initial=0.0))

    @property
    def layer_names(self) -> list[str]:
        return [layer.name or f"layer {i + 1}" for i, layer in enumerate(self.layers)]

    @property
    def kind(self) -> Kind:
        """Which of a code's factors it takes."""
        if self.design.foundation_kind:
            return self.design.foundation_kind
        return "pile" if self.foundation.type in ("shaft", "belled") else "spread"

    @property
    def mesh_path(self) -> Path | None:
        """The user's mesh file; a relative name starts at the case file."""
        folder = self._source.parent if self._source else Path()
        return folder / self.mesh.file if self.mesh else None

    @property
    def files(self) -> list[Path]:
        """The files that the case was read from."""
        return [path for path in (self._source, self.mesh_path) if path]

    def to_dict(self) -> dict[str, Any]:
        """The tables of the case file, in plain numbers."""
        return self.model_dump(mode="json", exclude_none=True)

    def refuse_bars(self, command: str) -> None:
        if self.foundation.bars:
            raise InputError(
                f"foundation.bars: `{command}` cannot let reinforced concrete fail. Leave out bars "
                "and compressive_strength to study the ground alone"
            )

    def upright(self) -> "Case":
        """The same under vertical load alone."""
        return self.changed({"loads.shear_ratio": 0}) if self.loads.shear_ratio else self

    def changed(self, changes: dict[str, Any]) -> "Case":
        """A copy with other values, as in ``{"foundation.depth": 12}``.

        Raises InputError if a key or a value is not allowed.
        """
        tables = self.to_dict()
        if "basis" not in self.design.model_fields_set:
            del tables["design"]["basis"]  # its default follows the code, which may change
        if "analysis.sides" in changes:
            tables["analysis"]["planes"] = "fixed"
        for key, value in changes.items():
            assign(tables, key, value)
        case = Case(**tables)
        case._source = self._source
        return case


def key_unit(key: str) -> str:
    """The unit of a plain number under a key such as ``layers[0].cohesion``; "" for none."""
    if "." not in key:
        return ""
    table, *between, name = re.split(r"[.\[]", key)
    kinds = list(TYPES.values()) if table == "checks" else _tables_within(Case, table)
    if between == ["bars"]:
        kinds = _tables_within(Foundation, "bars")
    return next((mark.unit for kind in kinds for mark in _within(kind, name, Plain)), "")


def _tables_within(table: type[Table], key: str) -> list[Any]:
    return [kind for kind in _within(table, key, type) if issubclass(kind, Table)]


def _within(table: type[Table], key: str, kind: type) -> list[Any]:
    """The objects of one kind anywhere in a key's annotation."""
    known = table.model_fields.get(key)
    parts: list[Any] = [known.annotation, *known.metadata] if known else []
    for part in parts:
        parts += get_args(part)
    return [part for part in parts if isinstance(part, kind)]
