"""What a check says of its code: the factors, and each leg's design loads."""

from collections.abc import Sequence

from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Units
from shakedown.reports.verdict import used
from shakedown.results.check import NO_CAPACITY, LegCheck
from shakedown.results.records import CodeDesign, Combined
from shakedown.text import leg_called

CODE_NAMES = {
    "en1997-da1": "EN 1997-1, design approach 1",
    "en1997-da2": "EN 1997-1, design approach 2",
    "en1997-da3": "EN 1997-1, design approach 3",
    "tia-222-g": "TIA-222-G",
    "global": "a global factor of safety",
    "": "the case's own combinations",
}
_FACTORS = {
    "variable": "variable load",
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
HOW_TO_READ = (
    "V, H and M are the design loads on the head, with push positive. The demand is the part of "
    "them that is named, less any permanent load that has its favourable factor. The design "
    "resistance is the demand at which the ground collapses, with the rest of the force growing "
    "along. With shear, the last column gives the resistance to V alone. A row with < cannot "
    "govern, and was not solved more closely."
)


def code_name(code: CodeDesign) -> str:
    return CODE_NAMES.get(code["name"], code["name"])


def factor_sheet(code: CodeDesign) -> Sheet:
    combinations = code["combinations"]
    names = [one["name"] + ("\n(pull only)" if one["only_pull"] else "") for one in combinations]
    rows = [
        [words, *(f"{one[key]:.3g}" for one in combinations)] for key, words in _FACTORS.items()
    ]
    kind = "a pile" if code["foundation_kind"] == "pile" else "a spread foundation"
    return Sheet(f"Partial factors for {kind}", ["on", *names], rows, "l" + "r" * len(names))


def factor_words(code: CodeDesign, units: Units) -> str:
    weight = units.force.text(code["soils"][0]["resistance"]["weight_kN"])
    words = f"The foundation and the soil directly above it weigh {weight}, less any buoyancy."
    if any(one["weight_resists"] for one in code["combinations"]):
        words += " Under a global factor that weight is part of the resistance."
    if code["name"] not in ("", "global"):
        words += (
            " The code's factors are quoted from manuals. Compare them with your own copy and its "
            "national annex."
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


def _used(one: Combined) -> str:
    return f"< {used(one['utilisation'])}" if one["at_most"] else used(one["utilisation"])


def combination_sheet(legs: Sequence[LegCheck]) -> Sheet:
    """Each leg's highest utilisation in each combination."""
    names = list(dict.fromkeys(one["name"] for leg in legs for one in leg.combinations))
    rows = []
    for leg in legs:
        cells = []
        for name in names:
            own = [one for one in leg.combinations if one["name"] == name]
            cells.append(_used(max(own, key=lambda one: one["utilisation"])) if own else "")
        rows.append([leg.name, *cells])
    return Sheet("Collapse in each combination", ["leg", *names], rows, "l" + "r" * len(names))


def design_load_sheet(leg: LegCheck, units: Units) -> Sheet:
    force, moment, rows = units.force, units.moment, []
    has_shear = any(any(one["design_load"][1:]) for one in leg.combinations)
    for one in leg.combinations:
        vertical, shear, bending = one["design_load"]
        if not (one["utilisation"] or any(one["design_load"])):
            continue
        row = [f"{one['name']}: {one['limit_state']}", one["load_case"], force.show(vertical)]
        if has_shear:
            row += [force.show(shear), moment.show(bending)]
        row += [*_demand_and_resistance(one, units), _used(one)]
        rows.append([*row, force.show(one["resistance_kN"])] if has_shear else row)
    columns = ["limit state", "load case", f"V\n{force.name}"]
    if has_shear:
        columns += [f"H\n{force.name}", f"M\n{moment.name}"]
    columns += [f"demand\n{force.name}", f"resistance\n{force.name}", "utilisation"]
    if has_shear:
        columns.append(f"to V\nalone\n{force.name}")
    return Sheet(
        f"Collapse of {leg_called(leg.name)}", columns, rows, "ll".ljust(len(columns), "r")
    )


def _demand_and_resistance(one: Combined, units: Units) -> list[str]:
    _, shear, moment = one["design_load"]
    name, demand, unit = one["direction"], one["demand_kN"], units.force
    if shear and (one["limit_state"] == "sideways" or not demand):
        name, demand = "H", shear
    elif moment and (one["limit_state"] == "sideways" or not demand):
        name, demand, unit = f"M in {units.moment.name}", moment, units.moment
    resistance = one["resistance_kN"]
    if (shear or moment) and one["utilisation"]:
        resistance = 0.0 if one["utilisation"] >= NO_CAPACITY else demand / one["utilisation"]
    at_least = "> " if one["at_most"] else ""
    return [f"{name} {unit.show(demand)}", at_least + unit.show(resistance)]


def shakedown_sheet(legs: Sequence[LegCheck], units: Units) -> Sheet:
    rows = []
    for leg in legs:
        place = ": ".join(filter(None, [leg.yielding_mode, units.restate(leg.yielding_where)]))
        state = "it shakes down" if leg.shakedown_utilisation <= 1 else "it keeps yielding"
        rows.append([leg.name, used(leg.shakedown_utilisation), state, place])
    columns = ["leg", "utilisation", "", "how and where it yields past the limit"]
    return Sheet("Shakedown under the service loads", columns, rows, "lrll")
