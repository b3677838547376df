"""Concrete checks from a file, and the limits that they put on a case's domain."""

from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

from shakedown.arrays import Array
from shakedown.concrete.analysis import analysed
from shakedown.concrete.crushing import crushing_strength, narrowest_section
from shakedown.concrete.fit import fit_problems
from shakedown.concrete.steps import calculate
from shakedown.errors import InputError
from shakedown.inputs.case.analyses import Analysis
from shakedown.inputs.case.check import Check
from shakedown.inputs.case.checks import CheckFile
from shakedown.inputs.case.read import load_case, read_toml
from shakedown.inputs.case.schema import Case
from shakedown.inputs.case.table import validate
from shakedown.mechanics.mesh.mesh import Mesh
from shakedown.progress import Progress, quiet
from shakedown.results.common import DIRECTIONS
from shakedown.results.concrete import Checked, ConcreteResult
from shakedown.results.records import ConcreteLimit, LoadedConcrete


def check_concrete(source: Case | str | Path, progress: Progress = quiet) -> ConcreteResult:
    """Work through the [[checks]] of a case, a case file, or a file that holds nothing else."""
    found: Case | CheckFile
    if isinstance(source, Case):
        found, inputs = source, tuple(source.files)
    else:
        tables, inputs = read_toml(Path(source)), (Path(source),)
        found = load_case(source) if "layers" in tables else validate(CheckFile, tables)
    if not found.checks:
        raise InputError("checks is missing: give one or more [[checks]] tables")
    return ConcreteResult(found.title, _checked(found.checks, progress), inputs)


def _checked(checks: Sequence[Check], progress: Progress = quiet) -> list[Checked]:
    found = []
    for check in checks:
        name = f"{check.name} ({check.type})" if check.name else check.type
        if isinstance(check, Analysis):
            progress(f"Analysing {name}")
            c = deepcopy(analysed(check))
        else:
            c = calculate(check)
        capacity = c.capacity_N / 1000
        use = None if check.load is None else check.load / _held_to(capacity, c.analysis)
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
                c.analysis,
                c.fields,
            )
        )
    return found


def _held_to(capacity: float, analysis: dict[str, Any] | None) -> float:
    """An analysis gives a mean, which half of all members would not reach."""
    return analysis[f"{analysis['checked_against']}_kN"] if analysis else capacity


def concrete_limits(case: Case) -> tuple[list[ConcreteLimit], list[str]]:
    """The capacities that limit the leg's force, measured from the permanent load, and warnings."""
    if misfits := fit_problems(case):
        raise InputError("\n".join(misfits))
    result = ConcreteResult("", _checked(case.checks))
    limits, warnings = [], result.warnings
    for check in result.checks:
        if check.direction is None:
            warnings.append(
                f"{check.name} checks one section, so it is not on the diagram; run `shakedown "
                "concrete`."
            )
            continue
        capacity = _held_to(check.capacity_kN, check.analysis)
        basis = check.basis if capacity == check.capacity_kN else "design value, the 5 % fractile"
        limits.append(_limit(case, check.type, check.name, check.direction, capacity, basis))
    return limits, warnings


def loaded_concrete(case: Case) -> list[LoadedConcrete]:
    return [
        LoadedConcrete(name=check.name, load_kN=check.load_kN, utilisation=check.utilisation)
        for check in _checked(case.checks)
        if check.load_kN is not None and check.utilisation is not None
    ]


def crushing_limit(case: Case, mesh: Mesh, push_kN: float) -> tuple[list[ConcreteLimit], list[str]]:
    """The same for crushing, if it comes before `push_kN` or with it."""
    area, strength = (
        narrowest_section(mesh, mesh.region == len(case.soils)),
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
) -> ConcreteLimit:
    permanent = case.loads.permanent
    left = capacity + (permanent if direction == "pull" else -permanent)
    if left < 0:
        raise InputError(
            f"loads.permanent = {permanent:g}: the concrete cannot carry the permanent load; "
            f"{name} holds {capacity:,.0f} kN"
        )
    return ConcreteLimit(
        type=kind,
        name=name,
        direction=direction,
        capacity_kN=capacity,
        basis=basis,
        limit_kN=left,
        governs=False,
    )


def cutting(limits: list[ConcreteLimit], boundary: Array) -> list[ConcreteLimit]:
    """The limits, with those marked that cut a domain whose corners are (push, pull), kN."""
    largest = dict(zip(DIRECTIONS, boundary.max(axis=0).tolist(), strict=True))
    return [
        {**limit, "governs": limit["limit_kN"] < largest[limit["direction"]]} for limit in limits
    ]
