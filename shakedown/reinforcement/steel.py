"""The members of a foundation, and the steel that they can have."""

import math
from typing import NamedTuple

from shakedown.inputs.bars import bar_area
from shakedown.inputs.case.foundation import Foundation
from shakedown.inputs.case.reinforcement import Reinforcement
from shakedown.results.limit_state import utilisation_of

MPA = 1000.0  # kPa
STEEL_MODULUS = 2e8  # kPa
STEEL_DENSITY = 7850.0  # kg/m³


class Materials(NamedTuple):
    concrete: float  # the characteristic or specified strength of a cylinder
    steel: float  # the yield strength
    cover: float  # to the outermost steel


class Shaft(NamedTuple):
    diameter: float
    length: float  # from the head to the foundation's base
    materials: Materials
    is_bored: bool  # it is cast against the ground, and is no chimney
    pad_thickness: float = 0.0

    @property
    def area(self) -> float:
        return math.pi / 4 * self.diameter**2


class Cage(NamedTuple):
    """Bars on one circle, inside round links. It is the same all the way down."""

    bar_count: int
    bar_diameter: float
    link_diameter: float
    link_spacing: float

    @property
    def area(self) -> float:
        return self.bar_count * bar_area(self.bar_diameter)

    def radius(self, shaft: Shaft) -> float:
        """To the middle of the bars."""
        outside = shaft.diameter / 2 - shaft.materials.cover
        return outside - self.link_diameter - self.bar_diameter / 2

    def clear_spacing(self, shaft: Shaft) -> float:
        return 2 * self.radius(shaft) * math.sin(math.pi / self.bar_count) - self.bar_diameter


class Pad(NamedTuple):
    width: float  # its side, or its diameter
    thickness: float
    is_square: bool
    chimney: float  # its diameter
    materials: Materials

    @property
    def area(self) -> float:
        return self.width**2 if self.is_square else math.pi / 4 * self.width**2

    @property
    def face(self) -> float:
        """From the axis to the face of the square that has the chimney's area."""
        return math.sqrt(math.pi) / 4 * self.chimney


class Mat(NamedTuple):
    """Bars each way. A pad has one at its bottom, and the same at its top."""

    bar_diameter: float
    spacing: float

    @property
    def area(self) -> float:
        """m² for each metre of width."""
        return bar_area(self.bar_diameter) / self.spacing

    def depth(self, pad: Pad) -> float:
        """The effective depth, to the inner of its two layers."""
        return pad.thickness - pad.materials.cover - 1.5 * self.bar_diameter


class Rule(NamedTuple):
    """A rule on detailing, which holds if `needed` is no more than `allowed`."""

    kind: str  # of the limit state that it belongs to
    name: str
    needed: float
    allowed: float
    unit: str

    @property
    def holds(self) -> bool:
        return bool(self.needed <= self.allowed * (1 + 1e-9))

    @property
    def utilisation(self) -> float:
        return utilisation_of(self.needed, self.allowed)


class Checked(NamedTuple):
    """One check of a member under one load, at the place where it is worst."""

    kind: str  # bending, shear or punching
    name: str  # of the part
    demand: float
    resistance: float
    unit: str
    depth: float | None = None  # of a shaft's section

    @property
    def utilisation(self) -> float:
        return utilisation_of(self.demand, self.resistance)


def members_of(foundation: Foundation, table: Reinforcement) -> tuple[Shaft, Pad | None]:
    """A bell is plain concrete, and the shaft's cage goes on through it."""
    materials = Materials(table.concrete_strength, table.steel_yield, table.cover)
    diameter, thickness = foundation.head_diameter, foundation.pad_thickness or 0.0
    length = foundation.reach[1] + (foundation.stick_up or 0)
    shaft = Shaft(diameter, length, materials, not thickness, thickness)
    if not thickness:
        return shaft, None
    width = foundation.pad_width or foundation.pad_diameter or 0.0
    return shaft, Pad(width, thickness, bool(foundation.pad_width), diameter, materials)
