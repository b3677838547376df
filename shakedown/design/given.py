"""What a check was given, for its report."""

from dataclasses import asdict
from typing import Any

from shakedown.design.rules import largest_sideways
from shakedown.design.store import content_of, digest
from shakedown.design.tower import LoadedLeg, Tower
from shakedown.results.check import Rules
from shakedown.results.records import TableRow

_MOST_LISTED = 100  # load cases, which is about three pages
_HASH_DIGITS = 16


def extremes_of(leg: LoadedLeg, rules: Rules) -> dict[str, Any]:
    """Under their names in a leg's result."""
    heaviest, lightest, (shear, moment) = leg.heaviest, leg.lightest, largest_sideways(leg.given)
    return {
        "name": leg.name,
        "max_push_kN": max(0.0, heaviest.vertical),
        "max_pull_kN": max(0.0, -lightest.vertical),
        "push_case": heaviest.name if heaviest.vertical > 0 else "",
        "pull_case": lightest.name if lightest.vertical < 0 else "",
        "permanent_kN": leg.permanent,
        "push_demand_kN": rules.load_factor * leg.push,
        "pull_demand_kN": rules.load_factor * leg.pull,
        "max_shear_kN": shear,
        "max_moment_kNm": moment,
    }


def load_cases(tower: Tower) -> list[TableRow] | None:
    return _rows(tower) if sum(len(leg.load_cases) for leg in tower.legs) <= _MOST_LISTED else None


def _rows(tower: Tower) -> list[TableRow]:
    return [
        TableRow(leg=leg.name, load_case=load.name, load=list(load[1:]))
        for leg in tower.legs
        for load in leg.load_cases
    ]


def inputs_hash(tower: Tower) -> str:
    """Of the values as they were read. The title block and the files' layout do not change it."""
    case, steel = content_of(tower.case, {}), tower.case.to_dict().get("reinforcement")
    return digest([case, steel, _rows(tower), asdict(tower.rules)])[:_HASH_DIGITS]
