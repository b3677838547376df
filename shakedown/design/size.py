"""`size`: the smallest foundation that passes, in buildable steps."""

from contextlib import suppress
from dataclasses import dataclass, field

from shakedown.analyses.prepare.settings import Settings
from shakedown.design import cautions
from shakedown.design.batch import Batch
from shakedown.design.check import check_result, solve_and_judge
from shakedown.design.code.verdict import collapse_name
from shakedown.design.code.work import solve_sheared, solve_vertical
from shakedown.design.shear import largest_sideways, rules_for, table_words
from shakedown.design.size_range import SizeRange, Span, size_range
from shakedown.design.tower import JudgedTower, Stage, Tower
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
    case = settings.applied(case)
    rules, sizes = rules_for(case, reactions, settings.rules), size_range(case, vary, span)
    with solver_workers(settings.jobs) as pool, Batch(settings, pool) as batch:
        Tower(case, reactions, rules, batch).require_usable()
        search = _Search(sizes, reactions, rules, batch, progress)
        # The fast solver searches. The chosen one, which reads no higher, confirms the answer.
        search.find_smallest(case.changed({"analysis.solver": "clarabel"}))
        checked = search.confirm(case)
    trials = [search.trials[index] for index in sorted(search.trials)]
    best = next((trial for trial in trials if trial.passes), None)
    if checked:
        warnings = list(checked.warnings)
    else:
        warnings = cautions.of_the_table(case, reactions, rules) + trials[-1].warnings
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
        has_code=case.design.has_code,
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
            tower = self._tower(case, index)
            try:
                judged = solve_and_judge(tower, quiet)
            except InputError as error:
                self.trials[index] = _cannot_stand(value, tower.case, error)
                continue
            self.trials[index] = _trial_of(value, tower.case, judged)
            if judged.verdict.passes:
                return check_result(tower, judged)
        return None

    def _tower(self, case: Case, index: int) -> Tower:
        sized = case.changed({self.sizes.key: self.sizes.values[index]})
        return Tower(sized, self.reactions, self.rules, self.batch)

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
        """Each stage can only make a verdict worse, so only sizes that still pass go on."""
        batch, values = self.batch, self.sizes.values
        self.progress(f"Trying {' and '.join(f'{values[index]:g}' for index in indices)} m")
        towers = {index: self._tower(case, index) for index in indices}
        solve_vertical((tower.code for tower in towers.values()), batch)
        towers = self._passing_the_code(towers, with_shear=False)
        solve_sheared((tower.code for tower in towers.values()), batch)
        towers = self._passing_the_code(towers, with_shear=True)
        batch.solve(leg for tower in towers.values() for leg in tower.cases())
        if self.rules.shear:
            towers = self._still_passing(towers, Stage.VERTICAL)
            batch.shear(leg for one in towers.values() for leg in one.shear_demands(Stage.SHEAR))
            towers = self._still_passing(towers, Stage.SHEAR)
        movements = []
        for tower in towers.values():
            with suppress(InputError):  # a size that cannot stand says so in its trial
                movements += tower.movement_demands()
        batch.move(movements)
        towers = self._still_passing(towers, Stage.MOVEMENT)
        batch.sway(leg for tower in towers.values() for leg in tower.sway_demands())
        self._still_passing(towers, Stage.SIDEWAYS)

    def _passing_the_code(self, towers: dict[int, Tower], with_shear: bool) -> dict[int, Tower]:
        """Collapse by a code needs no shakedown domain, so it comes first. Note those that fail."""
        for index, tower in towers.items():
            if not tower.code:
                continue
            value, legs = self.sizes.values[index], range(len(self.reactions.legs))
            try:
                each = [one for leg in legs for one in tower.code.combined(leg, with_shear)]
            except InputError as error:
                self.trials[index] = _cannot_stand(value, tower.case, error)
                continue
            worst = max(each, key=lambda one: one["utilisation"])
            if worst["utilisation"] > 1:
                left_out = self._left_out(tower.case, Stage.SHEAR if with_shear else Stage.VERTICAL)
                self.trials[index] = Trial(
                    value_m=value,
                    passes=False,
                    utilisation=worst["utilisation"],
                    governs=collapse_name(worst) + left_out,
                    volume_m3=tower.case.foundation.volume,
                    estimated_error=worst["error"],
                    governing_combination=worst["name"],
                )
        return {index: tower for index, tower in towers.items() if index not in self.trials}

    def _still_passing(self, towers: dict[int, Tower], stage: Stage) -> dict[int, Tower]:
        """Note each one's trial, as far as that stage."""
        for index, tower in towers.items():
            value, case = self.sizes.values[index], tower.case
            try:
                judged = tower.judged(stage)
            except InputError as error:
                self.trials[index] = _cannot_stand(value, case, error)
            else:
                self.trials[index] = _trial_of(value, case, judged, self._left_out(case, stage))
        return {index: tower for index, tower in towers.items() if self.trials[index].passes}

    def _left_out(self, case: Case, stage: Stage) -> str:
        if self.rules.shear and stage == Stage.VERTICAL:
            return ", before any shear"
        if stage < Stage.MOVEMENT:
            return ", before movement"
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
        governing_combination=verdict.combination,
    )
