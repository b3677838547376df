"""What each leg asks of the analyses of movement, once its strength is known."""

import numpy as np

from shakedown.analyses.cyclic.demands import Demand
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.lateral.legs import outermost
from shakedown.design.code.loads import factors_of
from shakedown.design.loads import LoadRange
from shakedown.design.shear import shear_and_moment
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg
from shakedown.results.check import LegCheck, Rules
from shakedown.results.run import Result

_OUT_OF_REACH = 1000.0  # a factor on the service loads


def movement_demand(leg: Leg, result: Result, so_far: LegCheck, rules: Rules) -> Demand:
    """`so_far` is the leg's verdict on strength."""
    push, pull = _service_range(leg, result, rules)
    collapse_factor = min(_collapse_factors(leg, result, rules), default=1.0)
    return Demand(push, pull, collapse_factor, so_far.utilisation)


def _service_range(leg: Leg, result: Result, rules: Rules) -> tuple[float, float]:
    loads = LoadRange.of(leg, result.permanent_kN)
    return rules.service_factor * loads.push, rules.service_factor * loads.pull


def _collapse_factors(leg: Leg, result: Result, rules: Rules) -> list[float]:
    """On the service loads, for each direction in which there is one."""
    capacities = (result.collapse.push_kN, result.design_pull_kN)
    pairs = zip(capacities, _service_range(leg, result, rules), strict=True)
    return [capacity / load for capacity, load in pairs if load > 0]


def sway_demand(
    case: Case, leg: Leg, result: Result, so_far: LegCheck, rules: Rules
) -> SwayDemand | None:
    """`so_far` is the leg's verdict by every other limit. None if it has no shear or moment."""
    swing = np.array([force for _, force in leg.forces]) - case.loads.permanent
    sizes = shear_and_moment(case, leg, rules)
    if not sizes.any():
        return None
    if case.design.has_code:
        load_factor = max(factors.variable for factors in factors_of(case, rules))
        # Only design loads are solved for collapse with shear. The steps find it, if they reach it.
        collapse_factor = min([_OUT_OF_REACH, *_collapse_factors(leg, result, rules)])
    else:
        load_factor, collapse = (
            rules.load_factor,
            max(so_far.push_utilisation, so_far.pull_utilisation),
        )
        collapse_factor = load_factor / (rules.service_factor * rules.resistance_factor * collapse)
    return SwayDemand(
        loads=outermost(rules.service_factor * np.c_[swing, sizes]),
        any_side=rules.shear,
        design_factor=load_factor / rules.service_factor,
        collapse_factor=collapse_factor,
        other_utilisation=so_far.utilisation,
    )
