"""Random cases under random cycles, most with a wall that degrades. Each must end in an answer.

python benchmarks/random_cycles.py [--first 4000] [--count 200]
"""

import argparse
import sys
from collections import Counter

import numpy as np
from random_cases import random_case

import shakedown
from shakedown.analyses.cyclic.capacity import Capacity
from shakedown.analyses.prepare.setup import set_up
from shakedown.workers import Inline, Workers, _started


def state_of(seed):
    """Loads run from a fifth of their collapse load to a little past it."""
    rng, case = np.random.default_rng([seed, 3]), random_case(seed)
    changes = {"analysis.elements": int(rng.integers(60, 140)), "analysis.local_zone": 0}
    if not case.interface.bonded and rng.random() < 0.85:
        changes["interface.residual_factor"] = rng.uniform(0, 0.9)
        changes["interface.residual_slip"] = 10 ** rng.uniform(-3, -1)
    case = case.changed(changes)
    problem = set_up(case).problem
    collapse = [
        Capacity(problem).solve(sign, np.ones(3 * len(problem.mesh.named("interface"))))
        for sign in (1, -1)
    ]
    push, pull = rng.uniform(0.2, 1.05, 2) * collapse * problem.mesh.area_of("head")
    if rng.random() < 0.6:  # as under wind, where the two are alike
        push = min(push, max(pull, 1) * rng.uniform(0.5, 2))
    _started.append(Inline())  # this worker starts none of its own
    return shakedown.cycle(case, push=push, pull=max(pull, 0), cycles=4, steps=4).state


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=4000)
    parser.add_argument("--count", type=int, default=200)
    options = parser.parse_args()
    seeds, states = range(options.first, options.first + options.count), Counter()
    with Workers(2) as pool:
        for i, state in pool.results(state_of, [(seed,) for seed in seeds]):
            if isinstance(state, Exception):
                print(seeds[i], repr(state), flush=True)
            states["no answer" if isinstance(state, Exception) else state] += 1
    print(dict(states))
    sys.exit(1 if states["no answer"] else 0)


if __name__ == "__main__":
    main()
