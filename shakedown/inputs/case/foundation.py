"""The [foundation] table and the outline that it describes."""

from math import dist, pi, sqrt
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from shakedown.inputs.case.table import KeyProblem, Table
from shakedown.inputs.quantities import Kilopascals, Metres, Number, PerVolume

Size = Annotated[Metres, Field(ge=1e-3, le=1e4)]
Strength = Annotated[Kilopascals, Field(ge=0)]
Modulus = Annotated[Kilopascals, Field(gt=0)]
Poisson = Annotated[Number, Field(ge=0, lt=0.5)]
Percent = Annotated[Number, Field(ge=0, le=15)]
Weight = Annotated[PerVolume, Field(ge=0)]

_NEEDS: dict[str | None, tuple[str, ...]] = {
    "shaft": ("diameter", "depth"),
    "belled": ("diameter", "depth", "bell_diameter", "bell_height"),
    "pad": ("diameter", "depth", "pad_thickness"),
    "footing": ("diameter",),
    "outline": ("points",),
    None: (),
}
_MAY_HAVE: dict[str | None, tuple[str, ...]] = {
    "shaft": ("stick_up",),
    "belled": ("stick_up",),
    "pad": ("pad_diameter", "pad_width", "stick_up"),
    "footing": ("thickness", "depth"),
    "outline": ("diameter", "depth"),
    None: ("diameter",),
}
_WIDE_AND_HIGH = (
    ("bell_diameter", "bell_height"),
    ("pad_diameter", "pad_thickness"),
    ("pad_width", "pad_thickness"),
)
_SHAPE_KEYS = sorted({key for keys in [*_NEEDS.values(), *_MAY_HAVE.values()] for key in keys})


class Bars(Table):
    """The steel of a pad or a bell, and of the shaft above it."""

    steel_yield: Modulus
    cover: Size  # to the middle of the bars
    bottom_percent: Percent
    top_percent: Percent = 0.0
    shaft_percent: Percent
    stirrup_percent: Percent = 0.0
    value: Literal["fractile", "mean"] = "fractile"

    @model_validator(mode="after")
    def _in_kilopascals(self) -> Self:
        usual = 5e4 <= self.steel_yield <= 2.5e6
        self.require("steel_yield", usual, "must be 50 to 2,500 MPa; a plain number is kPa")
        return self


def shape_keys(shape: str | None = None) -> list[str]:
    """The sizes that a shape may have, or that any has."""
    if shape is None:
        return _SHAPE_KEYS
    keys = (*_NEEDS.get(shape, ()), *_MAY_HAVE.get(shape, ()))
    return [key for key in keys if (shape, key) != ("footing", "depth")]


class Foundation(Table):
    type: Literal["shaft", "belled", "pad", "footing", "outline"] | None = None
    diameter: Size | None = None
    depth: Annotated[Metres, Field(ge=0, le=1e4)] | None = None
    bell_diameter: Size | None = None
    bell_height: Size | None = None
    pad_diameter: Size | None = None
    pad_width: Size | None = None
    pad_thickness: Size | None = None
    stick_up: Annotated[Metres, Field(ge=0, le=1e4)] | None = None
    thickness: Size | None = None
    points: tuple[tuple[Metres, Metres], ...] | None = None
    young_modulus: Modulus = 3.0e7
    poisson_ratio: Poisson = 0.2
    unit_weight: Weight = 24.0
    tensile_strength: Strength | None = None
    compressive_strength: Modulus | None = None
    bars: Bars | None = None
    cracks: bool = True

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.type is None and set(self.given(*_SHAPE_KEYS)) - {"diameter"}:
            self.require("type", False, "must be shaft, belled, pad, footing or outline")
        for key in _SHAPE_KEYS:
            if key in _NEEDS[self.type]:
                self.require(key, bool(self.given(key)), f"type = '{self.type}' needs it")
            elif key not in _MAY_HAVE.get(self.type, ()):
                self.require(key, not self.given(key), f"does not apply to type = '{self.type}'")
        if self.type == "footing":
            self.require("depth", not self.depth, "a footing is on the surface; use type = 'pad'")
        elif "depth" in _NEEDS[self.type]:
            self.require("depth", (self.depth or 0) >= 1e-3, "must be at least 0.001")
        if self.type == "pad":
            sizes = self.given("pad_diameter", "pad_width")
            self.require("pad_diameter", bool(sizes), "type = 'pad' needs it, or pad_width")
            self.require("pad_width", len(sizes) == 1, "does not go with pad_diameter")
        for wide, high in _WIDE_AND_HIGH:
            if self.given(wide):
                self.require(
                    wide, getattr(self, wide) >= self.diameter, "must be at least diameter"
                )
                self.require(high, getattr(self, high) < self.depth, "must be less than depth")
        if self.tensile_strength is not None and self.compressive_strength is not None:
            in_order = self.tensile_strength <= self.compressive_strength
            self.require("tensile_strength", in_order, "must not exceed compressive_strength")
        if self.points is not None:
            self._check_points(self.points)
        if self.bars:
            self._check_bars(self.bars)
        return self

    def _check_bars(self, bars: Bars) -> None:
        self.require("type", self.type in ("pad", "belled"), "bars need a pad or a bell")
        self.require("tensile_strength", self.tensile_strength is None, "does not go with bars")
        self.require(
            "compressive_strength",
            5e3 <= (self.compressive_strength or 0) <= 3e5,
            "bars need it, from 5 to 300 MPa; a plain number is kPa",
        )
        low, high = 0.01 * self.base_thickness, 0.5 * self.base_thickness
        if not low <= bars.cover <= high:
            raise KeyProblem(
                f"bars.cover = {bars.cover:g}: must be from {low:g} to {high:g} m, so that the "
                "bars lie in their own half of the thickness"
            )

    @property
    def base_thickness(self) -> float:
        """Of the pad or the bell, m."""
        return self.pad_thickness or self.bell_height or 0.0

    @property
    def shaft_ends(self) -> tuple[float, float] | None:
        """The depths between which it is a plain round shaft, m. None for other shapes."""
        if self.type not in ("shaft", "belled", "pad"):
            return None
        return 0.0 - (self.stick_up or 0), (self.depth or 0) - self.base_thickness

    def _check_points(self, points: tuple[tuple[float, float], ...]) -> None:
        import shapely

        self.require("points", 3 <= len(points) <= 100, "needs 3 to 100 points (r, z)")
        self.require("points", min(r for r, _ in points) >= 0, "a radius must not be negative")
        far = max(abs(value) for point in points for value in point)
        self.require("points", far <= 1e4, "must lie within 10,000 m of the axis and the surface")
        sides = [dist(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True) if a != b]
        self.require("points", min(sides, default=0) > 0.999e-3, "must be at least 0.001 m apart")
        top, toe = min(z for _, z in points), max(z for _, z in points)
        self.require("points", toe > 0, "z is depth, positive downward, and no point is buried")
        polygon = shapely.Polygon(points)
        reason = shapely.is_valid_reason(polygon)
        self.require("points", polygon.is_valid, f"must enclose one area ({reason})")
        edges = zip(points, points[1:] + points[:1], strict=True)
        flat = any(a[1] == b[1] == top and a != b for a, b in edges)
        self.require("points", flat, "the top must be a level face, which takes the load")
        radii = [r for r, z in points if z == top]
        if self.diameter is not None:
            on_top = min(radii) < self.diameter / 2 <= max(radii) * (1 + 1e-9)
            self.require("diameter", on_top, "the loaded head must lie on the outline's top face")
        if self.depth is not None:
            same = abs(self.depth - toe) < 1e-9 * toe
            self.require("depth", same, f"the points reach {toe:g}; leave it out")

    def outline(self) -> list[tuple[float, float]]:
        """The half section as (radius, depth) points, m."""
        if self.points is not None:
            return list(self.points)
        r, toe = (self.diameter or 0) / 2, self.depth or 0.0
        top = -(self.thickness or r / 2) if self.type == "footing" else 0.0 - (self.stick_up or 0)
        side = [(r, toe)]
        if self.bell_diameter and self.bell_height:
            side = [(r, toe - self.bell_height), (self.bell_diameter / 2, toe)]
        if self.pad_thickness:
            # A square pad is the circle of the same area.
            wide = self.pad_width / sqrt(pi) if self.pad_width else (self.pad_diameter or 0) / 2
            upper = toe - self.pad_thickness
            side = list(dict.fromkeys([(r, upper), (wide, upper), (wide, toe)]))
        return [(0.0, top), (r, top), *side, (0.0, toe)]

    @property
    def head_diameter(self) -> float:
        points = self.outline()
        top = min(z for _, z in points)
        return self.diameter or 2 * max(r for r, z in points if z == top)

    @property
    def reach(self) -> tuple[float, float]:
        """The largest radius and depth, m."""
        radii, depths = zip(*self.outline(), strict=True)
        return max(radii), max(depths)

    @property
    def volume(self) -> float:
        """Concrete volume, m³, by Pappus's theorem."""
        import shapely

        polygon = shapely.Polygon(self.outline())
        return float(2 * pi * polygon.centroid.x * polygon.area)
