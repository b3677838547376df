"""The files of a line of towers. They may name each other, and nothing else on this machine."""

import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shakedown import InputError
from shakedown.files import write_files
from shakedown.inputs.case.read import read_toml
from shakedown.inputs.tables.reactions import read_reactions
from shakedown.inputs.tables.sideways import sideways
from shakedown.inputs.tables.towers import Tower, read_towers

_OWN_CASE = "case.toml"


@dataclass
class LineFiles:
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, name: str, content: bytes) -> None:
        self.files[re.sub(r"[^\w. ()+-]+", "_", name)[-80:].strip(". ") or "upload"] = content

    @property
    def tables(self) -> list[str]:
        return [name for name in self.files if not name.lower().endswith(".toml")]

    def likely_towers(self) -> str | None:
        """The one table that is the only one, or that names a case file."""
        named = [name for name in self.tables if b".toml" in self.files[name]] or self.tables
        return named[0] if len(named) == 1 else None

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(sorted(self.files.items())).encode()).hexdigest()

    def write(self, folder: Path, case: str) -> None:
        write_files(folder, {_OWN_CASE: case, **self.files})


def _towers(path: Path, reading: dict[str, Any]) -> list[Tower]:
    ignored = reading.get("ignore_columns", ())
    return read_towers(path, reading.get("decimal"), reading.get("force_unit"), ignored)[0]


def has_shear(towers: Path, reading: dict[str, Any]) -> bool:
    """Whether any of the line's tables has."""
    for path in {tower.reactions for tower in _towers(towers, reading) if tower.reactions}:
        with suppress(InputError):
            legs = read_reactions(path, **reading | {"positive": "compression"}).legs
            if any(sideways(leg).sizes.any() for leg in legs):
                return True
    return False


def require_own_files(towers: Path, reading: dict[str, Any]) -> None:
    folder = towers.parent.resolve()
    for tower in _towers(towers, reading):
        for path in filter(None, [tower.case, tower.reactions]):
            if path.resolve().parent != folder:
                raise InputError(
                    f"Tower {tower.name} names a file in another folder. The page opens only the "
                    "files that you drop, by their plain names."
                )
        keys = [key for key, _ in tower.overrides]
        with suppress(InputError):  # the tower's own row will say what is wrong
            keys += read_toml(tower.case) if tower.case else []
        if any(key.strip().lower().startswith("mesh") for key in keys):
            raise InputError(f"Tower {tower.name} has a mesh, and the page opens no other files.")
