"""From characteristic strengths to design strengths."""

import math
from typing import Any, NamedTuple

from shakedown.analyses.prepare.materials import as_checked
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.typed_log import soils_of

_STRESSES = (
    "cohesion",
    "undrained_strength",
    "strength_gradient",
    "tensile_strength",
    "bearing_limit",
)
_PLAINLY_DRAINED = 10.0  # degrees; hardly any soil has less friction in the long term


class SoilFactors(NamedTuple):
    friction: float = 1.0  # divides tan φ and c′
    undrained: float = 1.0

    def no_stronger_than(self, other: "SoilFactors") -> bool:
        return self.friction >= other.friction and self.undrained >= other.undrained


CHARACTERISTIC = SoilFactors()


def design_case(case: Case, factors: SoilFactors) -> Case:
    """With design strengths and no load on the head. All else that collapse ignores is reset."""
    tables = as_checked(case).to_dict()
    of_layers = [_reduce_layer(layer, factors) for layer in soils_of(tables)]
    interface = tables["interface"]
    if "friction_angle" in interface:
        interface["friction_angle"] = _reduced_angle(interface["friction_angle"], factors.friction)
    for key in {"adhesion", "tensile_strength"} & interface.keys():
        interface[key] /= max(of_layers)  # one value serves all layers
    return case.changed(
        {
            "layers": tables["layers"],
            "backfill": tables.get("backfill"),
            "interface": interface,
            "loads": {},
            "design": {},
            "checks": [],
            "analysis.solver": "clarabel",
        }
    )


def _reduce_layer(layer: dict[str, Any], factors: SoilFactors) -> float:
    """Change the layer, and return the factor on its stresses."""
    divisor = _on_cohesion(layer.get("friction_angle", 0.0), factors)
    for key in _STRESSES:
        if key in layer:
            layer[key] /= divisor
    if angle := layer.get("friction_angle"):
        layer.setdefault("k0", 1 - math.sin(math.radians(angle)))  # the ground is as it was
        layer["friction_angle"] = _reduced_angle(angle, factors.friction)
        layer["dilation_angle"] = min(layer["dilation_angle"], layer["friction_angle"])
    return divisor


def _on_cohesion(friction_angle: float, factors: SoilFactors) -> float:
    """EN 1997-1, Table A.4: the strength of a layer with no friction is su, whichever key gives it.

    The factor passes to that of c′ as the friction grows, so that no answer jumps.
    """
    drained = min(friction_angle / _PLAINLY_DRAINED, 1.0)
    return drained * factors.friction + (1 - drained) * factors.undrained


def _reduced_angle(degrees: float, factor: float) -> float:
    if factor == 1:
        return degrees
    return math.degrees(math.atan(math.tan(math.radians(degrees)) / factor))
