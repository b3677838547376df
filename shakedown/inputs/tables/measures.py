"""Units, wherever they stand in a table: in a header, under it, in a title or in a note."""

import re
from collections.abc import Iterable
from functools import lru_cache

from shakedown.inputs.units import (
    FORCE,
    FORCE_UNITS,
    LENGTH,
    UNCLEAR_FORCES,
    force_size,
    is_force,
    is_moment,
    may_be_meant_by,
    moment_size,
    normalised,
    spelling,
)

_STRESS = "[kmg]?pa|[kpt]sf|[kp]si|(kn|n|tf?)/(m|mm)2"
_OTHER = re.compile(
    rf"{LENGTH}|{_STRESS}|km|%|°|deg|degrees?|m?rad|radians?|s|sec|min|h|hz|kv|°?[cf]|mph|pcf"
    rf"|(km|m|ft)/[hs]|({FORCE})/({LENGTH})[23]?"
)
_BRACKETS = r"[(\[{]([^)\]}]*)[)\]}]"


def is_other(name: str) -> bool:
    return bool(_OTHER.fullmatch(spelling(name)))


def is_unit(name: str) -> bool:
    return is_force(name) or is_moment(name) or (is_other(name) and spelling(name) != "min")


@lru_cache(256)
def force_unit(name: str) -> float:
    """kN in one of the named unit."""
    size = force_size(name)
    if size is None:
        raise ValueError(
            f"'{name}' is not a known unit of force: kN, N, daN, MN, kips, lbf, tf or kgf"
        )
    return size


moment_unit = lru_cache(256)(moment_size)  # it is asked for at every cell


def split_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit, as in "Fz (kN)", "Fz [kips]", "Fz/kN" or "depth_m"."""
    text = " ".join(normalised(header).split())
    brackets = [b.strip() for b in re.findall(_BRACKETS, text) if not re.fullmatch(r"\d+", b)]
    if brackets:
        # Of several, those that are no unit stay with the name, as in "Fz (max) (kN)".
        units = [b for b in brackets if is_force(b)] or [b for b in brackets if is_unit(b)]
        units = units or [b for b in brackets if not re.fullmatch("(?i)max|min|[xyz]|f[xyz]", b)]
        if units:
            name = re.sub(rf"[(\[{{]\s*{re.escape(units[-1])}\s*[)\]}}]", "", text)
            return name.strip(), units[-1]
    for found in re.finditer(r"(?<=.)(?:\s+in)?[\s_/,-]+", text):
        name, unit = text[: found.start()], text[found.end() :]
        # One letter is more often a symbol, as in "Axial N" or "Moment M".
        symbol = len(unit) == 1 and (
            unit not in "NkKtm%" or re.search("(?i)axial|normal|moment", name)
        )
        if is_unit(unit) and not symbol:
            return name, unit
    return text, ""


def forces_named(notes: Iterable[str]) -> list[str]:
    """The units of force that titles and notes name, one for each size. A scale counts as one."""
    words = "|".join(name for name in (*FORCE_UNITS, *UNCLEAR_FORCES) if len(name) > 1)
    letter = (
        r"(?:(?<=[(\[])|(?<=in )|(?<=: )|(?<== )|(?<=unit )|(?<=units "
        r"))(?-i:[Nkt])(?=[)\],;.]|\s*$|[ -](?:ft|in|m|mm)\b)"
    )
    scale = r"thousands?|(?<![\d.])[x×] ?10+|10\^\d"
    pattern = rf"(?i)(?<![a-z])({words}|{letter}|{scale})(?![a-z]|/(?:{LENGTH})[23²³^])"
    found = (word for note in notes for word in re.findall(pattern, normalised(note)))
    return list({force_size(word) or word: word for word in found}.values())


def others_named(notes: Iterable[str], unit: str) -> list[str]:
    """The same for lengths and stresses, given the plain `unit` of a case key."""
    spelled = {
        "m": r"(?i:ft|feet)|mm|cm|inch(?:es)?|m|met(?:er|re)s?",
        "kPa": "[kM]?Pa|[kpt]sf|[kp]si",
        "kN/m³": "pcf|kcf",
    }
    if unit not in spelled:
        return []
    # After a number it is part of a quantity, as in "400 m spans".
    pattern = rf"(?<![\w/·-])(?<!\d )({spelled[unit]})(?![\w/·-])"
    return list(
        dict.fromkeys(
            w.lower() if unit == "m" else w for note in notes for w in re.findall(pattern, note)
        )
    )


def settle_force(
    stated: str, option: str | None, notes: list[str], warnings: list[str], assumed: str = "kN"
) -> str:
    """A force column's unit: its own, the option, the notes', or `assumed`. Raises ValueError."""
    named = forces_named(notes)
    try:
        if option and force_unit(option) != (force_size(stated) or force_unit(option)):
            raise ValueError(f"the table says {stated}, but --force-unit says {option}")
        if option and spelling(stated) in UNCLEAR_FORCES and not may_be_meant_by(option, stated):
            raise ValueError(f"the table says {stated}, but --force-unit says {option}")
        if option or stated:
            size = force_unit(option or stated)
            if len(named) == 1 and force_size(named[0]) != size:
                warnings.append(
                    f"The forces are read in {option or stated}, though a title or note says "
                    f"{named[0]}."
                )
            return option or stated
    except ValueError as error:
        raise ValueError(f"{error}; see --force-unit") from None
    if len(named) > 1 or (named and force_size(named[0]) is None):
        raise ValueError(
            f"the force has no unit, and the title names {' and '.join(named)}; give --force-unit"
        )
    if not named:
        warnings.append(
            f"The force column names no unit, so it is read as {assumed}; see --force-unit."
        )
    return named[0] if named else assumed
