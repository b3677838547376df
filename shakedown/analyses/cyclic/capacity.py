"""The collapse loads of a foundation whose wall has lost friction."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from shakedown.analyses.limit.factor import solve_limit
from shakedown.arrays import Array
from shakedown.mechanics.fem.model import Model, build_model
from shakedown.mechanics.fem.problem import Problem
from shakedown.mechanics.solvers.attempts import Infeasible, Method
from shakedown.mechanics.stepping.path import Path


class Capacity:
    """Vertical collapse loads, kPa, for any share of strength left at each joint point.

    Each solve's mechanism also gives an upper limit for other shares, so few solves are needed.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._planes: dict[float, list[tuple[float, Array]]] = {1.0: [], -1.0: []}

    @cached_property
    def _model(self) -> Model:
        return build_model(self._problem)

    def solve(self, sign: float, left: Array) -> float:
        found = []
        for model in self._model.pull_models if sign < 0 else [self._model]:
            whole = model.strength.joint
            worn = replace(model, strength=replace(model.strength, joint=whole.scaled(left)))
            try:
                limit = solve_limit(worn, np.array([[sign]]), Method("clarabel"))
            except Infeasible:
                return 0.0
            flow, traction = (model.strength.split(f[0])[1] for f in (limit.flows, limit.stresses))
            work = np.abs(flow[:, 1]) * np.maximum(whole.adhesion - whole.slope * traction[:, 0], 0)
            self._planes[sign].append((limit.alpha - work @ left, work))
            found.append(limit.alpha)
        return min(found)

    def carries(self, path: Path, load: Array, steps: int, guess: Array | None = None) -> bool:
        """Go to `load`, and say whether it is carried.

        The steps would find a collapse too, but they do not know that soil which dilates little
        holds less pull.
        """
        path.turn_to(load)
        if any(self._exceeded(sign, load[0], path.strength_left) for sign in (1.0, -1.0)):
            return False
        return path.go(load, steps, guess)

    def nearest(self, load: float, left: Array) -> tuple[float, float]:
        """The direction in which `load` leaves the least margin, and the collapse load there."""
        both = [(sign, self.solve(sign, left)) for sign in (1.0, -1.0)]
        return min(both, key=lambda pair: pair[1] - pair[0] * load)

    def _exceeded(self, sign: float, load: float, left: Array) -> bool:
        if sign * load < 0 or left.min(initial=1) == 1:
            return False
        if not self._planes[sign]:
            for share in (1, self._problem.residual_factor):
                self.solve(sign, np.full(len(left), share))
        most = min((base + work @ left for base, work in self._planes[sign]), default=0)
        return bool(sign * load > most and sign * load > self.solve(sign, left))
