"""The smallest foundation that passes, in buildable steps."""

import math
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from shakedown.analysis.batch import Batch, Counting, silent
from shakedown.analysis.setup import with_options
from shakedown.analysis.utilisation import Rules, check_legs, close_call, sign_warning
from shakedown.case.schema import Case
from shakedown.errors import InputError, suggest
from shakedown.files import write_files
from shakedown.output.records import FORMAT, csv_text, json_text
from shakedown.output.summary import Sheet, Shown, Summary
from shakedown.output.units import SI, Units
from shakedown.tables.reactions import Reactions

_SIZES = (
    "depth",
    "diameter",
    "bell_diameter",
    "bell_height",
    "pad_diameter",
    "pad_thickness",
    "thickness",
)
_SCAN = 8  # even steps up the range; a weak layer can make a larger size fail again


@dataclass(frozen=True)
class Trial:
    value_m: float
    passes: bool
    utilisation: float | None
    governs: str  # or why this size cannot stand
    volume_m3: float | None
    local_zone_m: float | None = None
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class SizeResult(Shown):
    title: str
    key: str
    step_m: float
    best: Trial | None
    trials: list[Trial]
    rules: Rules
    warnings: list[str]
    case: Case | None  # at the size found
    inputs: tuple[Path, ...] = ()

    @property
    def passes(self) -> bool:
        return self.best is not None

    def _records(self) -> list[dict[str, Any]]:
        return [{k: v for k, v in asdict(t).items() if k != "warnings"} for t in self.trials]

    def to_dict(self) -> dict[str, Any]:
        found = {
            key: getattr(self.best, key, None)
            for key in ("value_m", "volume_m3", "utilisation", "local_zone_m")
        }
        head = {
            "format": FORMAT,
            "command": "size",
            "passes": self.passes,
            "title": self.title,
            "key": self.key,
            "step_m": self.step_m,
        }
        return (
            head
            | found
            | asdict(self.rules)
            | {
                "trials": self._records(),
                "case": self.case and self.case.to_dict(),
                "warnings": self.warnings,
            }
        )

    def summary(self, units: Units = SI) -> Summary:
        length, cube = units.length, f"{units.length.name}³"
        answer = f"No {self.key} up to {units.distance(self.trials[-1].value_m)} passes."
        if best := self.best:
            answer = (
                f"The smallest {self.key} that passes is {units.distance(best.value_m)}, in "
                "steps of "
                f"{units.distance(self.step_m)}: utilisation {best.utilisation:.3f}, with "
                f"{(best.volume_m3 or 0) / length.size**3:.1f} {cube} of concrete."
            )
        rows = [
            [
                f"{t.value_m / length.size:.4g}",
                "" if t.volume_m3 is None else f"{t.volume_m3 / length.size**3:.1f}",
                "" if t.local_zone_m is None else f"{t.local_zone_m / length.size:.4g}",
                "" if t.utilisation is None else f"{t.utilisation:.3f}",
                "passes" if t.passes else "fails",
                t.governs,
            ]
            for t in self.trials
        ]
        columns = [
            f"size\n{length.name}",
            f"concrete\n{cube}",
            f"local zone\n{length.name}",
            "utilisation",
            "",
            "governs",
        ]
        parts: list[str | Sheet] = [
            answer,
            Sheet("Trials", columns, rows, "rrrrll"),
            self.rules.words(),
        ]
        return Summary(self.title or "Size", parts, [units.restate(w) for w in self.warnings])

    def save(self, folder: str | Path) -> list[Path]:
        contents: dict[str, str | bytes] = {
            "size.json": json_text(self.to_dict()),
            "trials.csv": csv_text(self._records()),
        }
        return write_files(Path(folder), contents, self.inputs)


def size(
    case: Case,
    reactions: Reactions,
    vary: str,
    *,
    step: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
    load_factor: float = 1.0,
    resistance_factor: float = 1.0,
    permanent_case: str | None = None,
    solver: str | None = None,
    elements: int | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    progress: Counting = silent,
) -> SizeResult:
    """Vary one size of the foundation, in multiples of `step` m, until every leg passes."""
    rules = Rules(load_factor, resistance_factor, permanent_case)
    case = with_options(case, solver, elements, tolerance)
    name = {"bell": "bell_diameter", "pad": "pad_diameter"}.get(
        vary, vary.removeprefix("foundation.")
    )
    own = [key for key in _SIZES if getattr(case.foundation, key)]
    if name not in own or case.mesh or case.foundation.points:
        hint = (
            "an outline or a mesh has none"
            if case.mesh or case.foundation.points
            else suggest(name, own)
        )
        raise InputError(f"--vary {vary}: not a size of this foundation; {hint}")
    key = f"foundation.{name}"
    for leg in reactions.legs:
        rules.case_for(case, leg)
    step = (0.25 if name == "depth" else 0.1) if step is None else step
    values = _values(
        case, key, step, minimum, 3 * getattr(case.foundation, name) if maximum is None else maximum
    )
    trials: dict[int, Trial] = {}
    with Batch(None, jobs) as batch:
        while indices := _next(trials, len(values)):
            progress(f"Trying {' and '.join(f'{values[i]:g}' for i in indices)} m")
            sized = {i: case.changed({key: values[i]}) for i in indices}
            batch.solve(rules.case_for(c, leg) for c in sized.values() for leg in reactions.legs)
            trials |= {i: _trial(values[i], c, reactions, rules, batch) for i, c in sized.items()}
    tried = [trials[i] for i in sorted(trials)]
    best = next((trial for trial in tried if trial.passes), None)
    warnings = [*reactions.warnings, *sign_warning(reactions), *(best or tried[-1]).warnings]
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
            case.changed({key: round(count * step, 9)})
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


def _trial(value: float, case: Case, reactions: Reactions, rules: Rules, batch: Batch) -> Trial:
    try:
        legs = check_legs(case, reactions, rules, batch.result)
    except InputError as error:
        return Trial(value, False, None, str(error), case.foundation.volume)
    worst = max(range(len(legs)), key=lambda i: legs[i].utilisation)
    leg, result = legs[worst], batch.result(rules.case_for(case, reactions.legs[worst]))
    warnings = [*result.warnings, *close_call(leg, result)]
    return Trial(
        value,
        leg.passes,
        leg.utilisation,
        leg.governs,
        case.foundation.volume,
        result.local_zone_m,
        warnings,
    )
