import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Factors, Reading, Solving, keywords
from shakedown.errors import InputError


def check(
    *,
    case: common.CaseFile = None,
    reactions: tables.ReactionFile = None,
    example: common.Example = None,
    reading: Reading,
    factors: Factors,
    solving: Solving,
    out: common.Out = None,
    as_json: common.Json = False,
    units: common.ShownUnits = common.UnitSystem.si,
    report: common.Report = True,
) -> None:
    """The utilisation of each tower leg."""
    with common.working() as progress:
        if example and not reactions:
            case, reactions = None, case
        if not reactions:
            raise InputError(
                "give a case and a table of reactions; `shakedown new reactions` prints one"
            )
        loaded, folder = (
            common.open_case(case, example),
            common.out_folder(out, case or example, "check"),
        )
        table = shakedown.read_reactions(reactions, **keywords(reading))
        options = keywords(factors, solving)
        result = shakedown.check(loaded, table, progress=progress, **options)
        written = result.save(folder, report=report, units=units)
    common.finish(result, as_json, written, units, int(not result.passes))
