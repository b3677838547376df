"""The lightest cage and mat of stock bars that pass. Whatever the user gives is kept.

Where none passes, the one that comes nearest is returned, so that its checks can show by how much.
Bars that are too large to lap are chosen only where no others pass.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import NoReturn

from shakedown.errors import InputError
from shakedown.inputs.bars import bar_name
from shakedown.inputs.case.reinforcement import Reinforcement
from shakedown.reinforcement import pad as pads
from shakedown.reinforcement import shaft as shafts
from shakedown.reinforcement.code import CODES, Code
from shakedown.reinforcement.shaft import Sections
from shakedown.reinforcement.steel import Cage, Checked, Mat, Pad, Rule, Shaft
from shakedown.results.steel_records import PadForces

_FEWEST_BARS = 6  # that are chosen for a round section


def choose_cage(table: Reinforcement, shaft: Shaft, at: Sections) -> Cage:
    code = CODES[table.code]

    def rank(cage: Cage) -> tuple[float, bool, float]:
        checks, rules = shafts.checks(code, shaft, cage, at), shafts.rules(code, shaft, cage, at)
        needs_couplers = shafts.lengths(code, shaft, cage)["lap_m"] is None
        return _overload(checks, rules), needs_couplers, shafts.steel_weight(code, shaft, cage)

    return min(map(partial(_lightest, table, shaft, at), _fullest_cages(table, shaft)), key=rank)


def choose_mat(table: Reinforcement, pad: Pad, forces: Sequence[PadForces]) -> Mat:
    code, overloads = CODES[table.code], {}
    for mat in sorted(_mats(table, pad), key=partial(pads.steel_weight, pad)):
        checks = [check for one in forces for check in pads.checks(code, pad, mat, one)]
        overloads[mat] = _overload(checks, code.mat_rules(pad, mat))
        if overloads[mat] == 1:
            break
    return min(overloads, key=overloads.__getitem__)


def require_fit(table: Reinforcement, shaft: Shaft, pad: Pad | None) -> None:
    """Raises InputError if the steel that is given, or the least of stock, has no room."""
    if not any(_fullest_cages(table, shaft)):
        keys = table.given("bar_count", "bar_diameter", "link_diameter")
        _refuse(table, keys, f"in a diameter of {shaft.diameter:g} m")
    link = table.link_diameter or 0.0
    if table.link_spacing and table.link_spacing - link < _least_gap(table, link):
        _refuse(table, table.given("link_spacing", "link_diameter"), "so close together")
    if pad and not any(_mats(table, pad)):
        keys = table.given("pad_bar_spacing", "pad_bar_diameter")
        _refuse(table, keys, f"in a pad that is {pad.thickness:g} m thick")


def _refuse(table: Reinforcement, keys: list[str], where: str) -> NoReturn:
    def shown(key: str) -> str:
        value = getattr(table, key)
        return bar_name(value) if key.endswith("diameter") else f"{value:g}"

    given = ", ".join(f"{key} = {shown(key)}" for key in [*keys, "cover"])
    raise InputError(
        f"reinforcement.{given}: the steel does not fit {where}, with the code's gaps between bars"
    )


def _overload(checks: list[Checked], rules: list[Rule]) -> float:
    """The highest utilisation, or 1 if all passes."""
    broken = [rule.utilisation for rule in rules if not rule.holds]
    return max([1.0, *broken, *(check.utilisation for check in checks)])


def _given_or(value: float | None, stock: Sequence[float]) -> Sequence[float]:
    return stock if value is None else [value]


def _least_gap(table: Reinforcement, diameter: float, is_bored: bool = False) -> float:
    return CODES[table.code].least_bar_gap(diameter, is_bored) - 1e-9


def _fullest_cages(table: Reinforcement, shaft: Shaft) -> Iterator[Cage]:
    """For each size of bar and of link that fits, the cage with the most steel."""
    code = CODES[table.code]
    bars, links = (
        _given_or(table.bar_diameter, code.BARS),
        _given_or(table.link_diameter, code.LINKS),
    )
    for bar, link in product(bars, links):
        cage = Cage(
            table.bar_count or _FEWEST_BARS, bar, link, table.link_spacing or code.SPACINGS[0]
        )
        gap = _least_gap(table, bar, shaft.is_bored)
        if table.bar_count is None:
            gap = max(gap, _least_gap(table, bar) + bar)  # so that bars can be lapped side by side
        if cage.clear_spacing(shaft) >= gap:
            most = math.floor(math.pi / math.asin((gap + bar) / (2 * cage.radius(shaft))))
            yield cage._replace(bar_count=table.bar_count or most)


def _lightest(table: Reinforcement, shaft: Shaft, at: Sections, fullest: Cage) -> Cage:
    """With the same sizes, the fewest bars that pass and then the fewest links."""
    code, cage = CODES[table.code], fullest
    if table.bar_count is None:
        counts = range(_FEWEST_BARS, fullest.bar_count + 1)
        cages = [fullest._replace(bar_count=count) for count in counts]
        cages = [one for one in cages if not _is_too_full(code, shaft, one)] or cages[:1]
        enough = bisect_left(cages, True, key=partial(_has_enough_bars, code, shaft, at))
        cage = cages[min(enough, len(cages) - 1)]
    for spacing in reversed(_given_or(table.link_spacing, code.SPACINGS)):
        cage = cage._replace(link_spacing=spacing)
        rules = code.link_rules(shaft, cage, float(at.shear.max()))
        carries = shafts.shear_utilisations(code, shaft, cage, at).max() <= 1
        if carries and all(rule.holds for rule in rules):
            break
    return cage


def _is_too_full(code: Code, shaft: Shaft, cage: Cage) -> bool:
    return any(
        rule.name == "most steel" and not rule.holds for rule in code.bar_rules(shaft, cage, 0)
    )


def _has_enough_bars(code: Code, shaft: Shaft, at: Sections, cage: Cage) -> bool:
    meets_the_rules = all(rule.holds for rule in code.bar_rules(shaft, cage, float(at.axial.max())))
    return meets_the_rules and bool(shafts.bending_utilisations(code, shaft, cage, at).max() <= 1)


def _mats(table: Reinforcement, pad: Pad) -> Iterator[Mat]:
    """Those that fit, with four layers of bars in the pad's thickness."""
    code = CODES[table.code]
    room = min(pad.thickness, pad.width) - 2 * pad.materials.cover
    for bar in _given_or(table.pad_bar_diameter, code.BARS):
        for spacing in _given_or(table.pad_bar_spacing, code.SPACINGS):
            if min(spacing - bar, room - 4 * bar) >= _least_gap(table, bar):
                yield Mat(bar, spacing)
