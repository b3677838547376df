"""Analyses of reinforced concrete beside the papers' tests and findings, and their cost.

python benchmarks/members.py [tests] [findings] [cost]

Nothing is fitted here. Sizes that the papers give only in figures are assumed below.
"""

import json
import sys
import tempfile
from math import pi, sqrt
from pathlib import Path

import numpy as np
from measure import heading, measure, row
from punching import describe
from specimens import ANCHORS, BEAMS, PLATE_WIDTH

from shakedown.concrete.analysis import analysed
from shakedown.inputs.case.checks import TYPES
from shakedown.workers import Workers

# Width and thickness, mm, from table 1 of the anchor paper.
SLABS = {"805": (1650, 250), "808": (1650, 410), "C1": (1600, 620)}
SLABS |= dict.fromkeys(("809", "810"), (1100, 400)) | dict.fromkeys(("802", "804"), (1650, 400))
SLABS |= dict.fromkeys(("811", "801", "812"), (1280, 400))
SLABS |= dict.fromkeys(("C2", "C3", "C4"), (1600, 380))
STIRRUPS = {"A-4": 0.06, "A-5": 0.06, "B-5": 1.03}  # %; the first two from their stated share
SLAB = {
    "type": "slab_analysis",
    "thickness": 240,
    "effective_depth": 200,
    "column_diameter": 300,
    "support_diameter": 2400,
    "steel_percent": 1.0,
    "steel_yield": 500,
    "concrete_strength": 30,
}
CAP = {
    "type": "pile_cap_analysis",
    "length": 900,
    "width": 900,
    "thickness": 300,
    "effective_depth": 250,
    "column_length": 250,
    "column_width": 250,
    "piles": 4,
    "pile_spacing": 500,
    "pile_diameter": 150,
    "steel_percent": 1.0,
    "steel_yield": 360,
    "concrete_strength": 27,
}


def anchor(width, thickness, depth, span, fc, percent, ps, tip=60 + PLATE_WIDTH, pile=200):
    """The span is taken from the plates' tips to the piles' faces, and `percent` on `depth`."""
    ring, effective = 2 * (tip + span) + pile, thickness - max(50, thickness / 10)
    return {
        "type": "anchor_analysis",
        "direction": "push",
        "thickness": thickness,
        "effective_depth": effective,
        "shear_depth": depth,
        "pipe_diameter": 120,
        "plate_width": tip - 60,
        "slab_diameter": max(2 * width / sqrt(pi), ring + pile),
        "support": "piles",
        "support_diameter": ring,
        "pile_diameter": pile,
        "steel_percent": percent * depth / effective,
        "steel_yield": 345,
        "concrete_strength": fc,
    } | ({"stirrup_area": 1000 * ps / 345, "stirrup_yield": 345} if ps else {})


def beam(width, depth, span, fc, face="top", stirrups=None):
    return {
        "type": "beam_analysis",
        "tension_face": face,
        "width": width,
        "thickness": depth + 100,
        "effective_depth": depth,
        "clear_span": span,
        "column_width": depth,
        "pile_width": depth / 2,
        "overhang": depth / 2,
        "steel_percent": 0.84,
        "steel_yield": 363,
        "concrete_strength": fc,
    } | ({"stirrup_percent": stirrups, "stirrup_yield": 384} if stirrups else {})


def solve(table):
    return analysed(TYPES[table["type"]](**table)).analysis


def solved(tables):
    with Workers(2) as pool:
        return pool.map(solve, [(table,) for table in tables])


def tests():
    anchors = [anchor(*SLABS[a.name], a.depth, a.span, a.fc, a.steel, a.ps) for a in ANCHORS]
    beams = [beam(b.width, b.depth, b.span, b.fc, "top", STIRRUPS.get(b.name)) for b in BEAMS]
    for title, specimens, tables in (("Anchors", ANCHORS, anchors), ("Beams", BEAMS, beams)):
        heading(title, "specimen", "test, kN", "ours, kN", "mode", "test over ours")
        found = solved(tables)
        ratio = np.array([s.load / f["mean_kN"] for s, f in zip(specimens, found, strict=True)])
        for one, ours, share in zip(specimens, found, ratio, strict=True):
            row(one.name, one.load, f"{ours['mean_kN']:.0f}", ours["mode"], f"{share:.2f}")
        describe(title, ratio)


def findings():
    # Table 3 of the anchor paper. Its Pc of 2,052 kN needs plates that reach 414 mm.
    piled = anchor(5000, 1000, 350, 1840, 24, 0.92, 2407, tip=414, pile=600)
    spread = {k: v for k, v in piled.items() if k not in ("support_diameter", "pile_diameter")}
    two = CAP | {"piles": 2, "pile_spacing": 500 * sqrt(2)}
    tables = {
        "four piles": CAP,
        "two piles, as far from the column": two,
        "anchor on piles": piled,
        "anchor on the ground": spread | {"support": "ground"},
    }
    heading("Supports", "case", "kN", "error", "mode")
    for name, one in zip(tables, solved(tables.values()), strict=True):
        row(name, f"{one['mean_kN']:,.0f}", f"{one['estimated_error']:.1%}", one["mode"])
    spans = np.array([0.5, 1, 1.5, 2, 2.5])
    beams = solved([beam(500, 600, 600 * a, 27, "bottom") for a in spans])
    slabs = solved([SLAB | {"support_diameter": 300 + 400 * a} for a in spans])
    rows = {
        "1/(1 + (a/d)²)": 1 / (1 + spans**2),
        "beam": np.array([one["mean_kN"] for one in beams]),
        "slab, over its perimeter at a/2": [s["mean_kN"] for s in slabs] / (300 + 200 * spans),
    }
    heading("Over the value at a/d = 1", "a/d", *spans)
    for name, values in rows.items():
        row(name, *(f"{value / values[1]:.2f}" for value in values))


def cost():
    heading("shakedown concrete", "check", "elements", "stated error", "s", "MB")
    formula = {k: SLAB[k] for k in ("effective_depth", "steel_percent", "concrete_strength")}
    formula |= {"type": "footing_punching", "column_width": 300, "shear_span": 400}
    three = {k: v for k, v in CAP.items() if k != "pile_spacing"}
    three["piles"] = [[300, 0], [-150, 260], [-150, -250]]
    tables = {"start-up alone": formula, "slab": SLAB, "cap": CAP, "cap, no symmetry": three}
    with tempfile.TemporaryDirectory() as folder:
        for name, table in tables.items():
            lines = (f"{key} = {json.dumps(value)}" for key, value in table.items())
            (path := Path(folder, "checks.toml")).write_text("\n".join(["[[checks]]", *lines]))
            found = measure("concrete", path)
            own = found.data["checks"][0].get("analysis")
            cells = (
                (own["meshes"][-1]["elements"], f"{own['estimated_error']:.1%}") if own else "––"
            )
            row(name, *cells, f"{found.seconds:.1f}", f"{found.megabytes:.0f}")


if __name__ == "__main__":
    known = {part.__name__: part for part in (tests, findings, cost)}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no part {', '.join(unknown)}; there are: {', '.join(known)}")
    for name in sys.argv[1:] or known:
        known[name]()
