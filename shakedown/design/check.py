"""The legs of one tower against one foundation."""

from shakedown.case.schema import Case
from shakedown.cyclic.once import run_with_movement
from shakedown.design.batch import Batch, by_foundation
from shakedown.design.utilisation import assess, demands, leg_cases, sign_warning
from shakedown.limit.run import solver_workers
from shakedown.prepare.settings import Settings
from shakedown.progress import Progress
from shakedown.results.check import CheckResult
from shakedown.tables.reactions import Reactions


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case, rules = settings.applied(case), settings.rules
    cases = by_foundation(leg_cases(case, reactions, rules), lambda own: repr(own.loads.permanent))
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        for own, watched in cases.values():
            batch.keep(own, run_with_movement(own, pool, progress, watched))
        progress("Movement of the legs")
        batch.move(demands(case, reactions, rules, batch.result))
        found = assess(case, reactions, rules, batch.result, batch.moved)
    warnings = [*reactions.warnings, *sign_warning(reactions), *found.warnings]
    return CheckResult(found.legs, rules, reactions, found.worst[1], warnings)
