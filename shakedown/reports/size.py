"""The summary and files of a search for the smallest size."""

from pathlib import Path

from shakedown.files import write_files
from shakedown.reports.check import PICTURES_AND_REPORT, pictures_and_report, verdict_summary
from shakedown.reports.diagram import wall_cell
from shakedown.reports.shear import DIRECTIONS
from shakedown.reports.toolkit.records import csv_text, json_text
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import Units, units_named
from shakedown.reports.verdict import governing, moved, turned, used, with_scope
from shakedown.results.size import SizeResult

_ROUGH = "A utilisation with ≈ is from a rough trial. The size that was found had a whole check."


def size_summary(found: SizeResult, units: Units) -> Summary:
    parts: list[str | Sheet] = [
        _answer(found, units),
        _trials(found, units),
        *([_ROUGH] if any(trial.rough for trial in found.trials) else []),
        f"{units.restate(found.read)} {found.rules.words(found.has_code)}".strip(),
    ]
    if found.rules.shear:
        parts.append(DIRECTIONS)
    return Summary(found.title or "Size", parts, [units.restate(w) for w in found.warnings])


def _answer(found: SizeResult, units: Units) -> str:
    answer = f"No {found.key} up to {units.distance(found.trials[-1].value_m)} passes."
    if best := found.best:
        volume = units.instead_of("m³")
        answer = (
            f"The smallest {found.key} that passes is {units.distance(best.value_m)}, in steps of "
            f"{units.distance(found.step_m)}: utilisation {used(best.utilisation)}, with "
            f"{(best.volume_m3 or 0) / volume.size:.1f} {volume.name} of concrete."
        )
        if best.governing_combination:
            answer += f" It is set by {best.governs} in {best.governing_combination}."
        if best.estimated_error is not None:
            answer += f" Estimated error: {best.estimated_error:.1%}."
    with_sway = not found.best or found.best.sideways_mm is not None
    return with_scope(answer, found.unchecked, found.rules, {found.shear_ratio}, units, with_sway)


def _trials(found: SizeResult, units: Units) -> Sheet:
    length, cube = units.length, units.instead_of("m³").name
    rows = [
        [
            f"{t.value_m / length.size:.4g}",
            "" if t.volume_m3 is None else f"{t.volume_m3 / length.size**3:.1f}",
            "" if t.local_zone_m is None else f"{t.local_zone_m / length.size:.4g}",
            wall_cell(t.wall_in_zone),
            f"≈ {used(t.utilisation)}" if t.rough else used(t.utilisation),
            "" if t.movement_mm is None else units.movement.show(t.movement_mm),
            "passes" if t.passes else "fails",
            units.restate(governing(t.governs, t.governing_combination)),
        ]
        for t in found.trials
    ]
    columns = [
        f"size\n{length.name}",
        f"concrete\n{cube}",
        f"local zone\n{length.name}",
        "wall\nin it",
        "utilisation",
        f"moves\n{units.movement.name}",
        "",
        "governs",
    ]
    if any(trial.sideways_mm is not None for trial in found.trials):
        columns[-2:-2] = [f"sideways\n{units.movement.name}", "turns\ndegrees"]
        for row, t in zip(rows, found.trials, strict=True):
            is_known = t.sideways_mm is not None
            row[-2:-2] = (
                [moved(t.sideways_mm, units), turned(t.rotation_deg)] if is_known else ["", ""]
            )
    if found.has_code:  # the local zone is for shakedown, which a code does not ask for
        for row in (columns, *rows):
            del row[2:4]
    return Sheet("Trials", columns, rows, "r" * (len(columns) - 2) + "ll")


def save_size(found: SizeResult, folder: Path, report: bool, units: str) -> list[Path]:
    shown, data = units_named(units), found.to_dict()
    contents: dict[str, str | bytes] = {
        "size.json": json_text(data),
        "trials.csv": csv_text(data["trials"]),
    }
    if report and found.check:
        of_size, of_check = size_summary(found, shown), verdict_summary(found.check, shown)
        parts = [_answer(found, shown), *of_check.parts, _trials(found, shown)]
        summary = Summary(of_size.title, parts, of_size.warnings)
        contents |= pictures_and_report(found.check, summary, report, shown)
    return write_files(folder, contents, found.inputs, PICTURES_AND_REPORT)
