"""Seeded random realistic cases: each must mesh and give a checked solution.

python benchmarks/random_cases.py --count 200 --solver clarabel
python benchmarks/random_cases.py --count 30 --solver highs
"""

import argparse
import sys
import time
from collections import Counter
from typing import Any

import numpy as np

from shakedown import Case
from shakedown.limit.run import run
from shakedown.workers import Inline, Workers

SHAPES = ("shaft", "belled", "pad", "footing", "outline")


def random_case(seed: int) -> Case:
    """Every shape, 1 to 5 layers, φ 0 to 42°, c from 0, depth/diameter 0.5 to 30, any water."""
    rng = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return round(float(rng.uniform(low, high)), 2)

    diameter = between(0.6, 3.5)
    depth = round(diameter * float(np.exp(rng.uniform(np.log(0.5), np.log(30)))), 2)
    shape = SHAPES[seed % len(SHAPES)]
    foundation: dict[str, Any] = {"type": shape, "diameter": diameter, "depth": depth}
    wide, high = between(1.3, 3) * diameter, round(min(depth, 2 * diameter) * between(0.2, 0.7), 2)
    if shape == "belled":
        foundation |= {"bell_diameter": wide, "bell_height": high}
    elif shape == "pad":
        foundation |= {"pad_diameter": wide, "pad_thickness": high}
    elif shape == "footing":
        foundation = {"type": shape, "diameter": diameter, "thickness": between(0.3, 1.2)}
        depth = diameter
    elif shape == "outline":
        r, w, upper = diameter / 2, wide / 2, depth - high
        outlines = [
            [(0, upper), (w, upper), (w, depth), (0, depth)],
            [(0, -0.3), (r, -0.3), (r, upper), (w, upper + high / 2), (w, depth), (0, depth)],
            [(0, 0), (r, 0), (0.7 * r, upper), (0, depth)],
        ]
        foundation = {"type": shape, "points": outlines[rng.integers(3)]}

    layers = []
    count = int(rng.integers(1, 6))
    for i in range(count):
        layer = {"unit_weight": between(16, 21), "young_modulus": 1000 * between(5, 100)}
        kind = rng.random()
        if kind < 0.35:
            layer |= {"undrained_strength": between(20, 200), "strength_gradient": between(0, 4)}
        elif kind < 0.65:
            layer |= {"cohesion": 0.0, "friction_angle": between(26, 42)}
        else:
            layer |= {"cohesion": between(15, 60), "friction_angle": between(0, 32)}
        layer["poisson_ratio"] = 0.49 if kind < 0.35 else between(0.2, 0.38)
        if kind >= 0.35 and rng.random() < 0.4:
            layer["dilation_angle"] = between(0, 0.4) * layer["friction_angle"]
        if rng.random() < 0.15:
            layer["tensile_strength"] = between(0, 10)
        if i < count - 1:
            layer["thickness"] = max(0.3, round(between(0.4, 2.4) * depth / count, 2))
        layers.append(layer)

    interfaces = [
        {"strength_factor": between(0.4, 1)},
        {"strength_factor": between(0.4, 1)},
        {"adhesion": between(0, 30), "friction_angle": between(12, 28)},
        {"bonded": True},
    ]
    ground = {"water_depth": max(0.0, between(-0.2, 1.6) * depth)} if rng.random() < 0.75 else {}
    return Case(
        title=f"random case {seed}",
        foundation=foundation,
        ground=ground | ({"surcharge": between(2, 20)} if rng.random() < 0.25 else {}),
        layers=layers,
        interface=interfaces[rng.integers(4)],
        loads={"ratios": [[0, 1], [1, 1], [1, 0]]},
        analysis={"tolerate_slip": bool(rng.random() < 0.3)},
    )


def solve(seed: int, solver: str) -> tuple[list[str], str]:
    began = time.perf_counter()
    result = run(random_case(seed).changed({"analysis.solver": solver}), Inline())
    loads = [result.collapse.push_kN, result.collapse.pull_kN, result.ratios[1].push_kN]
    return result.checks["methods"], (
        f"{result.mesh['elements']} elements, {result.checks['solves']} solves, "
        f"{time.perf_counter() - began:.0f} s, kN {np.round(loads).tolist()}"
    )


def main() -> None:
    import random_cases  # so that workers find `solve` by this name

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--solver", default="clarabel")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    ways: Counter[str] = Counter()
    failed = 0
    with Workers(options.jobs) as pool:
        for i, found in pool.results(random_cases.solve, [(s, options.solver) for s in seeds]):
            if isinstance(found, Exception):
                failed += 1
            else:
                ways.update(found[0])
            print(seeds[i], SHAPES[seeds[i] % len(SHAPES)], repr(found), flush=True)
    print(f"{len(seeds) - failed} of {len(seeds)} solved; cases that used each way: {dict(ways)}")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
