"""A code's combinations of partial factors, and the design loads that each gives.

W is the buoyant weight of the foundation and of the soil above it. A code takes it as a load, but
our capacities have it in them. So with the design push V and a resistance factor γ, the ground
with its design strengths must carry this push on the head:

    γ·(V + γG·W) − W

In pull that is the familiar P ≤ γG·W + (R − W)/γ. The weight is held, and so is a permanent load
that helps.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from shakedown.analyses.ultimate.soil import SoilFactors
from shakedown.design import clauses
from shakedown.design.actions import Body, DesignLoad
from shakedown.design.tower import LoadCase
from shakedown.errors import InputError
from shakedown.inputs.case.design import Combination
from shakedown.inputs.case.schema import Case
from shakedown.results.check import Rules


class _Vertical(NamedTuple):
    """Design values, with push positive."""

    demand: float
    weight: float
    permanent: float  # the part of the permanent load that is not in the demand,
    within_demand: float  # and the part that is

    @property
    def lifted(self) -> float:
        """The share of what holds the foundation down that the pull takes off, from 0 to 1.

        Factors pass from push to pull over this range, so that no answer jumps at V = 0.
        """
        pull, holding = -self.demand, self.permanent + self.weight
        if pull <= 0:
            return 0.0
        return 1.0 if pull >= holding else pull / holding


@dataclass(frozen=True)
class Factors:
    """A combination as it applies to one foundation and one table."""

    name: str
    soil: SoilFactors
    variable: float
    variable_favourable: float
    unfavourable: float  # on the permanent load
    favourable: float
    weight_unfavourable: float
    weight_favourable: float
    push: float  # these three divide the resistance
    pull: float
    sideways: float
    model_factor: float  # which `push` and `pull` include
    only_pull: bool
    only_overturning: bool
    sideways_only_sliding: bool
    weight_resists: bool
    is_pile: bool

    @classmethod
    def of(cls, one: Combination, case: Case, rules: Rules) -> Self:
        are_factored = rules.loads == "factored"
        if one.variable is None and not are_factored:
            raise InputError(
                f"--loads {rules.loads}: the combination '{one.name}' has no factor on variable "
                "load. Give factored loads, or `variable` in [[design.combinations]]"
            )
        unfavourable, favourable = one.permanent or 1.0, one.permanent_favourable or 1.0
        is_pile = case.kind == "pile"
        model = clauses.model_factor(case.design) if is_pile else 1.0
        variable = helping = 1.0 if are_factored else one.variable or 1.0
        if one.variable_favourable is not None and not are_factored:
            helping = one.variable_favourable
        return cls(
            name=one.name,
            soil=SoilFactors(one.friction or 1.0, one.undrained or 1.0),
            variable=variable,
            variable_favourable=helping,
            unfavourable=1.0 if are_factored else unfavourable,
            favourable=1.0 if are_factored else favourable,
            weight_unfavourable=unfavourable,
            weight_favourable=favourable,
            push=model * clauses.bearing_factor(case.design, one.push or 1.0),
            pull=model * (one.pull or 1.0),
            sideways=one.sideways or 1.0,
            model_factor=model,
            only_pull=bool(one.only_pull),
            only_overturning=bool(one.only_overturning),
            sideways_only_sliding=bool(one.sideways_only_sliding) and not is_pile,
            weight_resists=bool(one.weight_resists),
            is_pile=is_pile,
        )

    def design_loads(self, load: LoadCase, permanent: float, body: Body) -> Iterator[DesignLoad]:
        weight = 0.0 if self.weight_resists else body.weight
        heaviest, lightest = (self._vertical(load, permanent, weight, sign) for sign in (1, -1))
        if self.only_pull and lightest.demand >= 0:
            return
        if self.only_overturning:
            # A pull that takes off all the weight is a matter of uplift, which has these factors.
            if (load.shear or load.moment) and lightest.lifted < 1:
                design = self._load(load, lightest, weight, 1.0, 1.0)
                tipping = clauses.overturning_alone(*design.total[1:], body.height, lightest.lifted)
                yield design._replace(grows=(design.grows[0], *tipping), is_on_the_head=False)
            return
        if heaviest.demand >= 0 and not self.only_pull:
            yield self._load(load, heaviest, weight, *self._divisors(heaviest))
        yield self._load(load, lightest, weight, *self._divisors(lightest))
        if load.shear or load.moment:
            # Raising V with H gives no margin against sliding on friction, or overturning.
            design = self._load(load, lightest, weight, 1.0, self.sideways)
            if self.sideways_only_sliding:
                sliding = clauses.sliding_alone(*design.total[1:], body.height, self.sideways)
                design = design._replace(grows=(design.grows[0], *sliding), is_on_the_head=False)
            yield design

    def _vertical(self, load: LoadCase, permanent: float, weight: float, sign: float) -> _Vertical:
        """With the factors that give the most push for a `sign` of 1, or the least for −1."""
        variable = load.vertical - permanent
        helps = sign * variable < 0
        demand = clauses.variable_load(variable, helps, self.variable, self.variable_favourable)
        weight *= self.weight_unfavourable if sign * weight > 0 else self.weight_favourable
        if sign * permanent > 0:
            harmful = self.unfavourable * permanent
            return _Vertical(demand + harmful, weight, 0.0, harmful)
        return _Vertical(demand, weight, self.favourable * permanent, 0.0)

    def _divisors(self, vertical: _Vertical) -> tuple[float, float]:
        """The resistance factors for V, and for H and M."""
        if self.is_pile:  # a code checks a pile's length and its side apart
            return self.pull if vertical.demand < 0 else self.push, self.sideways
        divisor = self.pull
        if not self.only_pull:
            divisor = self.push + (self.pull - self.push) * vertical.lifted
        return divisor, max(divisor, self.sideways)

    def _load(
        self, load: LoadCase, vertical: _Vertical, weight: float, on_v: float, on_h: float
    ) -> DesignLoad:
        share = self.variable * (vertical.lifted if self.only_pull else 1.0)
        shear, moment = share * load.shear, share * load.moment
        return DesignLoad(
            combination=self.name,
            load_case=load.name,
            soil=self.soil,
            total=(vertical.demand + vertical.permanent, shear, moment),
            demand=vertical.demand,
            resistance_factor=on_v,
            held=on_v * (vertical.permanent + vertical.weight) - weight,
            grows=(on_v * vertical.demand, on_h * shear, on_h * moment),
            permanent=on_v * max(vertical.within_demand, 0.0),
        )


def factors_of(case: Case, rules: Rules) -> list[Factors]:
    combinations = case.design.combinations_for(case.kind)
    if all(one.only_pull or one.only_overturning for one in combinations):
        raise InputError(f"design.combinations: none checks a {case.kind} foundation in push")
    factors = [Factors.of(one, case, rules) for one in combinations]
    has_no_load_factor = rules.loads != "factored" and all(one.variable == 1 for one in factors)
    if case.reinforcement and has_no_load_factor:
        raise InputError(
            "reinforcement: concrete needs factored loads, and these combinations put no factor on "
            "them. Use a design.code with partial factors, or leave out [reinforcement]"
        )
    return factors
