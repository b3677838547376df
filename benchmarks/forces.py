"""The design forces of a check, with what they are raised by, over those of a fine mesh as it is.

python benchmarks/forces.py
"""

from multiprocessing import Pool
from pathlib import Path

import numpy as np
from measure import heading, row

import shakedown
from shakedown.analyses.limit.search import first_case
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.ultimate import member_forces as forces
from shakedown.analyses.ultimate.soil import CHARACTERISTIC, design_case

CASES = Path(__file__).parents[1] / "tests/data/cases"
CLAY = {"unit_weight": 19, "young_modulus": 3e4, "poisson_ratio": 0.49, "undrained_strength": 70}
FINE = {"analysis.elements": 400, "analysis.tolerance": None}
LOADS = [
    ("angle_tower", {}, (940, 145, 0)),
    ("angle_tower", {}, (-630, 90, 0)),
    ("angle_tower", {"layers": [CLAY]}, (2000, 100, 0)),
    ("angle_tower", {"layers": [CLAY]}, (-900, 100, 0)),
    ("angle_tower", {"layers": [CLAY], "foundation.depth": 1}, (300, 50, 700)),
    ("monopole", {}, (245, 214, 7050)),
    ("windy_site", {}, (-300, 200, 0)),
]


def largest(case: shakedown.Case, load: tuple[float, float, float]) -> np.ndarray:
    """The shaft's moment and shear, and then the pad's, with its shear at 0.5 m from the face."""
    found = forces.member_forces(case, np.array(load, float))
    _, lowest = case.foundation.shaft_ends
    sizes = [
        max(
            np.abs(one[key])[np.array(one["depth_m"]) <= lowest + 1e-6].max()
            for one in found["profiles"]
        )
        for key in ("moment_kNm", "shear_kN")
    ]
    if pad := found["pad"]:
        at = pad["distance_m"][0] + 0.5
        shears = [np.interp(at, pad["distance_m"], side) for side in pad["shear_kN"]]
        sizes += [np.abs(pad["moment_kNm"]).max(), np.abs(shears).max()]
    return np.array(sizes)


def compared(name: str, changes: dict, load: tuple[float, float, float]) -> list[str]:
    case = shakedown.load_case(CASES / f"{name}.toml").changed(changes)
    case = set_up(first_case(design_case(case, CHARACTERISTIC))).case
    ours, raised = largest(case, load), [forces._ON_MOMENT, forces._ON_SHEAR, *[forces._ON_PAD] * 2]
    fine = largest(case.changed(FINE), load) / raised[: len(ours)]
    title = f"{name}, in clay" if changes else name
    return [title, ", ".join(map(str, load)), *(f"{ratio:.2f}" for ratio in ours / fine)]


if __name__ == "__main__":
    heading("Ours over fine", "case", "V, H, M", "moment", "shear", "pad's moment", "pad's shear")
    with Pool(2) as pool:
        for cells in pool.starmap(compared, LOADS, chunksize=1):
            row(*cells)
