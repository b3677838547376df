import shakedown
from shakedown.cli import common, tables
from shakedown.cli.groups import (
    Factors,
    OutputWithReport,
    Reading,
    Solving,
    Source,
    keywords,
    warned,
)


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
    from shakedown.workers import head_start

    with common.working(output.units) as progress, head_start(solving.jobs):
        source, reactions = source.with_table(reactions)
        table = reading.reactions(reactions, load)
        loaded, folder = source.open(), output.folder(source.name, "check")
        options = keywords(factors, solving)
        result = shakedown.check(loaded, table, progress=progress, **options)
        result = warned(result, output.plain_numbers("kN or kN·m", load=load))
        written = output.save(result, folder)
    output.finish(result, written, int(not result.passes))
