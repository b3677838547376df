"""The warnings that go with a verdict."""

from shakedown.analyses.cyclic.demands import Moved
from shakedown.analyses.cyclic.rays import DRIFT
from shakedown.analyses.hand.compare import vertical_warning
from shakedown.analyses.lateral.bending import Bending, bending_warning
from shakedown.analyses.limit.advice import unused_shear
from shakedown.design.shear import table_words
from shakedown.design.utilisation import ground_error, shakedown_decides, stated_error
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.results.check import LegCheck, Rules
from shakedown.results.run import Result
from shakedown.text import capitalised, leg_called

_OF_MOVEMENT = ("movement", "sideways", "rotation", "tilt")
_ONE_MESH_ERROR = 0.1  # assumed where no error is estimated; one mesh often reads this much high


def of_the_ground(result: Result) -> list[str]:
    """A run's warnings, and which dilation angles the check assumed."""
    if result.low_dilation is None:
        return list(result.warnings)
    angles = ", ".join(
        f"{layer['dilation_deg']:g}° in {layer['name']}" for layer in result.low_dilation["layers"]
    )
    return [
        f"No dilation_angle is given, so the whole check uses ψ = max(0, φ − 30°): {angles}.",
        *result.warnings,
    ]


def of_the_hand_methods(leg: LegCheck, result: Result) -> list[str]:
    """In the direction in which the leg comes nearest to collapse."""
    if leg.governs == "sideways collapse":
        return []
    return vertical_warning(
        result, "push" if leg.push_utilisation > leg.pull_utilisation else "pull"
    )


def of_a_close_pass(leg: LegCheck, result: Result) -> list[str]:
    """For a pass that the mesh's error could overturn."""
    if not leg.passes:
        return []
    error, margin = ground_error(leg, result), "the estimated error"
    if leg.governs in _OF_MOVEMENT:
        utilisation, error = leg.utilisation, stated_error(leg, result)
    elif not shakedown_decides(result):
        utilisation = max(leg.push_utilisation, leg.pull_utilisation)
    else:
        utilisation = max(leg.push_utilisation, leg.pull_utilisation, leg.shakedown_utilisation)
    if error is None:
        error, margin = _ONE_MESH_ERROR, "what one mesh may be off by"
    if utilisation <= 1 - error:
        return []
    who = capitalised(leg_called(leg.name))
    return [f"{who} passes by less than {margin}; use a tighter --tolerance."]


def of_movement(leg: LegCheck, moved: Moved) -> list[str]:
    warnings, who = [], leg_called(leg.name)
    drifts, unconverged = moved.drifts, moved.unconverged
    if leg.sway:
        drifts = drifts or bool(leg.sway["moved"] and leg.sway["moved"]["drifts"])
        unconverged = unconverged or leg.sway["unconverged"]
    if drifts and leg.governs in _OF_MOVEMENT:
        warnings.append(DRIFT)
    if leg.failed_in_cycle:
        why = ": its wall degrades" if leg.failed_in_cycle > 1 else ""
        warnings.append(f"{capitalised(who)} is not carried in cycle {leg.failed_in_cycle}{why}.")
    if unconverged:
        warnings.append(
            f"Some runs for {who} did not converge. They count as past the movement "
            "limit, so its utilisation may be too high."
        )
    return warnings


def of_bending(legs: list[LegCheck]) -> list[str]:
    """For the leg whose shaft needs the most steel."""
    bent = [(Bending(*leg.shear["bending"]), leg.name) for leg in legs if leg.shear]
    if not bent:
        return []
    bending, name = max(bent)
    return bending_warning(bending, f"Under {leg_called(name)}")


def of_yielding(legs: list[LegCheck]) -> list[str]:
    names = [leg.name for leg in legs if leg.keeps_yielding]
    if not names:
        return []
    return [
        f"The ground keeps yielding under {leg_called(', '.join(names))}. It does not shake down, "
        "so it passes on movement for the design's cycles only."
    ]


def of_the_table(case: Case, reactions: Reactions, rules: Rules) -> list[str]:
    warnings = list(table_words(reactions, rules).warnings)
    if _looks_upside_down(reactions):
        warnings.append(
            "Pull exceeds push in this table, which is unusual for a tower. Is --positive right?"
        )
    if rules.shear:
        warnings += unused_shear(case, "the table's own shear is checked")
    return warnings + _of_the_code(case, rules)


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
            "No permanent load is given, so all of each force is factored as variable, even a push "
            "that helps against sliding. Give loads.permanent, or --permanent-case."
        )
    if case.design.model_factor and case.kind != "pile":
        warnings.append("design.model_factor has no effect, because it is for piles.")
    if case.checks or case.foundation.given("compressive_strength", "tensile_strength"):
        warnings.append(
            "The concrete and its steel are checked under the design loads with the strengths "
            "as given. No partial factor reduces them."
        )
    return warnings


def _looks_upside_down(reactions: Reactions) -> bool:
    """A tower's weight presses down, so over all legs and load cases the forces do too."""
    forces = [force for leg in reactions.legs for _, force in leg.forces]
    from_a_whole_table = reactions.path is not None and len(forces) > 2
    pull_is_larger = max(forces) < -min(forces)
    return from_a_whole_table and pull_is_larger and sum(forces) < 0
