"""What the engine makes of each layer, and of the concrete."""

import math
from dataclasses import replace

from shakedown.inputs.case.foundation import Foundation
from shakedown.inputs.case.schema import DEFAULT_STRENGTH_FACTOR, Case
from shakedown.inputs.case.soil import Layer
from shakedown.inputs.case.typed_log import soils_of
from shakedown.mechanics.fem.problem import Material
from shakedown.mechanics.strength.mohr_coulomb import at_rest, davis
from shakedown.mechanics.strength.stiffness_curve import SECANT_AT_HALF_STRENGTH
from shakedown.results.records import AssumedDilation

_CONCRETE_SINE = 0.6  # friction of plain concrete, about 37°


def materials_of(case: Case, tops: list[float]) -> tuple[Material, ...]:
    """The layers and any backfill, which start at the heights `tops`, and then the concrete."""
    return (*(_soil(case, i, top) for i, top in enumerate(tops)), _concrete(case.foundation))


def in_pull(case: Case, materials: tuple[Material, ...]) -> tuple[Material, ...]:
    """The same with at-rest strengths; nothing where every layer dilates fully."""
    changed = list(materials)
    for i, layer in enumerate(soil.short_term() for soil in case.soils):
        if layer.dilation_angle is None or layer.dilation_angle == (layer.friction_angle or 0):
            continue
        friction, dilation = map(math.radians, (layer.friction_angle or 0, layer.dilation_angle))
        cohesion, growth = at_rest(layer.cohesion or 0, friction, dilation, materials[i].k0)
        changed[i] = replace(
            materials[i],
            cohesion=cohesion,
            friction=dilation,
            rest_cohesion=growth,
            # The fixed strength is friction, and gives the soil no more tension than it had.
            tension=min(materials[i].tension, (layer.cohesion or 0) / math.tan(friction)),
        )
    return () if tuple(changed) == materials else tuple(changed)


def usual_dilation(case: Case) -> dict[int, float]:
    """ψ = max(0, φ − 30°) for each frictional layer that gives no angle, by its index."""
    return {
        i: max(0.0, layer.friction_angle - 30)
        for i, layer in enumerate(case.soils)
        if layer.friction_angle and layer.dilation_angle is None and not layer.has_both_strengths
    }


def with_usual_dilation(case: Case) -> Case:
    angles = usual_dilation(case)
    if not angles:
        return case
    layers = soils_of(case.to_dict())
    for index, angle in angles.items():
        layers[index]["dilation_angle"] = angle
    return case.with_soils(layers)


def as_checked(case: Case) -> Case:
    """With the cautious values that a check takes where a layer is silent.

    Those are the usual dilation, and no tension, since real soil is cracked.
    """
    layers = soils_of(with_usual_dilation(case).to_dict())
    return case.with_soils([{"tensile_strength": 0.0} | layer for layer in layers])


def assumed_dilation(case: Case) -> list[AssumedDilation]:
    return [
        AssumedDilation(name=case.soil_names[index], dilation_deg=angle)
        for index, angle in usual_dilation(case).items()
    ]


def strength_of(layer: Layer) -> tuple[float, float]:
    if layer.undrained_strength is not None:
        return layer.undrained_strength, 0.0
    cohesion, friction = layer.cohesion or 0.0, math.radians(layer.friction_angle or 0)
    if layer.dilation_angle is None:
        return cohesion, friction
    return davis(cohesion, friction, math.radians(layer.dilation_angle))


def _linear_modulus(layer: Layer) -> tuple[float, float]:
    """Young's modulus at the layer's top and its gradient, from G0 if the layer gives none."""
    if layer.young_modulus is not None:
        return layer.young_modulus, layer.modulus_gradient or 0.0
    over_small_strain = 2 * (1 + layer.poisson_ratio) * SECANT_AT_HALF_STRENGTH
    gradient = layer.small_strain_gradient or 0.0
    return over_small_strain * layer.small_strain, over_small_strain * gradient


def _soil(case: Case, index: int, top: float) -> Material:
    layer, interface = case.soils[index].short_term(), case.interface
    cohesion, friction = strength_of(layer)
    gradient = layer.strength_gradient or 0.0
    young, young_gradient = _linear_modulus(layer)
    material = Material(
        name=case.soil_names[index],
        young=young,
        young_gradient=young_gradient,
        small_strain=layer.small_strain,
        small_strain_gradient=layer.small_strain_gradient or 0.0,
        young_exponent=layer.modulus_exponent or 0.0,
        poisson=layer.poisson_ratio,
        weight=layer.unit_weight,
        cohesion=cohesion,
        friction=friction,
        tension=math.inf if layer.tensile_strength is None else layer.tensile_strength,
        gradient=gradient,
        top=top,
        is_fill=index == len(case.layers),
        drained=layer.undrained_strength is None,
        k0=1 - math.sin(math.radians(layer.friction_angle or 0)) if layer.k0 is None else layer.k0,
        joint_adhesion=interface.adhesion or 0.0,
        joint_slope=math.tan(math.radians(interface.friction_angle or 0)),
        joint_tension=interface.tensile_strength,
        normal_stiffness=interface.normal_stiffness or 0.0,
        shear_stiffness=interface.shear_stiffness or 0.0,
        bearing_limit=layer.bearing_limit or math.inf,
    )
    if interface.bonded:
        return replace(
            material,
            joint_adhesion=cohesion,
            joint_gradient=gradient,
            joint_slope=math.tan(friction),
            joint_tension=material.tension,
            normal_stiffness=0.0,
            shear_stiffness=0.0,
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
