"""`check`: the legs of one tower against one foundation."""

from dataclasses import replace
from functools import partial

from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.by_hand import hand_check, hand_warning
from shakedown.design.code.work import solve_vertical
from shakedown.design.given import inputs_hash, load_cases
from shakedown.design.shear import rules_for, table_words
from shakedown.design.tower import JudgedTower, Stage, Tower
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Progress, quiet
from shakedown.results.check import CheckResult
from shakedown.workers import solver_workers


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case = settings.applied(case)
    rules = rules_for(case, reactions, settings.rules)
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        tower = Tower(case, reactions, rules, batch)
        tower.require_usable()
        return check_result(tower, solve_and_judge(tower, progress))


def solve_and_judge(tower: Tower, progress: Progress) -> JudgedTower:
    batch = tower.batch
    batch.together(
        partial(batch.solve_here, tower.cases(), progress),
        partial(solve_vertical, [tower.code], batch),
    )
    if tower.code:
        tower.code.solve_sheared_here(progress)
    batch.shear_here(tower.shear_demands(Stage.SHEAR), progress)

    def move() -> None:
        progress("Movement of the legs")
        batch.move(tower.movement_demands())
        if demands := tower.sway_demands():
            progress("Sideways movement of the legs")
            batch.sway(demands)

    batch.together(move, partial(batch.shear_here, tower.shear_demands(), quiet))
    return tower.judged()


def check_result(tower: Tower, judged: JudgedTower) -> CheckResult:
    case, reactions, rules = tower.case, tower.reactions, tower.rules
    by_hand = hand_check(tower, judged)
    warnings = cautions.of_the_table(case, reactions, rules) + judged.warnings
    return CheckResult(
        legs=judged.checks,
        rules=rules,
        reactions=replace(reactions, read=table_words(reactions, rules).read),
        result=judged.worst.result,
        warnings=warnings + hand_warning(by_hand, judged.worst.check),
        shear=judged.worst.shear,
        loaded_concrete=judged.loaded_concrete,
        code=tower.code.record() if tower.code else None,
        hand_check=by_hand,
        load_cases=load_cases(case, reactions, rules),
        inputs_hash=inputs_hash(case, reactions, rules),
    )
