"""The warnings that go with a verdict."""

from shakedown.analyses.cyclic.rays import DRIFT
from shakedown.analyses.hand.compare import vertical_warning
from shakedown.analyses.limit.advice import unused_shear
from shakedown.design.codes import factors_of
from shakedown.design.rules import table_words
from shakedown.design.terms import long_term_warning
from shakedown.design.tower import Tower
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.results.check import LegCheck, Rules
from shakedown.results.limit_state import COLLAPSE, LASTING, MOVEMENTS, highest
from shakedown.results.run import Result
from shakedown.text import leg_called


def of_the_ground(result: Result, worst: LegCheck) -> list[str]:
    """A run's warnings, the dilation that was assumed, and a capacity far above the hand value."""
    warnings = list(result.warnings)
    if result.low_dilation:
        layers = result.low_dilation["layers"]
        angles = ", ".join(f"{layer['dilation_deg']:g}° in {layer['name']}" for layer in layers)
        warnings.insert(
            0, f"No dilation_angle is given, so the whole check uses ψ = max(0, φ − 30°): {angles}."
        )
    collapse = highest(worst.limit_states, *COLLAPSE)
    if collapse and collapse.kind in ("push", "pull"):
        warnings += vertical_warning(result, collapse.kind)
    return warnings


def of_the_legs(legs: list[LegCheck]) -> list[str]:
    warnings = []
    for leg in legs:
        heads = (state.details.get("head") for state in leg.limit_states)
        if leg.governs in (*MOVEMENTS, *LASTING, "tilt") and any(
            head and head["drifts"] for head in heads
        ):
            warnings.append(DRIFT)
    if names := [leg.name for leg in legs if leg.keeps_yielding]:
        warnings.append(
            f"The ground is not shown to shake down under {leg_called(', '.join(names))}. Where it "
            "keeps yielding, it passes on movement for the design's cycles only."
        )
    return warnings


def of_the_table(tower: Tower) -> list[str]:
    """Raises InputError if the table does not suit the rules or the code."""
    case, reactions, rules = tower.case, tower.reactions, tower.rules
    if tower.legs and case.design.has_code:
        factors_of(case, rules)
    warnings = list(table_words(reactions, rules).warnings)
    if _looks_upside_down(reactions):
        warnings.append(
            "Pull exceeds push in this table, which is unusual for a tower. Is --positive right?"
        )
    if rules.shear:
        warnings += unused_shear(case, "the table's own shear is checked")
    if not tower.checks_shear:
        for key in case.design.given("lasting_sideways", "lasting_rotation"):
            warnings.append(f"design.{key} is not checked, since shear and moment are not.")
    warnings += _of_the_code(case, rules) + _of_the_steel(case, rules)
    return warnings + long_term_warning(tower)


def _of_the_steel(case: Case, rules: Rules) -> list[str]:
    warnings = []
    if case.reinforcement and not case.design.has_code and rules.load_factor == 1:
        warnings.append(
            "The reinforcement takes the loads as they are given. Unless they are factored "
            "already, give --load-factor, or a code in [design]."
        )
    if prices := case.prices:
        if prices.steel and not case.reinforcement:
            warnings.append("The cost leaves out the steel, since there is no [reinforcement].")
        if prices.steel is None and case.reinforcement:
            warnings.append("The cost leaves out the steel, since prices.steel is not given.")
        if prices.excavation is None:
            warnings.append(
                "The cost leaves out the excavation, since prices.excavation is not given."
            )
    return warnings


def _of_the_code(case: Case, rules: Rules) -> list[str]:
    if not case.design.has_code:
        if rules.loads:
            return [f"--loads {rules.loads} has no effect, because the case has no design.code."]
        return []
    warnings = []
    if rules.loads == "factored" and rules.service_factor == 1:
        warnings.append(
            "Movement is found under the factored loads. Give --service-factor to take their "
            "factors off."
        )
    if rules.loads == "characteristic" and not (case.loads.permanent or rules.permanent_case):
        warnings.append(
            "No permanent load is given, so all of each force is factored as variable. A net "
            "pull then reads too low against uplift, since the tower's weight in it is factored up "
            "too, and no weight helps against sliding. Give loads.permanent, or --permanent-case."
        )
    if case.design.model_factor and case.kind != "pile":
        warnings.append("design.model_factor has no effect, because it is for piles.")
    return warnings + _of_the_concrete(case)


def _of_the_concrete(case: Case) -> list[str]:
    """For a case whose concrete has strengths, which a reader may take for a check of it."""
    foundation = case.foundation
    if case.reinforcement:
        return (
            ["[[checks]] use their strengths as given, with no partial factor."]
            if case.checks
            else []
        )
    if not (case.checks or foundation.given("tensile_strength", "compressive_strength")):
        return []
    checked = ", ".join(dict.fromkeys(["crushing", *(check.type for check in case.checks)]))
    if foundation.bars:
        checked += ", and the yielding of its bars"
    elif foundation.tensile_strength is not None:
        checked += ", and cracking at its tensile_strength"
    words = (
        f"The concrete is checked only for {checked}, with the strengths as given and no partial "
        "factor on them. Its reinforcement is not designed or checked to a code."
    )
    if foundation.compressive_strength and not foundation.given("tensile_strength", "bars"):
        words += " Its bending and shear are not checked: it is taken as equally strong in tension."
    return [words]


def _looks_upside_down(reactions: Reactions) -> bool:
    """A tower's weight presses down, so over all legs and load cases the forces do too."""
    forces = [force for leg in reactions.legs for _, force in leg.forces]
    from_a_whole_table = reactions.path is not None and len(forces) > 2
    pull_is_larger = max(forces) < -min(forces)
    return from_a_whole_table and pull_is_larger and sum(forces) < 0
