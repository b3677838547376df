"""The smallest foundation that passes, in buildable steps."""

import math
from contextlib import suppress

from shakedown.analyses.prepare.settings import Settings
from shakedown.concrete.fit import fit_problems, require_independent
from shakedown.design.batch import Batch
from shakedown.design.shear import largest_sideways, shear_demands, table_words
from shakedown.design.utilisation import assess, demands, leg_cases, stated_error, table_warnings
from shakedown.errors import InputError, suggest
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Counting
from shakedown.results.check import Rules, Unchecked, largest_movement
from shakedown.results.size import SizeResult, Trial

_SIZES = (
    "depth",
    "diameter",
    "bell_diameter",
    "bell_height",
    "pad_diameter",
    "pad_width",
    "pad_thickness",
    "thickness",
)
_SCAN = 8  # even steps up the range; a weak layer can make a larger size fail again


def size(
    case: Case,
    reactions: Reactions,
    vary: str,
    span: tuple[float | None, float | None, float | None],
    settings: Settings,
    progress: Counting,
) -> SizeResult:
    """`span` is the least size, the largest and the step, m; None stands for the default."""
    case, rules, (minimum, maximum, step) = settings.applied(case), settings.rules, span
    pad = "pad_width" if case.foundation.pad_width else "pad_diameter"
    name = {"bell": "bell_diameter", "pad": pad}.get(vary, vary.removeprefix("foundation."))
    own = [key for key in _SIZES if getattr(case.foundation, key)]
    if name not in own or case.mesh or case.foundation.points:
        hint = (
            "an outline or a mesh has none"
            if case.mesh or case.foundation.points
            else suggest(name, own)
        )
        raise InputError(f"--vary {vary}: not a size of this foundation; {hint}")
    require_independent(case, name)
    key = f"foundation.{name}"
    for leg in reactions.legs:
        rules.case_for(case, leg)
    shear_demands(case, reactions, rules)
    step = (0.25 if name == "depth" else 0.1) if step is None else step
    values = _values(
        case, key, step, minimum, 3 * getattr(case.foundation, name) if maximum is None else maximum
    )
    trials: dict[int, Trial] = {}
    with Batch(settings) as batch:

        def attempt(base: Case, indices: list[int]) -> None:
            progress(f"Trying {' and '.join(f'{values[i]:g}' for i in indices)} m")
            sized = {i: base.changed({key: values[i]}) for i in indices}
            batch.solve(pair for c in sized.values() for pair in leg_cases(c, reactions, rules))
            asked = []
            for one in sized.values():
                with suppress(InputError):  # reported with the trial, below
                    asked += demands(one, reactions, rules, batch.result)
            batch.move(asked)
            trials.update(
                {i: _trial(values[i], c, reactions, rules, batch, False) for i, c in sized.items()}
            )
            # Shear only lowers a capacity, so it is solved for where the vertical check passes.
            left = {i: c for i, c in sized.items() if rules.shear and trials[i].passes}
            batch.shear(pair for c in left.values() for pair in shear_demands(c, reactions, rules))
            trials.update(
                {i: _trial(values[i], c, reactions, rules, batch, True) for i, c in left.items()}
            )

        # The fast solver searches. The chosen one, which reads no higher, confirms the answer.
        fast = case.changed({"analysis.solver": "clarabel"})
        confirmed: set[int] = set()
        while indices := _next(trials, len(values)):
            attempt(fast, indices)
        while case.analysis.solver != "clarabel" and (
            indices := _unconfirmed(trials, confirmed, len(values))
        ):
            attempt(case, indices)
            confirmed.update(indices)
    tried = [trials[i] for i in sorted(trials)]
    best = next((trial for trial in tried if trial.passes), None)
    warnings = [*table_warnings(case, reactions, rules), *(best or tried[-1]).warnings]
    if best and best.value_m == values[0]:
        warnings.append("The smallest size in the range passes, so something else sets the size.")
    if best and any(t.value_m > best.value_m and not t.passes for t in tried):
        warnings.append("A larger size fails, so sizes between the trials may pass or fail too.")
    inputs = (*case.files, *filter(None, [reactions.path]))
    return SizeResult(
        case.title,
        key,
        step,
        best,
        tried,
        rules,
        warnings,
        case.changed({key: best.value_m}) if best else None,
        inputs,
        table_words(reactions, rules)[0],
        Unchecked.of([largest_sideways(leg) for leg in reactions.legs]),
    )


def _values(
    case: Case, key: str, step: float, minimum: float | None, maximum: float
) -> list[float]:
    """The multiples of `step` in the range that make a possible foundation."""
    if minimum is None:
        minimum = {
            "foundation.depth": case.foundation.head_diameter / 2,
            "foundation.diameter": 0.3,
        }.get(key, step)
    if not (step >= 0.001 and 0 < minimum <= maximum and (maximum - minimum) / step <= 10_000):
        raise InputError(
            f"--min {minimum:g}, --max {maximum:g}, --step {step:g}: needs 0 < min ≤ max, and "
            "10,000 steps at most"
        )
    values, refusal = [], "no multiple of the step lies in the range"
    for count in range(math.ceil(minimum / step - 1e-9), math.floor(maximum / step + 1e-9) + 1):
        try:
            if misfits := fit_problems(case.changed({key: round(count * step, 9)})):
                raise InputError(misfits[0])
            values.append(round(count * step, 9))
        except InputError as error:
            refusal = str(error)
    if not values:
        raise InputError(f"no {key} from {minimum:g} to {maximum:g} m is possible: {refusal}")
    return values


def _next(trials: dict[int, Trial], count: int) -> list[int]:
    """Two at a time: scan upward until one passes, then close in on it from below."""
    passing = min((i for i in trials if trials[i].passes), default=None)
    if passing is None:
        scan = sorted({round(k * (count - 1) / _SCAN) for k in range(_SCAN + 1)})
        return [i for i in scan if i not in trials][:2]
    failing = max((i for i in trials if i < passing), default=-1)
    thirds = {failing + round(k * (passing - failing) / 3) for k in (1, 2)}
    return sorted(thirds - {failing, passing})


def _unconfirmed(trials: dict[int, Trial], confirmed: set[int], count: int) -> list[int]:
    """The smallest size that passes; then, while the chosen solver fails it, the next."""
    if not confirmed:
        return sorted(i for i in trials if trials[i].passes)[:1]
    last = max(confirmed)
    return [last + 1] * (not trials[last].passes and last + 1 < count)


def _trial(
    value: float, case: Case, reactions: Reactions, rules: Rules, batch: Batch, sheared: bool
) -> Trial:
    try:
        found = assess(
            case, reactions, rules, batch.result, batch.moved, batch.sheared if sheared else None
        )
    except InputError as error:
        return Trial(value, False, None, str(error), case.foundation.volume)
    leg, result = found.worst
    return Trial(
        value,
        leg.passes,
        leg.utilisation,
        leg.governs + ", before any shear" * (rules.shear and not sheared),
        case.foundation.volume,
        result.local_zone_m,
        found.warnings,
        result.wall_in_zone,
        largest_movement(found.legs),
        stated_error(leg, result),
    )
