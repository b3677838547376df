"""The verdict on one leg. A utilisation is demand over capacity, and above 1 it fails.

A leg has these limits, and the highest of their utilisations decides:

    collapse    its largest push, and its largest pull, each applied once
    shakedown   its service loads in turn, repeated without end
    concrete    the case's checks of the footing itself
    movement    how far the head moves up or down in the design's cycles of the service loads
    sideways    the same for its sideways movement, and
    rotation    for how far it turns
    tilt        how far it moves up or down against the other legs

Demands and capacities are measured from the permanent load, in kN. With a code, `code/verdict.py`
replaces collapse and concrete.
"""

from dataclasses import dataclass, replace

import numpy as np

from shakedown.analyses.cyclic.demands import Moved
from shakedown.design.loads import LoadRange
from shakedown.results.check import NO_CAPACITY, LegCheck, Rules
from shakedown.results.records import LoadedConcrete, Sheared, Swayed, Tilted
from shakedown.results.run import Result

# The domain ends at the collapse loads, so there the two utilisations differ only by round-off.
# Shakedown is named as governing only where collapse is below this share of it.
_TIE_WITH_COLLAPSE = 0.995
NO_MESH_ERROR = 0.0  # of concrete: a formula has no mesh, and an analysis takes its error off


@dataclass(frozen=True)
class FactoredLoads:
    """A leg's push and pull from the permanent load, with the load factor on them."""

    push: float
    pull: float
    permanent: float  # push positive
    resistance_factor: float

    def utilisation(self, demand: float, capacity: float) -> float:
        if demand == 0 and capacity >= 0:
            return 0.0
        if capacity <= 0:
            return NO_CAPACITY
        return min(NO_CAPACITY, demand / (self.resistance_factor * capacity))

    def once(self, direction: str, capacity: float) -> float:
        """The utilisation of a capacity in "push" or in "pull", under one load.

        The resistance factor also applies to the permanent load where that acts the same way, as
        on the inner legs of an angle tower. So the total is checked too, and the worse counts.
        """
        if direction == "push":
            demand, permanent = self.push, self.permanent
        else:
            demand, permanent = self.pull, -self.permanent
        of_the_range = self.utilisation(demand, capacity)
        if demand + permanent <= 0:
            return of_the_range
        of_the_total = self.utilisation(demand + permanent, capacity + permanent)
        return max(of_the_range, of_the_total)

    def in_turn(self, result: Result) -> float:
        """The utilisation of the shakedown domain, under the push and the pull in turn."""
        load_changes = self.push + self.pull > 0
        if load_changes:
            safe_multiple = result.domain.reach(np.array([self.push, self.pull]))
            of_the_domain = self.utilisation(1.0, safe_multiple)
        else:
            of_the_domain = 0.0
        # What collapses once cannot be repeated, and the design pull may lie inside the domain.
        return max(
            of_the_domain,
            self.utilisation(self.push, result.collapse.push_kN),
            self.utilisation(self.pull, result.design_pull_kN),
        )


def judge_strength(
    name: str, loads: LoadRange, result: Result, rules: Rules, sheared: Sheared | None = None
) -> LegCheck:
    """The leg against collapse, shakedown and the concrete. The functions below add the rest."""
    factored = FactoredLoads(
        push=rules.load_factor * loads.push,
        pull=rules.load_factor * loads.pull,
        permanent=loads.permanent,
        resistance_factor=rules.resistance_factor,
    )
    push = factored.once("push", result.collapse.push_kN)
    pull = factored.once("pull", result.design_pull_kN)
    shakedown = rules.service_factor * factored.in_turn(result)
    if sheared:
        push = max(push, sheared["push"])
        pull = max(pull, sheared["pull"])
        service_collapse = rules.service_factor * max(sheared["push"], sheared["pull"])
        shakedown = max(shakedown, sheared["shakedown"], service_collapse)
    utilisation, governs = ground_verdict(push, pull, shakedown, shakedown_decides(result))

    concrete = None
    for limit in result.concrete:
        in_concrete = factored.once(limit["direction"], limit["limit_kN"])
        concrete = max(in_concrete, concrete or 0.0)
        if in_concrete > utilisation:
            utilisation, governs = in_concrete, f"concrete: {limit['name']}"

    yielding = result.yielding_under(factored.push, factored.pull)
    mode, where = (yielding["mode"], yielding["where"]) if yielding else ("", "")
    if sheared and sheared.get("where"):
        mode, where = sheared["mode"], sheared["where"]
    holds_each_load_once = push <= 1 and pull <= 1
    return LegCheck(
        name=name,
        max_push_kN=max(0.0, loads.highest),
        max_pull_kN=max(0.0, -loads.lowest),
        push_case=loads.highest_case if loads.highest > 0 else "",
        pull_case=loads.lowest_case if loads.lowest < 0 else "",
        permanent_kN=loads.permanent,
        push_demand_kN=factored.push,
        pull_demand_kN=factored.pull,
        shakedown_utilisation=shakedown,
        push_utilisation=push,
        pull_utilisation=pull,
        concrete_utilisation=concrete,
        utilisation=utilisation,
        governs=governs,
        passes=utilisation <= 1,
        fails_only_in_turn=holds_each_load_once and shakedown > 1,
        shear=sheared,
        yielding_mode=mode,
        yielding_where=where,
    )


def shakedown_decides(result: Result) -> bool:
    """On the basis "movement", a leg may keep yielding if it stays within the limits on that."""
    return result.case.get("design", {}).get("basis") != "movement"


def ground_verdict(
    push: float, pull: float, shakedown: float, with_shakedown: bool
) -> tuple[float, str]:
    """The ground's utilisation, and the name of the limit that gives it."""
    if push >= pull:
        collapse, governs = push, "push collapse"
    else:
        collapse, governs = pull, "pull collapse"
    if not with_shakedown:
        return collapse, governs
    utilisation = max(collapse, shakedown)
    plainly_shakedown = collapse < _TIE_WITH_COLLAPSE * shakedown
    if plainly_shakedown or utilisation == 0:
        governs = "shakedown"
    return utilisation, governs


def judge_movement(leg: LegCheck, moved: Moved) -> LegCheck:
    """With the head's movement under vertical load."""
    movement = None if moved.utilisation is None else min(moved.utilisation, NO_CAPACITY)
    leg = replace(
        leg,
        movement_mm=moved.movement_mm,
        movement_utilisation=movement,
        movement_utilisation_below=moved.utilisation_below,
        movement_error=moved.error,
        failed_in_cycle=moved.failed_in_cycle,
    )
    return _with_limit(leg, "movement", movement)


def judge_sway(leg: LegCheck, sway: Swayed | None) -> LegCheck:
    """With the head's movement under the whole force. None stands for no shear and no moment."""
    if sway is None:
        return replace(leg, sideways_mm=0.0, rotation_deg=0.0)
    leg = replace(leg, sway=sway, failed_in_cycle=leg.failed_in_cycle or sway["failed_in_cycle"])
    if moved := sway["moved"]:
        leg = replace(leg, sideways_mm=moved["sideways_mm"], rotation_deg=moved["rotation_deg"])
    if moved and leg.movement_mm is not None:  # shear also works a foundation up or down
        leg = replace(leg, movement_mm=max(leg.movement_mm, moved["down_mm"], moved["up_mm"]))
    if sway["utilisation"] is None:
        return leg
    utilisation = min(sway["utilisation"], NO_CAPACITY)
    if sway["limit"] == "movement" and utilisation > (leg.movement_utilisation or 0):
        leg = replace(
            leg,
            movement_utilisation=utilisation,
            movement_utilisation_below=None,
            movement_error=sway["error"],
        )
    return _with_limit(leg, sway["limit"], utilisation)


def judge_tilt(leg: LegCheck, tilt: Tilted | None) -> LegCheck:
    """With its movement against the other legs of its tower."""
    return _with_limit(replace(leg, tilt=tilt), "tilt", tilt["utilisation"] if tilt else None)


def _with_limit(leg: LegCheck, name: str, utilisation: float | None) -> LegCheck:
    """The verdict with one more limit. None is a utilisation that is known not to govern."""
    if utilisation is not None and utilisation > leg.utilisation:
        leg = replace(leg, utilisation=utilisation, governs=name, governing_combination="")
    passes = leg.utilisation <= 1
    holds_each_load_once = leg.push_utilisation <= 1 and leg.pull_utilisation <= 1
    shakes_down = leg.shakedown_utilisation <= 1
    return replace(
        leg,
        passes=passes,
        fails_only_in_turn=holds_each_load_once and not shakes_down and not passes,
        keeps_yielding=passes and not shakes_down,
    )


def judge_loaded_concrete(result: Result, rules: Rules) -> list[LoadedConcrete]:
    """The concrete checks that have a load of their own, whatever the legs carry."""
    return [
        {**check, "utilisation": check["utilisation"] / rules.resistance_factor}
        for check in result.loaded_concrete or []
    ]


def ground_error(leg: LegCheck, result: Result) -> float | None:
    """The estimated relative error of the leg's collapse and shakedown loads."""
    if leg.worst_combination and leg.governs != "shakedown":
        return leg.worst_combination["error"]
    return leg.shear["error"] if leg.shear else result.error


def stated_error(leg: LegCheck, result: Result) -> float | None:
    """The estimated relative error of the limit that governs."""
    if leg.governs == "movement":
        return leg.movement_error
    if leg.sway and leg.governs in ("sideways", "rotation"):
        return leg.sway["error"]
    if leg.governs == "tilt":
        return None  # only loads have an estimate, and a tilt is a ratio of movements
    if leg.governs.startswith("concrete"):
        return NO_MESH_ERROR
    if leg.combinations:
        return ground_error(leg, result)
    if leg.governs == "push collapse":
        return leg.shear.get("push_error") if leg.shear else result.collapse.push_error
    if leg.governs == "pull collapse":
        return leg.shear.get("pull_error") if leg.shear else result.collapse.pull_error
    return ground_error(leg, result)
