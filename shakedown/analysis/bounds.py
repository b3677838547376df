"""Rigorous lower and upper collapse loads, refined where the gap between them lies."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from shakedown.analysis.advice import ground_warnings
from shakedown.analysis.collapse import DIRECTIONS, Progress, quiet, start
from shakedown.analysis.enclose import Mechanism, Safe, gap_density, solve_side, stress_at
from shakedown.analysis.fields import Fields, bare_fields
from shakedown.analysis.mechanism import distortion
from shakedown.analysis.result import versions
from shakedown.analysis.run import solver_workers
from shakedown.case.schema import Case
from shakedown.errors import InputError, SolveError
from shakedown.fem.nodes import number_nodes
from shakedown.fem.problem import Problem
from shakedown.limits import BOUNDS_ELEMENTS, MAX_ELEMENTS_BOUNDS
from shakedown.mesh.refine import fan, refine
from shakedown.output.records import FORMAT
from shakedown.output.summary import Shown, Summary
from shakedown.output.units import SI, Units
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIRST_ELEMENTS = 250


@dataclass(frozen=True)
class Enclosure:
    lower_kN: float
    upper_kN: float
    lower_kPa: float
    upper_kPa: float
    gap: float  # (upper − lower)/mean
    reached: bool
    elements: int
    residual: float  # of the safe stress field
    meshes: list[dict[str, float]]
    stopped: str = ""  # why refinement ended short of the gap
    fields: Fields | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Bounds(Shown):
    title: str
    push: Enclosure | None
    pull: Enclosure | None
    target_gap: float
    case: dict[str, Any]
    materials: list[dict[str, Any]]
    warnings: list[str]
    versions: dict[str, str]
    inputs: tuple[Path, ...] = field(default=(), repr=False, compare=False)

    @property
    def found(self) -> dict[str, Enclosure]:
        return {name: getattr(self, name) for name in DIRECTIONS if getattr(self, name)}

    def to_dict(self) -> dict[str, Any]:
        data = {k: v for k, v in vars(self).items() if k not in (*DIRECTIONS, "inputs")}
        found = {
            n: {k: v for k, v in vars(e).items() if k != "fields"} for n, e in self.found.items()
        }
        return {"format": FORMAT, "command": "bounds", **found, **data}

    def summary(self, units: Units = SI) -> Summary:
        from shakedown.output.bounds import bounds_summary

        return bounds_summary(self, units)

    def plot(self, ax: "Axes | None" = None, *, view: str = "", units: str = "si") -> "Axes":
        """Draw "push mechanism", "push stress", "pull mechanism" or "pull stress"."""
        from shakedown.output.bounds import plot_bounds

        return plot_bounds(self, ax, view, units)

    def save(self, folder: str | Path, *, report: bool = True, units: str = "si") -> list[Path]:
        """Write bounds.json, the pictures, the fields and the report."""
        from shakedown.output.bounds import save_bounds

        return save_bounds(self, Path(folder), report, units)


def bounds(
    case: Case,
    *,
    direction: str | None = None,
    gap: float = 0.02,
    elements: int | None = None,
    max_elements: int = BOUNDS_ELEMENTS,
    jobs: int | None = None,
    progress: Progress = quiet,
) -> Bounds:
    """Enclose the collapse loads to within `gap`, or on one mesh of about `elements`."""
    if direction not in (None, *DIRECTIONS):
        raise InputError(f"direction = {direction!r}: must be push or pull")
    if not 0 < gap < 2:
        raise InputError(f"gap = {gap}: must lie between 0 and 2, such as 0.02 for 2 %")
    for name, count in (("elements", elements), ("max_elements", max_elements)):
        if count is not None and not 50 <= count <= MAX_ELEMENTS_BOUNDS:
            raise InputError(f"{name} = {count}: must be 50 to {MAX_ELEMENTS_BOUNDS:,} for bounds")
    first = None if case.mesh else elements or min(_FIRST_ELEMENTS, max_elements)
    plain = case.changed({"analysis.local_zone": 0, "analysis.elements": first})
    with solver_workers(jobs) as pool:
        begun = start(plain, Method("clarabel"), pool, progress)
        problem = begun.setup.problem
        found = {
            name: enclose(problem, name, gap, 0 if elements else max_elements, pool, progress)
            for name in DIRECTIONS
            if direction in (None, name)
        }
    collapse = {n: limit for n, limit in zip(DIRECTIONS, begun.collapse, strict=True) if n in found}
    warnings = [*begun.setup.notes, *ground_warnings(begun.setup.case, begun.model, collapse)]
    warnings += [
        f"The gap in {name} is {e.gap:.1%}, not the {gap:.1%} asked for: {e.stopped}."
        for name, e in found.items()
        if not e.reached
    ]
    tables = {
        k: v for k, v in begun.setup.case.to_dict().items() if k not in ("analysis", "checks")
    }
    return Bounds(
        case.title,
        found.get("push"),
        found.get("pull"),
        gap,
        tables,
        begun.setup.materials(),
        warnings,
        versions(),
        tuple(case.files),
    )


def enclose(
    problem: Problem,
    direction: str,
    gap: float,
    most: int,
    pool: Inline,
    progress: Progress = quiet,
) -> Enclosure:
    """Refine until the gap is reached, or the mesh has about `most` soil elements."""
    _require_boundable(problem)
    sign, area = DIRECTIONS[direction], problem.mesh.area_of("head")
    if most:
        problem = replace(problem, mesh=fan(problem.mesh, np.radians(18)))
    meshes: list[dict[str, float]] = []
    lower, upper, stopped = -np.inf, np.inf, ""
    while True:
        count = problem.soil_elements
        progress(
            f"Bounds in {direction}, {count:,} elements"
            + f", gap {_gap(lower, upper, problem):.1%}" * bool(meshes)
        )
        try:
            safe, mechanism = pool.map(
                solve_side, [(problem, sign, side) for side in (False, True)]
            )
        except SolveError as error:
            if not meshes and 2 * count <= most:
                # Too few elements can leave no admissible field at all.
                problem = replace(
                    problem, mesh=refine(problem.mesh, np.ones(len(problem.mesh.areas)), 2)
                )
                continue
            if not meshes:
                raise
            stopped = f"on the next mesh {error}"
            break
        last = problem, safe, mechanism
        meshes.append(
            {"elements": count, "lower_kN": safe.load * area, "upper_kN": mechanism.load * area}
        )
        lower, upper = max(lower, safe.load), min(upper, mechanism.load)
        if lower > upper + 1e-12 * problem.stress_scale:
            raise SolveError(
                f"the lower bound in {direction} lies above the upper bound, so neither is given"
            )
        # The gap falls about as 1/N; aim a little past the target.
        growth = min(max(1.15 * _gap(lower, upper, problem) / gap, 1.3), 1.8, most / count)
        if _gap(lower, upper, problem) <= gap:
            break
        if growth < 1.15:
            stopped = "the element limit is reached"
            break
        problem = replace(problem, mesh=refine(problem.mesh, gap_density(*last), growth))
    reached = _gap(lower, upper, problem)
    return Enclosure(
        lower * area,
        upper * area,
        lower,
        upper,
        reached,
        reached <= gap,
        last[0].soil_elements,
        last[1].residual,
        meshes,
        stopped,
        _fields(direction, *last),
    )


def _gap(lower: float, upper: float, problem: Problem) -> float:
    # A capacity of nothing has no relative gap, so a floor stands in for the mean.
    return float((upper - lower) / max((abs(upper) + abs(lower)) / 2, 0.01 * problem.stress_scale))


def _require_boundable(problem: Problem) -> None:
    mesh = problem.mesh
    if problem.soil_elements > 1.1 * MAX_ELEMENTS_BOUNDS:
        raise InputError(
            f"the mesh has {problem.soil_elements:,} elements; bounds take {MAX_ELEMENTS_BOUNDS:,}"
        )
    height = mesh.points[mesh.triangles, 1] - problem.water_level
    slack = 1e-6 * np.ptp(mesh.points)
    cut = (height.max(axis=1) > slack) & (height.min(axis=1) < -slack)
    sides = mesh.named("interface")
    y = mesh.along(sides, np.array([0, 0.5, 1]))[..., 1]
    adhesion = problem.joint_strength(np.repeat(sides, 3), y.ravel()).adhesion.reshape(-1, 3)
    cut[sides[np.abs(adhesion @ [1, -2, 1]) > 1e-4 * problem.stress_scale] // 3] = True
    if cut.any():
        r, level = mesh.centroids[cut.argmax()]
        raise InputError(
            "bounds need the water table, and at the wall each layer's top level, to follow "
            f"element sides; the element at ({r:g}, {level:g}) is cut"
        )


def _fields(direction: str, problem: Problem, safe: Safe, mechanism: Mechanism) -> Fields:
    mesh, sides = problem.mesh, mechanism.sides
    nodes = number_nodes(mesh, np.flatnonzero(mesh.twin >= 0))
    fields = bare_fields(problem, nodes)
    velocity = np.zeros(nodes.xy.shape)
    velocity[nodes.of_element] = mechanism.velocity
    shear = distortion(mechanism.flow.reshape(-1, 4)).reshape(-1, 6).sum(axis=1)
    slip = np.linalg.norm(mechanism.jump, axis=2).sum(axis=1)
    interface = np.isin(sides, mesh.named("interface"))
    total = max(shear.sum() + slip.sum(), 1e-300)
    shear += np.bincount(sides // 3, slip * ~interface, len(shear))
    fields.at_points[f"{direction}/velocity"] = velocity
    fields.at_cells[f"{direction}/yielding"] = (
        shear / total / (mesh.areas * mesh.girth(mesh.centroids))
    )
    stress = stress_at(problem, safe, np.full((1, 3), 1 / 3))[:, 0]
    fields.at_cells[f"{direction}/stress"] = stress
    fields.at_joints[f"{direction}/slip"] = slip[interface] / total
    fields.at_joints["xy"] = mesh.points[mesh.sides[sides[interface]]].mean(axis=1)
    return fields
