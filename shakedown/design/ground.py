"""Each leg's run under vertical load, on which several limit states rest."""

from typing import Any

from shakedown.design.requests import Answers, Domain
from shakedown.design.tower import LoadedLeg, Tower
from shakedown.inputs.case.schema import Case
from shakedown.results.run import Result

_ROUGH_TOLERANCE = 0.05


def domain_of(tower: Tower, leg: LoadedLeg) -> Domain:
    """It is found roughly for a trial size, and where a code leaves it nothing to decide."""
    case, analysis, changes = leg.case, leg.case.analysis, dict[str, Any]()
    is_only_drawn = case.design.has_code and case.design.basis != "shakedown"
    if analysis.target and (tower.rough or (is_only_drawn and not analysis.tolerance)):
        changes["analysis.tolerance"] = max(analysis.target, _ROUGH_TOLERANCE)
    if tower.rough:
        changes["analysis.solver"] = "clarabel"  # the chosen one reads no higher, and confirms
    return Domain(case.changed(changes) if changes else case, not is_only_drawn, tower.drawn)


def runs(tower: Tower, answers: Answers) -> list[Result]:
    """One for each leg, about its own permanent load."""
    by_load = {leg.permanent: leg for leg in tower.legs}
    requests = {load: domain_of(tower, leg) for load, leg in by_load.items()}
    answers.need(requests.values())
    results = {load: answers.look_up(request) for load, request in requests.items()}
    return [results[leg.permanent] for leg in tower.legs]


def defaults_of(leg: LoadedLeg, result: Result) -> dict[str, Any]:
    """What the run chose where the case is silent, as changes to the case."""
    used = result.case
    return {
        "ground": used["ground"],
        "analysis.elements": used["analysis"].get("elements"),
        "analysis.local_zone": used["analysis"].get("local_zone"),
        "analysis.tolerance": leg.case.analysis.target,
        "analysis.solver": "clarabel",  # no other analysis uses the case's own
        "design.movement": used["design"]["movement"],
        "design.sideways": used["design"]["sideways"],
    }


def with_defaults(leg: LoadedLeg, result: Result) -> Case:
    return leg.case.changed(defaults_of(leg, result))
