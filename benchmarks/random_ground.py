"""Seeded random checks on ground with G0, an ignored top and two strengths. None may fail to solve.

python benchmarks/random_ground.py [--count 200] [--first 0] [--seeds ...] [--life]

Each is a whole check on one coarse mesh, under loads from a small share of collapse to past it.
Every third has shear and moment, and every second a code. With --life each has years of wind or
storms, every fourth a wall that degrades, and every ninth shear.
"""

import argparse
import sys
import time
from collections import Counter
from typing import Any

import numpy as np
from random_cases import random_case

import shakedown
from shakedown import Case, Reactions
from shakedown.analyses.prepare.materials import as_checked
from shakedown.workers import Workers

_ELEMENTS, _CYCLES = 80, 3


def with_new_keys(seed: int) -> Case:
    case, rng = random_case(seed), np.random.default_rng([seed, 3])
    tables = case.to_dict()
    for layer in tables["layers"]:
        if rng.random() < 0.75:
            _give_a_curve(layer, rng)
        if "undrained_strength" in layer and rng.random() < 0.3:
            layer |= {"cohesion": rng.uniform(0, 10), "friction_angle": rng.uniform(20, 30)}
    if rng.random() < 0.6:
        tables["ground"]["ignored_depth"] = min(rng.uniform(0, 2), case.foundation.reach[1])
    tables["interface"]["needs_contact"] = bool(rng.random() < 0.9)
    tables["loads"]["ratios"] = []
    tables["analysis"] |= {"elements": _ELEMENTS, "solver": "clarabel"}
    tables["design"] = {"cycles": _CYCLES} | ({"code": "en1997-da1"} if seed % 2 else {})
    if seed % 3 == 0:
        tables["design"] |= {"lasting_rotation": 0.5, "lasting_sideways": 0.02}
    return Case(**tables)


def _give_a_curve(layer: dict[str, Any], rng: np.random.Generator) -> None:
    modulus = layer["young_modulus"] * rng.uniform(1, 4)
    if rng.random() < 0.3:
        layer["shear_wave_velocity"] = (9.81 * modulus / layer["unit_weight"]) ** 0.5
    else:
        layer["small_strain_modulus"] = modulus
    if rng.random() < 0.5:
        del layer["young_modulus"]
        if gradient := layer.pop("modulus_gradient", None):
            layer["small_strain_gradient"] = gradient


def with_a_life(case: Case, seed: int) -> Case:
    rng = np.random.default_rng([seed, 5])
    changes: dict[str, Any] = {"design.cycles": 100, "design.life": rng.uniform(10, 120)}
    if rng.random() < 0.3:
        storms = [[rng.uniform(0.3, 1.1), int(10 ** rng.uniform(0, 4))] for _ in range(3)]
        changes |= {"design.life": None, "design.storms": storms}
    if seed % 4 == 1 and not case.interface.bonded:
        changes["interface.residual_factor"] = rng.uniform(0.5, 0.9)
        changes["interface.residual_slip"] = 10 ** rng.uniform(-2, 0)
    return case.changed(changes)


def checked(seed: int, has_life: bool) -> dict[str, Any]:
    began, case, rng = time.perf_counter(), with_new_keys(seed), np.random.default_rng([seed, 4])
    case = with_a_life(case, seed) if has_life else case
    result = shakedown.analyse(as_checked(case), jobs=1)
    collapse = result.collapse
    push, pull = rng.uniform(0.05, 0.8, 2) * [collapse.push_kN, collapse.pull_kN]
    options: dict[str, Any] = {"loads": "characteristic"} if case.design.has_code else {}
    loads: Any = Reactions.of(push, pull)
    if seed % (9 if has_life else 3) == 0:
        shear = rng.uniform(0.02, 0.4) * collapse.pull_kN
        loads = [(push / 2, shear, shear * rng.uniform(0, 5)), (-pull / 2, shear / 2, 0)]
    elif case.design.has_code:
        options["no_shear"] = True
    (leg,) = shakedown.check(case, loads, jobs=1, **options).legs
    unconverged = any(state.details.get("unconverged") for state in leg.limit_states)
    return {
        "governs": leg.governs,
        "utilisation": round(leg.utilisation, 2),
        "unconverged": unconverged or not result.drift_limit,
        "drift_mm": leg.drift_mm,
        "s": round(time.perf_counter() - began),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, nargs="+", help="only these")
    parser.add_argument("--life", action="store_true")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    seeds = options.seeds or range(options.first, options.first + options.count)
    endings: Counter[str] = Counter()
    with Workers(options.jobs) as pool:
        for index, found in pool.results(checked, [(seed, options.life) for seed in seeds]):
            if isinstance(found, Exception):
                endings[type(found).__name__] += 1
            else:
                endings["a part unsolved" if found["unconverged"] else "answered"] += 1
            print(seeds[index], repr(found), flush=True)
    print(dict(endings))
    sys.exit(endings["answered"] < len(seeds))


if __name__ == "__main__":
    main()
