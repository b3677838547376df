"""A location as a commented case file. What was not measured is left as a question mark."""

import json
from statistics import fmean
from textwrap import shorten, wrap

from shakedown.inputs.borehole.log import Reading, Stratum
from shakedown.text import printable

_ASK = '"?"'


def _comment(text: str) -> list[str]:
    return wrap(printable(text), 100, initial_indent="# ", subsequent_indent="#   ")


def _quoted(text: str) -> str:
    return json.dumps(printable(text), ensure_ascii=False)


def _listed(tests: list[Reading]) -> list[str]:
    places = ("" if test.depth is None else f"{test.depth:g} m: " for test in tests)
    return [line for at, t in zip(places, tests, strict=True) for line in _comment(at + t.words)]


def case_text(title: str, strata: list[Stratum], tests: list[Reading], water: list[Reading]) -> str:
    end = strata[-1].base
    lines = [
        *_comment(
            'Fill in every "?": the case does not run until then. Values are means of the tests '
            "above them, not characteristic values. Plain numbers are kN, m, kPa and degrees."
        ),
        f"title = {_quoted(title)}",
        "",
        "[foundation]",
        'type = "shaft"  # or belled, pad, footing',
        f"diameter = {_ASK}",
        f"depth = {_ASK}",
        "",
        "[ground]",
        *_water(water),
    ]
    left = list(tests)
    for i, stratum in enumerate(strata, 1):
        last = i == len(strata)
        own = [
            test
            for test in left
            if test.depth is not None
            and (stratum.top <= test.depth < stratum.base or (last and test.depth == end))
        ]
        left = [test for test in left if test not in own]
        lines += ["", *_layer(i, stratum, own, last)]
    if left:
        lines += ["", "# Tests in no stratum, which are not used:", *_listed(left)]
    return "\n".join([*lines, ""])


def _water(water: list[Reading]) -> list[str]:
    depths = [value for one in water for value in one.values]
    if not depths:
        hint = "No water level was recorded. Give its depth, or delete the key for dry ground."
    elif min(depths) < 0:
        hint = "Water stood above the ground, which a case cannot describe."
    else:
        return [*_listed(water), f"water_depth = {min(depths):g}  # the highest level"]
    return [*_listed(water), *_comment(hint), f"water_depth = {_ASK}"]


def _layer(number: int, stratum: Stratum, tests: list[Reading], last: bool) -> list[str]:
    def of(kind: str) -> list[Reading]:
        return [test for test in tests if test.kind == kind]

    def means(kind: str, *keys: str) -> list[str]:
        columns = zip(*(test.values for test in of(kind) if test.values), strict=True)
        return [
            f"{key} = {fmean(own):.4g}"
            + f"  # from {min(own):.4g} to {max(own):.4g}" * (len(own) > 1)
            for key, own in zip(keys, columns, strict=False)
        ]

    name = f"{number}: {shorten(stratum.description, 44, placeholder=' …')}".strip(": ")
    lines = [
        "[[layers]]",
        *_comment(f"{stratum.top:g} to {stratum.base:g} m: {stratum.description}"),
        *_listed(of("other")),
        f"name = {_quoted(name)}",
    ]
    if last:
        lines += _comment(
            f"The log ends at {stratum.base:g} m, but a last layer has no end. Add layers if the "
            "ground below is different."
        )
    else:
        lines.append(f"thickness = {round(stratum.base - stratum.top, 6):g}")
    lines += _listed(of("weight")) + (means("weight", "unit_weight") or [f"unit_weight = {_ASK}"])
    lines += _listed(of("undrained") + of("drained"))
    undrained = means("undrained", "undrained_strength")
    drained = means("drained", "cohesion", "friction_angle")
    if undrained and drained:
        first, *second = (line.partition("  #")[0] for line in undrained + drained)
        choices = f"{first}, or else {' and '.join(second)}"
        lines += [
            *_comment(f"Both were measured. Choose {choices}."),
            f"undrained_strength = {_ASK}",
        ]
    else:
        lines += (
            undrained
            or drained
            or [f"undrained_strength = {_ASK}  # or cohesion and friction_angle"]
        )
    return [*lines, f"young_modulus = {_ASK}", f"poisson_ratio = {_ASK}"]
