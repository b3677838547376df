"""The legs of one tower on one foundation, judged from what a batch has solved."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from shakedown.analyses.cyclic.demands import Demand, Moved
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.prepare.materials import assumed_dilation
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.code.loads import factors_of
from shakedown.design.code.verdict import judge_code
from shakedown.design.code.work import CodeWork
from shakedown.design.demands import movement_demand, sway_demand
from shakedown.design.loads import Direction, LoadRange, case_for, leg_cases, leg_names
from shakedown.design.shear import LegLoads, largest_sideways, shear_demands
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
    combination: str = ""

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
    code_warnings: list[str]

    @property
    def verdict(self) -> Verdict:
        """That of the worst leg, unless a concrete check is worse under its own load."""
        leg, result = self.worst.check, self.worst.result
        verdict = Verdict(
            leg.utilisation, leg.governs, stated_error(leg, result), leg.governing_combination
        )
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
        warnings = cautions.of_the_ground(self.worst.result) + self.code_warnings
        warnings += cautions.of_the_hand_methods(self.worst.check, self.worst.result)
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

    VERTICAL = 1  # with any shear_ratio of the case
    SHEAR = 2
    MOVEMENT = 3  # it is searched for only if it comes before the limits above
    SIDEWAYS = 4
    WHOLE = 5  # with what decides nothing


@dataclass(frozen=True, eq=False)
class Tower:
    """Some legs on one foundation, with the batch that solves for them."""

    case: Case
    reactions: Reactions
    rules: Rules
    batch: Batch

    @cached_property
    def code(self) -> CodeWork | None:
        if not self.case.design.has_code:
            return None
        return CodeWork(self.case, self.reactions, self.rules, self.batch)

    def require_usable(self) -> None:
        """Refuse a table that does not suit the rules, before any solve."""
        self.shear_demands()
        self.cases()
        if self.code:
            factors_of(self.case, self.rules)

    def cases(self) -> list[tuple[Case, Direction | None]]:
        return leg_cases(self.case, self.reactions, self.rules)

    def shear_demands(self, stage: Stage = Stage.WHOLE) -> list[tuple[Case, LegLoads]]:
        """Under a code these are for shakedown alone, which can wait unless it decides."""
        can_wait = self.code and self.case.design.basis != "shakedown"
        if stage < (Stage.WHOLE if can_wait else Stage.SHEAR):
            return []
        return shear_demands(self.case, self.reactions, self.rules)

    def movement_demands(self) -> list[tuple[Case, Demand]]:
        """For each leg, its case and what its vertical movement has to be found for."""
        return [
            (
                case_for(self.case, leg, self.rules),
                movement_demand(leg, one.result, one.check, self.rules),
            )
            for leg, one in zip(self.reactions.legs, self._by_strength(Stage.SHEAR), strict=True)
        ]

    def sway_demands(self) -> list[tuple[Case, SwayDemand]]:
        """The same for sideways movement, of the legs that have any."""
        if not self.has_shear:
            return []
        demands = []
        for leg, so_far in zip(self.reactions.legs, self._legs(Stage.MOVEMENT), strict=True):
            leg_case = case_for(self.case, leg, self.rules)
            if demand := sway_demand(leg_case, leg, so_far.result, so_far.check, self.rules):
                demands.append((leg_case, demand))
        return demands

    def judged(self, stage: Stage = Stage.WHOLE) -> JudgedTower:
        legs = self._legs(stage)
        if self.case.design.leg_spacing and stage >= Stage.MOVEMENT:
            legs = _with_tilt(legs, self.reactions, self.case)
        of_the_code = self.code.warnings(stage >= Stage.SHEAR) if self.code else []
        return JudgedTower(legs, judge_loaded_concrete(legs[0].result, self.rules), of_the_code)

    @property
    def has_shear(self) -> bool:
        return bool(self.rules.shear or self.case.loads.shear_ratio)

    def _by_strength(self, stage: Stage) -> list[JudgedLeg]:
        legs, shears, judged = self.reactions.legs, self.shear_demands(stage), []
        for index, (leg, name) in enumerate(zip(legs, leg_names(legs), strict=True)):
            result = self.batch.result(case_for(self.case, leg, self.rules))
            result = _with_assumed_dilation(result, self.case)
            sheared, analysis = None, None
            warnings: list[str] = []
            if shears:
                sheared, analysis, warnings = self.batch.sheared(*shears[index])
            loads = LoadRange.of(leg, result.permanent_kN)
            check = judge_strength(name, loads, result, self.rules, sheared)
            if self.code:
                check = judge_code(check, self.code.combined(index, stage >= Stage.SHEAR), result)
            shear, moment = largest_sideways(leg)
            check = replace(check, max_shear_kN=shear, max_moment_kNm=moment)
            judged.append(JudgedLeg(check, result, Moved(None), analysis, warnings))
        return judged

    def _legs(self, stage: Stage) -> list[JudgedLeg]:
        by_strength = self._by_strength(stage)
        if stage < Stage.MOVEMENT:
            return by_strength
        judged = []
        for leg, one, (leg_case, demand) in zip(
            self.reactions.legs, by_strength, self.movement_demands(), strict=True
        ):
            moved = self.batch.moved(leg_case, demand)
            check = judge_movement(one.check, moved)
            if self.has_shear and stage >= Stage.SIDEWAYS:
                sway = sway_demand(leg_case, leg, one.result, check, self.rules)
                check = judge_sway(check, self.batch.swayed(leg_case, sway) if sway else None)
            judged.append(replace(one, check=check, moved=moved))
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
