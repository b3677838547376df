"""A leg's verdict by a code: its design loads against the design resistance."""

from dataclasses import replace

from shakedown.analyses.ultimate.sheared import Ultimate
from shakedown.design.code.loads import DesignLoad
from shakedown.design.utilisation import ground_verdict, shakedown_decides
from shakedown.results.check import NO_CAPACITY, LegCheck
from shakedown.results.records import Combined, Resistance, UltimateUse
from shakedown.results.run import Result

# A load that starts beyond one capacity and runs toward the other starts at this share instead.
_WELL_INSIDE = 0.9
_MOSTLY_SIDEWAYS = 0.5  # if V alone uses less than this share, the collapse is named sideways


def _capacity(load: DesignLoad, resistance: Resistance) -> tuple[float, float | None]:
    """What is left over the held push, in the direction of the demand, and its error."""
    if load.demand < 0:
        return resistance["pull_kN"] + load.held, resistance["pull_error"]
    settling = resistance["settling_kN"]
    if settling is not None and settling < resistance["push_kN"]:
        return settling - load.held, resistance.get("settling_error")
    return resistance["push_kN"] - load.held, resistance["push_error"]


def ultimate_of(load: DesignLoad, resistance: Resistance) -> Ultimate:
    capacity, error = _capacity(load, resistance)
    held, (vertical, shear, moment) = load.held, load.load
    if capacity > 0:
        utilisation = min(abs(vertical) / capacity, NO_CAPACITY)
    else:
        utilisation = NO_CAPACITY if vertical or capacity < 0 else 0.0
    if vertical < 0:
        held = min(held, _WELL_INSIDE * resistance["push_kN"])
    elif held < -resistance["pull_kN"]:
        held = -_WELL_INSIDE * resistance["pull_kN"]
    elif shear or moment:
        # Push helps against shear, and growing with it would blow up a failure by sliding. So a
        # permanent push is held here too, as far as the ground has room for it.
        held += min(load.permanent, vertical, max(capacity - vertical, 0.0))
    vertical += load.held - held
    return Ultimate(load.soil, held, (vertical, shear, moment), utilisation, error)


def vertical_use(load: Ultimate) -> UltimateUse:
    return UltimateUse(
        utilisation=load.vertical, at_most=False, error=load.vertical_error, bending=[0.0] * 3
    )


def combined(load: DesignLoad, use: UltimateUse, resistance: Resistance) -> Combined:
    capacity, _ = _capacity(load, resistance)
    return Combined(
        name=load.combination,
        limit_state=load.limit_state,
        utilisation=use["utilisation"],
        at_most=use["at_most"],
        error=use["error"],
        load_case=load.load_case,
        design_load=list(load.total),
        direction="pull" if load.demand < 0 else "push",
        demand_kN=abs(load.demand),
        resistance_kN=max(capacity, 0) / load.resistance_factor,
        vertical_utilisation=ultimate_of(load, resistance).vertical,
    )


def judge_code(leg: LegCheck, each: list[Combined], result: Result) -> LegCheck:
    """`leg` is its verdict with no code, and `each` has all its design loads."""

    def highest(direction: str) -> float:
        own = [one["utilisation"] for one in each if one["direction"] == direction]
        return max(own, default=0.0)

    push, pull, worst = highest("push"), highest("pull"), max(each, key=_utilisation)
    utilisation, governs = ground_verdict(
        push, pull, leg.shakedown_utilisation, shakedown_decides(result)
    )
    combination = "" if governs == "shakedown" else worst["name"]
    if combination:
        governs = collapse_name(worst)

    concrete = None
    for limit in result.concrete:
        sign = 1 if limit["direction"] == "push" else -1
        largest = max(each, key=lambda one: sign * one["design_load"][0])
        in_concrete = max(sign * largest["design_load"][0], 0) / limit["capacity_kN"]
        concrete = max(in_concrete, concrete or 0.0)
        if in_concrete > utilisation:
            utilisation, governs = in_concrete, f"concrete: {limit['name']}"
            combination = largest["name"]

    by_limit_state: dict[tuple[str, str], list[Combined]] = {}
    for one in each:
        by_limit_state.setdefault((one["name"], one["limit_state"]), []).append(one)
    return replace(
        leg,
        push_utilisation=push,
        pull_utilisation=pull,
        concrete_utilisation=concrete,
        utilisation=utilisation,
        governs=governs,
        passes=utilisation <= 1,
        shear=leg.shear and leg.shear | {"push": push, "pull": pull},
        governing_combination=combination,
        combinations=[max(own, key=_utilisation) for own in by_limit_state.values()],
    )


def collapse_name(one: Combined) -> str:
    if one["vertical_utilisation"] < _MOSTLY_SIDEWAYS * one["utilisation"]:
        return "sideways collapse"
    return f"{one['direction']} collapse"


def _utilisation(one: Combined) -> float:
    return one["utilisation"]
