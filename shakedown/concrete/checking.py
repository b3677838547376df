"""Concrete checks from a file, and the limits that they put on a case's domain."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from shakedown.case.checks import Check, CheckFile
from shakedown.case.read import load_case, read_toml
from shakedown.case.schema import Case
from shakedown.case.table import validate
from shakedown.concrete.crushing import crushing_strength, narrowest_section
from shakedown.concrete.fit import fit_problems
from shakedown.concrete.steps import calculate
from shakedown.errors import InputError
from shakedown.mesh.mesh import Mesh
from shakedown.results.concrete import Checked, ConcreteResult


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
    result = ConcreteResult("", _checked(case.checks))
    if misfits := fit_problems(case):
        raise InputError("\n".join(misfits))
    limits, warnings = [], result.warnings
    for check in result.checks:
        if check.direction is None:
            warnings.append(
                f"{check.name} checks one section, so it is not on the diagram; run `shakedown "
                "concrete`."
            )
            continue
        found = (check.type, check.name, check.direction, check.capacity_kN, check.basis)
        limits.append(_limit(case, *found))
    return limits, warnings


def crushing_limit(
    case: Case, mesh: Mesh, push_kN: float
) -> tuple[list[dict[str, Any]], list[str]]:
    """The same for crushing, if it comes before `push_kN` or with it."""
    area, strength = (
        narrowest_section(mesh, mesh.region == len(case.layers)),
        crushing_strength(case),
    )
    if area is None or area * strength - case.loads.permanent > 1.005 * push_kN:
        return [], []
    basis = f"{strength / 1000:g} MPa on the narrowest section"
    limit = _limit(case, "crushing", "crushing", "push", area * strength, basis)
    given = case.foundation.compressive_strength
    return [limit], [
        f"In push the concrete crushes before the ground collapses, at {basis}."
        + " Give foundation.compressive_strength if it is another." * (not given)
    ]


def _limit(
    case: Case, kind: str, name: str, direction: str, capacity: float, basis: str
) -> dict[str, Any]:
    permanent = case.loads.permanent
    left = capacity + (permanent if direction == "pull" else -permanent)
    if left < 0:
        raise InputError(
            f"loads.permanent = {permanent:g}: the concrete cannot carry the permanent load; "
            f"{name} holds {capacity:,.0f} kN"
        )
    return {
        "type": kind,
        "name": name,
        "direction": direction,
        "capacity_kN": capacity,
        "basis": basis,
        "limit_kN": left,
    }
