"""Two poles beside openpile, which puts springs on a beam: the answer, and the time.

python benchmarks/beside_openpile.py PYTHON

PYTHON is that of an environment with openpile 1.0.3 and pandas below 3. This script runs itself
there, so its first part imports nothing of ours.
"""

import json
import math
import subprocess
import sys
import time
from itertools import pairwise
from typing import Any

CONCRETE, WEIGHT, WATER_DEPTH = 3e7, 19.0, 100.0  # kPa, kN/m³, and m so that the ground is dry
SAND_G0 = 118e3  # kPa under 100 kPa of overburden
# Diameter, depth, shear and moment. The first is the manual's monopole under its service load.
POLES = {"clay": (2.134, 7.315, 128, 4230), "sand": (1.8, 6.5, 120, 2400)}
STRENGTH, CLAY_G0, FRICTION, DENSITY = 72, 36e3, 36, 60  # kPa, kPa, degrees and %


def by_springs(soil: str, springs: str) -> dict[str, float]:
    from openpile import soilmodels
    from openpile.construct import CircularPileSection, Layer, Model, Pile, SoilProfile
    from openpile.materials import PileMaterial
    from openpile.winkler import winkler

    diameter, depth, shear, moment = POLES[soil]

    def model_between(top: float, base: float) -> Any:
        g0 = [SAND_G0 * math.sqrt(max(WEIGHT * level, 0.1) / 100) for level in (top, base)]
        if soil == "sand" and springs == "PISA":
            return soilmodels.Dunkirk_sand(Dr=DENSITY, G0=g0)
        if soil == "sand":
            return soilmodels.API_sand(phi=FRICTION)
        if springs == "PISA":
            return soilmodels.Cowden_clay(Su=STRENGTH, G0=CLAY_G0)
        return soilmodels.API_clay(Su=STRENGTH, eps50=0.007, J=0.5)

    levels = [depth * step / 10 for step in range(12)]
    layers = [
        Layer(name=soil, top=-z, bottom=-b, weight=WEIGHT, lateral_model=model_between(z, b))
        for z, b in pairwise(levels)
    ]
    pile = Pile(
        name=soil,
        material=PileMaterial.custom(unitweight=24, young_modulus=CONCRETE, poisson_ratio=0.2),
        sections=[CircularPileSection(top=0, bottom=-depth, diameter=diameter)],
    )
    ground = SoilProfile(name=soil, top_elevation=0, water_line=-WATER_DEPTH, layers=layers)
    began = time.perf_counter()
    model = Model(name=soil, pile=pile, soil=ground, coarseness=0.25)
    model.set_support(elevation=-depth, Tz=True)
    model.set_pointload(elevation=0, Py=shear, Mx=-moment)
    found = winkler(model)
    return {
        "mm": 1000 * float(found.deflection.iloc[0, -1]),
        "degrees": abs(math.degrees(found.rotation.iloc[0, -1])),
        "s": time.perf_counter() - began,
    }


def ours(soil: str) -> dict[str, float]:
    """As a check finds it, under one cycle."""
    import numpy as np

    from shakedown import Case
    from shakedown.analyses.cyclic.sway import sway
    from shakedown.analyses.limit.search import first_case
    from shakedown.analyses.prepare.materials import as_checked
    from shakedown.analyses.prepare.setup import set_up

    diameter, depth, shear, moment = POLES[soil]
    layer = {"undrained_strength": STRENGTH, "small_strain_modulus": CLAY_G0, "poisson_ratio": 0.49}
    if soil == "sand":
        layer = {"cohesion": 0, "friction_angle": FRICTION, "poisson_ratio": 0.3}
        layer |= {"small_strain_modulus": SAND_G0, "modulus_exponent": 0.5}
    case = Case(
        foundation={"type": "shaft", "diameter": diameter, "depth": depth},
        layers=[layer | {"unit_weight": WEIGHT}],
        interface={"strength_factor": 0.55 if soil == "clay" else 1},
        design={"cycles": 1},
    )
    began = time.perf_counter()
    solved = set_up(first_case(as_checked(case))).case
    head = sway(solved, np.array([[0.0, shear, moment]]), any_side=False)["head"]
    assert head
    seconds = time.perf_counter() - began
    return {"mm": head["sideways_mm"], "degrees": head["rotation_deg"], "s": seconds}


def main(python: str) -> None:
    from measure import heading, row

    done = subprocess.run([python, __file__], stdout=subprocess.PIPE, check=True, text=True)
    theirs = json.loads(done.stdout.splitlines()[-1])
    heading("Beside openpile", "pole", "method", "sideways, mm", "rotation, degrees", "s")
    for soil in POLES:
        for method, found in {"ours": ours(soil), **theirs[soil]}.items():
            row(soil, method, f"{found['mm']:.1f}", f"{found['degrees']:.3f}", f"{found['s']:.1f}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(sys.argv[1])
    else:
        by_springs("clay", "API"), by_springs("clay", "PISA")  # these compile its kernels
        kinds = ("API", "PISA")
        print(json.dumps({soil: {k: by_springs(soil, k) for k in kinds} for soil in POLES}))
