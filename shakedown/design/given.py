"""What a check was given, for its report."""

from collections.abc import Iterator
from dataclasses import asdict

from shakedown.design.loads import case_for, leg_names
from shakedown.design.shear import shear_and_moment
from shakedown.design.store import content_of, digest
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.results.check import Rules
from shakedown.results.records import TableRow

_MOST_LISTED = 100  # load cases, which is about three pages
_HASH_DIGITS = 16


def load_cases(case: Case, reactions: Reactions, rules: Rules) -> list[TableRow] | None:
    if sum(len(leg.forces) for leg in reactions.legs) > _MOST_LISTED:
        return None
    return list(_rows(case, reactions, rules))


def _rows(case: Case, reactions: Reactions, rules: Rules) -> Iterator[TableRow]:
    for leg, name in zip(reactions.legs, leg_names(reactions.legs), strict=True):
        sizes = shear_and_moment(case_for(case, leg, rules), leg, rules).tolist()
        for (load_case, force), sideways in zip(leg.forces, sizes, strict=True):
            yield TableRow(leg=name, load_case=load_case, load=[force, *sideways])


def inputs_hash(case: Case, reactions: Reactions, rules: Rules) -> str:
    """Of the values as they were read. The title block and the files' layout do not change it."""
    rows = list(_rows(case, reactions, rules))
    return digest([content_of(case), rows, asdict(rules)])[:_HASH_DIGITS]
