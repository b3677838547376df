"""The stated error of default runs against the true one, on random cases.

python benchmarks/estimate.py [--count 60]

The true loads come from series of meshes that go on until they are flat or have about 4,000
elements, extrapolated at their own rate. They take about two minutes a case, so they are stored
in true_loads/. Delete them when the model of the ground changes.
"""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
from random_cases import random_case

from shakedown.fem.model import build_model
from shakedown.limit.adapt import where_to_refine
from shakedown.limit.collapse import PULL, PUSH, solve_collapse, start
from shakedown.limit.domain import PUSH_AND_PULL, Domain, settle
from shakedown.limit.factor import solve_limit
from shakedown.limit.run import result_of
from shakedown.limit.search import search
from shakedown.mesh.refine import refine
from shakedown.prepare.setup import Setup
from shakedown.progress import quiet
from shakedown.solvers.attempts import Method
from shakedown.workers import Inline, Workers

CONES = Method("clarabel")
DIRECTIONS = np.array([(1.0, 0), (1, 1), (0, 1)])


def limit_of(model, solve, flat, most):
    """`solve` gives a mesh's loads, and where to refine it."""
    counts, values = [], []
    while True:
        loads, where = solve(model)
        counts.append(model.problem.soil_elements)
        values.append(loads)
        steady = len(counts) > 3 and (np.abs(values[-3] - loads) <= flat * loads).all()
        if counts[-1] > most or (steady and counts[-1] > 1400):
            break
        model = build_model(replace(model.problem, mesh=refine(model.problem.mesh, where, 1.6)))
    late, early = values[-3] - values[-1], values[-4] - values[-2]
    with np.errstate(all="ignore"):
        rate = np.log(early / late) / np.log(counts[-2] / counts[-3])
    rate = np.clip(np.nan_to_num(rate, nan=1.3), 0.7, 1.3)
    return values[-1] - late / ((counts[-1] / counts[-3]) ** rate - 1)


def true_loads(seed):
    """Collapse in push and in pull, then α in each direction; kPa."""
    model = start(
        random_case(seed).changed({"analysis.elements": 200}), CONES, Inline(), quiet
    ).model

    def collapse(own, load):
        def solve(model):
            limit = solve_limit(model, load, CONES)
            return np.array([limit.alpha]), where_to_refine(model, limit)

        return limit_of(own, solve, 0.006, 3500)[0]

    def shakedown(model):
        domain = Domain(model, CONES, solve_collapse(model, CONES, Inline()))
        domain = settle(domain, DIRECTIONS, Inline(), quiet, 0.003, whole=False)
        limits = {
            domain.governing(d)[1] or solve_limit(model, PUSH_AND_PULL, CONES, d)
            for d in DIRECTIONS
        }
        where = np.max([where_to_refine(model, limit) for limit in limits], axis=0)
        return np.array([domain.outer.reach(d) for d in DIRECTIONS]), where

    push, pull = collapse(model, PUSH), min(collapse(own, PULL) for own in model.pull_models)
    cyclic = np.minimum(limit_of(model, shakedown, 0.02, 3000), [push, min(push, pull), pull])
    return [push, pull, *cyclic]


def compare(seed, store):
    """For each load that is not zero: its stated error, and its true one."""
    path = store / f"{seed}.json"
    if not path.exists():
        path.write_text(json.dumps(true_loads(seed)))
    case = random_case(seed).changed({"analysis.solver": "clarabel"})
    # The pull with little dilation is not compared, and would take a third of the time.
    with mock.patch.object(Setup, "low_dilation", None):
        result = result_of(search(case, Inline(), quiet))
    found = result.collapse
    ours = [(found.push_kPa, found.push_error), (found.pull_kPa, found.pull_error)]
    ours += [(ratio.alpha, ratio.error) for ratio in result.ratios]
    pairs = zip(ours, json.loads(path.read_text()), strict=True)
    return [(error, load / true - 1) for (load, error), true in pairs if load > 0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", type=Path, default=Path(__file__).with_name("true_loads"))
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--first", type=int, default=100, help="seeds 0 to 59 set the constants")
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
