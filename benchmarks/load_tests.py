"""Bored piles, predicted from their cone tests alone, beside their load tests. Nothing is fitted.

python benchmarks/load_tests.py PILES.csv CURVES.csv [PICTURE.png]

The first table has each pile's sizes, and qc and fs in five equal parts of its length and at its
toe. The second has id, load_kN and settlement_mm.
"""

import csv
import math
import sys
import tempfile
import tomllib
from pathlib import Path

import numpy as np
from measure import heading, row

import shakedown
from shakedown.analyses.cyclic.at_movement import loads_once
from shakedown.analyses.cyclic.meshes import GROWTH, movement_problem
from shakedown.analyses.limit.search import first_case
from shakedown.analyses.prepare.setup import set_up
from shakedown.reports.toolkit import figures
from shakedown.workers import Workers

_WATER = 4.0  # m; the tests do not give it
_SPACING, _BELOW = 0.05, 5.0  # m between readings, and of readings below the toe
_SHARES = (0.03, 0.08, 0.18, 0.35, 0.6, 1.0)  # of the last settlement
_WORKING = 0.4  # of the last load


def cone_table(pile: dict[str, str]) -> str:
    length, lines = float(pile["embedded_m"]), ["depth (m),qc (MPa),fs (kPa)"]
    for depth in np.arange(_SPACING / 2, length + _BELOW, _SPACING):
        part = min(int(5 * depth / length) + 1, 5)
        resistance = pile["qc_toe_MPa" if depth > length else f"qc{part}_MPa"]
        lines.append(f"{depth:.3f},{resistance},{pile[f'fs{part}_kPa']}")
    return "\n".join(lines)


def case_of(pile: dict[str, str], with_curve: bool) -> shakedown.Case:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "cone.csv")).write_text(cone_table(pile))
        (hole,) = shakedown.read_boreholes(path, estimate=True, water_depth=_WATER)
    diameter, length = float(pile["diameter_m"]), float(pile["embedded_m"])
    foundation = {
        "type": "shaft",
        "diameter": diameter,
        "depth": length,
        "stick_up": round(float(pile["length_m"]) - length, 3),
        "young_modulus": 1000 * float(pile["EA_MN"]) / (math.pi * diameter**2 / 4),
    }
    tables = tomllib.loads(hole.case_text)
    if not with_curve:
        for layer in tables["layers"]:
            del layer["small_strain_modulus"], layer["estimated"]["small_strain_modulus"]
    return shakedown.Case(**tables | {"foundation": foundation})


def predicted(pile: dict[str, str], settlements: list[float], with_curve: bool) -> list[float]:
    """kN at each settlement in mm, on the usual mesh for movement."""
    problem = movement_problem(set_up(first_case(case_of(pile, with_curve))).case, GROWTH)
    return loads_once(problem, 1.0, [settlement / 1000 for settlement in settlements])


def main(piles_path: str, curves_path: str, picture: str = "") -> None:
    piles, points = (
        list(csv.DictReader(Path(p).read_text().splitlines())) for p in (piles_path, curves_path)
    )
    curves = [
        np.array(
            [(p["load_kN"], p["settlement_mm"]) for p in points if p["id"] == pile["id"]], float
        )
        for pile in piles
    ]
    working = [float(np.interp(_WORKING * curve[-1, 0], *curve.T)) for curve in curves]
    settlements = [
        sorted([first, *(share * curve[-1, 1] for share in _SHARES)])
        for curve, first in zip(curves, working, strict=True)
    ]
    with Workers(2) as pool:
        calls = [
            (*one, kind) for one in zip(piles, settlements, strict=True) for kind in (False, True)
        ]
        loads = pool.map(predicted, calls)
    columns = ("pile", "D × L, m", "mm", "measured, kN", "linear", "with G0")
    heading(f"Our load over the measured, at {_WORKING} of the last load and at it", *columns)
    figure = figures.new_figure(7.2, 2.9 * math.ceil(len(piles) / 2))
    axes = figure.subplots(math.ceil(len(piles) / 2), 2, squeeze=False).ravel()
    for index, (pile, curve, moved) in enumerate(zip(piles, curves, settlements, strict=True)):
        plain, curved, ax = loads[2 * index], loads[2 * index + 1], axes[index]
        size = f"{float(pile['diameter_m']):.2g} × {float(pile['embedded_m']):.3g}"
        for at, measured in ((working[index], _WORKING * curve[-1, 0]), curve[-1, ::-1]):
            ratios = (f"{np.interp(at, moved, own) / measured:.2f}" for own in (plain, curved))
            row(pile["id"], size, f"{at:.3g}", f"{measured:,.0f}", *ratios)
        ax.plot(*curve.T, "o-", color="black", ms=4, linewidth=1, label="measured")
        ax.plot([0, *plain], [0, *moved], ":", color=figures.BLUE, label="linear soil")
        ax.plot([0, *curved], [0, *moved], color=figures.RED, linewidth=2, label="soil with G0")
        ax.set(title=f"{pile['id']}, {size} m", xlabel="Push (kN)", ylabel="Settlement (mm)")
        ax.set(xlim=(0, None), ylim=(1.05 * moved[-1], 0))
        ax.grid(color="#e4e4e4")
    axes[0].legend(frameon=False, loc="lower left")
    if picture:
        Path(picture).write_bytes(figures.render(figure, "png", dpi=100))


if __name__ == "__main__":
    main(*sys.argv[1:])
