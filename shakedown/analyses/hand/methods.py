"""Which hand methods suit a case, and with which of its values."""

import math

from shakedown.analyses.hand.bearing import AtBase, bearing
from shakedown.analyses.hand.broms import broms_in_clay, broms_in_sand
from shakedown.analyses.hand.ground import Stratum, mean_of, strata, stress_at, unit_weight
from shakedown.analyses.hand.shaft import shaft_in_pull, shaft_in_push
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
        along = strata(beside, 0, toe - foundation.base_thickness)
        found.append(shaft_in_push(diameter, along, 2 * radius, _under_the_base(case)))
    else:
        found.append(_bearing(case, weight))
    if foundation.type == "shaft":
        found.append(shaft_in_pull(diameter, strata(beside, 0, toe), weight))
    elif foundation.type != "footing":
        cover = toe - (foundation.pad_thickness or 0)  # a bell is widest at its toe
        soil, heavy = mean_of(strata(beside, 0, cover)), unit_weight(beside, 0, cover)
        if soil.friction:
            found.append(frustum(2 * radius, cover, _FRUSTUM * soil.friction, heavy, weight))
        found.append(meyerhof_and_adams(2 * radius, soil, heavy, weight))
    if foundation.type in _SHAFTS:
        found.append(_broms(beside, case.loads.shear_height))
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


def _broms(case: Case, above_the_head: float) -> HandMethod:
    """Broms has one kind of soil, so the kind with the greater length stands for both."""
    foundation, (_, toe) = case.foundation, case.foundation.reach
    diameter, height = foundation.head_diameter, above_the_head + (foundation.stick_up or 0)
    along = strata(case, 0, toe)
    clay = [part for part in along if part.is_clay]
    sand = [part for part in along if not part.is_clay]
    if sum(part.thickness for part in clay) >= toe / 2:
        soil = mean_of(clay)
        method = broms_in_clay(diameter, toe, soil.cohesion, height)
    else:
        soil = mean_of(sand)
        method = broms_in_sand(diameter, toe, soil.friction, unit_weight(case, 0, toe), height)
    if clay and sand:
        method["notes"].append(f"All the ground is taken to be like {soil.name}.")
    return method
