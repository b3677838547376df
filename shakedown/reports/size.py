"""The summary and files of a search for the smallest size."""

from pathlib import Path

from shakedown.files import write_files
from shakedown.reports.diagram import wall_cell
from shakedown.reports.shear import DIRECTIONS, verdict_words
from shakedown.reports.toolkit.records import csv_text, json_text
from shakedown.reports.toolkit.summary import Sheet, Summary
from shakedown.reports.toolkit.units import Units
from shakedown.results.size import SizeResult


def size_summary(found: SizeResult, units: Units) -> Summary:
    length, cube = units.length, f"{units.length.name}³"
    answer = f"No {found.key} up to {units.distance(found.trials[-1].value_m)} passes."
    if best := found.best:
        answer = (
            f"The smallest {found.key} that passes is {units.distance(best.value_m)}, in "
            "steps of "
            f"{units.distance(found.step_m)}: utilisation {best.utilisation:.3f}, with "
            f"{(best.volume_m3 or 0) / length.size**3:.1f} {cube} of concrete."
        )
        if best.estimated_error is not None:
            answer += f" Estimated error: {best.estimated_error:.1%}."
    answer += verdict_words(found.unchecked, found.rules, units)
    rows = [
        [
            f"{t.value_m / length.size:.4g}",
            "" if t.volume_m3 is None else f"{t.volume_m3 / length.size**3:.1f}",
            "" if t.local_zone_m is None else f"{t.local_zone_m / length.size:.4g}",
            wall_cell(t.wall_in_zone),
            "" if t.utilisation is None else f"{t.utilisation:.3f}",
            "" if t.movement_mm is None else units.movement.show(t.movement_mm),
            "passes" if t.passes else "fails",
            t.governs,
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
    parts: list[str | Sheet] = [
        answer,
        Sheet("Trials", columns, rows, "rrrrrrll"),
        f"{found.read} {found.rules.words()}".strip(),
        *[DIRECTIONS] * found.rules.shear,
    ]
    return Summary(found.title or "Size", parts, [units.restate(w) for w in found.warnings])


def save_size(found: SizeResult, folder: Path) -> list[Path]:
    contents: dict[str, str | bytes] = {
        "size.json": json_text(found.to_dict()),
        "trials.csv": csv_text(found.to_dict()["trials"]),
    }
    return write_files(folder, contents, found.inputs)
