"""Which hand methods suit a case, and with which of its values."""

import math

from shakedown.analyses.hand.bearing import AtBase, bearing
from shakedown.analyses.hand.broms import (
    IDLE,
    Band,
    broms_in_clay,
    broms_in_layers,
    broms_in_sand,
    pressure_in_clay,
    pressure_in_sand,
)
from shakedown.analyses.hand.ground import Stratum, mean_of, strata, stress_at, unit_weight
from shakedown.analyses.hand.shaft import IDLE_CLAY, shaft_in_pull, shaft_in_push
from shakedown.analyses.hand.uplift import frustum, meyerhof_and_adams
from shakedown.inputs.case.schema import Case
from shakedown.results.records import HandCheck, HandMethod

_SHAFTS, _SPREAD = ("shaft", "belled"), ("pad", "footing")
_FRUSTUM = 2 / 3  # its angle over φ
_FARTHEST = 1000  # m; a moment alone is taken as a shear this high above the head


def hand_methods(case: Case, weight: float) -> list[HandMethod]:
    """Outlines and users' meshes have none. `weight` includes the soil above the foundation."""
    foundation, found = case.foundation, []
    if case.mesh or foundation.type not in (*_SHAFTS, *_SPREAD):
        return []
    diameter, (radius, toe) = foundation.head_diameter, foundation.reach
    beside = _beside(case)
    if foundation.type in _SHAFTS:
        along = _along_the_side(beside, toe - foundation.base_thickness)
        below, embedded = _under_the_base(case), toe - case.ignored_depth
        found.append(shaft_in_push(diameter, along, 2 * radius, below, embedded))
    else:
        found.append(_bearing(case, weight))
    if foundation.type == "shaft":
        found.append(shaft_in_pull(diameter, _along_the_side(beside, toe), weight))
    elif foundation.type != "footing":
        found += _uplift(beside, weight)
    if foundation.type in _SHAFTS:
        found.append(_broms(beside, case.loads.shear_height))
    if case.ignored_depth:
        for method in found:
            method["notes"].append("The ground down to ignored_depth counts only by its weight.")
    return found


def under_shear(case: Case, weight: float, load: tuple[float, float, float]) -> HandCheck | None:
    """`load` is the total (V, H, M) on the head. None if no method takes it."""
    foundation, (vertical, shear, moment) = case.foundation, load
    if case.mesh or not (shear or moment):
        return None
    if foundation.type in _SHAFTS:
        demand = max(shear, moment / _FARTHEST)
        method = _broms(_beside(case), moment / demand)
        resistance = method["kN"]
    elif foundation.type in _SPREAD and vertical > 0:
        depths = [depth for _, depth in foundation.outline()]
        demand = vertical + weight
        at_base = AtBase(demand, shear, moment + shear * (max(depths) - min(depths)))
        method = _bearing(case, weight, at_base)
        resistance = method["kN"] + weight
    else:
        return None
    utilisation = demand / resistance if resistance > 0 else None
    return HandCheck(method=method, load=list(load), utilisation=utilisation)


def _beside(case: Case) -> Case:
    """With any backfill in place of all the ground, as the methods have one soil at each depth."""
    if not case.backfill:
        return case
    fill = case.backfill.model_dump(exclude={"clearance", "slope"}, exclude_none=True)
    return case.changed({"layers": [fill | {"name": case.soil_names[-1]}], "backfill": None})


def _under_the_base(case: Case) -> Stratum:
    """The layer that it stands on, to half its width down."""
    radius, toe = case.foundation.reach
    return strata(case, toe, toe + radius)[0]


def _bearing(case: Case, weight: float, load: AtBase | None = None) -> HandMethod:
    radius, toe = case.foundation.reach
    width, soil = radius * math.sqrt(math.pi), _under_the_base(case)
    heavy = unit_weight(case, toe, toe + width)
    method = bearing(width, soil, stress_at(case, toe), heavy, weight, load)
    if lower := strata(case, toe, toe + width)[1:]:
        method["notes"].append(f"The ground further down is left out: {mean_of(lower).name}.")
    return method


def _along_the_side(case: Case, end: float) -> list[Stratum]:
    """FHWA leaves out the top of any clay, which can shrink away from the shaft."""
    sand = [part for part in strata(case, 0, end) if not part.is_clay]
    clay = [part for part in strata(case, IDLE_CLAY, end) if part.is_clay]
    return sorted([*sand, *clay], key=lambda part: part.top)


def _uplift(case: Case, weight: float) -> list[HandMethod]:
    """Of a pad or a bell. Ignored ground is a surcharge on the soil that is lifted."""
    foundation, (radius, toe), ignored = case.foundation, case.foundation.reach, case.ignored_depth
    cover = toe - (foundation.pad_thickness or 0)  # a bell is widest at its toe
    soil = mean_of(strata(case, 0, cover))
    heavy = unit_weight(case, ignored, cover) if soil.thickness else 0.0
    found = [meyerhof_and_adams(2 * radius, soil, heavy, weight)]
    if soil.friction:
        on_top = stress_at(case, ignored) - stress_at(case, 0)
        angle = _FRUSTUM * soil.friction
        found.insert(0, frustum(2 * radius, soil.thickness, angle, heavy, weight, on_top))
    return found


def _broms(case: Case, above_the_head: float) -> HandMethod:
    """In uniform ground the method has a closed form, which gives the same."""
    foundation, (_, toe) = case.foundation, case.foundation.reach
    diameter, height = foundation.head_diameter, above_the_head + (foundation.stick_up or 0)
    along = strata(case, 0, toe)
    water = toe if case.ground.water_depth is None else case.ground.water_depth
    if len(along) == 1 and not case.ignored_depth:
        (soil,) = along
        if soil.is_clay and not soil.gradient:
            return broms_in_clay(diameter, toe, soil.cohesion, height)
        if not soil.is_clay and water >= toe and not case.ground.surcharge:
            return broms_in_sand(diameter, toe, soil.friction, unit_weight(case, 0, toe), height)
    bands = []
    for part in strata(case, IDLE * diameter, toe):
        if part.is_clay:
            ends = (part.cohesion + side * part.gradient * part.thickness / 2 for side in (-1, 1))
            at_top, at_base = map(pressure_in_clay, ends)
            bands.append(Band(part.name, part.top, part.base, at_top, at_base, is_clay=True))
    for part in [*strata(case, 0, min(water, toe)), *strata(case, water, toe)]:
        if not part.is_clay:
            ends = (stress_at(case, depth) for depth in (part.top, part.base))
            at_top, at_base = (pressure_in_sand(part.friction, stress) for stress in ends)
            bands.append(Band(part.name, part.top, part.base, at_top, at_base, is_clay=False))
    return broms_in_layers(diameter, toe, sorted(bands, key=lambda band: band.top), height)
