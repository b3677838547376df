"""`read_boreholes` and its result."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from shakedown.errors import InputError
from shakedown.inputs.borehole.ags import read_groups
from shakedown.inputs.borehole.log import Groups, strata_of, tests_of, water_of
from shakedown.inputs.borehole.text import case_text


@dataclass(frozen=True)
class Borehole:
    """One location of a ground investigation."""

    name: str
    contents: str  # its strata and tests in a few words, or why it gives no case
    case_text: str | None  # a commented case file, with "?" for what was not measured


def read_boreholes(path: str | Path) -> list[Borehole]:
    """Read the locations of an AGS4 file. It needs the `ags` extra.

    Args:
        path: The file.

    Returns:
        Each location with its `case_text`, which is None if its strata cannot be used.

    Raises:
        InputError: The file is not AGS4, or has no locations.
    """
    groups = read_groups(path := Path(path))
    located: dict[str, Groups] = {
        row.text("LOCA_ID"): defaultdict(list) for row in groups.get("LOCA", [])
    }
    for name, rows in groups.items():
        for row in rows:
            located.setdefault(row.text("LOCA_ID"), defaultdict(list))[name].append(row)
    located.pop("", None)
    if not located:
        raise InputError(f"{path} has no locations (no LOCA_ID)")
    return [_borehole(name, located[name], path.name) for name in sorted(located)]


def _borehole(name: str, groups: Groups, source: str) -> Borehole:
    try:
        strata = strata_of(groups)
    except ValueError as error:
        return Borehole(name, f"no case: {error}", None)
    tests = tests_of(groups)
    used = sum(bool(test.values) for test in tests)
    contents = f"strata: {len(strata)}, to {strata[-1].base:g} m; usable tests: {used}"
    return Borehole(
        name, contents, case_text(f"{name} of {source}", strata, tests, water_of(groups))
    )
