"""Shear and moment: time, memory, growth, and the Cowden field tests.

python benchmarks/shear.py [commands] [growth] [cowden]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import heading, measure, row

import shakedown
from shakedown.inputs.examples import text_of


def commands() -> None:
    heading("With shear and moment", "command", "stated error", "s", "MB")
    for name, load in (("pad_and_chimney", "1000,200,100"), ("clay_shaft", "0,1000,0")):
        found = measure("combined", "--example", name, "--load", load)
        error = found.data["estimated_error"]
        row(
            f"combined, {name}, {load}",
            f"{error:.1%}",
            f"{found.seconds:.0f}",
            f"{found.megabytes:.0f}",
        )
    with tempfile.TemporaryDirectory() as folder:
        (table := Path(folder, "reactions.csv")).write_text(text_of("reactions"))
        options = ("--positive", "compression", "--shear", "--solver", "clarabel")
        found = measure("check", "--example", "belled_shaft", table, *options)
    error = max(leg["shear"]["error"] for leg in found.data["legs"])
    row(
        "check --shear, belled_shaft, four legs",
        f"{error:.1%}",
        f"{found.seconds:.0f}",
        f"{found.megabytes:.0f}",
    )
    print("utilisations:", [round(leg["utilisation"], 3) for leg in found.data["legs"]])


def growth() -> None:
    heading("clay_shaft, collapse under shear", "elements", "planes", "kN", "s", "MB")
    for elements, planes in ((200, 2), (200, 4), (200, 8), (400, 2), (800, 2), (1600, 2)):
        size = ("--elements", elements, "--planes", planes, "--jobs", 1, "--no-report")
        found = measure("combined", "--example", "clay_shaft", "--load", "0,1,0", *size)
        load = found.data["loads"][0]["collapse_factor"]
        row(elements, planes, f"{load:,.0f}", f"{found.seconds:.0f}", f"{found.megabytes:.0f}")


def cowden() -> None:
    """PISA piles CL1 and CL2, as concrete shafts that weigh what the till does."""
    depths, strengths = (0, 2.2, 4, 14), (50, 160, 111, 162)
    till = {"unit_weight": 21.2, "poisson_ratio": 0.49}
    # A strength cannot fall within a layer, so three steps stand for that stretch.
    steps = np.interp([2.5, 3.1, 3.7], depths, strengths)
    layers = [{"thickness": 2.2, "undrained_strength": 50, "strength_gradient": 50}]
    layers += [{"thickness": 0.6, "undrained_strength": float(su)} for su in steps]
    layers += [{"undrained_strength": 111, "strength_gradient": 5.1}]
    columns = ("measured at 0.1·D, kN", "ours at 0.1·D, kN", "ratio", "our collapse, kN", "error")
    heading("Cowden", "pile", *columns)
    for name, depth, measured in (("CL1", 10.35, 2096), ("CL2", 10.6, 2217)):
        case = shakedown.Case(
            foundation={"type": "shaft", "diameter": 2, "depth": depth, "unit_weight": 21.2},
            ground={"water_depth": 1},
            layers=[till | layer | stiffness(layer) for layer in layers],
            interface={"strength_factor": 0.67},
            analysis={"local_zone": 0},
        )
        (load,) = shakedown.combined(case, [(0, 1, 10.1)]).loads
        assert load.curve["sideways_mm"][-1] > 200
        ours = np.interp(200, load.curve["sideways_mm"], load.curve["factor"])
        cells = (f"{ours:,.0f}", f"{ours / measured:.2f}", f"{load.collapse_factor:,.0f}")
        row(name, f"{measured:,}", *cells, f"{load.error:.1%}")


def stiffness(layer: dict[str, float]) -> dict[str, float]:
    """E = 400·su, which is usual for a stiff clay."""
    return {
        "young_modulus": 400 * layer["undrained_strength"],
        "modulus_gradient": 400 * layer.get("strength_gradient", 0),
    }


if __name__ == "__main__":
    known = {part.__name__: part for part in (commands, growth, cowden)}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no part {', '.join(unknown)}; there are: {', '.join(known)}")
    for name in sys.argv[1:] or known:
        known[name]()
