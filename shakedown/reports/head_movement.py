"""What a check says of how far its legs move: up and down, sideways, and against each other."""

from collections.abc import Sequence
from typing import Any

from shakedown.inputs.case.design import DEFAULT_TILT
from shakedown.reports.toolkit.summary import Sheet
from shakedown.reports.toolkit.units import Units
from shakedown.reports.verdict import cycles_words, moved, turned
from shakedown.results.check import LegCheck, has_sway

_TITLE = "The head's movement in the design's cycles"
_ENDINGS = {
    "every cycle": "each cycle was solved",
    "died away": "it stopped moving on within {} cycles",
    "extrapolated": "extrapolated from {} cycles",
}


def limit_words(
    design: dict[str, Any], legs: Sequence[LegCheck], with_shear: bool, units: Units
) -> str:
    limits = units.millimetres(1000 * design["movement"])
    if has_sway(legs):
        limits += (
            f" up or down, {units.millimetres(1000 * design['sideways'])} sideways and a rotation "
            f"of {design['rotation']:g}°,"
        )
    words = (
        f"Movement is checked under the service loads with no other factor, against {limits} in "
        f"{cycles_words(design)}. Its utilisation is the movement over its limit."
    )
    lasting = []
    if "lasting_sideways" in design:
        lasting.append(f"{units.millimetres(1000 * design['lasting_sideways'])} sideways")
    if "lasting_rotation" in design:
        lasting.append(f"a rotation of {design['lasting_rotation']:g}°")
    if lasting and has_sway(legs):
        words += f" Once the load is off, {' and '.join(lasting)} may stay."
    if spacing := design.get("leg_spacing"):
        words += (
            f" Tilt is the difference in two legs' vertical movement over {units.distance(spacing)}"
            f", and its utilisation is that over the limit of {design.get('tilt', DEFAULT_TILT):g}."
        )
    if design["basis"] == "movement" and with_shear and not has_sway(legs):
        words += (
            " The basis is movement, but only vertical movement was found, so shakedown still "
            "decides for a leg with shear or moment."
        )
    elif design["basis"] == "movement":
        words += " The basis is movement, so shakedown decides nothing."
    return words


def movement_sheets(legs: Sequence[LegCheck], units: Units) -> list[Sheet]:
    sheets, length = [], units.movement.name
    if has_sway(legs):
        rows = [
            [
                leg.name,
                moved(leg.movement_mm, units),
                moved(leg.sideways_mm, units),
                turned(leg.rotation_deg),
                _how(leg),
            ]
            for leg in legs
        ]
        columns = ["leg", f"up or down\n{length}", f"sideways\n{length}", "rotation\ndegrees", ""]
        sheets.append(Sheet(_TITLE, columns, rows, "lrrrl"))
        if rows := [_lasting_row(leg, units) for leg in legs if leg.lasting_rotation_deg]:
            columns = ["leg", f"sideways\n{length}", "rotation\ndegrees"]
            sheets.append(Sheet("What stays once the load is off", columns, rows, "lrr"))
    elif legs[0].movement_utilisation is not None or legs[0].movement_mm is not None:
        rows = [[leg.name, moved(leg.movement_mm, units)] for leg in legs]
        sheets.append(Sheet(_TITLE, ["leg", f"up or down\n{length}"], rows, "lr"))
    if rows := [_tilt_row(leg) for leg in legs if leg.tilt]:
        sheets.append(Sheet("Tilt", ["leg", "tilt", "against", "load case"], rows, "lrll"))
    return sheets


def _lasting_row(leg: LegCheck, units: Units) -> list[str]:
    return [leg.name, moved(leg.lasting_sideways_mm, units), turned(leg.lasting_rotation_deg)]


def _how(leg: LegCheck) -> str:
    if not leg.sway:
        return "it has no shear or moment"
    if not (found := leg.sway["moved"]):
        return "the load is not carried, or the head runs away"
    return _ENDINGS[found["ending"]].format(found["cycles_stepped"])


def _tilt_row(leg: LegCheck) -> list[str]:
    assert leg.tilt
    other = "a leg like it" if leg.tilt["other_leg"] == leg.name else leg.tilt["other_leg"]
    load_case = leg.tilt["load_case"] or "one's largest push with the other's largest pull"
    return [leg.name, f"{leg.tilt['tilt']:.5f}", other, load_case]
