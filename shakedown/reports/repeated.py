"""What a check says of the service loads when they are repeated: the head, then the ground."""

from collections.abc import Sequence

from shakedown.reports.limit_states import cell
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Units, number
from shakedown.reports.verdict import listed, moved, turned, yields_or_may
from shakedown.reports.yielding import past_shakedown
from shakedown.results.check import LegCheck
from shakedown.results.limit_state import LimitState, highest
from shakedown.text import UNNAMED_LEGS, leg_called

HOW_TO_READ = (
    "The head drifts if it moves on by more than a thousandth of its elastic range in every cycle. "
    "The ground shakes down if it stops yielding after the first cycles. Each utilisation is the "
    "service loads over the largest such loads."
)


def behaviour_words(legs: Sequence[LegCheck], wall_degrades: bool) -> list[str]:
    """For the verdict. Results from before the drift limit have nothing to say of the head."""
    sentences, heads = [], [_head(leg) for leg in legs]
    drifting = [_called(leg) for leg, head in zip(legs, heads, strict=True) if head == "drifts"]
    if drifting:
        at = f" at {listed(drifting)}" if len(legs) > 1 else ""
        sentences.append(
            f"The head drifts under the repeated service loads{at}, and its movement counts that."
        )
    elif set(heads) == {"stays put"}:
        before = ", before its wall degrades" if wall_degrades else ""
        sentences.append(f"The head stays put under the repeated service loads{before}.")
    if yielding := [leg for leg in legs if leg.keeps_yielding]:
        how = yields_or_may(yielding)
        sentences.append(
            f"The ground {how} under {listed([_called(leg) for leg in yielding])}, within the "
            "limits on movement."
        )
    return sentences


def may_drift(leg: LegCheck) -> bool:
    return _head(leg) in ("drifts", "may drift")


def repeated_sheets(legs: Sequence[LegCheck], units: Units) -> list[Sheet]:
    sheets = []
    if all(map(_head, legs)):
        rows = [
            [
                leg.name,
                _head(leg),
                _used(leg, "drift"),
                moved(leg.drift_mm, units),
                _slip(leg, units),
            ]
            for leg in legs
        ]
        length = units.movement.name
        columns = ["leg", "the head", "utilisation", f"in each cycle\n{length}", ""]
        sheets.append(Sheet("Drift under the service loads", columns, rows, "llrrl"))
    rows = [
        [
            leg.name,
            _ground(leg),
            _used(leg, "shakedown"),
            past_shakedown(leg.yielding_mode, leg.yielding_where, units),
        ]
        for leg in legs
    ]
    columns = ["leg", "the ground", "utilisation", "past the limit, it"]
    title = "Shakedown under the service loads, which rests on the local zone"
    return [*sheets, Sheet(title, columns, rows, "llrl"), *_life_sheet(legs)]


def _life_sheet(legs: Sequence[LegCheck]) -> list[Sheet]:
    rows = []
    for leg in legs:
        if life := leg.life:
            wall, packed = life.get("wall_left"), life.get("rotation_with_packing_deg")
            rows.append(
                [
                    leg.name,
                    _times(life["past_drift_limit"], highest(leg.limit_states, "drift")),
                    _times(life["past_shakedown"], highest(leg.limit_states, "shakedown")),
                    "" if wall is None else f"{wall:.0%}",
                    "" if packed is None else turned(packed),
                ]
            )
    columns = ["leg", "cycles past\nthe drift limit", "cycles past\nshakedown"]
    columns += [
        "the wall's\nstrength left",
        "rotation if the sand packs down,\nby model tests, degrees",
    ]
    shown = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    if not shown:
        return []
    cells = [[row[index] for index in shown] for row in rows]
    return [
        Sheet(
            "In the whole life", [columns[index] for index in shown], cells, "lrrrr"[: len(shown)]
        )
    ]


def _times(count: float, state: LimitState | None) -> str:
    if count < 1:
        return "none"
    words = f"{float(f'{count:.2g}'):,.0f}"
    return f"< {words}" if state and state.at_most else words


def _used(leg: LegCheck, kind: str) -> str:
    return cell(highest(leg.limit_states, kind))


def _called(leg: LegCheck) -> str:
    return leg_called(leg.name) if leg.name in UNNAMED_LEGS else leg.name


def _head(leg: LegCheck) -> str:
    if not (state := highest(leg.limit_states, "drift")):
        return ""
    if state.utilisation <= 1:
        return "stays put"
    return "may drift" if state.at_most else "drifts"


def _ground(leg: LegCheck) -> str:
    state = highest(leg.limit_states, "shakedown")
    if leg.shakedown_utilisation <= 1:
        return "shakes down"
    return "may keep yielding" if state and state.at_most else "keeps yielding"


def _slip(leg: LegCheck, units: Units) -> str:
    state = highest(leg.limit_states, "drift")
    if not (state and (steady := state.details["steady"]) and steady.get("where")):
        return ""
    words = f"the ground yields most {units.restate(steady['where'])}"
    if steady["rotation_deg"]:
        words = f"it turns by {number(steady['rotation_deg'])}°; {words}"
    if steady["slip_mm"]:
        words += f"; the wall slips by up to {units.movement.text(steady['slip_mm'])}"
    return words
