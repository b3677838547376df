"""The ground's characteristic and design values, as tables."""

from typing import Any

from shakedown.inputs.case.key_units import key_unit
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.typed_log import soils_of
from shakedown.reports.code import users_of
from shakedown.reports.report import estimate_sheets
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Units, number
from shakedown.results.check import CheckResult

Layers = list[dict[str, Any]]

_STIFFNESS = {
    "unit_weight": "unit weight",
    "young_modulus": "E",
    "modulus_gradient": "its rise",
    "small_strain_modulus": "G0",
    "shear_wave_velocity": "Vs",
    "small_strain_gradient": "rise of G0",
    "modulus_exponent": "exponent",
    "poisson_ratio": "ν",
    "k0": "k0",
}
_STRENGTH = {
    "friction_angle": "φ",
    "dilation_angle": "ψ",
    "cohesion": "c′",
    "undrained_strength": "su",
    "strength_gradient": "its rise",
    "tensile_strength": "tension",
    "bearing_limit": "bearing\nlimit",
    "interface_adhesion_kPa": "interface\nadhesion",
    "interface_friction_deg": "interface\nfriction",
}
_ESTIMATE = "≈"
_SOURCE = dict.fromkeys(("interface_adhesion_kPa", "interface_friction_deg"), "strength_factor")
_UNITS = {"interface_adhesion_kPa": "kPa", "interface_friction_deg": "degrees"}


def ground_sheets(found: CheckResult, units: Units) -> list[Sheet]:
    result = found.result
    own = _layers(result.case, result.materials)
    sheets = [
        _sheet("Weight and stiffness", own, _STIFFNESS, units),
        _sheet("Characteristic strength", own, _STRENGTH, units),
    ]
    for soil in found.code["soils"] if found.code else []:
        if found.code and (factors := (soil["friction"], soil["undrained"])) != (1, 1):
            layers = _layers(soil["resistance"]["case"], soil["resistance"]["materials"])
            title = f"Design strength in {', '.join(users_of(found.code, *factors))}"
            sheets.append(_sheet(title, layers, _STRENGTH, units))
    return sheets + estimate_sheets(result.case, units)


def ground_words(case: Case, units: Units) -> str:
    words = "There is no water table."
    if case.ground.water_depth is not None:
        words = f"The water table is {units.distance(case.ground.water_depth)} below the ground."
    if case.ground.surcharge:
        words += f" The surcharge is {units.stress.text(case.ground.surcharge)}."
    if case.ignored_depth:
        words += (
            f" The top {units.distance(case.ignored_depth)} is ignored: it keeps its weight, and "
            "has no strength or stiffness."
        )
    if any(soil.small_strain or soil.small_strain_gradient for soil in case.soils):
        words += (
            " A layer with a small-strain shear modulus G0, or a shear wave velocity Vs, loses "
            "stiffness with strain, and its movement does not depend on E."
        )
    if all(soil.tensile_strength == 0 for soil in case.soils):
        words += " The soil takes no tension."
    if case.backfill:
        words += (
            f" The pit clears the foundation by {units.distance(case.backfill.clearance)}, and its "
            f"side leans {case.backfill.slope:g}° from vertical."
        )
    if any(soil.estimated for soil in case.soils):
        words += f" A value after {_ESTIMATE} is estimated, and not measured."
    if case.interface.bonded:
        words += " The concrete is bonded to the ground."
    return (
        f"{words} Unit weights are total. E is Young's modulus, ν Poisson's ratio, φ the friction "
        "angle, ψ the dilation angle, c′ the cohesion and su the undrained strength. The interface "
        "lies between the concrete and the layer."
    )


def _layers(case: dict[str, Any], materials: Layers) -> Layers:
    """Each layer's own values, with those that the engine derived."""
    layers, top = [], 0.0
    for layer, material in zip(soils_of(case), materials, strict=True):
        is_level = not (case.get("mesh") or layer is case.get("backfill"))
        layers.append(layer | material | ({"top": top} if is_level else {}))
        top += layer.get("thickness", 0)
    return layers


def _sheet(title: str, layers: Layers, names: dict[str, str], units: Units) -> Sheet:
    """With a column for each value that some layer has."""
    columns, rows = ["layer"], [[layer["name"]] for layer in layers]
    for key, name in ({"top": "from"} | names).items():
        is_shown_at_zero = key in ("top", "dilation_angle")
        if not any(key in layer and (layer[key] or is_shown_at_zero) for layer in layers):
            continue
        plain = "m" if key == "top" else _UNITS.get(key) or key_unit(f"layers[0].{key}")
        unit = units.instead_of(plain)
        columns.append(f"{name}\n{unit.name}".strip())
        for row, layer in zip(rows, layers, strict=True):
            mark = _ESTIMATE if _SOURCE.get(key, key) in layer.get("estimated", {}) else ""
            row.append(mark + number(layer[key] / unit.size) if key in layer else "")
    return Sheet(title, columns, rows, "l".ljust(len(columns), "r"))
