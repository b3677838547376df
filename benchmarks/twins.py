"""A case's twin: nearly the same foundation in nearly the same ground, typed another way."""

from typing import Any

import numpy as np

from shakedown import Case
from shakedown.inputs.case.key_units import key_unit
from shakedown.inputs.quantities import to_number

Tables = dict[str, Any]
_OTHER_UNITS = {"m": "ft", "kPa": "ksf", "kN/m³": "pcf", "kPa/m": "pci", "kN": "kip"}
_STEP = 0.01  # m


def split(tables: Tables, rng: np.random.Generator) -> bool:
    """The lower part is a thousandth stiffer, or the two would be meshed as one."""
    layers = tables["layers"]
    i = int(rng.integers(len(layers)))
    whole, toe = layers[i], Case(**tables).foundation.reach[1]
    upper = round(rng.uniform(0.2, 0.8) * whole.get("thickness", toe or 2), 2)
    lower = whole | {"name": ""}
    if "thickness" in whole:
        lower["thickness"] = whole["thickness"] - upper
    lower["young_modulus"] = 1.001 * whole["young_modulus"] + upper * whole.get(
        "modulus_gradient", 0
    )
    if "strength_gradient" in whole:
        lower["undrained_strength"] += upper * whole["strength_gradient"]
    layers[i : i + 1] = [whole | {"thickness": upper}, lower]
    return True


def boundary(tables: Tables, rng: np.random.Generator) -> bool:
    upper = tables["layers"][:-1]
    if upper:
        upper[rng.integers(len(upper))]["thickness"] += _STEP
    return bool(upper)


def water(tables: Tables, _: np.random.Generator) -> bool:
    wet = "water_depth" in tables["ground"]
    if wet:
        tables["ground"]["water_depth"] += _STEP
    return wet


def corner(tables: Tables, rng: np.random.Generator) -> bool:
    foundation = tables["foundation"]
    if points := foundation.get("points"):
        top = min(z for _, z in points)
        movable = [point for point in points if point[1] > top]
        movable[rng.integers(len(movable))][1] += _STEP
        return True
    sizes = [key for key in foundation if key_unit(f"foundation.{key}") == "m"]
    foundation[sizes[rng.integers(len(sizes))]] += _STEP
    return True


CHANGES = (split, boundary, water, corner)


def twin(case: Case, seed: int) -> tuple[Case, str]:
    """One of `CHANGES`, in other units, with all that has no order reversed; and its name."""
    tables, rng = case.to_dict(), np.random.default_rng([seed, 2])
    change = next(c for c in CHANGES[seed % len(CHANGES) :] if c(tables, rng))
    tables["loads"]["ratios"].reverse()
    if points := tables["foundation"].get("points"):
        tables["foundation"]["points"] = [*points[2::-1], *points[:2:-1]]
    for name, content in tables.items():
        for table in content if name == "layers" else [content] * isinstance(content, dict):
            for key, value in table.items():
                unit = key_unit(f"{name}.{key}")
                if unit in _OTHER_UNITS and isinstance(value, float):
                    other, plain = _OTHER_UNITS[unit], "kN/m^3" if "/" in unit else unit
                    table[key] = f"{value / to_number(f'1 {other}', plain)!r} {other}"
    return Case(**tables), change.__name__
