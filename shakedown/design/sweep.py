"""`sweep`: a parameter study of every combination of the given values."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from shakedown.analyses.prepare.settings import Settings
from shakedown.design.requests import Domain
from shakedown.design.solves import Solves
from shakedown.errors import InputError, SolveError, exit_status
from shakedown.inputs.case.keys import look_up
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_VARIANTS
from shakedown.progress import Counting
from shakedown.results.sweep import SweepResult, Variant


def sweep(
    case: Case, values: dict[str, Sequence[Any]], settings: Settings, progress: Counting
) -> SweepResult:
    count = math.prod(map(len, values.values())) if values else 0
    if not 1 <= count <= MAX_VARIANTS:
        raise InputError(f"the sweep has {count:,} variants; it takes 1 to {MAX_VARIANTS:,}")
    case = settings.applied(case)
    cases = [case.changed(dict(zip(values, row, strict=True))) for row in product(*values.values())]
    variants = []
    with Solves(settings) as solves:
        requests = [Domain(varied, for_legs=False) for varied in cases]
        solves.solve(requests, progress)
        for request in requests:
            used = {key: look_up(request.case.to_dict(), key) for key in values}
            try:
                variants.append(Variant(used, solves.look_up(request)))
            except (InputError, SolveError) as error:
                variants.append(Variant(used, None, str(error), exit_status(error)))
    return SweepResult(case.title, variants, tuple(case.files))
