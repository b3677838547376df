"""`size`: the smallest foundation that passes, in buildable steps."""

from contextlib import suppress
from dataclasses import dataclass, field

from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.check import check_result, require_usable, solve_and_judge
from shakedown.design.loads import leg_cases
from shakedown.design.shear import largest_sideways, shear_demands, table_words, with_typed_shear
from shakedown.design.size_range import SizeRange, Span, size_range
from shakedown.design.tower import JudgedTower, Stage, judge_tower, movement_demands, sway_demands
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Counting, quiet
from shakedown.results.check import CheckResult, Rules, Unchecked, largest_movement, largest_of
from shakedown.results.size import SizeResult, Trial
from shakedown.workers import solver_workers

_SCAN_STEPS = 8  # even steps up the range; a weak layer can make a larger size fail again
_AT_A_TIME = 2  # fixed, so that the sizes tried do not depend on the count of workers


def size(
    case: Case, reactions: Reactions, vary: str, span: Span, settings: Settings, progress: Counting
) -> SizeResult:
    case, rules = settings.applied(case), with_typed_shear(settings.rules, reactions)
    sizes = size_range(case, vary, span)
    require_usable(case, reactions, rules)
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        search = _Search(sizes, reactions, rules, batch, progress)
        # The fast solver searches. The chosen one, which reads no higher, confirms the answer.
        search.find_smallest(case.changed({"analysis.solver": "clarabel"}))
        checked = search.confirm(case)
    trials = [search.trials[index] for index in sorted(search.trials)]
    best = next((trial for trial in trials if trial.passes), None)
    warnings = cautions.of_the_table(case, reactions, rules) + (best or trials[-1]).warnings
    if best and best.value_m == sizes.values[0]:
        warnings.append("The smallest size in the range passes, so something else sets the size.")
    if best and any(trial.value_m > best.value_m and not trial.passes for trial in trials):
        warnings.append("A larger size fails, so sizes between the trials may pass or fail too.")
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
    )


@dataclass
class _Search:
    """Sizes are known by their index in `sizes.values`."""

    sizes: SizeRange
    reactions: Reactions
    rules: Rules
    batch: Batch
    progress: Counting
    trials: dict[int, Trial] = field(default_factory=dict)

    def find_smallest(self, case: Case) -> None:
        while indices := self._next_sizes():
            self._try(case, indices)

    def confirm(self, case: Case) -> CheckResult | None:
        """A whole check of the smallest size that passes, and of larger ones while they fail."""
        smallest = self._smallest_passing()
        if smallest is None:
            return None
        for index in range(smallest, len(self.sizes.values)):
            value = self.sizes.values[index]
            self.progress(f"Checking {value:g} m")
            sized = case.changed({self.sizes.key: value})
            try:
                tower = solve_and_judge(sized, self.reactions, self.rules, self.batch, quiet)
            except InputError as error:
                self.trials[index] = _cannot_stand(value, sized, error)
                continue
            self.trials[index] = _trial_of(value, sized, tower)
            if tower.verdict.passes:
                return check_result(tower, sized, self.reactions, self.rules)
        return None

    def _smallest_passing(self) -> int | None:
        return min((index for index, trial in self.trials.items() if trial.passes), default=None)

    def _next_sizes(self) -> list[int]:
        """Scan upward until a size passes, then close in on it from below."""
        passing = self._smallest_passing()
        if passing is None:
            last = len(self.sizes.values) - 1
            scan = sorted({round(step * last / _SCAN_STEPS) for step in range(_SCAN_STEPS + 1)})
            return [index for index in scan if index not in self.trials][:_AT_A_TIME]
        failing = max((index for index in self.trials if index < passing), default=-1)
        parts = _AT_A_TIME + 1
        between = {failing + round(part * (passing - failing) / parts) for part in range(1, parts)}
        return sorted(between - {failing, passing})

    def _try(self, case: Case, indices: list[int]) -> None:
        reactions, rules, values = self.reactions, self.rules, self.sizes.values
        self.progress(f"Trying {' and '.join(f'{values[index]:g}' for index in indices)} m")
        cases = {index: case.changed({self.sizes.key: values[index]}) for index in indices}
        self.batch.solve(
            leg for sized in cases.values() for leg in leg_cases(sized, reactions, rules)
        )
        movements = []
        for sized in cases.values():
            with suppress(InputError):  # a size that cannot stand says so in its trial
                movements += movement_demands(sized, reactions, rules, self.batch)
        self.batch.move(movements)
        # Each stage can only make a verdict worse, so it is solved for the sizes that still pass.
        cases = self._still_passing(cases, Stage.VERTICAL)
        if rules.shear:
            self.batch.shear(
                leg for sized in cases.values() for leg in shear_demands(sized, reactions, rules)
            )
            cases = self._still_passing(cases, Stage.SHEAR)
        self.batch.sway(
            leg
            for sized in cases.values()
            for leg in sway_demands(sized, reactions, rules, self.batch)
        )
        self._still_passing(cases, Stage.SIDEWAYS)

    def _still_passing(self, cases: dict[int, Case], stage: Stage) -> dict[int, Case]:
        """Note each one's trial, as far as that stage."""
        for index, case in cases.items():
            value = self.sizes.values[index]
            try:
                tower = judge_tower(case, self.reactions, self.rules, self.batch, stage)
            except InputError as error:
                self.trials[index] = _cannot_stand(value, case, error)
            else:
                self.trials[index] = _trial_of(value, case, tower, self._left_out(case, stage))
        return {index: case for index, case in cases.items() if self.trials[index].passes}

    def _left_out(self, case: Case, stage: Stage) -> str:
        if self.rules.shear and stage == Stage.VERTICAL:
            return ", before any shear"
        if (self.rules.shear or case.loads.shear_ratio) and stage < Stage.SIDEWAYS:
            return ", before sideways movement"
        return ""


def _cannot_stand(value: float, case: Case, error: InputError) -> Trial:
    return Trial(value, False, None, str(error), case.foundation.volume)


def _trial_of(value: float, case: Case, tower: JudgedTower, left_out: str = "") -> Trial:
    verdict, result = tower.verdict, tower.worst.result
    return Trial(
        value_m=value,
        passes=verdict.passes,
        utilisation=verdict.utilisation,
        governs=verdict.governs + left_out,
        volume_m3=case.foundation.volume,
        local_zone_m=result.local_zone_m,
        warnings=tower.warnings,
        wall_in_zone=result.wall_in_zone,
        movement_mm=largest_movement(tower.checks),
        estimated_error=verdict.error,
        sideways_mm=largest_of(tower.checks, "sideways_mm"),
        rotation_deg=largest_of(tower.checks, "rotation_deg"),
    )
