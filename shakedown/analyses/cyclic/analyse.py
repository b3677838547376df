"""What `run` does: collapse, shakedown, the movement limit, and other local zones."""

from collections.abc import Callable
from dataclasses import replace

from shakedown.analyses.cyclic.once import run_with_movement
from shakedown.analyses.hand.compare import vertical_warning
from shakedown.analyses.lateral.inclined import inclined
from shakedown.analyses.limit.run import run
from shakedown.analyses.prepare.settings import Settings
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress
from shakedown.results.run import Result
from shakedown.workers import solver_workers

_ZONE_FACTORS = (0.5, 2.0)


def analyse(
    case: Case,
    settings: Settings,
    zone_study: bool,
    progress: Progress,
    meanwhile: Callable[[Result], None] | None = None,
) -> Result:
    """One run, and with `zone_study` two more, at half and twice the local zone."""
    case = settings.applied(case)
    if zone_study and (case.analysis.local_zone == 0 or (case.mesh and case.mesh.local_zone)):
        raise InputError("a zone study needs analysis.local_zone above 0, and no mesh.local_zone")
    with solver_workers(settings.jobs) as pool:
        result = run_with_movement(case, pool, progress, meanwhile=meanwhile)
        result = replace(result, warnings=result.warnings + vertical_warning(result))
        if not zone_study:
            return result
        sizes = [factor * (result.local_zone_m or 0) for factor in _ZONE_FACTORS]
        cases = [case.changed({"analysis.local_zone": size}) for size in sizes]
        others = [inclined(own, run(own, pool, progress), pool, progress) for own in cases]
    keys = ("local_zone_m", "wall_in_zone", "boundary_kN", "ratios", "accuracy")
    study = sorted([result, *others], key=lambda item: item.local_zone_m or 0)
    return replace(result, zone_study=[{key: r.to_dict().get(key) for key in keys} for r in study])
