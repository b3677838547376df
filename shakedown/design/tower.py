"""The legs of one tower on one foundation, judged from what a batch has solved."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from shakedown.analyses.cyclic.demands import Demand, Moved
from shakedown.analyses.prepare.materials import assumed_dilation
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.loads import LoadRange, case_for
from shakedown.design.shear import largest_sideways, shear_demands
from shakedown.design.utilisation import (
    NO_MESH_ERROR,
    judge_loaded_concrete,
    judge_movement,
    judge_strength,
    stated_error,
)
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg, Reactions
from shakedown.results.check import LegCheck, Rules
from shakedown.results.records import LoadedConcrete, LowDilation, ShearAnalysis
from shakedown.results.run import Result


class Verdict(NamedTuple):
    utilisation: float
    governs: str
    error: float | None

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1


@dataclass(frozen=True)
class JudgedLeg:
    """A leg's verdict, with the analyses that it rests on."""

    check: LegCheck
    result: Result  # about this leg's own permanent load
    moved: Moved
    shear: ShearAnalysis | None  # None if shear is not checked
    shear_warnings: list[str]


@dataclass(frozen=True)
class JudgedTower:
    legs: list[JudgedLeg]
    loaded_concrete: list[LoadedConcrete]

    @property
    def verdict(self) -> Verdict:
        """That of the worst leg, unless a concrete check is worse under its own load."""
        leg, result = self.worst.check, self.worst.result
        verdict = Verdict(leg.utilisation, leg.governs, stated_error(leg, result))
        for check in self.loaded_concrete:
            if check["utilisation"] > verdict.utilisation:
                governs = f"concrete: {check['name']}, under its own load"
                verdict = Verdict(check["utilisation"], governs, NO_MESH_ERROR)
        return verdict

    @property
    def checks(self) -> list[LegCheck]:
        return [leg.check for leg in self.legs]

    @property
    def worst(self) -> JudgedLeg:
        """The first leg with the highest utilisation."""
        return max(self.legs, key=lambda leg: leg.check.utilisation)

    @property
    def warnings(self) -> list[str]:
        warnings = cautions.of_the_ground(self.worst.result)
        for leg in self.legs:
            warnings += cautions.of_a_close_pass(leg.check, leg.result)
            warnings += cautions.of_movement(leg.check, leg.moved)
        for leg in self.legs:
            warnings += leg.shear_warnings
        warnings += cautions.of_bending(self.checks)
        warnings += cautions.of_yielding(self.checks)
        return list(dict.fromkeys(warnings))


def movement_demands(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch
) -> list[tuple[Case, Demand]]:
    """For each leg, its case and what its movement has to be found for."""
    demands = []
    for leg in reactions.legs:
        leg_case = case_for(case, leg, rules)
        demands.append((leg_case, _movement_demand(leg, batch.result(leg_case), rules)))
    return demands


def _movement_demand(leg: Leg, result: Result, rules: Rules) -> Demand:
    strength = judge_strength(leg.name, LoadRange.of(leg, result.permanent_kN), result, rules)
    # Movement is found under the unfactored loads.
    push = strength.push_demand_kN / rules.load_factor
    pull = strength.pull_demand_kN / rules.load_factor
    collapse_factors = []
    if push > 0:
        collapse_factors.append(result.collapse.push_kN / push)
    if pull > 0:
        collapse_factors.append(result.design_pull_kN / pull)
    return Demand(push, pull, min(collapse_factors, default=1.0), strength.utilisation)


def judge_tower(case: Case, reactions: Reactions, rules: Rules, batch: Batch) -> JudgedTower:
    return _judge(case, reactions, rules, batch, with_shear=rules.shear)


def judge_vertically(case: Case, reactions: Reactions, rules: Rules, batch: Batch) -> JudgedTower:
    """The verdict before any shear, which can only make it worse."""
    return _judge(case, reactions, rules, batch, with_shear=False)


def _judge(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch, with_shear: bool
) -> JudgedTower:
    several_towers = len({leg.tower.casefold() for leg in reactions.legs}) > 1
    movements = movement_demands(case, reactions, rules, batch)
    shears = shear_demands(case, reactions, rules) if with_shear else []
    judged = []
    for index, leg in enumerate(reactions.legs):
        leg_case, demand = movements[index]
        result = _with_assumed_dilation(batch.result(leg_case), case)
        moved = batch.moved(leg_case, demand)
        sheared, analysis = None, None
        warnings: list[str] = []
        if with_shear:
            sheared, analysis, warnings = batch.sheared(*shears[index])
        name = f"{leg.tower} {leg.name}" if several_towers else leg.name
        loads = LoadRange.of(leg, result.permanent_kN)
        check = judge_movement(judge_strength(name, loads, result, rules, sheared), moved)
        shear, moment = largest_sideways(leg)
        check = replace(check, max_shear_kN=shear, max_moment_kNm=moment)
        judged.append(JudgedLeg(check, result, moved, analysis, warnings))
    return JudgedTower(judged, judge_loaded_concrete(judged[0].result, rules))


def _with_assumed_dilation(result: Result, case: Case) -> Result:
    """The result has the angles in its layers. This notes that the user's `case` gave none."""
    layers = assumed_dilation(case)
    if not layers:
        return result
    pull = result.collapse
    low_dilation = LowDilation(pull_kN=pull.pull_kN, error=pull.pull_error, layers=layers)
    accuracy = result.accuracy.copy()
    if last := accuracy.get("last_programs"):
        accuracy["last_programs"] = {**last, "low_dilation_pull_kN": last["pull_kN"]}
    return replace(result, low_dilation=low_dilation, accuracy=accuracy)
