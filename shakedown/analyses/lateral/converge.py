"""One factor with its error, from a series of meshes and a series of planes.

The two errors hardly affect each other. So the meshes grow on two planes, where solves are cheap,
and the planes on one coarse mesh. The factor is extrapolated to a fine mesh, times the share of it
that the most planes leave.
"""

from dataclasses import dataclass, replace

import numpy as np

from shakedown.analyses.lateral.base import Base
from shakedown.analyses.lateral.level import Query, Solved, solve_level
from shakedown.limits import ADAPTIVE_SPATIAL
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.mesh.refine import refine
from shakedown.mechanics.mesh.series import Series
from shakedown.progress import Progress
from shakedown.workers import Inline

_PLANES = (2, 4, 6, 9)
_GROWTH = 1.6


@dataclass(frozen=True, eq=False)
class Converged:
    factor: float
    error: float | None
    programs: list[Solved]  # the last has most planes


def converge(
    base: Base, query: Query, vertical_error: float, pool: Inline, progress: Progress
) -> Converged:
    def solve(*levels: tuple[Problem, int]) -> list[Solved]:
        sizes = (f"{one.soil_elements:,} elements on {planes} planes" for one, planes in levels)
        progress(f"Shear and moment, {' and '.join(sizes)}")
        return pool.map(solve_level, [(base.case, *level, query) for level in levels])

    def fits(elements: float, planes: int) -> bool:
        return elements * planes * len(query.loads) <= ADAPTIVE_SPATIAL

    if not (tolerance := base.tolerance):
        programs = solve((base.problem, base.planes))
        return Converged(programs[0].factor, None, programs)
    meshes = solve((base.problem, 2))
    if meshes[0].factor == 0:
        return Converged(0.0, 0.0, meshes)
    # A mesh that is fine already is too costly to refine before the planes grow.
    finest = _finer(base.problem, meshes[0])
    early = meshes[0].elements > 250
    coarse = base.problem if early else finest
    more, second = solve((coarse, 4), (finest, 2))
    meshes.append(second)
    planes = [meshes[0 if early else 1], more]
    while True:
        by_mesh, by_planes = float(_series(meshes).mesh_error[0]), _planes_error(planes)
        given = vertical_error * min(abs(meshes[-1].vertical_share), 1)
        # The two extrapolations may err either way, but too few planes always read high.
        error = float(np.hypot(given, by_mesh)) + by_planes
        if error <= tolerance:
            break
        levels = []
        for count in _PLANES[len(planes) :][:1]:
            if by_planes > tolerance * (0.3 if count <= 6 else 0.6) and fits(more.elements, count):
                levels.append((coarse, count))
        spare = max(tolerance - (tolerance / 3 if levels else by_planes), given)
        left = max((spare**2 - given**2) ** 0.5, tolerance / 3)
        growth = 1.3 if by_mesh < 1.25 * left else _GROWTH
        if by_mesh > left and fits(growth * meshes[-1].elements, 2):
            finest = _finer(finest, meshes[-1], growth)
            levels.append((finest, 2))
        if not levels:
            break
        for one in solve(*levels):
            (meshes if one.planes == 2 else planes).append(one)
    fine = meshes[-1].factor * float(_series(meshes).kept[0])
    factor = fine * planes[-1].factor / max(planes[0].factor, 1e-300)
    return Converged(factor, error if np.isfinite(error) else None, [*meshes, *planes[1:]])


def _finer(problem: Problem, solved: Solved, growth: float = _GROWTH) -> Problem:
    return replace(problem, mesh=refine(problem.mesh, solved.indicator, growth))


def _series(meshes: list[Solved]) -> Series:
    series = Series()
    for one in meshes:
        series = series.extended(one.elements, [one.factor])
    return series


def _planes_error(planes: list[Solved]) -> float:
    """The error falls as the square of the planes' spacing. The last two changes each give it."""
    last = planes[-1]
    left = [
        abs(one.factor - last.factor) / ((last.planes / one.planes) ** 2 - 1)
        for one in planes[-3:-1]
    ]
    return max(left) / last.factor if last.factor else 0.0
