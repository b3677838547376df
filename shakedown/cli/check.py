import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Factors, OutputWithReport, Reading, Solving, Source, keywords
from shakedown.errors import InputError


def check(
    *,
    source: Source,
    reactions: tables.ReactionFile = None,
    reading: Reading,
    factors: Factors,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """The utilisation of each tower leg."""
    with common.working() as progress:
        source, reactions = source.with_table(reactions)
        if not reactions:
            raise InputError(
                "give a case and a table of reactions; `shakedown new reactions` prints one"
            )
        loaded, folder = source.open(), output.folder(source.name, "check")
        table = shakedown.read_reactions(reactions, **keywords(reading))
        options = keywords(factors, solving)
        result = shakedown.check(loaded, table, progress=progress, **options)
        written = output.save(result, folder)
    output.finish(result, written, int(not result.passes))
