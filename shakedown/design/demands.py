"""What each leg asks of the analyses of movement, once its strength is known."""

import numpy as np

from shakedown.analyses.cyclic.demands import Demand
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.lateral.legs import outermost
from shakedown.design.loads import LoadRange
from shakedown.design.utilisation import judge_strength
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg
from shakedown.inputs.tables.sideways import sideways
from shakedown.results.check import LegCheck, Rules
from shakedown.results.run import Result


def movement_demand(leg: Leg, result: Result, rules: Rules) -> Demand:
    loads = LoadRange.of(leg, result.permanent_kN)
    strength = judge_strength(leg.name, loads, result, rules)
    push, pull = rules.service_factor * loads.push, rules.service_factor * loads.pull
    collapse_factors = []
    if push > 0:
        collapse_factors.append(result.collapse.push_kN / push)
    if pull > 0:
        collapse_factors.append(result.design_pull_kN / pull)
    return Demand(push, pull, min(collapse_factors, default=1.0), strength.utilisation)


def sway_demand(case: Case, leg: Leg, so_far: LegCheck, rules: Rules) -> SwayDemand | None:
    """`so_far` is the leg's verdict by every other limit. None if it has no shear or moment."""
    swing = np.array([force for _, force in leg.forces]) - case.loads.permanent
    if rules.shear:
        shear_and_moment = sideways(leg).sizes[:, :2]
    else:
        shear = case.loads.shear_ratio * np.abs(swing)
        shear_and_moment = np.c_[shear, case.loads.shear_height * shear]
    if not shear_and_moment.any():
        return None
    design_factor = rules.load_factor / rules.service_factor
    collapse = max(so_far.push_utilisation, so_far.pull_utilisation)
    return SwayDemand(
        loads=outermost(rules.service_factor * np.c_[swing, shear_and_moment]),
        any_side=rules.shear,
        design_factor=design_factor,
        collapse_factor=design_factor / (rules.resistance_factor * collapse),
        other_utilisation=so_far.utilisation,
    )
