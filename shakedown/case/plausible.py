"""Warnings on input that is allowed but looks like a slip."""

from collections.abc import Iterator

from shakedown.case.schema import DEFAULT_STRENGTH_FACTOR, Case
from shakedown.case.table import Table

_INF = float("inf")
# key: the usual range, the unit of a plain number, and what a value outside often is
_SOIL = {
    "unit_weight": (8, 30, "kN/m³", "kg/m³, t/m³ or pcf"),
    "young_modulus": (500, 2e8, "kPa", "MPa or Pa"),
    "cohesion": (0.1, 3000, "kPa", "MPa, Pa or psf"),
    "undrained_strength": (2, 900, "kPa", "MPa, ksf, Pa or psf"),
    "friction_angle": (1.6, 55, "degrees", "radians, or tan φ"),
}
_FOUNDATION = {
    "unit_weight": (10, 80, "kN/m³", "kg/m³, t/m³ or pcf"),
    "young_modulus": (1e6, 1e9, "kPa", "MPa, GPa or Pa"),
    "compressive_strength": (1000, 2e6, "kPa", "MPa or Pa"),
    "tensile_strength": (50, 1e6, "kPa", "MPa or Pa"),
    "diameter": (0, 40, "m", "mm or cm"),
    "depth": (0, 120, "m", "mm or cm"),
}
_INTERFACE = {
    "adhesion": (0.1, 3000, "kPa", "MPa, Pa or psf"),
    "friction_angle": (1.6, 55, "degrees", "radians, or tan δ"),
    "normal_stiffness": (500, _INF, "kPa/m", "MPa/m"),
    "shear_stiffness": (500, _INF, "kPa/m", "MPa/m"),
}


def input_warnings(case: Case) -> Iterator[str]:
    yield from _unusual("foundation", case.foundation, _FOUNDATION)
    for i, layer in enumerate(case.layers):
        yield from _unusual(f"layers[{i}]", layer, _SOIL)
    interface = case.interface
    yield from _unusual("interface", interface, _INTERFACE)
    stated = interface.bonded or interface.given("adhesion", "friction_angle", "strength_factor")
    present = not case.mesh or case.mesh.interface
    if present and not stated and any(layer.strength_factor is None for layer in case.layers):
        yield (
            "[interface] gives no strength, so it has "
            f"strength_factor = {DEFAULT_STRENGTH_FACTOR:.2f} of the adjoining layer's."
        )
    if case.foundation.compressive_strength and case.foundation.tensile_strength is None:
        yield "foundation.tensile_strength is not given, so it equals compressive_strength."


def _unusual(
    name: str, table: Table, ranges: dict[str, tuple[float, float, str, str]]
) -> Iterator[str]:
    for key, (low, high, unit, often) in ranges.items():
        value = getattr(table, key)
        if value and not low <= value <= high:
            yield f"{name}.{key} = {value:g} is unusual in {unit}. Is it in another unit ({often})?"
