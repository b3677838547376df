"""The legs of one tower on one foundation, judged from what a batch has solved."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from shakedown.analyses.cyclic.demands import Demand, Moved
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.prepare.materials import assumed_dilation
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.demands import movement_demand, sway_demand
from shakedown.design.loads import LoadRange, case_for
from shakedown.design.shear import largest_sideways, shear_demands
from shakedown.design.tilt import Standing, tilts
from shakedown.design.utilisation import (
    NO_MESH_ERROR,
    judge_loaded_concrete,
    judge_movement,
    judge_strength,
    judge_sway,
    judge_tilt,
    stated_error,
)
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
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


class Stage(IntEnum):
    """How far a check has come. Each stage can only make the verdict worse."""

    VERTICAL = 1  # with its movement, and any shear_ratio of the case
    SHEAR = 2
    SIDEWAYS = 3


def movement_demands(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch
) -> list[tuple[Case, Demand]]:
    """For each leg, its case and what its vertical movement has to be found for."""
    demands = []
    for leg in reactions.legs:
        leg_case = case_for(case, leg, rules)
        demands.append((leg_case, movement_demand(leg, batch.result(leg_case), rules)))
    return demands


def sway_demands(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch
) -> list[tuple[Case, SwayDemand]]:
    """The same for sideways movement, of the legs that have any. The other stages must be done."""
    if not (rules.shear or case.loads.shear_ratio):
        return []
    judged = _judged_legs(case, reactions, rules, batch, Stage.SHEAR)
    demands = []
    for leg, so_far in zip(reactions.legs, judged, strict=True):
        leg_case = case_for(case, leg, rules)
        if demand := sway_demand(leg_case, leg, so_far.check, rules):
            demands.append((leg_case, demand))
    return demands


def judge_tower(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch, stage: Stage = Stage.SIDEWAYS
) -> JudgedTower:
    judged = _judged_legs(case, reactions, rules, batch, stage)
    if case.design.leg_spacing:
        judged = _with_tilt(judged, reactions, case)
    return JudgedTower(judged, judge_loaded_concrete(judged[0].result, rules))


def _judged_legs(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch, stage: Stage
) -> list[JudgedLeg]:
    several_towers = len({leg.tower.casefold() for leg in reactions.legs}) > 1
    movements = movement_demands(case, reactions, rules, batch)
    shears = shear_demands(case, reactions, rules) if stage >= Stage.SHEAR else []
    with_sway = stage == Stage.SIDEWAYS and bool(rules.shear or case.loads.shear_ratio)
    judged = []
    for index, leg in enumerate(reactions.legs):
        leg_case, demand = movements[index]
        result = _with_assumed_dilation(batch.result(leg_case), case)
        moved = batch.moved(leg_case, demand)
        sheared, analysis = None, None
        warnings: list[str] = []
        if shears:
            sheared, analysis, warnings = batch.sheared(*shears[index])
        name = f"{leg.tower} {leg.name}" if several_towers else leg.name
        loads = LoadRange.of(leg, result.permanent_kN)
        check = judge_movement(judge_strength(name, loads, result, rules, sheared), moved)
        if with_sway:
            sway = sway_demand(leg_case, leg, check, rules)
            check = judge_sway(check, batch.swayed(leg_case, sway) if sway else None)
        shear, moment = largest_sideways(leg)
        check = replace(check, max_shear_kN=shear, max_moment_kNm=moment)
        judged.append(JudgedLeg(check, result, moved, analysis, warnings))
    return judged


def _with_tilt(judged: list[JudgedLeg], reactions: Reactions, case: Case) -> list[JudgedLeg]:
    """A leg that moves without end fails as it is, and is left out."""
    standing = []
    for leg, one in zip(reactions.legs, judged, strict=True):
        check, down, up = one.check, one.moved.down_mm, one.moved.up_mm
        if check.movement_mm is None:
            continue
        if check.sway and (moved := check.sway["moved"]):
            down, up = max(down, moved["down_mm"]), max(up, moved["up_mm"])
        loads = LoadRange.of(leg, check.permanent_kN)
        standing.append(Standing(leg, check.name, loads, one.moved.permanent_mm, down, up))
    tilted = tilts(standing, case.design)
    return [replace(one, check=judge_tilt(one.check, tilted.get(one.check.name))) for one in judged]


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
