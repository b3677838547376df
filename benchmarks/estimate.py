"""The stated error of default runs against the true one, on random cases.

python benchmarks/estimate.py [--count 60]

The true loads come from other series of meshes, which start finer, look harder for sides of
the domain, and go on until they are flat or have about 3,000 elements. They take about a minute
a case, so they are stored in true_loads/. Delete them when the model of the ground changes.
"""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
from random_cases import random_case

from shakedown.analyses.limit.collapse import PUSH, start
from shakedown.analyses.limit.domain import Domain, governing_solves, settle, with_solves
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.pull import PULL
from shakedown.analyses.limit.remesh import domain_error, finer, load_error
from shakedown.analyses.limit.run import result_of
from shakedown.analyses.limit.search import search
from shakedown.analyses.prepare.setup import Setup
from shakedown.mechanics.solvers.attempts import Method
from shakedown.progress import quiet
from shakedown.workers import Inline, Workers

CONES = Method("clarabel")
DIRECTIONS = np.array([(1.0, 0), (1, 1), (0, 1)])


def series_of(model, solve):
    """Rows of elements and loads. `solve` gives a mesh's loads, and its error in each element."""
    rows = []
    while True:
        loads, error = solve(model)
        rows.append([model.problem.soil_elements, *np.round(loads, 3).tolist()])
        flat = len(rows) > 3 and np.allclose(rows[-3][1:], loads, rtol=0.003)
        if flat or rows[-1][0] > 2500:
            return rows
        model = finer(model, error, 1.5)


def limit_of(rows):
    """Extrapolated at the series' own rate, from its last step or its last two.

    The lesser change counts, since a step in which another mechanism took over will not recur.
    """
    counts, values = np.array(rows)[:, 0], np.array(rows)[:, 1:]
    late, early = values[-3] - values[-1], values[-4] - values[-2]
    with np.errstate(all="ignore"):
        rate = np.log(early / late) / np.log(counts[-2] / counts[-3])
    rate = np.clip(np.nan_to_num(rate, nan=1.6), 0.8, 1.6)
    one, two = ((values[i] - values[-1]) / ((counts[-1] / counts[i]) ** rate - 1) for i in (-2, -3))
    return values[-1] - np.where(abs(one) < abs(two), one, two)


def fine_series(seed):
    """Of collapse in push, of each pull, and of α in each direction; kPa."""
    begun = start(random_case(seed).changed({"analysis.elements": 350}), CONES, Inline(), quiet)

    def collapse(own, load):
        def solve(model):
            limit = solve_limit(model, load, CONES)
            return [limit.alpha], load_error(model, limit)

        return series_of(own, solve)

    found = {
        "push": collapse(begun.model, PUSH),
        "pulls": [collapse(own, PULL) for own in begun.model.pull_models],
    }
    # Just above collapse, so that a side of the domain that may come to govern is refined too.
    caps = [
        replace(limit, alpha=1.05 * load)
        for limit, load in zip(begun.collapse, collapse_loads(found), strict=True)
    ]

    again = []

    def shakedown(model):
        domain = with_solves(Domain(model, CONES, caps, own_collapse=False), again, Inline())
        if model.problem.soil_elements < 1500:  # after that, only the sides found are followed
            domain = settle(domain, DIRECTIONS, Inline(), quiet, 0.002, whole=False)
        again[:] = [limit.direction for limit in governing_solves(domain, DIRECTIONS, 0.001)]
        limits = [domain.governing(d)[1] for d in DIRECTIONS]
        errors = {limit: 1.0 for limit in limits if limit not in caps}
        errors = errors or dict.fromkeys(domain.solves, 1.0)
        return [domain.outer.reach(d) for d in DIRECTIONS], domain_error(domain, errors)

    return found | {"cycles": series_of(begun.model, shakedown)}


def collapse_loads(series):
    return limit_of(series["push"])[0], min(limit_of(rows)[0] for rows in series["pulls"])


def true_loads(seed, store):
    """Collapse in push and in pull, then α in each direction; kPa."""
    path = store / f"{seed}.json"
    if not path.exists():
        path.write_text(json.dumps(fine_series(seed)) + "\n")
    series = json.loads(path.read_text())
    push, pull = collapse_loads(series)
    return [push, pull, *np.minimum(limit_of(series["cycles"]), [push, min(push, pull), pull])]


def compare(seed, store):
    """For each load that is not zero: its stated error, and its true one."""
    case = random_case(seed).changed({"analysis.solver": "clarabel"})
    # The pull with little dilation is not compared, and would take a third of the time.
    with mock.patch.object(Setup, "low_dilation", None):
        result = result_of(search(case, Inline(), quiet))
    found = result.collapse
    ours = [(found.push_kPa, found.push_error), (found.pull_kPa, found.pull_error)]
    ours += [(ratio.alpha, ratio.error) for ratio in result.ratios]
    pairs = zip(ours, true_loads(seed, store), strict=True)
    return [(error, load / true - 1) for (load, error), true in pairs if load > 0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", type=Path, default=Path(__file__).with_name("true_loads"))
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--first", type=int, default=100, help="seeds 100 to 159 set the constants")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    options.store.mkdir(parents=True, exist_ok=True)
    cases = {}
    with Workers(options.jobs) as pool:
        seeds = range(options.first, options.first + options.count)
        for i, found in pool.results(compare, [(seed, options.store) for seed in seeds]):
            if isinstance(found, Exception):
                raise found
            cases[i] = np.array(found)
            print(seeds[i], "stated and true, %:", (100 * cases[i]).round(2).tolist(), flush=True)
    stated, true = np.vstack(list(cases.values())).T
    ratio = np.median(stated / np.maximum(abs(true), 1e-9))
    print(
        f"{len(stated)} loads: {np.mean(stated >= abs(true)):.1%} within the stated error, and "
        f"{np.mean(true > stated):.1%} too high, by {true.max():.1%} at most. Medians: stated "
        f"{np.median(stated):.2%}, true {np.median(abs(true)):.2%}, ratio {ratio:.1f}. "
        f"Stated above 2 %: {np.mean(stated > 0.02):.0%}."
    )


if __name__ == "__main__":
    main()
