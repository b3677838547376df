import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import Factors, OutputWithReport, Reading, Solving, Source, keywords


def check(
    *,
    source: Source,
    reactions: tables.ReactionFile = None,
    load: tables.Loads = None,
    reading: Reading,
    factors: Factors,
    solving: Solving,
    output: OutputWithReport,
) -> None:
    """The utilisation of each tower leg."""
    with common.working(output.units) as progress:
        source, reactions = source.with_table(reactions)
        table = reading.reactions(reactions, load)
        loaded, folder = source.open(), output.folder(source.name, "check")
        options = keywords(factors, solving)
        result = shakedown.check(loaded, table, progress=progress, **options)
        written = output.save(result, folder)
    output.finish(result, written, int(not result.passes))
