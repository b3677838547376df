"""The drift limit and a life of wind, beside plain stepping and beside finer meshes.

python benchmarks/drift.py [stepping] [meshes] [spectrum]
"""

import sys
from typing import Any

import numpy as np
from measure import heading, row

import shakedown
from shakedown import Case
from shakedown.analyses.cyclic.drift_limit import FINE_EDGE, drift_limit
from shakedown.analyses.cyclic.life import through_life
from shakedown.analyses.cyclic.meshes import movement_problem
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.cyclic.wind import Band
from shakedown.analyses.limit.run import run
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.stepping.steady import DRIFTING
from shakedown.results.polygons import reach_within
from shakedown.workers import Inline, Workers

EXAMPLES = (
    "clay_shaft",
    "sand_shaft",
    "tower_shaft",
    "belled_shaft",
    "dense_sand_shaft",
    "pole_shaft",
)
RAYS = {"2:1": (1, 2), "1:1": (1, 1), "0.5:1": (2, 1), "0:1": (1, 0)}  # as (push, pull)
_STEPPED, _CYCLES = 350, 400  # elements, and cycles
FEW_STORMS = [Band(1.0, 10), Band(0.9, 40), Band(0.8, 150), Band(0.65, 300), Band(0.5, 500)]
MANY_STORMS = [Band(1.0, 30), Band(0.93, 70), Band(0.75, 300), Band(0.6, 600)]
WEARING = {"interface.residual_factor": 0.7, "interface.residual_slip": 0.2}
SLOWLY_WEARING = {"interface.residual_factor": 0.6, "interface.residual_slip": 1.0}
# The method's constants were chosen on the first four, and the others judge it.
SPECTRA = [
    ("sand_shaft", 1250, 1180, FEW_STORMS, {}),
    ("clay_shaft", 3300, 1500, FEW_STORMS, {}),
    ("sand_shaft", 1100, 950, FEW_STORMS, WEARING),
    ("clay_shaft", 2600, 1700, FEW_STORMS, WEARING),
    ("dense_sand_shaft", 1700, 1280, MANY_STORMS, {}),
    ("pad_and_chimney", 2200, 900, MANY_STORMS, {}),
    ("belled_shaft", 3500, 3000, MANY_STORMS, {}),
    ("clay_shaft", 2200, 1800, MANY_STORMS, SLOWLY_WEARING),
    ("sand_shaft", 1500, 850, MANY_STORMS, SLOWLY_WEARING),
    ("pole_shaft", 2000, 1100, MANY_STORMS, SLOWLY_WEARING),
]


def solved(name: str) -> tuple[Case, tuple[float, float]]:
    """With its defaults, and with its collapse loads."""
    case = shakedown.load_example(name).changed({"analysis.solver": "clarabel", "loads.ratios": []})
    result = run(case, Inline())
    return case.changed(result.case), (result.collapse.push_kN, result.collapse.pull_kN)


def on_one_mesh(case: Case, elements: int) -> Case:
    return case.changed({"analysis.elements": elements, "analysis.tolerance": None})


def reaches(case: Case, collapse: tuple[float, float]) -> np.ndarray:
    corners = np.array(drift_limit(case, collapse, Inline())["boundary_kN"])
    return np.array([reach_within(corners, np.array(ray)) for ray in RAYS.values()])


def stepped_drift(runner: CycleRunner, history: np.ndarray) -> float:
    """In the last cycle, over the drift at the limit."""
    path, ends, loads = (
        runner.path(),
        [],
        runner.steady_cycles.with_more_pull(history) / runner.body.units,
    )
    for _ in range(_CYCLES):
        if not all(path.go(load, 1) for load in loads):
            return np.inf
        ends.append(path.settlement)
    return abs(ends[-1] - ends[-2]) / (DRIFTING * path.compliance * np.ptp(loads))


def on_both_sides(name: str) -> list[Any]:
    case, collapse = solved(name)
    case = on_one_mesh(case, _STEPPED)
    load = reaches(case, collapse)[list(RAYS).index("1:1")]
    runner = CycleRunner(movement_problem(case, 1, FINE_EDGE), 10 * _CYCLES)
    drifts = [stepped_drift(runner, share * np.array([[load], [-load]])) for share in (0.95, 1.05)]
    return [name, f"{load:,.0f}", *("collapses" if d == np.inf else f"{d:.2f}" for d in drifts)]


def stepping(pool: Workers) -> None:
    heading("Stepped drift over d", "example", "kN each way", "at 0.95", "at 1.05")
    for cells in pool.map(on_both_sides, [(name,) for name in EXAMPLES]):
        row(*cells)


def on_three_meshes(name: str) -> list[Any]:
    case, collapse = solved(name)
    usual, few, many = (
        reaches(own, collapse) for own in (case, on_one_mesh(case, 600), on_one_mesh(case, 2000))
    )
    return [
        name,
        *(f"{a:+.1%}, {b:+.1%}" for a, b in zip(few / many - 1, usual / many - 1, strict=True)),
    ]


def meshes(pool: Workers) -> None:
    heading("600 elements, and a default run, over 2,000 elements", "example", *RAYS)
    for cells in pool.map(on_three_meshes, [(name,) for name in EXAMPLES]):
        row(*cells)


def in_storms(
    name: str, push: float, pull: float, storms: list[Band], changes: dict[str, float]
) -> list[Any]:
    """Plain stepping takes the cycles in a seeded random order."""
    case = shakedown.load_example(name).changed(changes | {"analysis.elements": 200})
    runner = CycleRunner(movement_problem(set_up(case).case), 1000)
    history = np.array([[push], [-pull]], float)
    ours = through_life(runner, history, storms, np.inf)
    shares = np.repeat(*zip(*storms, strict=True))
    path, plain = runner.path(), 0.0
    for share in np.random.default_rng(0).permutation(shares):
        for load in share * history / runner.body.units:
            plain = max(plain, abs(path.settlement)) if path.go(load, 1) else np.inf
        if plain == np.inf:
            break
    wall = "degrades" if changes else ""
    return [
        name,
        f"{push:,} / {pull:,}",
        wall,
        f"{1000 * ours.movement:.1f}",
        f"{1000 * plain:.1f}",
    ]


def spectrum(pool: Workers) -> None:
    heading("1,000 cycles", "example", "largest push / pull, kN", "wall", "ours, mm", "stepped, mm")
    for cells in pool.map(in_storms, SPECTRA):
        row(*cells)


if __name__ == "__main__":
    known = {part.__name__: part for part in (stepping, meshes, spectrum)}
    with Workers(2) as workers:
        for chosen in sys.argv[1:] or known:
            known[chosen](workers)
