"""A mesh with its materials and fixed loads: everything that a discretisation needs.

All stress in the engine is total stress less the hydrostatic pore pressure, and all weight
below the water table is buoyant. That is effective stress in drained ground. A material that
yields in total stress has the pore pressure added to its strength instead.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shakedown.arrays import Array
from shakedown.mesh.mesh import Mesh
from shakedown.strength.coulomb import Coulomb
from shakedown.strength.mohr_coulomb import MohrCoulomb

WATER = 9.81  # kN/m³
WALL_TILT = np.radians(5)  # a face this near to vertical is a wall


@dataclass(frozen=True)
class Material:
    """A layer or the concrete, with the interface that adjoins it. kN, m and radians."""

    name: str
    young: float
    poisson: float
    weight: float = 0.0
    cohesion: float = 0.0
    friction: float = 0.0
    tension: float = np.inf
    gradient: float = 0.0  # of cohesion, below `top`
    top: float = 0.0
    drained: bool = False
    yields: bool = True
    soil: bool = True
    k0: float = 1.0
    joint_adhesion: float = 0.0
    joint_gradient: float = 0.0
    joint_slope: float = 0.0
    joint_tension: float = 0.0
    normal_stiffness: float = 0.0
    shear_stiffness: float = 0.0


@dataclass(frozen=True, eq=False)
class Problem:
    mesh: Mesh
    materials: tuple[Material, ...]
    water_level: float = -np.inf
    surcharge: float = 0.0
    permanent: float = 0.0  # kPa on the head
    at_rest: bool = True
    patterns: tuple[str, ...] = ("head",)  # edges that each carry a load of 1 kPa

    def of(self, name: str, elements: Array | slice = slice(None)) -> Array:
        """A material property for each of the elements."""
        values = np.array([getattr(material, name) for material in self.materials])
        return np.asarray(values[self.mesh.region[elements]])

    @cached_property
    def soil_elements(self) -> int:
        return int(self.of("soil").sum())

    @cached_property
    def ground_level(self) -> float:
        return max(material.top for material in self.materials if material.soil)

    def pore_pressure(self, y: Array) -> Array:
        return np.asarray(WATER * np.maximum(self.water_level - y, 0))

    def buoyant_weight(self, elements: Array, y: Array) -> Array:
        return np.asarray(self.of("weight", elements) - WATER * (y < self.water_level))

    def overburden(self, y: Array) -> Array:
        """Effective vertical stress in the undisturbed ground, kPa."""
        layers = sorted((m for m in self.materials if m.soil), key=lambda m: -m.top)
        bottoms = [layer.top for layer in layers[1:]] + [-np.inf]
        total = sum(
            layer.weight * (layer.top - np.clip(y, bottom, layer.top))
            for layer, bottom in zip(layers, bottoms, strict=True)
        )
        return np.asarray(np.maximum(self.surcharge + total - self.pore_pressure(y), 0))

    def solid_strength(self, elements: Array, y: Array) -> MohrCoulomb:
        pore, depth = self._pore_and_depth(elements, y)
        friction = self.of("friction", elements)
        cohesion = self.of("cohesion", elements) + self.of("gradient", elements) * depth
        tension = self.of("tension", elements) + pore
        return MohrCoulomb(cohesion + pore * np.tan(friction), friction, tension)

    def joint_strength(self, sides: Array, y: Array) -> Coulomb:
        elements = sides // 3
        pore, depth = self._pore_and_depth(elements, y)
        slope = self.of("joint_slope", elements)
        adhesion = self.of("joint_adhesion", elements) + self.of("joint_gradient", elements) * depth
        # A wall that dilated as it slipped would wedge itself tight.
        fixed = self.at_rest & self.is_wall(sides)
        pressure = pore + fixed * self.of("k0", elements) * self.overburden(y)
        tension = self.of("joint_tension", elements) + pore
        return Coulomb(adhesion + slope * pressure, slope * ~fixed, tension)

    def is_wall(self, sides: Array) -> Array:
        return np.asarray(np.abs(self.mesh.frame(sides)[1][:, 0]) < np.sin(WALL_TILT))

    def _pore_and_depth(self, elements: Array, y: Array) -> tuple[Array, Array]:
        pore = self.pore_pressure(y) * ~self.of("drained", elements)
        return pore, np.maximum(self.of("top", elements) - y, 0)

    def stress_units(self, elements: Array, y: Array) -> Array:
        """A unit for the stress at each point, relative to `stress_scale`.

        Halfway, in the logarithm, to the local strength left solvers the smallest residuals.
        """
        local = self.solid_strength(elements, y).cohesion + self.overburden(y)
        return np.asarray(np.sqrt(np.clip(local / self.stress_scale, 1e-2, 30)))

    @cached_property
    def stress_scale(self) -> float:
        """A typical stress near the foundation, kPa, by which programs are scaled."""
        mesh, soil = self.mesh, np.flatnonzero(self.of("soil"))
        y = mesh.centroids[soil, 1]
        typical = self.solid_strength(soil, y).cohesion + self.overburden(y)
        return float(typical.mean()) or 1.0
