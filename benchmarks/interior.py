"""Our interior-point method beside Clarabel, and on random programs.

python benchmarks/interior.py [speed] [random]
"""

import sys
import time
from collections import Counter

import numpy as np
from measure import heading, row
from random_loads import random_loads

import shakedown
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.mechanics.fem.spatial import load_units, spatial_model
from shakedown.mechanics.programs.melan import melan
from shakedown.mechanics.solvers.attempts import Method, solve_checked
from shakedown.workers import Workers

EXAMPLES = ("clay_shaft", "dense_sand_shaft", "pad_and_chimney", "pole_shaft", "belled_shaft")
# Elements, planes, and the loads of the cycle.
SIZES = ((150, 8, 1), (250, 4, 2), (400, 4, 1), (800, 2, 1))
CYCLE = np.array([[1, 0.3, 0.3], [-0.5, 0.2, 0.2]])


def timed(example, elements, planes, vertices):
    """For each solver: the processor's time until an answer passes, and that answer."""
    case = shakedown.load_example(example).changed({"analysis.elements": elements})
    program = melan(spatial_model(set_up(case).problem, planes), CYCLE[:vertices], False).program
    found = []
    for solver in ("interior", "clarabel"):
        began = time.process_time()
        alpha, way = solve_checked(program, Method(solver), lambda one, _, way: (one.x[-1], way))
        found.append((time.process_time() - began, alpha, way))
    return found


def speed():
    columns = ("example", "elements", "planes", "loads", "ours, s", "Clarabel, s", "ratio")
    heading("Beside Clarabel", *columns, "difference", "ways")
    calls, ratios, differences = [(name, *size) for name in EXAMPLES for size in SIZES], [], []
    with Workers(2) as pool:
        for i, found in pool.results(timed, calls):
            if isinstance(found, Exception):
                row(*calls[i], "no answer:", str(found).replace("\n", " "))
                continue
            (ours, theirs), (alpha, other), ways = zip(*found, strict=True)
            ratios.append(theirs / ours)
            differences.append(abs(alpha / other - 1))
            cells = (f"{value:.1f}" for value in (ours, theirs, ratios[-1]))
            row(*calls[i], *cells, f"{differences[-1]:.0e}", "; ".join(ways))
    print(
        f"{len(ratios)} programs: {np.exp(np.log(ratios).mean()):.1f} times as fast in the "
        f"geometric mean. They differ by {max(differences):.1e} at most."
    )


def way_of(seed):
    case, loads, turning = random_loads(seed)
    rng = np.random.default_rng(seed)
    problem = set_up(case.changed({"analysis.elements": int(rng.integers(80, 250))})).problem
    model, loads = spatial_model(problem, int(rng.integers(2, 5))), loads / load_units(problem)
    return solve_limit(model, loads / np.abs(loads).max(), Method("interior"), turning=turning).way


def random():
    with Workers(2) as pool:
        ways = [way for _, way in pool.results(way_of, [(seed,) for seed in range(3000, 3200)])]
    print("The attempt that passed, on 200 random programs:", dict(Counter(map(str, ways))))


if __name__ == "__main__":
    known = {part.__name__: part for part in (speed, random)}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no part {', '.join(unknown)}; there are: {', '.join(known)}")
    for name in sys.argv[1:] or known:
        known[name]()
