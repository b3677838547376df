"""The studies behind the tables of docs/theory.md, paper.md and verification.md.

python benchmarks/studies.py zone paper contours random_bounds
"""

import sys
from pathlib import Path

import numpy as np
from measure import heading, row
from random_cases import random_case

import shakedown
from shakedown.analyses.limit.adapt import refine_collapse
from shakedown.analyses.limit.bounds import enclose
from shakedown.analyses.limit.collapse import start
from shakedown.analyses.limit.domain import PUSH_AND_PULL
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.pull import pull_of
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.progress import quiet
from shakedown.reports.toolkit.figures import new_figure, render
from shakedown.results.common import DIRECTIONS
from shakedown.workers import Inline, Workers

CONES = Method("clarabel")


def shakedown_load(case: shakedown.Case, direction: tuple[float, float]) -> float:
    model = build_model(set_up(case).problem)
    alpha = solve_limit(model, PUSH_AND_PULL, CONES, np.array(direction)).alpha
    return alpha * model.problem.mesh.area_of("head")


def zone() -> None:
    counts = (300, 600, 1200, 2400)
    heading("tower_shaft, push repeated from zero, kN", "local zone", *map(str, counts))
    for size in (0, 0.75, 1.5, 3):
        case = shakedown.load_example("tower_shaft").changed({"analysis.local_zone": size})
        row(
            size,
            *(
                (f"{shakedown_load(case.changed({'analysis.elements': n}), (1, 0)):,.0f}")
                for n in counts
            ),
        )


def paper() -> None:
    for name in ("tower_shaft_bonded", "tower_shaft"):
        result = shakedown.analyse(shakedown.load_example(name), solver="clarabel", tolerance=0.01)
        heading(f"{name}, kPa, error {result.error:.1%}", "load", "push", "pull")
        row("collapse", f"{result.collapse.push_kPa:,.0f}", f"{result.collapse.pull_kPa:,.0f}")
        for ratio in result.ratios:
            row(ratio.label, f"{ratio.push_kPa:,.0f}", f"{ratio.pull_kPa:,.0f}")


def contours() -> None:
    """The picture of docs/ideas.md."""
    figure = new_figure(14, 5.4)
    for ax, name in zip(figure.subplots(1, 2), ("clay_shaft", "sand_shaft"), strict=True):
        shakedown.movement(shakedown.load_example(name)).plot(ax)
    Path(__file__).parents[1].joinpath("docs/images/contours.png").write_bytes(
        render(figure, "png", 80)
    )


def enclosed(seed: int) -> list[tuple[float, ...]]:
    """Lower bound, the estimate of `run --tolerance 0.03`, its error, and upper bound."""
    begun = start(random_case(seed), CONES, Inline(), quiet)
    plain = set_up(begun.setup.case.changed({"analysis.local_zone": 0, "analysis.elements": 250}))
    rows = []
    push = refine_collapse(begun.model, begun.collapse[0], CONES, 0.03)
    for name, refined in zip(
        DIRECTIONS, (push, pull_of(begun.model, CONES, 0.03).capacity), strict=True
    ):
        found = enclose(plain.problem, name, 0.05, 1000, Inline())
        rows.append((found.lower_kPa, refined.alpha, refined.error, found.upper_kPa))
    return rows


def random_bounds(count: int = 10) -> None:
    import studies  # so that workers find `enclosed` by this name

    with Workers(2) as pool:
        found = pool.map(studies.enclosed, [(seed,) for seed in range(count)])
    lower, estimate, error, upper = np.concatenate(found).T
    outside = np.maximum(lower - estimate, estimate - upper) / estimate
    print(f"{len(lower)} collapse loads; bounds crossed: {np.sum(lower > upper)}")
    print(
        f"between the bounds: {np.sum(outside <= 0)}; or within the stated error: "
        f"{np.sum(outside <= error)}"
    )
    print(
        f"furthest outside: {outside.max():.2%}; median gap "
        f"{np.median(2 * (upper - lower) / (upper + lower)):.1%}"
    )


if __name__ == "__main__":
    known = {part.__name__: part for part in (zone, paper, contours, random_bounds)}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(known):
        sys.exit(f"name one or more of: {', '.join(known)}")
    for name in sys.argv[1:]:
        known[name]()
