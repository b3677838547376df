"""Rigorous lower and upper collapse loads, refined where the gap between them lies."""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from shakedown.analyses.limit.advice import ground_warnings, unused_shear
from shakedown.analyses.limit.collapse import start
from shakedown.analyses.limit.enclose import Mechanism, Safe, gap_density, solve_side, stress_at
from shakedown.analyses.limit.fields import bare_fields
from shakedown.analyses.limit.mechanism import distortion
from shakedown.analyses.prepare.settings import Settings
from shakedown.analyses.prepare.setup import set_up
from shakedown.errors import InputError, SolveError
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_ELEMENTS_BOUNDS
from shakedown.mechanics.fem.nodes import number_nodes
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.mesh.fields import Fields
from shakedown.mechanics.mesh.refine import fan, refine
from shakedown.mechanics.solvers.attempts import Method
from shakedown.progress import Progress, quiet
from shakedown.results.bounds import Bounds, Enclosure
from shakedown.results.common import DIRECTIONS, versions
from shakedown.workers import Inline, solver_workers

_FIRST_ELEMENTS = 250


def bounds(
    case: Case,
    direction: str | None,
    gap: float,
    max_elements: int,
    settings: Settings,
    progress: Progress,
) -> Bounds:
    """Enclose the collapse loads to within `gap`, or on the one mesh that `settings` asks for."""
    elements = settings.elements
    case.refuse_bars("bounds")
    if direction not in (None, *DIRECTIONS):
        raise InputError(f"direction = {direction!r}: must be push or pull")
    if not 0 < gap < 2:
        raise InputError(f"gap = {gap}: must lie between 0 and 2, such as 0.02 for 2 %")
    for name, count in (("elements", elements), ("max_elements", max_elements)):
        if count is not None and not 50 <= count <= MAX_ELEMENTS_BOUNDS:
            raise InputError(f"{name} = {count}: must be 50 to {MAX_ELEMENTS_BOUNDS:,} for bounds")
    first = None if case.mesh else elements or min(_FIRST_ELEMENTS, max_elements)
    plain = case.changed({"analysis.local_zone": 0, "analysis.elements": first})
    if case.mesh:
        _require_boundable(replace(set_up(plain).problem, clay_slips=False))
    with solver_workers(settings.jobs) as pool:
        begun = start(plain, Method("clarabel"), pool, progress)
        problem = begun.setup.problem
        found = {
            name: enclose(problem, name, gap, 0 if elements else max_elements, pool, progress)
            for name in DIRECTIONS
            if direction in (None, name)
        }
    collapse = {n: limit for n, limit in zip(DIRECTIONS, begun.collapse, strict=True) if n in found}
    warnings = [*begun.setup.notes, *ground_warnings(begun.setup.case, begun.model, collapse)]
    warnings += unused_shear(case, "the bounds are for vertical load")
    warnings += [
        f"The gap in {name} is {e.gap:.1%}, not the {gap:.1%} asked for: {e.stopped}."
        for name, e in found.items()
        if not e.reached
    ]
    tables = {
        k: v
        for k, v in begun.setup.case.to_dict().items()
        if k not in ("analysis", "design", "checks")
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
    """Refine until the gap is reached, or the mesh has about `most` soil elements.

    A capped pull is the lesser of two collapse loads, so each bound is the lesser of two bounds.
    """
    problem = replace(problem, clay_slips=False)  # bounds need strengths that are linear
    if direction == "push" or not problem.in_pull:
        return _enclose(problem, direction, gap, most, pool, progress)
    davis, resting = problem.pull_problems
    first = _enclose(resting, direction, gap, most, pool, progress)
    second = _enclose(davis, direction, gap, most, pool, progress, enough=first.lower_kPa)
    low, high = (min(first, second, key=attrgetter(key)) for key in ("lower_kN", "upper_kN"))
    width = _gap(low.lower_kPa, high.upper_kPa, problem)
    return replace(
        high,
        lower_kN=low.lower_kN,
        lower_kPa=low.lower_kPa,
        gap=width,
        reached=width <= gap,
        residual=max(first.residual, second.residual),
        stopped=high.stopped or low.stopped,
    )


def _enclose(
    problem: Problem,
    direction: str,
    gap: float,
    most: int,
    pool: Inline,
    progress: Progress,
    enough: float = np.inf,
) -> Enclosure:
    """Refinement also stops once the lower bound is `enough`, kPa."""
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
        if _gap(lower, upper, problem) <= gap or lower >= enough:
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
    xy = mesh.along(sides, np.array([0, 0.5, 1])).reshape(-1, 2)
    adhesion = problem.joint_strength(np.repeat(sides, 3), xy).adhesion.reshape(-1, 3)
    cut[sides[np.abs(adhesion @ [1, -2, 1]) > 1e-4 * problem.stress_scale] // 3] = True
    if cut.any():
        r, level = mesh.centroids[cut.argmax()]
        raise InputError(
            "bounds need the water table to follow "
            f"element sides; the element at ({r:g}, {level:g}) is cut"
        )


def _fields(direction: str, problem: Problem, safe: Safe, mechanism: Mechanism) -> Fields:
    mesh, sides = problem.mesh, mechanism.sides
    nodes = number_nodes(mesh, np.flatnonzero(mesh.twin >= 0))
    fields = bare_fields(problem, nodes)
    velocity = np.zeros(nodes.xy.shape)
    # The axis has no freedoms, so it is shown with the mean of each element's other nodes.
    off = (mesh.girth(nodes.xy[nodes.of_element]) > 0)[..., None]
    beside = (mechanism.velocity * off).sum(axis=1, keepdims=True) / off.sum(axis=1, keepdims=True)
    velocity[nodes.of_element] = np.where(off, mechanism.velocity, beside * [0, 1])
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
