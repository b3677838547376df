"""Shear and moment: time, memory and growth.

python benchmarks/shear.py [commands] [growth]
"""

import sys
import tempfile
from pathlib import Path

from measure import heading, measure, row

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


if __name__ == "__main__":
    known = {part.__name__: part for part in (commands, growth)}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no part {', '.join(unknown)}; there are: {', '.join(known)}")
    for name in sys.argv[1:] or known:
        known[name]()
