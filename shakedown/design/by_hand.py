"""A hand method beside the worst leg's collapse under shear and moment."""

import math

from shakedown.analyses.hand.compare import far_above
from shakedown.analyses.hand.methods import under_shear
from shakedown.analyses.ultimate.soil import design_case
from shakedown.design.limits.collapse import kind_of
from shakedown.design.tower import Tower
from shakedown.design.ultimate import Ultimate
from shakedown.results.check import LegCheck
from shakedown.results.records import HandCheck
from shakedown.results.run import Result


def hand_check(tower: Tower, leg: int, ultimate: Ultimate, result: Result) -> HandCheck | None:
    """Under the design load that the method finds worst, beside our utilisation of that load."""
    if not result.split:
        return None
    cases, found = {soil: design_case(tower.case, soil) for soil in ultimate.soils}, []
    for one in ultimate.legs[leg]:
        load, (vertical, shear, moment) = one.load, one.load.grows
        if not (load.has_shear and load.is_on_the_head):
            continue
        whole = (load.held + vertical, shear, moment)
        if check := under_shear(cases[load.soil], result.split["push"]["weight_kN"], whole):
            # A method for shear alone knows nothing of a load that pushes or pulls the leg out.
            fails_otherwise = kind_of(one, ultimate.body) in ("push", "pull")
            is_unlike = fails_otherwise and check["method"]["direction"] == "sideways"
            check["leg"], check["ours"] = tower.legs[leg].name, one.use["utilisation"]
            check["ours_at_most"] = one.use["at_most"] or is_unlike
            found.append(check | {"combination": load.combination} if load.combination else check)
    return max(found, key=lambda check: (_utilisation(check), -check["ours"]), default=None)


def hand_warning(check: HandCheck | None, leg: LegCheck) -> list[str]:
    """Only where the method's load governs collapse, and fails as the method has it."""
    governing = max(leg.push_utilisation, leg.pull_utilisation)
    if not (check and governing and check["ours"] == governing and not check["ours_at_most"]):
        return []
    return far_above(check["method"], _utilisation(check) / governing)


def _utilisation(check: HandCheck) -> float:
    return math.inf if check["utilisation"] is None else check["utilisation"]
