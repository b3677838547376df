"""What a check says of its code: its factors, and the resistance of its ground."""

from typing import Any

from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Units
from shakedown.results.records import CodeDesign

CODE_NAMES = {
    "en1997-da1": "EN 1997-1, design approach 1",
    "en1997-da2": "EN 1997-1, design approach 2",
    "en1997-da3": "EN 1997-1, design approach 3",
    "tia-222-g": "TIA-222-G",
    "tia-222-h": "TIA-222-H",
    "global": "a global factor of safety",
    "": "the case's own combinations",
}
_FACTORS = {
    "variable": "variable load",
    "variable_favourable": "variable load, favourable",
    "unfavourable": "permanent load, unfavourable",
    "favourable": "permanent load, favourable",
    "weight_unfavourable": "weight, unfavourable",
    "weight_favourable": "weight, favourable",
    "friction": "tan φ and c′ (divides)",
    "undrained": "su (divides)",
    "push": "resistance in push (divides)",
    "pull": "resistance in pull (divides)",
    "sideways": "resistance sideways (divides)",
}


def code_name(code: CodeDesign) -> str:
    return CODE_NAMES.get(code["name"], code["name"])


def factor_sheet(code: CodeDesign) -> Sheet:
    combinations = code["combinations"]
    names = [one["name"] + _scope(one) for one in combinations]
    rows = [
        [words, *(f"{one[key]:.3g}" for one in combinations)]
        for key, words in _FACTORS.items()
        if key in combinations[0]  # an earlier release had fewer
    ]
    kind = "a pile" if code["foundation_kind"] == "pile" else "a spread foundation"
    return Sheet(f"Partial factors for {kind}", ["on", *names], rows, "l" + "r" * len(names))


def _scope(combination: dict[str, Any]) -> str:
    if combination.get("only_overturning"):
        return "\n(overturning\nonly)"
    return "\n(pull only)" if combination["only_pull"] else ""


def model_factor_words(code: CodeDesign) -> str:
    factor = code["combinations"][0].get("model_factor", 1)
    if factor == 1:
        return ""
    return f" The pile's resistance in push and pull includes a model factor of {factor:g}."


def factor_words(code: CodeDesign, units: Units) -> str:
    weight = units.force.text(code["soils"][0]["resistance"]["weight_kN"])
    words = f"The foundation and the soil directly above it weigh {weight}, less any buoyancy."
    words += model_factor_words(code)
    if any(one["weight_resists"] for one in code["combinations"]):
        words += " Under a global factor that weight is part of the resistance."
    if code["name"] not in ("", "global"):
        words += (
            " The code's factors are quoted from manuals, or from memory. Compare them with your "
            "own copy and its national annex."
        )
    return words


def resistance_sheet(code: CodeDesign, units: Units) -> Sheet:
    is_pile, rows = code["foundation_kind"] == "pile", []
    for soil in code["soils"]:
        found = soil["resistance"]
        loads = [found["push_kN"], found["pull_kN"]]
        if is_pile:
            loads.insert(1, found["settling_kN"] or 0.0)
        cells = map(units.within(found["push_error"]).force.show, loads)
        rows.append([", ".join(users_of(code, soil["friction"], soil["undrained"])), *cells])
    names = ["collapse\nin push", "collapse\nin pull"]
    if is_pile:
        names.insert(1, "push at a settlement\nof a tenth of the base")
    columns = ["with the ground of", *(f"{name}\n{units.force.name}" for name in names)]
    return Sheet(
        "Loads on the head, before resistance factors", columns, rows, "lrrr"[: len(columns)]
    )


def users_of(code: CodeDesign, friction: float, undrained: float) -> list[str]:
    """The combinations that have those factors on the soil."""
    return [
        one["name"]
        for one in code["combinations"]
        if (one["friction"], one["undrained"]) == (friction, undrained)
    ]
