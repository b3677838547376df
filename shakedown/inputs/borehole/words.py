"""What a stratum's description says of its soil."""

import re
from typing import NamedTuple

from shakedown.inputs.case.estimates import SU_PER_BLOW

_NOUNS = {
    "peat": r"peat|muskeg|gyttja",
    "clay": r"(boulder )?clays?|till|topsoil",
    "silt": r"silts?|loam|loess",
    "sand": r"sands?",
    "gravel": r"gravels?|cobbles|boulders|shingle",
    "rock": r"\w{3,}stone|(bed)?rock|chalk|shale|slate|marl|coal|granite|basalt|gneiss|schist"
    r"|dolomite|dolerite|conglomerate|breccia|tuff|quartzite|gabbro|andesite|greywacke",
    "void": r"void|cavity",
    "built": r"concrete|tarmac\w*|asphalt|bitmac|bricks?|paving|masonry|sett?s|rubble|hardcore",
}
# The groups of the Unified Soil Classification, by their first letter.
_SYMBOL = re.compile(r"\b(?:([GS])[WPMC]|([MC])[LH]|(O)[LH]|(P)[Tt])\b")
_LETTERS = {"G": "gravel", "S": "sand", "M": "silt", "C": "clay", "O": "peat", "P": "peat"}
_MADE = re.compile(r"(?i)made ground|\b(back|land)?fill\b")
# The lower end of each term: su in kPa for fine soil, and N for coarse.
_CONSISTENCY = {"very soft": 10, "soft": 20, "firm": 40, "medium stiff": 25, "stiff": 50}
_CONSISTENCY |= {"very stiff": 100, "hard": 200}
_DENSITY = {"very loose": 2, "loose": 4, "medium dense": 10, "dense": 30, "very dense": 50}


class Described(NamedTuple):
    soil: str  # one of `SOILS`, or peat, rock or void; "" if no word says
    is_made: bool
    term: str  # such as "firm"; "" if there is none
    blows: float  # the N60 that the term, or else the weakest term, stands for


def described(description: str) -> Described:
    soil = _main_word(description)
    is_made = soil == "built" or bool(_MADE.search(re.split(r"\.\s", description)[0]))
    if is_made and soil in ("built", "rock", ""):
        soil = "gravel"
    consistency, density = (_terms(description, terms) for terms in (_CONSISTENCY, _DENSITY))
    if soil == "silt" and consistency and not density:
        soil = "clay"  # such words are for silt that sticks together
    if soil == "clay":
        term = min(consistency, key=_CONSISTENCY.__getitem__, default="")
        return Described(soil, is_made, term, _CONSISTENCY[term or "very soft"] / SU_PER_BLOW)
    term = min(density, key=_DENSITY.__getitem__, default="")
    return Described(soil, is_made, term, _DENSITY[term or "very loose"])


def _main_word(description: str) -> str:
    """A log puts it in capitals, and otherwise it is the first noun."""
    found = sorted(
        (not match[0].isupper(), match.start(), soil)
        for soil, nouns in _NOUNS.items()
        for match in re.finditer(rf"(?i)\b({nouns})\b", description)
    )
    in_capitals = [soil for is_small, _, soil in found if not is_small]
    if "peat" in in_capitals:
        return "peat"
    if not in_capitals and (symbol := _SYMBOL.search(description)):
        return _LETTERS[symbol[symbol.lastindex or 1]]
    if found:
        return found[0][2]
    return "clay" if re.match(r"(?i)soil\b", description) else ""  # as drillers call topsoil


def _terms(description: str, terms: dict[str, int]) -> list[str]:
    longest_first = "|".join(sorted(terms, key=len, reverse=True))
    return re.findall(rf"\b({longest_first})\b", description.lower().replace("-", " "))
