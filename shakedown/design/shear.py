"""A leg's shear and moment as a check takes them, or leaves them out."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shakedown.analyses.lateral.coarse_mesh import require_size
from shakedown.analyses.lateral.legs import Loads, outermost
from shakedown.arrays import Array
from shakedown.design.loads import case_for
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg, Reactions
from shakedown.inputs.tables.sideways import sideways
from shakedown.results.check import Rules

_LOADS_IN_A_CYCLE = 2  # a leg's cycle runs between its largest push and its largest pull


class LegLoads(NamedTuple):
    """Each is (V, H, M) from the permanent load, with both factors."""

    repeated: Loads
    once: Loads  # further loads, which are only checked against collapse


class TableWords(NamedTuple):
    read: str  # how the table was understood
    warnings: list[str]


def shear_demands(case: Case, reactions: Reactions, rules: Rules) -> list[tuple[Case, LegLoads]]:
    """For each leg, its case and its loads. There are none unless the rules check shear."""
    if not rules.shear:
        return []
    require_size(case, _LOADS_IN_A_CYCLE)
    demands = []
    for leg in reactions.legs:
        leg_case = case_for(case, leg, rules)
        if problem := sideways(leg).problem:
            source = reactions.path.name if reactions.path else "the loads"
            raise InputError(f"--shear, {source}: {problem}")
        demands.append((leg_case, _factored(leg, leg_case.loads.permanent, rules)))
    return demands


def _factored(leg: Leg, permanent: float, rules: Rules) -> LegLoads:
    """Dividing the loads by the resistance factor is the same as multiplying the capacity."""
    swing = np.array([force for _, force in leg.forces]) - permanent
    loads = np.c_[swing, sideways(leg).sizes[:, :2]] * rules.load_factor / rules.resistance_factor
    if permanent == 0 or rules.resistance_factor == 1:
        return LegLoads(outermost(loads), ())
    # Where a load adds to the permanent load, the resistance factor applies to both.
    adds_to_permanent = swing * permanent >= 0
    extra_permanent = permanent * (1 / rules.resistance_factor - 1)
    totals = loads[adds_to_permanent] + np.array([extra_permanent, 0, 0])
    return LegLoads(outermost(loads), outermost(totals))


def rules_for(case: Case, reactions: Reactions, rules: Rules) -> Rules:
    """With shear where that goes without saying: under a code, and for loads that were typed."""
    if case.design.has_code:
        require_suited_to_a_code(rules)
        sides = [sideways(leg) for leg in reactions.legs]
        may_have_shear = any(side.sizes.any() or side.unknown for side in sides)
        return replace(rules, shear=rules.shear or (may_have_shear and not rules.no_shear))
    is_typed = reactions.path is None
    if is_typed and not rules.no_shear and any(sideways(leg).sizes.any() for leg in reactions.legs):
        return replace(rules, shear=True)
    return rules


def require_suited_to_a_code(rules: Rules) -> None:
    for name in ("load_factor", "resistance_factor"):
        if getattr(rules, name) != 1:
            raise InputError(
                f"--{name.replace('_', '-')} {getattr(rules, name):g}: does not go with "
                "design.code or [[design.combinations]], which have their own factors"
            )
    if rules.loads is None:
        raise InputError(
            "--loads is missing: with design.code or [[design.combinations]], say whether the "
            "forces are factored or characteristic"
        )


def shear_and_moment(case: Case, leg: Leg, rules: Rules) -> Array:
    """(load cases, 2): the table's if they are checked, or else those of the case's shear_ratio."""
    if rules.shear:
        return sideways(leg).sizes[:, :2]
    swing = np.array([force for _, force in leg.forces]) - case.loads.permanent
    shear = case.loads.shear_ratio * np.abs(swing)
    return np.c_[shear, case.loads.shear_height * shear]


def largest_sideways(leg: Leg) -> tuple[float | None, float | None]:
    """The table's largest shear and moment, kN and kN·m. One that is in doubt is None."""
    side = sideways(leg)
    shear, moment, _ = side.sizes.max(axis=0, initial=0).tolist()
    return (
        None if "shear" in side.unknown else shear,
        None if "moment" in side.unknown else moment,
    )


def table_words(reactions: Reactions, rules: Rules) -> TableWords:
    warnings = list(reactions.warnings)
    if not (rules.shear and reactions.legs):
        if reactions.path and (names := _sideways_columns(reactions)):
            why = "With --no-shear" if rules.no_shear else "Without --shear"
            warnings.append(f"{why} these columns are left out: {', '.join(names)}.")
        return TableWords(reactions.read, warnings)
    sides = [sideways(leg) for leg in reactions.legs]
    torsion = max(side.sizes[:, 2].max() for side in sides)
    if torsion > 0:
        warnings.append(f"Torsion of up to {torsion:,.4g} kN·m is not checked.")
    made_up = "; ".join(dict.fromkeys(word for side in sides for word in side.words))
    if reactions.path is None:
        return TableWords(reactions.read, warnings)
    return TableWords(f"{reactions.read} The {made_up}.", warnings)


def _sideways_columns(reactions: Reactions) -> list[str]:
    names = []
    for leg in reactions.legs:
        for columns, _ in leg.actions[:1]:
            names += [column.name for column in columns]
    return list(dict.fromkeys(names))
