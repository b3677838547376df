"""Layers that give `soil` and `spt_n` get estimates for the keys that they leave out."""

from typing import Any

from shakedown.inputs.case.estimates import (
    LAST_LAYER,
    LEAST_BLOWS,
    MOST_BLOWS,
    SOILS,
    Estimate,
    from_blows,
    rounded,
    weight_from_blows,
)
from shakedown.inputs.quantities import to_number
from shakedown.inputs.units import WATER

Tables = dict[str, Any]
_UNITS = {"unit_weight": "kN/m^3", "undrained_strength": "kPa", "friction_angle": "deg"}
_OF_THE_CURVE = ("small_strain_modulus", "shear_wave_velocity", "small_strain_gradient")
_GRADIENTS = {"young_modulus": "modulus_gradient", "small_strain_modulus": "small_strain_gradient"}
_IN_BACKFILL = 1.5  # m deep, where its stress is taken


def soils_of(tables: Tables) -> list[Tables]:
    """The tables of the layers, and then that of any backfill."""
    return [*tables["layers"], *filter(None, [tables.get("backfill")])]


def with_estimates(tables: Tables) -> tuple[Tables, list[list[str]]]:
    """The tables, and for each soil the keys that were filled in."""
    try:
        if not any("spt_n" in soil for soil in soils_of(tables)):
            return tables, []
        filled = tables | {"layers": [dict(layer) for layer in tables["layers"]]}
        if tables.get("backfill"):
            filled["backfill"] = dict(tables["backfill"])
        return filled, _fill_all(filled)
    except (AttributeError, KeyError, TypeError, ValueError):
        return tables, []  # the checks of the case will name what is wrong


def _fill_all(tables: Tables) -> list[list[str]]:
    ground, interface = tables.get("ground", {}), tables.get("interface", {})
    water = ground.get("water_depth")
    water = float("inf") if water is None else to_number(water, "m")
    surcharge = to_number(ground.get("surcharge", 0), "kPa")
    has_wall = any(interface.get(key) is not None for key in ("adhesion", "friction_angle"))
    has_wall = has_wall or interface.get("bonded") or interface.get("strength_factor") is not None

    def fill(soil: Tables, top: float, above: float, middle: float) -> list[str]:
        if "spt_n" not in soil:
            return []
        stress = above + _weight(soil) * middle - WATER * max(top + middle - water, 0)
        return _fill(soil, stress, middle, has_wall)

    keys, top, above = [], 0.0, surcharge
    for layer in tables["layers"]:
        thickness = to_number(layer.get("thickness") or 2 * LAST_LAYER, "m")
        keys.append(fill(layer, top, above, thickness / 2))
        top, above = top + thickness, above + _weight(layer) * thickness
    if tables.get("backfill"):
        keys.append(fill(tables["backfill"], 0.0, surcharge, _IN_BACKFILL))
    return keys


def _blows(soil: Tables) -> float:
    if soil["soil"] not in SOILS:
        raise ValueError
    return min(max(to_number(soil["spt_n"], ""), LEAST_BLOWS), MOST_BLOWS)


def _weight(soil: Tables) -> float:
    if "unit_weight" in soil:
        return to_number(soil["unit_weight"], _UNITS["unit_weight"])
    return weight_from_blows(soil["soil"], _blows(soil)).value


def _fill(soil: Tables, stress: float, middle: float, has_wall: bool) -> list[str]:
    """`stress` is the effective overburden at `middle`, the depth below the layer's top."""
    given = [key for key, value in soil.items() if value is not None]
    known = {key: to_number(soil[key], _UNITS[key]) if key in _UNITS else 0.0 for key in given}
    if has_wall:
        known["strength_factor"] = 0.0
    # An estimate must not take the place of a stiffness that the user gave in another form.
    has_curve = bool(known.keys() & set(_OF_THE_CURVE))
    is_linear = not has_curve and bool(known.keys() & {"young_modulus", "modulus_gradient"})
    if is_linear or "shear_wave_velocity" in known:
        known["small_strain_modulus"] = 0.0
    if has_curve and "modulus_gradient" not in known:
        known["young_modulus"] = 0.0
    blows = _blows(soil)
    found = from_blows(soil["soil"], blows, stress, known)
    for key in found.keys() & _GRADIENTS.keys():
        found[key] = _for_its_law(found[key], soil, _GRADIENTS[key], stress, middle)
    soil |= {key: one.value for key, one in found.items()}
    if found:
        notes = {key: one.how for key, one in found.items()}
        notes["from"] = f"{soil['soil']} with N60 = {blows:g}, as typed"
        soil["estimated"] = {**(soil.get("estimated") or {}), **notes}
    return list(found)


def _for_its_law(
    modulus: Estimate, soil: Tables, gradient_key: str, stress: float, middle: float
) -> Estimate:
    """The value to start from, so that a modulus that grows has its estimate at the middle."""
    if exponent := to_number(soil.get("modulus_exponent") or 0, ""):
        value = modulus.value * (100 / max(stress, 1)) ** exponent
        return Estimate(rounded(value), f"{modulus.how}, taken to an overburden of 100 kPa")
    if gradient := to_number(soil.get(gradient_key) or 0, "kN/m^3"):
        value = max(modulus.value - gradient * middle, 0.0)
        return Estimate(rounded(value), f"{modulus.how}, taken to the layer's top")
    return modulus
