"""A leg's demand over the foundation's capacity."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from shakedown.analyses.cyclic.demands import Demand, Moved
from shakedown.analyses.cyclic.rays import DRIFT
from shakedown.analyses.lateral.bending import Bending, bending_warning
from shakedown.analyses.limit.advice import FULL_DILATION, unused_shear
from shakedown.design.batch import Direction
from shakedown.design.shear import LegLoads, largest_sideways, shear_demands, table_words
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg, Reactions
from shakedown.results.check import NO_CAPACITY, LegCheck, Rules, Sheared, worst_leg
from shakedown.results.run import Result

Solved = Callable[[Case], Result]
Shearing = Callable[[Case, LegLoads], tuple[Sheared, dict[str, Any]]]
Movements = Callable[[Case, Demand], Moved]


@dataclass(frozen=True)
class Assessment:
    """One tower's legs on one foundation."""

    legs: list[LegCheck]
    results: list[Result]  # of each leg, about its own permanent load
    moved: list[Moved]
    shear: list[dict[str, Any]]  # of each leg's foundation; empty if shear is not checked

    @property
    def worst(self) -> tuple[LegCheck, Result]:
        leg = worst_leg(self.legs)
        return leg, self.results[self.legs.index(leg)]

    @property
    def warnings(self) -> list[str]:
        found = design_warnings(self.worst[1])
        for leg, result, moved in zip(self.legs, self.results, self.moved, strict=True):
            found += close_call(leg, result) + _movement_warnings(leg, moved)
        found += [text for one in self.shear for text in one["warnings"]]
        bent = [(Bending(*leg.shear["bending"]), leg.name) for leg in self.legs if leg.shear]
        for bending, name in sorted(bent)[-1:]:
            found += bending_warning(bending, f"Under leg {name}")
        if yielding := [leg.name for leg in self.legs if leg.keeps_yielding]:
            found.append(
                f"The ground keeps yielding under leg {', '.join(yielding)}, which lies outside "
                "Melan's domain and passes on movement for the design's cycles only."
            )
        return list(dict.fromkeys(found))


def leg_cases(case: Case, reactions: Reactions, rules: Rules) -> list[tuple[Case, Direction]]:
    """For each leg its case, and the direction in which the domain has to be accurate."""
    found: list[tuple[Case, Direction]] = []
    for leg in reactions.legs:
        own, forces = rules.case_for(case, leg), [force for _, force in leg.forces]
        push, pull = (
            max(0, max(forces) - own.loads.permanent),
            max(0, own.loads.permanent - min(forces)),
        )
        found.append(
            (own, (push / max(push, pull), pull / max(push, pull)) if push or pull else None)
        )
    return found


def demands(
    case: Case, reactions: Reactions, rules: Rules, solved: Solved
) -> list[tuple[Case, Demand]]:
    """For each leg, its case and what its movement has to be found for."""
    found = []
    for leg in reactions.legs:
        result = solved(own := rules.case_for(case, leg))
        check = _check("", leg, result, rules)
        loads = np.array([check.push_demand_kN, check.pull_demand_kN]) / rules.load_factor
        ends = zip((result.collapse.push_kN, result.design_pull_kN), loads, strict=True)
        collapse = min((end / load for end, load in ends if load), default=1.0)
        found.append(
            (own, Demand(float(loads[0]), float(loads[1]), float(collapse), check.utilisation))
        )
    return found


def assess(
    case: Case,
    reactions: Reactions,
    rules: Rules,
    solved: Solved,
    movements: Movements,
    shearing: Shearing | None = None,
) -> Assessment:
    """Without `shearing` the check is vertical, whatever the rules."""
    several = len({leg.tower.casefold() for leg in reactions.legs}) > 1
    asked = demands(case, reactions, rules, solved)
    results, moved = [solved(own) for own, _ in asked], [movements(*pair) for pair in asked]
    whole = [shearing(*pair) for pair in shear_demands(case, reactions, rules)] if shearing else []
    legs = []
    for i, leg in enumerate(reactions.legs):
        name = f"{leg.tower} {leg.name}" if several else leg.name
        found = _check(name, leg, results[i], rules, whole[i][0] if whole else None)
        legs.append(replace(_with_movement(found, moved[i]), **largest_sideways(leg)))
    return Assessment(legs, results, moved, [common for _, common in whole])


def _with_movement(leg: LegCheck, moved: Moved) -> LegCheck:
    use = moved.utilisation and min(moved.utilisation, NO_CAPACITY)
    worst = max(leg.utilisation, use or 0)
    return replace(
        leg,
        movement_mm=moved.movement_mm,
        movement_utilisation=use,
        movement_error=moved.error,
        failed_in_cycle=moved.failed_in_cycle,
        utilisation=worst,
        governs="movement" if worst > leg.utilisation else leg.governs,
        passes=worst <= 1,
        fails_only_in_turn=leg.fails_only_in_turn and worst > 1,
        keeps_yielding=worst <= 1 < leg.shakedown_utilisation,
    )


def _movement_warnings(leg: LegCheck, moved: Moved) -> list[str]:
    found = [DRIFT] * (moved.drifts and leg.governs == "movement")
    if moved.failed_in_cycle:
        found.append(
            f"Leg {leg.name} is not carried in cycle {moved.failed_in_cycle}: its wall degrades."
        )
    if moved.unconverged:
        found.append(
            f"Some runs for leg {leg.name} did not converge. They count as past the movement "
            "limit, so its utilisation may be too high."
        )
    return found


def _check(
    name: str, leg: Leg, result: Result, rules: Rules, sheared: Sheared | None = None
) -> LegCheck:
    (push_case, most), (pull_case, least) = (
        pick(leg.forces, key=lambda f: f[1]) for pick in (max, min)
    )
    permanent = result.permanent_kN
    push, pull = (
        rules.load_factor * max(0.0, swing) for swing in (most - permanent, permanent - least)
    )

    def use(demand: float, capacity: float) -> float:
        if demand == 0 <= capacity:
            return 0.0
        return (
            min(NO_CAPACITY, demand / (rules.resistance_factor * capacity))
            if capacity > 0
            else NO_CAPACITY
        )

    def either(name: str, capacity: float) -> float:
        """The worse of the range over what is left for it, and the total over the whole."""
        demand, fixed = (push, permanent) if name == "push" else (pull, -permanent)
        total = use(demand + fixed, capacity + fixed) if demand + fixed > 0 else 0.0
        return max(use(demand, capacity), total)

    ends = {"push": result.collapse.push_kN, "pull": result.design_pull_kN}
    alone = {f"{name} collapse": either(name, end) for name, end in ends.items()}
    cyclic = use(float(push + pull > 0), result.domain.reach(np.array([push, pull])))
    cyclic = max(cyclic, use(push, ends["push"]), use(pull, ends["pull"]))
    if sheared:
        alone["push collapse"] = max(alone["push collapse"], sheared.push)
        alone["pull collapse"] = max(alone["pull collapse"], sheared.pull)
        cyclic = max(cyclic, sheared.shakedown, sheared.push, sheared.pull)
    concrete = {
        f"concrete: {c['name']}": either(c["direction"], c["limit_kN"]) for c in result.concrete
    }
    governs = max(alone, key=lambda key: alone[key])
    by_melan = result.case.get("design", {}).get("basis") != "movement"
    ground = max(alone[governs], cyclic * by_melan)
    if by_melan and (alone[governs] < 0.995 * cyclic or ground == 0):
        governs = "shakedown"
    in_concrete = max(concrete.values(), default=None)
    if in_concrete is not None and in_concrete > ground:
        governs = max(concrete, key=lambda key: concrete[key])
    worst = max(ground, in_concrete or 0.0)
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
        shear=asdict(sheared) if sheared else None,
    )


def design_warnings(result: Result) -> list[str]:
    """A run's warnings, as they stand once the pull is checked with little dilation."""
    if not (low := result.low_dilation):
        return result.warnings
    angles = ", ".join(f"{one['dilation_deg']:g}° in {one['name']}" for one in low["layers"])
    return [
        f"No dilation_angle is given, so pull is checked with ψ = max(0, φ − 30°): {angles}.",
        *(text for text in result.warnings if not text.startswith(FULL_DILATION)),
    ]


def stated_error(leg: LegCheck, result: Result) -> float | None:
    """Of the check that governs."""
    if leg.governs == "movement":
        return leg.movement_error
    return leg.shear["error"] if leg.shear else result.error


def close_call(leg: LegCheck, result: Result) -> list[str]:
    """A warning for a pass that the mesh's error could overturn."""
    error = stated_error(leg, result)
    use = max(
        leg.push_utilisation,
        leg.pull_utilisation,
        leg.shakedown_utilisation * (not leg.keeps_yielding),
    )
    if leg.governs == "movement":
        use = leg.utilisation
    if leg.passes and use > 1 - (0.1 if error is None else error):
        margin = "what one mesh may be off by" if error is None else "the estimated error"
        return [f"Leg {leg.name} passes by less than {margin}; use a tighter --tolerance."]
    return []


def table_warnings(case: Case, reactions: Reactions, rules: Rules) -> list[str]:
    unused = unused_shear(case, "the table's own shear is checked") * rules.shear
    return [*table_words(reactions, rules)[1], *_sign_warning(reactions), *unused]


def _sign_warning(reactions: Reactions) -> list[str]:
    """A tower's weight presses down, so over all legs and load cases the forces do too."""
    forces = [force for leg in reactions.legs for _, force in leg.forces]
    if reactions.path and len(forces) > 2 and max(forces) < -min(forces) and sum(forces) < 0:
        return [
            "Pull exceeds push in this table, which is unusual for a tower. Is --positive right?"
        ]
    return []
