"""`check`: the legs of one tower against one foundation."""

from dataclasses import replace

from shakedown.analyses.cyclic.once import run_with_movement
from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch, by_foundation, watched_directions
from shakedown.design.loads import leg_cases
from shakedown.design.shear import shear_demands, table_words
from shakedown.design.tower import judge_tower, movement_demands
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Progress
from shakedown.results.check import CheckResult
from shakedown.workers import solver_workers


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case, rules = settings.applied(case), settings.rules
    sideways_loads = shear_demands(case, reactions, rules)  # a bad table is refused before solving
    foundations = by_foundation(leg_cases(case, reactions, rules), _permanent_load)

    def stage_only(text: str, done: int | None = None, total: int | None = None) -> None:
        progress(text)

    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        for leg_case, directions in foundations.values():
            watched = watched_directions(leg_case, directions)
            batch.keep(leg_case, run_with_movement(leg_case, pool, progress, watched))
        progress("Movement of the legs")
        batch.move(movement_demands(case, reactions, rules, batch))
        batch.shear(sideways_loads, stage_only)
        tower = judge_tower(case, reactions, rules, batch)
    return CheckResult(
        legs=tower.checks,
        rules=rules,
        reactions=replace(reactions, read=table_words(reactions, rules).read),
        result=tower.worst.result,
        warnings=[*cautions.of_the_table(case, reactions, rules), *tower.warnings],
        shear=tower.worst.shear,
    )


def _permanent_load(case: Case) -> str:
    """The legs' cases differ in nothing else."""
    return repr(case.loads.permanent)
