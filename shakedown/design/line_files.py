"""The case and the loads of each tower of a line."""

from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from shakedown.analyses.prepare.settings import Settings
from shakedown.design.rules import require_suited_to_a_code, rules_for, table_words
from shakedown.design.tower import Tower
from shakedown.errors import InputError
from shakedown.inputs.case.read import load_case
from shakedown.inputs.tables.reactions import Reactions, read_reactions
from shakedown.inputs.tables.towers import Tower as Row

# Neighbouring towers often share their files. A table of reactions can be large.
_CASES_KEPT, _TABLES_KEPT = 8, 2
_MOST_NAMED = 10  # towers in one message


class LineFiles:
    def __init__(
        self, folder: Path, positive: str | None, settings: Settings, table_options: dict[str, Any]
    ) -> None:
        self._folder, self._positive = folder, positive
        self._settings = settings
        self._load_case = lru_cache(_CASES_KEPT)(load_case)
        self._read_reactions = lru_cache(_TABLES_KEPT)(partial(read_reactions, **table_options))
        self.cases: dict[str, dict[str, Any]] = {}  # each case file, before any overrides
        self.read: dict[str, str] = {}  # how each table of reactions was understood

    def name(self, path: Path | None) -> str:
        """As the table of towers gives it: two folders may hold files of one name."""
        if path is None:
            return ""
        if path.is_relative_to(self._folder):
            return path.relative_to(self._folder).as_posix()
        return path.as_posix()

    def open(self, tower: Row) -> Tower:
        if tower.error or not tower.case:
            raise InputError(tower.error)
        base, name = self._load_case(tower.case), self.name(tower.case)
        if name not in self.cases:
            self.cases[name] = self._settings.applied(base).to_dict()
        case = self._settings.applied(base.changed(dict(tower.overrides)))
        reactions, rules = self._reactions(tower), self._settings.rules
        if case.design.has_code:
            rules = rules_for(case, reactions, rules)
        if tower.reactions and reactions.read not in self.read:
            self.read[reactions.read] = table_words(reactions, rules).read
        return Tower(case, reactions, rules)

    def require_suited_rules(self, towers: list[Row]) -> None:
        """Options that a code refuses stop the line once, and not each tower."""
        for path in dict.fromkeys(tower.case for tower in towers if tower.case):
            try:
                has_code = self._load_case(path).design.has_code
            except InputError:
                continue  # its towers say so
            if has_code:
                require_suited_to_a_code(self._settings.rules)

    def _reactions(self, tower: Row) -> Reactions:
        if tower.loads:
            return Reactions.of(*tower.loads)
        positive = tower.positive or self._positive
        reactions = self._read_reactions(tower.reactions, positive)
        names = list(dict.fromkeys(leg.tower for leg in reactions.legs))
        if names == [""]:
            return reactions
        wanted = tower.reactions_tower or tower.name
        legs = [leg for leg in reactions.legs if leg.tower.casefold() == wanted.casefold()]
        if not legs:
            raise InputError(
                f"{self.name(tower.reactions)} has no rows for tower '{wanted}', but only for "
                f"{', '.join(names[:_MOST_NAMED])}. To use one of those, name it in a column "
                "reactions_tower of the table of towers"
            )
        return replace(reactions, legs=legs)
