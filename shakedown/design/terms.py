"""The short term and the long term, for a clay that has a strength for each.

Clay is undrained under a load that comes and goes, and drains under one that stays. Either can be
the weaker, so a check judges the tower in both.
"""

from copy import deepcopy
from dataclasses import replace

from shakedown.design.tower import Tower
from shakedown.design.verdict import Verdict
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.soil import LONG_TERM_KEYS, SHORT_TERM_KEYS
from shakedown.inputs.case.typed_log import soils_of
from shakedown.results.limit_state import LONG_TERM, SHORT_TERM, LimitState
from shakedown.results.run import Result

_LEFT_OUT = {SHORT_TERM: LONG_TERM_KEYS, LONG_TERM: SHORT_TERM_KEYS}


def in_each_term(tower: Tower) -> dict[str, Tower]:
    """Each of these has one strength in every layer. Nothing if the tower has that already."""
    if not _with_both(tower.case):
        return {}
    return {
        term: replace(tower, case=_in_one_term(tower.case, term), with_both_terms=tower)
        for term in _LEFT_OUT
    }


def _with_both(case: Case) -> list[str]:
    pairs = zip(case.soil_keys, case.soils, strict=True)
    return [key for key, layer in pairs if layer.has_both_strengths]


def _in_one_term(case: Case, term: str) -> Case:
    keys = [f"{layer}.{key}" for layer in _with_both(case) for key in _LEFT_OUT[term]]
    return case.changed(dict.fromkeys(keys))


def the_worse(by_term: dict[str, Verdict]) -> Verdict:
    """The verdict of the worse term, with the limit states of both. Each names its term."""
    term = max(by_term, key=lambda term: by_term[term].utilisation)
    worse, states = by_term[term], [list[LimitState]() for _ in by_term[term].states]
    for name, verdict in by_term.items():
        for of_both, own in zip(states, verdict.states.values(), strict=True):
            of_both += [_named(state, name) for state in own]
    warnings = list(worse.warnings)
    for name, verdict in by_term.items():
        warnings += [f"In the {name}: {own}" for own in verdict.warnings if own not in warnings]
    by_leg = dict(zip(worse.states, states, strict=True))
    return replace(worse, states=by_leg, warnings=warnings, term=term)


def _named(state: LimitState, term: str) -> LimitState:
    return replace(state, combination=f"{state.combination}, {term}" if state.combination else term)


def with_both_strengths(result: Result, case: Case) -> Result:
    """The run of one term, with the other term's strengths listed in its case too."""
    tables = deepcopy(result.case)
    for layer, given in zip(soils_of(tables), soils_of(case.to_dict()), strict=True):
        layer |= {key: given[key] for key in (*SHORT_TERM_KEYS, *LONG_TERM_KEYS) if key in given}
    return replace(result, case=tables)


def long_term_warning(tower: Tower) -> list[str]:
    """For a load that can stay for years, in ground that has only a short-term strength."""
    case, permanent_case = tower.case, tower.rules.permanent_case
    loads = []
    if any(leg.lightest.vertical < 0 for leg in tower.legs):
        loads.append("Pull")
    rows = (load for leg in tower.legs for load in leg.load_cases)
    if permanent_case and any(
        (load.shear or load.moment) and load.name.casefold() == permanent_case.strip().casefold()
        for load in rows
    ):
        loads.append("The permanent sideways load")
    tops = [*case.layer_tops, 0.0] if case.backfill else case.layer_tops
    toe = float("inf") if case.mesh else case.foundation.reach[1]
    names = [
        name
        for name, layer, top in zip(case.soil_names, case.soils, tops, strict=True)
        if top <= toe and not layer.friction_angle and (layer.undrained_strength or layer.cohesion)
    ]
    if not (loads and names):
        return []
    what = f"{loads[0]} rests" if len(loads) == 1 else "Pull and the permanent sideways load rest"
    return [
        f"The long term was not checked. {what} on the undrained strength of {', '.join(names)}, "
        "and clay can hold far less under a load that stays. Give cohesion and friction_angle "
        "beside undrained_strength, and both are checked."
    ]
