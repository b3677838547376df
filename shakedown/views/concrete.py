"""The worked steps of concrete checks."""

from pathlib import Path

from shakedown.files import write_files
from shakedown.output.records import json_text
from shakedown.output.summary import Sheet, Summary
from shakedown.output.units import Units, number
from shakedown.results.concrete import ConcreteResult

CAUTION = "These are research formulas, not a code check."


def concrete_summary(found: ConcreteResult, units: Units) -> Summary:
    parts: list[str | Sheet] = [f"{CAUTION} Steps are in N, mm and MPa."]
    for check in found.checks:
        rows = [
            [
                s["symbol"],
                s["formula"],
                s["numbers"] * (s["numbers"] != s["formula"]),
                _digits(s["value"]),
                s["unit"],
            ]
            for s in check.steps
        ]
        verdict = f"Capacity {units.force.text(check.capacity_kN)} ({check.basis})."
        if check.utilisation is not None:
            state = "passes" if check.utilisation <= 1 else "FAILS"
            verdict += (
                f" Load {units.force.text(check.load_kN or 0)}: utilisation "
                f"{check.utilisation:.3f}, {state}."
            )
        parts.append(Sheet(check.name, ["", "formula", "with numbers", "value", ""], rows, "lllrl"))
        parts += [verdict, " ".join([f"Source: {check.source}.", *check.notes])]
    return Summary(found.title or "Concrete checks", parts, found.warnings)


def save_concrete(found: ConcreteResult, folder: Path) -> list[Path]:
    return write_files(folder, {"concrete.json": json_text(found.to_dict())}, found.inputs)


def _digits(value: float) -> str:
    return number(value) if abs(value) >= 1000 else f"{value:.4g}"
