"""The stated error of factors with shear against the true one, on random cases and loads.

python benchmarks/shear_estimate.py [--first 2148] [--count 40]
"""

import argparse

import numpy as np
from random_loads import random_loads
from shear_references import true_factor

from shakedown.analyses.lateral.coarse_mesh import TOLERANCE, CoarseMesh
from shakedown.analyses.lateral.converge import converge
from shakedown.analyses.lateral.meter import Meter
from shakedown.analyses.lateral.one_mesh import Query
from shakedown.analyses.prepare.setup import set_up
from shakedown.progress import quiet
from shakedown.workers import Inline, Workers


def compare(seed, tolerance):
    """The stated and true errors, and the second mesh over the truth. None if nothing resists."""
    case, loads, turning = random_loads(seed)
    query, true = Query(loads, turning), true_factor(seed)
    coarse = CoarseMesh.of(case, set_up(case).case)
    found = converge(coarse, query, lambda _: tolerance, Inline(), Meter(quiet))
    if true == found.value == 0:
        return None
    return found.error, found.value / true - 1, found.programs[1].factor / true


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=2178, help="lower seeds set the constants")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--tolerance", type=float, default=TOLERANCE)
    options = parser.parse_args()
    seeds, pairs = range(options.first, options.first + options.count), []
    with Workers(2) as pool:
        for i, found in pool.results(compare, [(seed, options.tolerance) for seed in seeds]):
            if isinstance(found, Exception):
                raise found
            print(seeds[i], "stated and true:", found and np.round(found, 4), flush=True)
            if found:
                pairs.append(found)
    stated, true, second = np.array(pairs).T
    print(
        f"{len(pairs)} factors: {np.mean(stated >= abs(true)):.1%} within the stated error, and "
        f"{np.mean(true > stated):.1%} too high. The highest is high by {true.max():.1%}. "
        f"Medians: stated {np.median(stated):.2%}, true {np.median(abs(true)):.2%}. "
        f"Stated above the tolerance: {np.mean(stated > options.tolerance):.0%}. "
        f"The second mesh reads up to {second.max():.2f} times the true factor."
    )


if __name__ == "__main__":
    main()
