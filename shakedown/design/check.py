"""The legs of one tower against one foundation."""

from dataclasses import replace

from shakedown.analyses.cyclic.once import run_with_movement
from shakedown.analyses.prepare.settings import Settings
from shakedown.design.batch import Batch, by_foundation
from shakedown.design.shear import shear_demands, table_words
from shakedown.design.utilisation import assess, demands, leg_cases, table_warnings
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Progress
from shakedown.results.check import CheckResult
from shakedown.workers import solver_workers


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case, rules = settings.applied(case), settings.rules
    whole = shear_demands(case, reactions, rules)
    cases = by_foundation(leg_cases(case, reactions, rules), lambda own: repr(own.loads.permanent))
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        for own, watched in cases.values():
            batch.keep(own, run_with_movement(own, pool, progress, watched))
        progress("Movement of the legs")
        batch.move(demands(case, reactions, rules, batch.result))
        batch.shear(whole, lambda words, *_: progress(words))
        found = assess(case, reactions, rules, batch.result, batch.moved, batch.sheared)
    leg, result = found.worst
    shear = found.shear[found.legs.index(leg)] if found.shear else None
    return CheckResult(
        found.legs,
        rules,
        replace(reactions, read=table_words(reactions, rules)[0]),
        result,
        [*table_warnings(case, reactions, rules), *found.warnings],
        shear and {key: shear[key] for key in ("envelope", "checks")} | {"solver": "clarabel"},
    )
