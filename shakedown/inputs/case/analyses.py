"""The [[checks]] tables that ask for a finite-element analysis. Plain numbers are kN, mm, MPa."""

from itertools import combinations
from math import dist, pi, sqrt
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from shakedown.inputs.case.check import Check, Length
from shakedown.inputs.quantities import Megapascals, Millimetres, Number, SquareMillimetres
from shakedown.limits import MAX_PILES, MAX_SLENDERNESS

Percent = Annotated[Number, Field(ge=0, le=15)]
Yield = Annotated[Megapascals, Field(ge=10, le=2500)]


class Analysis(Check):
    thickness: Length
    effective_depth: Length
    steel_yield: Yield
    other_steel_percent: Percent = 0.0
    stirrup_yield: Yield | None = None
    effectiveness: Annotated[Number, Field(ge=0.05, le=1)] | None = None
    tension_ratio: Annotated[Number, Field(ge=0, le=0.2)] | None = None
    tolerance: Annotated[Number, Field(ge=0.005, le=0.5)] | None = None
    value: Literal["fractile", "mean"] = "fractile"

    @model_validator(mode="after")
    def _bars_inside(self) -> Self:
        low, high = 0.5 * self.thickness, 0.99 * self.thickness
        self.require(
            "effective_depth",
            low <= self.effective_depth <= high,
            f"the bars must lie in the far half of the thickness, from {low:g} to {high:g} mm",
        )
        return self

    @property
    def cover(self) -> float:
        """To the middle of the bars."""
        return self.thickness - self.effective_depth

    def _stirrups(self, amount: str, *others: str) -> None:
        has = getattr(self, amount)
        self.require("stirrup_yield", bool(self.stirrup_yield or not has), f"{amount} needs it")
        for key in self.given("stirrup_yield", *others):
            self.require(amount, has is not None, f"{key} needs it")

    def _in_scale(self, *keys: str) -> None:
        low, high = self.thickness / MAX_SLENDERNESS, self.thickness * MAX_SLENDERNESS
        for key in self.given(*keys):
            limit = f"past the limit; with that thickness it must be from {low:g} to {high:g} mm"
            self.require(key, low <= getattr(self, key) <= high, limit)


class SlabAnalysis(Analysis):
    column_diameter: Length
    support_diameter: Length
    support_width: Length | None = None
    slab_diameter: Length | None = None
    stirrup_percent: Percent | None = None
    stirrup_reach: Length | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        support, room = self.support_diameter, self.support_diameter - self.column_diameter
        self._stirrups("stirrup_percent", "stirrup_reach")
        self.require(
            "column_diameter",
            room >= self.thickness / 10,
            f"must be less than support_diameter, {support:g} mm, by a tenth of the thickness",
        )
        self._in_scale("column_diameter", "support_diameter", "support_width", "slab_diameter")
        self.require("support_width", self.bearing < room, "the support reaches under the column")
        least = support + self.bearing
        self.require(
            "slab_diameter",
            self.diameter >= least,
            f"must cover the support with its support_width, {least:g} mm",
        )
        return self

    @property
    def bearing(self) -> float:
        room = self.support_diameter - self.column_diameter
        return self.support_width or min(self.thickness, room) / 4

    @property
    def diameter(self) -> float:
        return self.slab_diameter or self.support_diameter + max(self.thickness, self.bearing)


class AnchorAnalysis(Analysis):
    direction: Literal["pull", "push"]
    pipe_diameter: Length
    plate_width: Length
    shear_depth: Length
    slab_diameter: Length
    support: Literal["piles", "ground"]
    support_diameter: Length | None = None
    pile_diameter: Length | None = None
    stirrup_area: Annotated[SquareMillimetres, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self._stirrups("stirrup_area")
        for key in ("support_diameter", "pile_diameter"):
            piles = self.support == "piles"
            reason = "support = 'piles' needs it" if piles else "does not apply on the ground"
            self.require(key, bool(self.given(key)) == piles, reason)
        self._in_scale("shear_depth", "slab_diameter", "pile_diameter")
        most, plates = self.effective_depth - 0.05 * self.thickness, 2 * self.plate_radius
        self.require(
            "shear_depth",
            self.shear_depth <= most,
            f"must be at most {most:g} mm, or the plates are not inside the slab",
        )
        wider = f"must clear the plates, which are taken as {plates:.0f} mm across"
        self.require("slab_diameter", self.slab_diameter > plates + self.thickness / 10, wider)
        if self.support_diameter and self.pile_diameter:
            self.require(
                "support_diameter", self.support_diameter - self.pile_diameter > plates, wider
            )
            least = self.support_diameter + self.pile_diameter
            self.require(
                "slab_diameter", self.slab_diameter >= least, f"must cover the piles, {least:g} mm"
            )
        return self

    @property
    def plate_radius(self) -> float:
        """Of the disc with the perimeter of the square through the four plates' tips."""
        return 2 * sqrt(2) / pi * (self.plate_width + self.pipe_diameter / 2)


class BeamAnalysis(Analysis):
    width: Length
    clear_span: Length
    column_width: Length
    pile_width: Length
    overhang: Length
    tension_face: Literal["top", "bottom"]
    stirrup_percent: Percent | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self._stirrups("stirrup_percent")
        self._in_scale("clear_span", "column_width", "pile_width", "overhang")
        least = f"runs from the pile's centre, so must be at least {self.pile_width / 2:g} mm"
        for key in ("clear_span", "overhang"):
            self.require(key, getattr(self, key) >= self.pile_width / 2, least)
        return self


def _count_or_list(piles: Any) -> Any:
    if piles in (2, 4):
        return piles
    if not isinstance(piles, list | tuple) or not all(isinstance(p, list | tuple) for p in piles):
        raise ValueError("must be 2, 4, or a list of [x, y] from the column's centre")
    if not 2 <= len(piles) <= MAX_PILES:
        raise ValueError(f"must list 2 to {MAX_PILES} piles")
    return piles


class PileCapAnalysis(Analysis):
    length: Length
    width: Length
    column_length: Length
    column_width: Length
    piles: Annotated[
        tuple[tuple[Millimetres, Millimetres], ...] | Literal[2, 4], BeforeValidator(_count_or_list)
    ]
    pile_spacing: Length | None = None
    pile_diameter: Length
    stirrup_percent: Percent | None = None
    size_factor: Annotated[Number, Field(gt=0, le=2)] | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self._stirrups("stirrup_percent")
        counted = isinstance(self.piles, int)
        reason = "a number of piles needs it" if counted else "does not go with a list of piles"
        self.require("pile_spacing", bool(self.pile_spacing) == counted, reason)
        self._in_scale("length", "width", "column_length", "column_width", "pile_diameter")
        for side in ("length", "width"):
            most = getattr(self, side)
            inside = getattr(self, f"column_{side}") <= most
            self.require(f"column_{side}", inside, f"must be at most the cap's, {most:g} mm")
        key, size = "pile_spacing" if counted else "piles", self.pile_diameter
        for x, y in self.positions:
            inside = 2 * abs(x) + size <= self.length and 2 * abs(y) + size <= self.width
            self.require(key, inside, f"the pile at ({x:g}, {y:g}) is not wholly under the cap")
        apart = min(dist(a, b) for a, b in combinations(self.positions, 2))
        self.require(
            key, apart >= 1.1 * size, f"the piles must be at least {1.1 * size:g} mm apart"
        )
        self.require(key, bool(self.shares), "the piles must surround the column, and all bear")
        return self

    @property
    def positions(self) -> tuple[tuple[float, float], ...]:
        if not isinstance(self.piles, int):
            return self.piles
        half = (self.pile_spacing or 0) / 2
        across = (0.0,) if self.piles == 2 else (-half, half)
        return tuple((x, y) for x in (-half, half) for y in across)

    @property
    def shares(self) -> list[float]:
        """Of the load, for a stiff cap on equal piles. Empty if they cannot balance it in push."""
        import numpy as np

        rows = np.insert(np.array(self.positions) / self.length, 0, 1, axis=1).T
        found = np.linalg.lstsq(rows, [1, 0, 0], rcond=1e-9)[0]
        balanced = np.allclose(rows @ found, [1, 0, 0], atol=1e-9) and found.min() > -1e-9
        return found.tolist() if balanced else []
