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
from statistics import geometric_mean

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


def cone_table(pile: dict[str, str]) -> str:
    length, lines = float(pile["embedded_m"]), ["depth (m),qc (MPa),fs (kPa)"]
    for depth in np.arange(_SPACING / 2, length + _BELOW, _SPACING):
        part = min(int(5 * depth / length) + 1, 5)
        resistance = pile["qc_toe_MPa" if depth > length else f"qc{part}_MPa"]
        lines.append(f"{depth:.3f},{resistance},{pile[f'fs{part}_kPa']}")
    return "\n".join(lines)


def case_of(pile: dict[str, str]) -> shakedown.Case:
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
    return shakedown.Case(**tomllib.loads(hole.case_text) | {"foundation": foundation})


def predicted(pile: dict[str, str], settlements: list[float]) -> list[float]:
    """kN at each settlement in mm, on the usual mesh for movement."""
    problem = movement_problem(set_up(first_case(case_of(pile))).case, GROWTH)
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
    settlements = [[share * curve[-1, 1] for share in _SHARES] for curve in curves]
    with Workers(2) as pool:
        loads = pool.map(predicted, zip(piles, settlements, strict=True))
    heading(
        "At each test's last settlement",
        "pile",
        "D × L, m",
        "mm",
        "measured, kN",
        "ours, kN",
        "ratio",
    )
    figure, ratios = figures.new_figure(7.2, 2.9 * math.ceil(len(piles) / 2)), []
    axes = figure.subplots(math.ceil(len(piles) / 2), 2, squeeze=False).ravel()
    for pile, curve, own, moved, ax in zip(piles, curves, loads, settlements, axes, strict=False):
        ratios.append(own[-1] / curve[-1, 0])
        size = f"{float(pile['diameter_m']):.2g} × {float(pile['embedded_m']):.3g}"
        row(
            pile["id"],
            size,
            f"{moved[-1]:.0f}",
            f"{curve[-1, 0]:,.0f}",
            f"{own[-1]:,.0f}",
            f"{ratios[-1]:.2f}",
        )
        ax.plot(*curve.T, "o-", color="black", ms=4, linewidth=1, label="measured")
        ax.plot([0, *own], [0, *moved], "--", color=figures.RED, linewidth=2, label="predicted")
        ax.set(title=f"{pile['id']}, {size} m", xlabel="Push (kN)", ylabel="Settlement (mm)")
        ax.set(xlim=(0, None), ylim=(1.05 * moved[-1], 0))
        ax.grid(color="#e4e4e4")
    axes[0].legend(frameon=False, loc="lower left")
    print(f"The geometric mean is {geometric_mean(ratios):.2f}.")
    if picture:
        Path(picture).write_bytes(figures.render(figure, "png", dpi=100))


if __name__ == "__main__":
    main(*sys.argv[1:])
