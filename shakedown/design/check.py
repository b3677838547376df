"""`check`: the legs of one tower against one foundation."""

from dataclasses import replace
from functools import partial

from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.loads import leg_cases
from shakedown.design.shear import shear_demands, table_words, with_typed_shear
from shakedown.design.tower import JudgedTower, judge_tower, movement_demands, sway_demands
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Progress
from shakedown.results.check import CheckResult, Rules
from shakedown.workers import solver_workers


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case, rules = settings.applied(case), with_typed_shear(settings.rules, reactions)
    require_usable(case, reactions, rules)
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        tower = solve_and_judge(case, reactions, rules, batch, progress)
    return check_result(tower, case, reactions, rules)


def require_usable(case: Case, reactions: Reactions, rules: Rules) -> None:
    """Refuse a table that does not suit the rules, before any solve."""
    shear_demands(case, reactions, rules)
    leg_cases(case, reactions, rules)


def solve_and_judge(
    case: Case, reactions: Reactions, rules: Rules, batch: Batch, progress: Progress
) -> JudgedTower:
    batch.solve_here(leg_cases(case, reactions, rules), progress)
    progress("Movement of the legs")
    batch.together(
        partial(batch.shear_here, shear_demands(case, reactions, rules), progress),
        partial(batch.move, movement_demands(case, reactions, rules, batch)),
    )
    if demands := sway_demands(case, reactions, rules, batch):
        progress("Sideways movement of the legs")
        batch.sway(demands)
    return judge_tower(case, reactions, rules, batch)


def check_result(tower: JudgedTower, case: Case, reactions: Reactions, rules: Rules) -> CheckResult:
    return CheckResult(
        legs=tower.checks,
        rules=rules,
        reactions=replace(reactions, read=table_words(reactions, rules).read),
        result=tower.worst.result,
        warnings=[*cautions.of_the_table(case, reactions, rules), *tower.warnings],
        shear=tower.worst.shear,
        loaded_concrete=tower.loaded_concrete,
    )
