"""The pull capacity, which is the lower of two analyses where soil dilates little.

One has the soil's own strengths. The other has its strength at rest, as docs/theory.md explains.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shakedown.analyses.limit.adapt import Refined, refine_collapse
from shakedown.analyses.limit.factor import solve_limit
from shakedown.mechanics.fem.model import Model, build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.solvers.attempts import Method

PULL = np.array([[-1.0]])


class Pull(NamedTuple):
    capacity: Refined  # the lower one, with the larger of their errors
    dilating: Refined  # with the soil's own strengths


def pull_of(
    model: Model, method: Method, tolerance: float | None = None, both_closely: bool = False
) -> Pull:
    """The higher of the two is refined only until it is plainly higher, unless `both_closely`."""
    pulls = [Refined(one, solve_limit(one, PULL, method)) for one in model.pull_models]
    cap, errors = np.inf, []
    for index in sorted(range(len(pulls)), key=lambda index: pulls[index].alpha):
        if cap > 0:
            coarse = pulls[index]
            pulls[index] = refine_collapse(coarse.model, coarse.limit, method, tolerance, cap)
            errors.append(pulls[index].error)
        if not both_closely:
            cap = pulls[index].alpha
    least = min(pulls, key=lambda pull: pull.alpha)
    limit = replace(least.limit, at_rest=least is not pulls[0])
    return Pull(replace(least, limit=limit, error=max(errors)), pulls[0])


def pull_left(problem: Problem) -> float:
    """The pull that soil holds if it dilates little, over what its own strengths give."""
    if not problem.in_pull:
        return 1.0
    models = build_model(problem).pull_models
    pulls = [solve_limit(model, PULL, Method("clarabel")).alpha for model in models]
    return min(pulls) / pulls[0] if min(pulls) > 0 else 1.0
