"""Layers that give `soil`, with `spt_n` or a rock's keys, get estimates for what they leave out."""

from typing import Any

from shakedown.inputs.case.estimates import (
    LAST_LAYER,
    LEAST_BLOWS,
    MOST_BLOWS,
    SOILS,
    Estimate,
    Estimates,
    from_blows,
    rounded,
    weight_from_blows,
)
from shakedown.inputs.case.rock import UNIT_WEIGHT, from_rock, read_rock
from shakedown.inputs.quantities import to_number
from shakedown.inputs.units import WATER

Tables = dict[str, Any]
_OWN_WALL = ("adhesion", "friction_angle")  # of [interface]
_UNITS = {
    "unit_weight": "kN/m^3",
    "cohesion": "kPa",
    "undrained_strength": "kPa",
    "friction_angle": "deg",
}
_OF_THE_CURVE = ("small_strain_modulus", "shear_wave_velocity", "small_strain_gradient")
_GRADIENTS = {"young_modulus": "modulus_gradient", "small_strain_modulus": "small_strain_gradient"}
_IN_BACKFILL = 1.5  # m deep, where its stress is taken


def soils_of(tables: Tables) -> list[Tables]:
    """The tables of the layers, and then that of any backfill."""
    return [*tables["layers"], *filter(None, [tables.get("backfill")])]


def with_estimates(tables: Tables) -> tuple[Tables, list[list[str]]]:
    """The tables, and for each soil the keys that were filled in."""
    try:
        if not any("soil" in soil for soil in soils_of(tables)):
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
    has_wall = any(interface.get(key) is not None for key in _OWN_WALL)
    has_wall = has_wall or interface.get("bonded") or interface.get("strength_factor") is not None

    def fill(soil: Tables, top: float, above: float, middle: float) -> list[str]:
        def stress(below_the_top: float) -> float:
            pore = WATER * max(top + below_the_top - water, 0)
            return above + _weight(soil) * below_the_top - pore

        if soil.get("soil") == "rock":
            base = to_number(tables.get("foundation", {}).get("depth") or 0, "m")
            deepest = 2 * middle if soil.get("thickness") else float("inf")
            return _fill_rock(soil, stress(min(max(base - top, 0), deepest)), interface)
        return _fill(soil, stress(middle), middle, has_wall) if "spt_n" in soil else []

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
    if soil["soil"] == "rock":
        return UNIT_WEIGHT.value
    return weight_from_blows(soil["soil"], _blows(soil)).value


def _fill(soil: Tables, stress: float, middle: float, has_wall: bool) -> list[str]:
    """`stress` is the effective overburden at `middle`, the depth below the layer's top."""
    known = _known(soil)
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
    return _entered(soil, found, f"{soil['soil']} with N60 = {blows:g}, as typed")


def _fill_rock(layer: Tables, stress: float, interface: Tables) -> list[str]:
    """A strength_factor in [interface] is for soil, and may be too much for a socket's wall."""
    rock, known = read_rock(layer), _known(layer)
    if interface.get("bonded") or any(interface.get(key) is not None for key in _OWN_WALL):
        known["strength_factor"] = 0.0
    if known.keys() & set(_OF_THE_CURVE):
        known["young_modulus"] = 0.0
    factor = interface.get("strength_factor")
    found = from_rock(rock, stress, known, 1.0 if factor is None else to_number(factor, ""))
    source = f"rock with UCS = {rock.strength / 1000:.3g} MPa and GSI = {rock.gsi:g}"
    return _entered(
        layer, found, source + (", as typed" if "gsi" in known else ", which is assumed")
    )


def _known(soil: Tables) -> dict[str, float]:
    """The keys that are given, with the values of those on which an estimate rests."""
    given = [key for key, value in soil.items() if value is not None]
    return {key: to_number(soil[key], _UNITS[key]) if key in _UNITS else 0.0 for key in given}


def _entered(soil: Tables, found: Estimates, source: str) -> list[str]:
    soil |= {key: one.value for key, one in found.items()}
    if found:
        notes = {key: one.how for key, one in found.items()} | {"from": source}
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
