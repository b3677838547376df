"""The cracks that each leg's service loads leave in its shaft, for its movement under shear."""

from shakedown.analyses.cyclic.cracking import can_crack, given_ring
from shakedown.analyses.cyclic.wind import bands_of
from shakedown.analyses.lateral.legs import outermost
from shakedown.design.codes import factors_of
from shakedown.design.ground import runs, with_defaults
from shakedown.design.member_loads import MORE_PULL, not_outdone
from shakedown.design.requests import Answers, Cracking
from shakedown.design.steel import steel_of
from shakedown.design.tower import LoadedLeg, Tower
from shakedown.errors import SolveError
from shakedown.results.records import Cracks


def cracks_of(tower: Tower, answers: Answers) -> dict[LoadedLeg, Cracks | None]:
    """For the legs that have shear or moment. Less push cracks a section more."""
    if not (can_crack(tower.case) and any(leg.has_shear for leg in tower.legs)):
        return {}
    steel = steel_of(tower, answers)
    largest = tower.rules.service_factor * bands_of(tower.case.design)[0].share
    requests = {
        leg: Cracking(
            with_defaults(leg, result),
            not_outdone(outermost(largest * leg.variable_loads), MORE_PULL).tolist(),
            steel.ring if steel else given_ring(tower.case),
            max(_factor_on_loads(tower) / largest, 1.0),
        )
        for leg, result in zip(tower.legs, runs(tower, answers), strict=True)
        if leg.has_shear
    }
    answers.need(requests.values())
    try:
        return {leg: answers.look_up(request) for leg, request in requests.items()}
    except SolveError as error:
        raise SolveError(f"the cracking of the shaft is not known: {error}") from None


def _factor_on_loads(tower: Tower) -> float:
    if tower.case.design.has_code:
        return max(one.variable for one in factors_of(tower.case, tower.rules))
    return tower.rules.load_factor
