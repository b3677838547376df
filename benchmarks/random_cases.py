"""Seeded random realistic cases: each must mesh, give a checked solution, and agree with its twin.

python benchmarks/random_cases.py --count 300 --twins
python benchmarks/random_cases.py --count 30 --solver highs
"""

import argparse
import sys
import time
from collections import Counter
from typing import Any

import numpy as np
from twins import twin

from shakedown import Case
from shakedown.analyses.limit.run import run
from shakedown.results.run import Result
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
    _vary(np.random.default_rng([seed, 1]), foundation, layers)
    ground = {"water_depth": max(0.0, between(-0.2, 1.6) * depth)} if rng.random() < 0.75 else {}
    return Case(
        title=f"random case {seed}",
        foundation=foundation,
        ground=ground | ({"surcharge": between(2, 20)} if rng.random() < 0.25 else {}),
        layers=layers,
        # The stored references have this joint. random_ground.py has the one that needs contact.
        interface=interfaces[rng.integers(4)] | {"needs_contact": False},
        loads={"ratios": [[0, 1], [1, 1], [1, 0]]},
        analysis={"tolerate_slip": bool(rng.random() < 0.3)},
    )


def _vary(rng: np.random.Generator, foundation: dict[str, Any], layers: list[Any]) -> None:
    """Stiffness that grows with depth, square pads, and heads above the ground."""
    for layer in layers:
        if rng.random() < 0.3:
            sand = layer.get("cohesion") == 0
            layer |= {"modulus_exponent": 0.5} if sand else {"modulus_gradient": 2000.0}
    if "pad_diameter" in foundation and rng.random() < 0.5:
        foundation["pad_width"] = foundation.pop("pad_diameter")
    if "depth" in foundation and rng.random() < 0.3:
        foundation["stick_up"] = 0.3


def loads_of(result: Result) -> np.ndarray:
    """Collapse in push and pull, the pull that checks use, and shakedown in push, 1:1 and pull."""
    cyclic = [result.domain.reach(np.array(d)) for d in ((1, 0), (1, 1), (0, 1))]
    return np.array(
        [result.collapse.push_kN, result.collapse.pull_kN, result.design_pull_kN, *cyclic]
    )


def solve(seed: int, solver: str, with_twin: bool, tolerance: float | None) -> dict[str, Any]:
    began = time.perf_counter()
    mesh = {"analysis.tolerance": tolerance} if tolerance else {"analysis.elements": 700}
    case = random_case(seed).changed({"analysis.solver": solver} | mesh)
    result = run(case, Inline())
    found = {"elements": result.mesh["elements"], "kN": loads_of(result).round().tolist()}
    ways = set(result.checks["methods"])
    if with_twin:
        other, change = twin(case, seed)
        second = run(other, Inline())
        differences = loads_of(second) / np.maximum(loads_of(result), 1e-9) - 1
        found |= {"twin": change, "percent": (100 * differences).round(1).tolist()}
        ways |= set(second.checks["methods"])
    return found | {"ways": sorted(ways), "s": round(time.perf_counter() - began)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, nargs="+", help="only these")
    parser.add_argument("--solver", default="clarabel")
    parser.add_argument("--tolerance", type=float, help="by default, one mesh of 700 elements")
    parser.add_argument("--twins", action="store_true")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    seeds = options.seeds or range(options.first, options.first + options.count)
    ways: Counter[str] = Counter()
    failed, worst = 0, {}
    with Workers(options.jobs) as pool:
        calls = [(seed, options.solver, options.twins, options.tolerance) for seed in seeds]
        for i, found in pool.results(solve, calls):
            if isinstance(found, Exception):
                failed += 1
            else:
                ways.update(found["ways"])
                worst[seeds[i]] = np.abs(found.get("percent", [0])).max()
            print(seeds[i], SHAPES[seeds[i] % len(SHAPES)], repr(found), flush=True)
    print(f"{len(seeds) - failed} of {len(seeds)} solved; cases that used each way: {dict(ways)}")
    apart = sorted(seed for seed in worst if worst[seed] > 5)
    if options.twins:
        shares = np.percentile(list(worst.values()), [50, 95, 100]).round(1)
        print(f"twins differ by {shares} % (median, 95 %, most); over 5 %: {apart}")
    sys.exit(bool(failed or apart))


if __name__ == "__main__":
    main()
