"""The legs of one tower against one foundation."""

from shakedown.case.schema import Case
from shakedown.design.utilisation import assess, close_call, design_warnings, sign_warning
from shakedown.limit.run import run, solver_workers
from shakedown.prepare.settings import Settings
from shakedown.progress import Progress
from shakedown.results.check import CheckResult
from shakedown.tables.reactions import Reactions


def check(case: Case, reactions: Reactions, settings: Settings, progress: Progress) -> CheckResult:
    case, rules = settings.applied(case), settings.rules
    cases = {c.loads.permanent: c for c in (rules.case_for(case, leg) for leg in reactions.legs)}
    with solver_workers(settings.jobs) as pool:
        results = {permanent: run(own, pool, progress) for permanent, own in cases.items()}
    found = assess(case, reactions, rules, lambda own: results[own.loads.permanent])
    legs, worst = found.legs, found.worst[1]
    warnings = [*reactions.warnings, *sign_warning(reactions), *design_warnings(worst)]
    warnings += [text for leg in legs for text in close_call(leg, results[leg.permanent_kN])]
    return CheckResult(legs, rules, reactions, worst, warnings)
