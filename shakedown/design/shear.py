"""A leg's shear and moment as a check takes them, or leaves them out."""

from typing import Any

import numpy as np

from shakedown.analyses.lateral.base import require_size
from shakedown.analyses.lateral.legs import Loads, outermost
from shakedown.errors import InputError
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Leg, Reactions
from shakedown.inputs.tables.sideways import sideways
from shakedown.results.check import Rules

LegLoads = tuple[Loads, Loads]  # those of its cycle, and further ones to hold against collapse


def shear_demands(case: Case, reactions: Reactions, rules: Rules) -> list[tuple[Case, LegLoads]]:
    """For each leg, its case and its loads with both factors. Nothing without `rules.shear`."""
    found = []
    if rules.shear:
        require_size(case, 2)
    for leg in reactions.legs if rules.shear else []:
        own, side = rules.case_for(case, leg), sideways(leg)
        if side.problem:
            source = reactions.path.name if reactions.path else "the loads"
            raise InputError(f"--shear, {source}: {side.problem}")
        permanent, share = own.loads.permanent, rules.resistance_factor
        swing = np.array([force for _, force in leg.forces]) - permanent
        loads = np.c_[swing, side.sizes[:, :2]] * rules.load_factor / share
        # The resistance factor holds for the whole force too, with the permanent load in it.
        whole = loads[swing * permanent >= 0] + np.array([permanent * (1 / share - 1), 0, 0])
        found.append((own, (outermost(loads), outermost(whole) if permanent and share < 1 else ())))
    return found


def largest_sideways(leg: Leg) -> dict[str, Any]:
    """The fields of `LegCheck` that hold the table's shear and moment."""
    side = sideways(leg)
    shear, moment, _ = side.sizes.max(axis=0, initial=0).tolist()
    return {"max_shear_kN": shear, "max_moment_kNm": None if side.unitless else moment}


def table_words(reactions: Reactions, rules: Rules) -> tuple[str, list[str]]:
    """How the table was understood, and its warnings."""
    sides = [sideways(leg) for leg in reactions.legs] if rules.shear else []
    if not sides:
        names = dict.fromkeys(
            action.name for leg in reactions.legs for own, _ in leg.actions[:1] for action in own
        )
        left = f"Without --shear these columns are left out: {', '.join(names)}."
        return reactions.read, reactions.warnings + [left] * bool(names)
    words = "; ".join(dict.fromkeys(word for side in sides for word in side.words))
    torsion = max(side.sizes[:, 2].max() for side in sides)
    twist = [f"Torsion of up to {torsion:,.4g} kN·m is not checked."] * bool(torsion)
    return f"{reactions.read} The {words}.", reactions.warnings + twist
