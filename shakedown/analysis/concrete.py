"""Concrete checks from a file, and the limits that they put on a case's domain."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from shakedown.analysis.calculations import calculate
from shakedown.case.checks import Check, CheckFile
from shakedown.case.read import load_case, read_toml
from shakedown.case.schema import Case
from shakedown.case.table import validate
from shakedown.errors import InputError
from shakedown.files import write_files
from shakedown.output.records import FORMAT, json_text
from shakedown.output.summary import Sheet, Shown, Summary
from shakedown.output.units import SI, Units, number

CAUTION = "These are research formulas, not a code check."


@dataclass(frozen=True)
class Checked:
    type: str
    name: str
    capacity_kN: float
    load_kN: float | None
    utilisation: float | None
    basis: str
    direction: str | None
    source: str
    steps: list[dict[str, Any]]
    notes: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class ConcreteResult(Shown):
    title: str
    checks: list[Checked]
    inputs: tuple[Path, ...] = ()

    @property
    def passes(self) -> bool:
        return all((check.utilisation or 0) <= 1 for check in self.checks)

    @property
    def warnings(self) -> list[str]:
        return [f"{check.name}: {warning}" for check in self.checks for warning in check.warnings]

    def to_dict(self) -> dict[str, Any]:
        checks = [asdict(check) for check in self.checks]
        return {
            "format": FORMAT,
            "command": "concrete",
            "title": self.title,
            "passes": self.passes,
            "checks": checks,
            "warnings": self.warnings,
        }

    def summary(self, units: Units = SI) -> Summary:
        parts: list[str | Sheet] = [f"{CAUTION} Steps are in N, mm and MPa."]
        for check in self.checks:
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
            parts.append(
                Sheet(check.name, ["", "formula", "with numbers", "value", ""], rows, "lllrl")
            )
            parts += [verdict, " ".join([f"Source: {check.source}.", *check.notes])]
        return Summary(self.title or "Concrete checks", parts, self.warnings)

    def save(self, folder: str | Path) -> list[Path]:
        return write_files(Path(folder), {"concrete.json": json_text(self.to_dict())}, self.inputs)


def _digits(value: float) -> str:
    return number(value) if abs(value) >= 1000 else f"{value:.4g}"


def check_concrete(source: Case | str | Path) -> ConcreteResult:
    """Work through the [[checks]] of a case, a case file, or a file that holds nothing else."""
    found: Case | CheckFile
    if isinstance(source, Case):
        found, inputs = source, tuple(source.files)
    else:
        tables, inputs = read_toml(Path(source)), (Path(source),)
        found = load_case(source) if "layers" in tables else validate(CheckFile, tables)
    if not found.checks:
        raise InputError("checks is missing: give one or more [[checks]] tables")
    return ConcreteResult(found.title, _checked(found.checks), inputs)


def _checked(checks: Sequence[Check]) -> list[Checked]:
    found = []
    for check in checks:
        c = calculate(check)
        capacity = c.capacity_N / 1000
        use = None if check.load is None else check.load / capacity
        name = f"{check.name} ({check.type})" if check.name else check.type
        found.append(
            Checked(
                check.type,
                name,
                capacity,
                check.load,
                use,
                c.basis,
                c.direction,
                c.source,
                c.steps,
                c.notes,
                c.warnings,
            )
        )
    return found


def concrete_limits(case: Case) -> tuple[list[dict[str, Any]], list[str]]:
    """The capacities that limit the leg's force, measured from the permanent load, and warnings."""
    result, permanent = ConcreteResult("", _checked(case.checks)), case.loads.permanent
    limits, warnings = [], result.warnings
    for check in result.checks:
        if check.direction is None:
            warnings.append(
                f"{check.name} checks one section, so it is not on the diagram; run `shakedown "
                "concrete`."
            )
            continue
        left = check.capacity_kN + (permanent if check.direction == "pull" else -permanent)
        if left < 0:
            raise InputError(
                f"loads.permanent = {permanent:g}: the concrete cannot carry the permanent load; "
                f"{check.name} holds {check.capacity_kN:,.0f} kN"
            )
        keys = ("type", "name", "direction", "capacity_kN", "basis")
        limits.append({key: getattr(check, key) for key in keys} | {"limit_kN": left})
    return limits, warnings
