"""A leg's demand over the foundation's capacity."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shakedown.analysis.result import Result
from shakedown.case.schema import Case
from shakedown.errors import InputError
from shakedown.tables.reactions import Leg, Reactions

NO_CAPACITY = 9999.0  # stands for an infinite utilisation, which JSON cannot hold


@dataclass(frozen=True)
class Rules:
    """`load_factor` scales the range about the permanent load; `resistance_factor` the capacity."""

    load_factor: float = 1.0
    resistance_factor: float = 1.0
    permanent_case: str | None = None

    def __post_init__(self) -> None:
        if not 0 < self.load_factor <= 100:
            raise InputError(f"--load-factor {self.load_factor}: must be above 0, and at most 100")
        if not 0 < self.resistance_factor <= 1:
            raise InputError(
                f"--resistance-factor {self.resistance_factor}: it multiplies the capacity, so it "
                "must be above 0 and at most 1; for a partial factor of 1.25 give 0.8"
            )

    def case_for(self, case: Case, leg: Leg) -> Case:
        if self.permanent_case is None:
            return case
        return case.changed({"loads.permanent": leg.under(self.permanent_case)})

    def words(self) -> str:
        permanent = f"load case '{self.permanent_case}'" if self.permanent_case else "the case"
        return (
            f"Load factor {self.load_factor:g} on the range about the permanent load, which is "
            f"from {permanent}. Resistance factor {self.resistance_factor:g}."
        )


@dataclass(frozen=True)
class LegCheck:
    name: str
    max_push_kN: float  # the table's extremes, before any factor
    max_pull_kN: float
    push_case: str
    pull_case: str
    permanent_kN: float
    push_demand_kN: float  # from the permanent load, with the load factor
    pull_demand_kN: float
    shakedown_utilisation: float
    push_utilisation: float  # against collapse
    pull_utilisation: float
    concrete_utilisation: float | None
    utilisation: float
    governs: str
    passes: bool
    fails_only_in_turn: bool  # it passes each collapse load, and does not shake down


def check_legs(
    case: Case, reactions: Reactions, rules: Rules, solved: Callable[[Case], Result]
) -> list[LegCheck]:
    several = len({leg.tower.casefold() for leg in reactions.legs}) > 1
    return [
        _check(
            f"{leg.tower} {leg.name}" if several else leg.name,
            leg,
            solved(rules.case_for(case, leg)),
            rules,
        )
        for leg in reactions.legs
    ]


def _check(name: str, leg: Leg, result: Result, rules: Rules) -> LegCheck:
    (push_case, most), (pull_case, least) = (
        pick(leg.forces, key=lambda f: f[1]) for pick in (max, min)
    )
    permanent = result.permanent_kN
    push, pull = (
        rules.load_factor * max(0.0, swing) for swing in (most - permanent, permanent - least)
    )

    def use(demand: float, capacity: float) -> float:
        if demand == 0:
            return 0.0
        return (
            min(NO_CAPACITY, demand / (rules.resistance_factor * capacity))
            if capacity > 0
            else NO_CAPACITY
        )

    alone = {
        "push collapse": use(push, result.collapse.push_kN),
        "pull collapse": use(pull, result.collapse.pull_kN),
    }
    cyclic = max(
        use(float(push + pull > 0), result.domain.reach(np.array([push, pull]))), *alone.values()
    )
    concrete = {
        f"concrete: {c['name']}": use(push if c["direction"] == "push" else pull, c["limit_kN"])
        for c in result.concrete
    }
    governs = max(alone, key=lambda key: alone[key])
    if alone[governs] < 0.995 * cyclic or cyclic == 0:
        governs = "shakedown"
    in_concrete = max(concrete.values(), default=None)
    if in_concrete is not None and in_concrete > cyclic:
        governs = max(concrete, key=lambda key: concrete[key])
    worst = max(cyclic, in_concrete or 0.0)
    return LegCheck(
        name=name,
        max_push_kN=max(0.0, most),
        max_pull_kN=max(0.0, -least),
        push_case=push_case * (most > 0),
        pull_case=pull_case * (least < 0),
        permanent_kN=permanent,
        push_demand_kN=push,
        pull_demand_kN=pull,
        shakedown_utilisation=cyclic,
        push_utilisation=alone["push collapse"],
        pull_utilisation=alone["pull collapse"],
        concrete_utilisation=in_concrete,
        utilisation=worst,
        governs=governs,
        passes=worst <= 1,
        fails_only_in_turn=max(alone.values()) <= 1 < cyclic,
    )


def close_call(leg: LegCheck, result: Result) -> list[str]:
    """A warning for a pass that the mesh's error could overturn."""
    error = result.accuracy["estimated_error"]
    if leg.passes and leg.shakedown_utilisation > 1 - (0.1 if error is None else error):
        margin = "what one mesh may be off by" if error is None else "the estimated error"
        return [f"Leg {leg.name} passes by less than {margin}; use a tighter --tolerance."]
    return []


def sign_warning(reactions: Reactions) -> list[str]:
    """A tower's weight presses down, so over all legs and load cases the forces do too."""
    forces = [force for leg in reactions.legs for _, force in leg.forces]
    if reactions.path and len(forces) > 2 and max(forces) < -min(forces) and sum(forces) < 0:
        return [
            "Pull exceeds push in this table, which is unusual for a tower. Is --positive right?"
        ]
    return []
