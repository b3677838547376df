"""`size`: the smallest foundation that passes, in buildable steps.

Rough trials close in on it, first with the cheapest limits alone. More limits can only raise a
utilisation, so each later stage starts where the last one ended. One whole check confirms the size.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.check import check_result
from shakedown.design.ground import runs
from shakedown.design.limits import LIMITS, collapse, drift, shakedown
from shakedown.design.plan import verdicts
from shakedown.design.rules import largest_sideways, rules_for, table_words
from shakedown.design.size_range import SizeRange, Span, size_range
from shakedown.design.size_search import STRIDES, next_sizes
from shakedown.design.solves import Solves
from shakedown.design.tower import Tower
from shakedown.design.verdict import Limit, Verdict
from shakedown.errors import InputError, SolveError
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Counting
from shakedown.results.check import CheckResult, Unchecked
from shakedown.results.legacy import governs_of
from shakedown.results.limit_state import COLLAPSE, NO_CAPACITY
from shakedown.results.size import SizeResult, Trial
from shakedown.workers import solver_workers

_FAR_FROM_A_LIMIT = 0.5  # a utilisation that one step in size does not take past 1


class _Stage(NamedTuple):
    limits: Sequence[Limit]
    left_out: str = ""  # in words
    rough: bool = True


def size(
    case: Case, reactions: Reactions, vary: str, span: Span, settings: Settings, progress: Counting
) -> SizeResult:
    case = settings.applied(case)
    rules, sizes = rules_for(case, reactions, settings.rules), size_range(case, vary, span)
    tower = Tower(case, reactions, rules)
    warnings = cautions.of_the_table(tower)
    with solver_workers(settings.jobs) as pool, Solves(settings, pool) as solves:
        search = _Search(tower, sizes, solves, progress)
        found, checked = search.smallest()
    trials = [search.trials[index] for index in sorted(search.trials)]
    warnings = list(checked.warnings) if checked else warnings + trials[-1].warnings
    if found == 0:
        warnings.append("The smallest size in the range passes, so something else sets the size.")
    best = None if found is None else search.trials[found]
    for trial in trials:
        if best and trial.value_m > best.value_m and not trial.passes:
            has_a_value = trial.utilisation and trial.utilisation < NO_CAPACITY
            how = f"at a utilisation of {trial.utilisation:.2f}" if has_a_value else "too"
            warnings.append(
                f"A larger size fails: {trial.value_m:g} m, {how} ({trial.governs}). Build the "
                "size that was found, and no larger one without a check."
            )
            break
    return SizeResult(
        title=case.title,
        key=sizes.key,
        step_m=sizes.step,
        best=best,
        trials=trials,
        rules=rules,
        warnings=warnings,
        case=case.changed({sizes.key: best.value_m}) if best else None,
        inputs=(*case.files, *filter(None, [reactions.path])),
        read=table_words(reactions, rules).read,
        unchecked=Unchecked.of([largest_sideways(leg) for leg in reactions.legs]),
        check=checked,
        shear_ratio=0.0 if rules.shear else case.loads.shear_ratio,
        has_code=case.design.has_code,
    )


def _for_the_next_size(stages: list[_Stage], verdict: Verdict) -> _Stage:
    """Only its collapse is tried, if the size below it is far from every other limit."""
    states = [one for leg in verdict.states.values() for one in leg if one.decides]
    near = {one.kind for one in states if one.utilisation > _FAR_FROM_A_LIMIT}
    return stages[-2] if len(stages) > 1 and near <= set(COLLAPSE) else stages[-1]


@dataclass
class _Search:
    """Sizes are known by their index in `sizes.values`."""

    tower: Tower
    sizes: SizeRange
    solves: Solves
    progress: Counting
    trials: dict[int, Trial] = field(default_factory=dict)

    def smallest(self) -> tuple[int | None, CheckResult | None]:
        count, deciding = len(self.sizes.values), list(LIMITS)
        deciding.remove(drift.judge)
        if self.tower.case.design.basis != "shakedown":
            deciding.remove(shakedown.judge)
        stages = [_Stage(deciding)]
        if self.tower.rules.shear or self.tower.case.design.has_code:
            stages.insert(0, _Stage([collapse.judge], ", before movement"))
        if self.tower.rules.shear:
            upright = partial(collapse.judge, with_shear=False)
            stages.insert(0, _Stage([upright], ", before any shear"))
        index, stride = 0, math.ceil(count / STRIDES)
        for stage in stages[:-1]:
            index, stride = self._smallest_passing(stage, index, stride), 1
        # The size that does not collapse usually passes the rest, so it is tried by itself.
        index = self._smallest_passing(stages[-1], index, 0 if len(stages) > 1 else stride)
        while index > 0 and self._might_pass(index - 1):
            closely = (self._try(stage._replace(rough=False), [index - 1]) for stage in stages)
            if any(found[index - 1] > 1 for found in closely):
                break
            index -= 1
        while index < count:
            self.progress(f"Checking {self.sizes.values[index]:g} m")
            verdict = self._verdicts(_Stage(LIMITS, rough=False), [index])[index]
            if verdict and verdict.passes:
                if index + 1 < count:
                    self._try(_for_the_next_size(stages, verdict), [index + 1])
                return index, check_result(verdict, self.solves)
            index = self._smallest_passing(stages[-1], index + 1, 1)
        return None, None

    def _smallest_passing(self, stage: _Stage, lowest: int, stride: int) -> int:
        """The count of sizes if none does."""
        count, tried = len(self.sizes.values), dict[int, float]()
        while indices := next_sizes(tried, lowest, count, stride):
            tried |= self._try(stage, indices)
        return min((index for index in tried if tried[index] <= 1), default=count)

    def _might_pass(self, index: int) -> bool:
        """It has no trial, or a rough one that fails by less than its error."""
        if (trial := self.trials.get(index)) is None:
            return True
        return trial.rough and (trial.utilisation or math.inf) <= 1 + (trial.estimated_error or 0)

    def _try(self, stage: _Stage, indices: list[int]) -> dict[int, float]:
        values = (f"{self.sizes.values[index]:g}" for index in indices)
        self.progress(f"Trying {' and '.join(values)} m")
        found = self._verdicts(stage, indices)
        return {index: one.utilisation if one else math.inf for index, one in found.items()}

    def _verdicts(self, stage: _Stage, indices: list[int]) -> dict[int, Verdict | None]:
        """Each is noted as a trial. None stands for a size that cannot stand."""
        values, found = [self.sizes.values[index] for index in indices], dict[int, Verdict | None]()
        cases = [self.tower.case.changed({self.sizes.key: value}) for value in values]
        towers = [
            partial(replace, self.tower, case=case, rough=stage.rough, drawn=not stage.rough)
            for case in cases
        ]
        for place, verdict in verdicts(towers, self.solves, limits=stage.limits):
            index, volume = indices[place], cases[place].foundation.volume
            if isinstance(verdict, SolveError):
                raise verdict
            if isinstance(verdict, InputError):
                self.trials[index] = Trial(values[place], False, None, str(verdict), volume)
                found[index] = None
                continue
            found[index] = verdict
            if not (verdict.passes and stage.left_out):  # which is no pass yet
                self.trials[index] = self._trial(values[place], verdict, stage)
        return found

    def _trial(self, value: float, verdict: Verdict, stage: _Stage) -> Trial:
        tower, governing = verdict.tower, verdict.governing
        trial = Trial(
            value_m=value,
            passes=verdict.passes,
            utilisation=verdict.utilisation,
            governs=governs_of(governing) + stage.left_out,
            volume_m3=tower.case.foundation.volume,
            warnings=verdict.warnings,
            estimated_error=governing.error,
            governing_combination=governing.combination,
            rough=stage.rough,
        )
        if stage.left_out:
            return trial

        def largest(kind: str) -> float | None:
            sizes = [
                one.demand for leg in verdict.states.values() for one in leg if one.kind == kind
            ]
            return None if None in sizes else max(filter(None, sizes), default=0.0)

        result = runs(tower, self.solves)[tower.legs.index(verdict.worst_leg)]
        return replace(
            trial,
            local_zone_m=result.local_zone_m,
            wall_in_zone=result.wall_in_zone,
            warnings=[*result.warnings, *verdict.warnings],
            movement_mm=largest("movement"),
            sideways_mm=largest("sideways") if tower.checks_shear else None,
            rotation_deg=largest("rotation") if tower.checks_shear else None,
        )
