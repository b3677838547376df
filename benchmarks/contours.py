"""Contours of movement against plain cycles on a finer mesh, and jumps against none.

python benchmarks/contours.py [NAME ...]
"""

import sys

import numpy as np
from measure import heading, row

import shakedown
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.prepare.setup import set_up
from shakedown.workers import Workers

# For each example, (contour, pull:push) at which the contour is put to the test.
TRIED = {
    "tower_shaft": ((10, (1, 1)), (50, (0, 1))),
    "clay_shaft": ((10, (1, 1)), (25, (1, 1)), (50, (0, 1))),
    "sand_shaft": ((25, (1, 1)), (50, (0, 1))),
    "pad_and_chimney": ((10, (1, 1)), (25, (0, 1)), (50, (0.5, 1))),
    "belled_shaft": ((10, (1, 0)), (25, (0.5, 1)), (50, (0, 1))),
}
FINER = 1200


def plain(name: str, push: float, pull: float) -> str:
    case = shakedown.load_example(name)
    found = shakedown.cycle(case, push=push, pull=pull, cycles=100, steps=2, elements=FINER)
    return "collapses" if found.failed_in_cycle else f"{found.movement_mm:.1f}"


def worn(push: float, pull: float, jumps: bool) -> str:
    changes = {
        "interface.residual_factor": 0.5,
        "interface.residual_slip": 1,
        "analysis.local_zone": 0,
    }
    case = shakedown.load_example("clay_shaft").changed(changes | {"analysis.elements": 200})
    found = CycleRunner(set_up(case).problem, 1000).repeat(
        np.array([[push], [-pull]]), 1000, jumps=jumps
    )
    return (
        f"fails in cycle {found.failed_in_cycle}"
        if found.failed_in_cycle
        else f"{1000 * found.movement:.2f} mm"
    )


if __name__ == "__main__":
    columns = ("mm", "pull:push", "push / pull, kN", "stated error", "mm at 0.95", "mm at 1.05")
    heading(f"100 plain cycles on {FINER} elements", "case", *columns)
    with Workers(2) as pool:
        for name in sys.argv[1:] or TRIED:
            contours = shakedown.movement(shakedown.load_example(name)).contours
            for limit, ratio in TRIED[name]:
                own = next(contour for contour in contours if contour.limit_mm == limit)
                p = next(point for point in own.ratios if tuple(point.ratio) == ratio)
                moved = pool.map(
                    plain, [(name, f * p.push_kN, f * p.pull_kN) for f in (0.95, 1.05)]
                )
                row(
                    name,
                    limit,
                    f"{ratio[0]}:{ratio[1]}",
                    f"{p.push_kN:,.0f} / {p.pull_kN:,.0f}",
                    f"{p.error:.1%}",
                    *moved,
                )
        heading(
            "1,000 cycles of a clay shaft that degrades", "push / pull, kN", "with jumps", "without"
        )
        for loads in ((2000, 1400), (1900, 1900)) * (not sys.argv[1:]):
            row(
                f"{loads[0]} / {loads[1]}",
                *pool.map(worn, [(*loads, flag) for flag in (True, False)]),
            )
