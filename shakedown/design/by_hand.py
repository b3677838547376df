"""A hand method beside the worst leg's collapse under shear and moment."""

import math

from shakedown.analyses.hand.compare import far_above
from shakedown.analyses.hand.methods import under_shear
from shakedown.analyses.ultimate.soil import design_case
from shakedown.design.tower import JudgedTower, Tower
from shakedown.results.check import LegCheck
from shakedown.results.records import HandCheck


def hand_check(tower: Tower, judged: JudgedTower) -> HandCheck | None:
    """Under the load that the method finds worst. It has the same factors as ours has."""
    leg, result, found = judged.worst.check, judged.worst.result, []
    if not result.split:
        return None
    weight = result.split["push"]["weight_kN"]
    if tower.code:
        cases = {soil: design_case(tower.case, soil) for soil in tower.code.resistances}
        for one in tower.code.loads[judged.legs.index(judged.worst)]:
            vertical, shear, moment = one.load
            if check := under_shear(cases[one.soil], weight, (one.held + vertical, shear, moment)):
                found.append(check | {"combination": one.combination})
    elif leg.shear:
        for vertical, shear, moment in leg.shear["loads"]:
            if check := under_shear(
                tower.case, weight, (leg.permanent_kN + vertical, shear, moment)
            ):
                found.append(check)
    if not found:
        return None
    worst = max(found, key=_utilisation)
    worst["leg"], worst["ours"] = leg.name, max(leg.push_utilisation, leg.pull_utilisation)
    if worst["method"]["direction"] == "push" and leg.push_utilisation < leg.pull_utilisation:
        worst["ours"] = leg.push_utilisation
        worst["ours_at_most"] = any(one["at_most"] for one in leg.combinations)
    return worst


def hand_warning(check: HandCheck | None, leg: LegCheck) -> list[str]:
    """Only where the method's direction governs collapse."""
    governing = max(leg.push_utilisation, leg.pull_utilisation)
    if not (check and governing and check["ours"] == governing):
        return []
    return far_above(check["method"], _utilisation(check) / governing)


def _utilisation(check: HandCheck) -> float:
    return math.inf if check["utilisation"] is None else check["utilisation"]
