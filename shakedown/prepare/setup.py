"""From a case to a problem: defaults filled in, materials converted, the mesh made."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shakedown.case.foundation import Foundation
from shakedown.case.plausible import input_warnings
from shakedown.case.schema import DEFAULT_STRENGTH_FACTOR, Case, Layer
from shakedown.errors import InputError
from shakedown.fem.problem import WATER, Material, Problem
from shakedown.mesh.generate import generate
from shakedown.mesh.mesh import Mesh
from shakedown.mesh.section import Section
from shakedown.prepare.own_mesh import own_mesh
from shakedown.strength.mohr_coulomb import davis

_CONCRETE_SINE = 0.6  # friction of plain concrete, about 37°


@dataclass(frozen=True, eq=False)
class Setup:
    case: Case  # with the defaults that were used
    problem: Problem
    notes: tuple[str, ...] = ()

    def materials(self) -> list[dict[str, Any]]:
        """The values that the engine derived for each layer and its interface."""
        rows = []
        for m in self.problem.materials[:-1]:
            row = {
                "name": m.name,
                "cohesion_kPa": m.cohesion,
                "friction_deg": math.degrees(m.friction),
                "k0": m.k0,
            }
            if len(self.problem.mesh.edges["interface"]):
                row |= {
                    "interface_adhesion_kPa": m.joint_adhesion,
                    "interface_friction_deg": math.degrees(math.atan(m.joint_slope)),
                    "normal_stiffness_kPa_per_m": m.normal_stiffness,
                    "shear_stiffness_kPa_per_m": m.shear_stiffness,
                }
            rows.append(row)
        return rows


def set_up(case: Case, enlargement: float = 1.0) -> Setup:
    """Mesh the case. `enlargement` multiplies those sizes of the ground that are defaults."""
    notes: list[str] = []
    if case.mesh:
        mesh, diameter, zone, notes = own_mesh(case)
        case = case.changed({"analysis.local_zone": zone})
        heights = mesh.points[mesh.triangles, 1].max(axis=1)
        tops = [heights[mesh.region == i].max(initial=-np.inf) for i in range(len(case.layers))]
    else:
        case = _with_defaults(case, enlargement)
        section = section_of(case)
        if case.analysis.elements is None:
            case = case.changed({"analysis.elements": 400 + 100 * max(2, len(section.corners))})
        mesh = generate(section, case.analysis.elements or 0, case.interface.bonded)
        diameter, tops = case.foundation.head_diameter, list(section.layer_levels)
    return Setup(case, _problem(case, mesh, diameter, tops), (*input_warnings(case), *notes))


def section_of(case: Case) -> Section:
    foundation, water = case.foundation, case.ground.water_depth
    return Section(
        outline=np.array(foundation.outline()) * [1, -1] + 0.0,
        head_radius=foundation.head_diameter / 2,
        radius=case.ground.radius or 0,
        depth=case.ground.depth or 0,
        layer_levels=tuple(0.0 - round(top, 9) for top in case.layer_tops),
        water_level=-np.inf if water is None else -water,
        local_zone=case.analysis.local_zone or 0,
        tolerate_slip=case.analysis.tolerate_slip,
        foundation_yields=bool(foundation.given("tensile_strength", "compressive_strength")),
    )


def _with_defaults(case: Case, enlargement: float) -> Case:
    width, toe = case.foundation.reach
    friction = min(max(_strength(layer)[1] for layer in case.layers), math.radians(50))
    # A bearing mechanism widens as a logarithmic spiral does over a quarter turn.
    spread = enlargement * math.exp(math.pi / 2 * math.tan(friction))
    radius = min(math.ceil(width + spread * (1.25 * toe + 5 * width)), 1e4)
    depth = min(math.ceil(toe + spread * (0.5 * toe + 4 * width)), 1e4)
    zone = case.analysis.local_zone
    return case.changed(
        {
            "ground.radius": case.ground.radius or radius,
            "ground.depth": case.ground.depth or max(depth, 1.2 * case.layer_tops[-1]),
            "analysis.local_zone": case.foundation.head_diameter / 2 if zone is None else zone,
        }
    )


def _problem(case: Case, mesh: Mesh, diameter: float, tops: list[float]) -> Problem:
    level = max(tops)
    water = -np.inf if case.ground.water_depth is None else level - case.ground.water_depth
    materials = []
    for i, (layer, top) in enumerate(zip(case.layers, tops, strict=True)):
        wet = (mesh.centroids[mesh.region == i, 1] < water).any()
        if wet and layer.unit_weight < WATER:
            raise InputError(
                f"layers[{i}].unit_weight = {layer.unit_weight:g}: below the water table it must "
                f"be at least that of water, {WATER} kN/m³; give the total weight, not the buoyant"
            )
        materials.append(_soil(case, i, top, diameter))
    return Problem(
        mesh,
        (*materials, _concrete(case.foundation)),
        water_level=water,
        surcharge=case.ground.surcharge,
        permanent=case.loads.permanent / mesh.area_of("head"),
        at_rest=case.interface.wall_friction == "at_rest",
    )


def _strength(layer: Layer) -> tuple[float, float]:
    if layer.undrained_strength is not None:
        return layer.undrained_strength, 0.0
    cohesion, friction = layer.cohesion or 0.0, math.radians(layer.friction_angle or 0)
    if layer.dilation_angle is None:
        return cohesion, friction
    return davis(cohesion, friction, math.radians(layer.dilation_angle))


def _soil(case: Case, index: int, top: float, diameter: float) -> Material:
    layer, interface = case.layers[index], case.interface
    cohesion, friction = _strength(layer)
    gradient = layer.strength_gradient or 0.0
    stiff = 1000 * layer.young_modulus / diameter
    material = Material(
        name=case.layer_names[index],
        young=layer.young_modulus,
        poisson=layer.poisson_ratio,
        weight=layer.unit_weight,
        cohesion=cohesion,
        friction=friction,
        tension=np.inf if layer.tensile_strength is None else layer.tensile_strength,
        gradient=gradient,
        top=top,
        drained=layer.undrained_strength is None,
        k0=1 - math.sin(math.radians(layer.friction_angle or 0)) if layer.k0 is None else layer.k0,
        joint_adhesion=interface.adhesion or 0.0,
        joint_slope=math.tan(math.radians(interface.friction_angle or 0)),
        joint_tension=interface.tensile_strength,
        normal_stiffness=interface.normal_stiffness or stiff,
        shear_stiffness=interface.shear_stiffness or stiff,
    )
    if interface.given("adhesion", "friction_angle"):
        return material
    factors = (layer.strength_factor, interface.strength_factor, DEFAULT_STRENGTH_FACTOR)
    factor = next(value for value in factors if value is not None)
    return replace(
        material,
        joint_adhesion=factor * cohesion,
        joint_gradient=factor * gradient,
        joint_slope=factor * math.tan(friction),
    )


def _concrete(foundation: Foundation) -> Material:
    """Mohr-Coulomb with a cut-off, which gives both uniaxial strengths."""
    material = Material(
        name="foundation",
        young=foundation.young_modulus,
        poisson=foundation.poisson_ratio,
        weight=foundation.unit_weight,
        yields=False,
        soil=False,
    )
    tensile, compressive = foundation.tensile_strength, foundation.compressive_strength
    if tensile is None and compressive is None:
        return material
    compressive = compressive or max(1e6, 10 * (tensile or 0))  # out of reach
    tensile = compressive if tensile is None else tensile
    sine = min(_CONCRETE_SINE, (compressive - tensile) / (compressive + tensile))
    cohesion = compressive * (1 - sine) / (2 * math.sqrt(1 - sine**2))
    return replace(
        material, yields=True, cohesion=cohesion, friction=math.asin(sine), tension=tensile
    )
