"""A leg's design loads: each load case, under each combination, in each limit state.

W is the buoyant weight of the foundation and of the soil above it. A code takes it as a load, but
our capacities have it in them. So with the design push V and a resistance factor γ, the ground
with its design strengths must carry this push on the head:

    γ·(V + γG·W) − W

In pull that is the familiar P ≤ γG·W + (R − W)/γ. The weight, and a permanent load that helps, are
held while the rest of the load grows to collapse. The utilisation is the inverse of that growth.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shakedown.analyses.lateral.legs import outermost
from shakedown.analyses.ultimate.soil import SoilFactors
from shakedown.design.shear import shear_and_moment
from shakedown.errors import InputError
from shakedown.inputs.case.design import Combination
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg
from shakedown.results.check import Rules

PERMANENT_ALONE = "the permanent load alone"


@dataclass(frozen=True)
class Factors:
    """A combination as it applies to one foundation and one table."""

    name: str
    soil: SoilFactors
    variable: float
    unfavourable: float  # on the permanent load
    favourable: float
    weight_unfavourable: float
    weight_favourable: float
    push: float  # these three divide the resistance
    pull: float
    sideways: float
    only_pull: bool
    weight_resists: bool

    @classmethod
    def of(cls, one: Combination, case: Case, rules: Rules) -> "Factors":
        are_factored = rules.loads == "factored"
        if one.variable is None and not are_factored:
            raise InputError(
                f"--loads {rules.loads}: the combination '{one.name}' has no factor on variable "
                "load. Give factored loads, or `variable` in [[design.combinations]]"
            )
        unfavourable, favourable = one.permanent or 1.0, one.permanent_favourable or 1.0
        model = (case.design.model_factor or 1.0) if case.kind == "pile" else 1.0
        return cls(
            name=one.name,
            soil=SoilFactors(one.friction or 1.0, one.undrained or 1.0),
            variable=1.0 if are_factored else one.variable or 1.0,
            unfavourable=1.0 if are_factored else unfavourable,
            favourable=1.0 if are_factored else favourable,
            weight_unfavourable=unfavourable,
            weight_favourable=favourable,
            push=model * (one.push or 1.0),
            pull=model * (one.pull or 1.0),
            sideways=one.sideways or 1.0,
            only_pull=bool(one.only_pull),
            weight_resists=bool(one.weight_resists),
        )


def factors_of(case: Case, rules: Rules) -> list[Factors]:
    combinations = case.design.combinations_for(case.kind)
    if all(one.only_pull for one in combinations):
        raise InputError(f"design.combinations: none checks a {case.kind} foundation in push")
    return [Factors.of(one, case, rules) for one in combinations]


class LoadCase(NamedTuple):
    name: str
    swing: float  # V less the permanent load
    shear: float
    moment: float


class DesignLoad(NamedTuple):
    combination: str
    limit_state: str  # "push", "pull" or "sideways"
    load_case: str
    soil: SoilFactors
    total: tuple[float, float, float]  # (V, H, M) on the head, with the load factors
    demand: float  # the part of V that grows to collapse
    resistance_factor: float  # on V
    held: float  # for the ground, with the resistance factors: the push that stays,
    load: tuple[float, float, float]  # and the (V, H, M) that grows,
    permanent: float  # of which this much is permanent push


def design_loads(case: Case, leg: Leg, rules: Rules, weight: float) -> list[DesignLoad]:
    """Those that could govern their combination and limit state. `case` is the leg's own."""
    permanent = case.loads.permanent
    load_cases = [
        LoadCase(name, force - permanent, *sizes)
        for (name, force), sizes in zip(
            leg.forces, shear_and_moment(case, leg, rules).tolist(), strict=True
        )
    ]
    load_cases.append(LoadCase(PERMANENT_ALONE, 0.0, 0.0, 0.0))
    loads: list[DesignLoad] = []
    for factors in factors_of(case, rules):
        combining = _Combining(factors, permanent, weight, case.kind == "pile")
        for load_case in load_cases:
            loads += combining.limit_states(load_case)
    return _outermost(loads)


class _Vertical(NamedTuple):
    """Design values, with push positive."""

    demand: float
    weight: float
    permanent: float  # the part of the permanent load that is not in the demand,
    within_demand: float  # and the part that is


@dataclass(frozen=True)
class _Combining:
    factors: Factors
    permanent: float
    weight: float
    is_pile: bool

    def limit_states(self, load_case: LoadCase) -> Iterator[DesignLoad]:
        factors, has_shear = self.factors, bool(load_case.shear or load_case.moment)
        heaviest, lightest = (self._vertical(load_case, sign) for sign in (1, -1))
        pulls = lightest.demand < 0
        if factors.only_pull and not pulls:
            return
        found = []
        if heaviest.demand >= 0 and not factors.only_pull:
            found.append(self._load("push", load_case, heaviest, *self._divisors(heaviest)))
        state = "push"
        if pulls:
            state = "pull"
        elif has_shear:
            state = "sideways"
        found.append(self._load(state, load_case, lightest, *self._divisors(lightest)))
        if has_shear:
            # Raising V with H gives no margin against sliding on friction, or overturning.
            found.append(self._load("sideways", load_case, lightest, 1.0, factors.sideways))
        for index, one in enumerate(found):
            if not any((one.held, one.load) == (other.held, other.load) for other in found[:index]):
                yield one

    def _vertical(self, load_case: LoadCase, sign: float) -> _Vertical:
        """With the factors that give the most push for a `sign` of 1, or the least for −1."""
        factors, demand = self.factors, self.factors.variable * load_case.swing
        weight = self._weight * factors.weight_favourable
        if sign * self._weight > 0:
            weight = self._weight * factors.weight_unfavourable
        if sign * self.permanent > 0:
            harmful = factors.unfavourable * self.permanent
            return _Vertical(demand + harmful, weight, 0.0, harmful)
        return _Vertical(demand, weight, factors.favourable * self.permanent, 0.0)

    @property
    def _weight(self) -> float:
        return 0.0 if self.factors.weight_resists else self.weight

    def _lifted(self, vertical: _Vertical) -> float:
        """The share of what holds the foundation down that the pull takes off, from 0 to 1.

        Factors pass from push to pull over this range, so that no answer jumps at V = 0.
        """
        pull, holding = -vertical.demand, vertical.permanent + vertical.weight
        if pull <= 0:
            return 0.0
        return 1.0 if pull >= holding else pull / holding

    def _divisors(self, vertical: _Vertical) -> tuple[float, float]:
        """The resistance factors for V, and for H and M."""
        factors = self.factors
        if self.is_pile:  # a code checks a pile's length and its side apart
            return factors.pull if vertical.demand < 0 else factors.push, factors.sideways
        divisor = factors.pull
        if not factors.only_pull:
            divisor = factors.push + (factors.pull - factors.push) * self._lifted(vertical)
        return divisor, max(divisor, factors.sideways)

    def _load(
        self, state: str, load_case: LoadCase, vertical: _Vertical, on_v: float, on_h: float
    ) -> DesignLoad:
        factors = self.factors
        share = factors.variable * (self._lifted(vertical) if factors.only_pull else 1.0)
        shear, moment = share * load_case.shear, share * load_case.moment
        return DesignLoad(
            combination=factors.name,
            limit_state=state,
            load_case=load_case.name,
            soil=factors.soil,
            total=(vertical.demand + vertical.permanent, shear, moment),
            demand=vertical.demand,
            resistance_factor=on_v,
            held=on_v * (vertical.permanent + vertical.weight) - self._weight,
            load=(on_v * vertical.demand, on_h * shear, on_h * moment),
            permanent=on_v * max(vertical.within_demand, 0.0),
        )


def _outermost(loads: list[DesignLoad]) -> list[DesignLoad]:
    """A mean of other loads is safe if they are."""
    alike: dict[object, dict[tuple[float, ...], DesignLoad]] = defaultdict(dict)
    for one in loads:
        alike[one.combination, one.limit_state, one.held].setdefault(one.load, one)
    kept = []
    for by_load in alike.values():
        if any(load[1] or load[2] for load in by_load):
            kept += [by_load[load] for load in outermost(np.array(list(by_load)))]
        else:
            kept.append(by_load[max(by_load, key=lambda load: abs(load[0]))])
    return kept
