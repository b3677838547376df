"""How many real boreholes give a case with --estimate, and whether those cases solve.

python benchmarks/real_ground.py FILE [FILE ...]
"""

import re
import sys
import tomllib
from pathlib import Path

from measure import heading, row

import shakedown
from shakedown.workers import Workers

_DEEP = 5  # m
_EXCUSED = re.compile("Nothing is estimated: (no correlation holds|made ground with no test)")
# For what may stay open: weak ground, so that the solve is not flattered.
_FILLED = {
    "unit_weight": 16,
    "undrained_strength": 20,
    "young_modulus": 4000,
    "poisson_ratio": 0.49,
}


def is_complete(text: str) -> bool:
    layers = text.split("[[layers]]\n")[1:]
    return all('"?"' not in layer or _EXCUSED.search(layer) for layer in layers)


def solved(text: str) -> float:
    """The push of a shaft 1 m by 4 m, at the default tolerance."""
    tables = tomllib.loads(text)
    tables["foundation"] |= {"diameter": 1, "depth": 4}
    if tables["ground"]["water_depth"] == "?":
        del tables["ground"]["water_depth"]
    for layer in tables["layers"]:
        layer.update({key: _FILLED[key] for key, value in layer.items() if value == "?"})
    case = shakedown.Case(**tables, loads={"ratios": [[1, 1]]})
    return shakedown.analyse(case, solver="clarabel", jobs=1).collapse.push_kN


def main(paths: list[Path]) -> None:
    heading("Holes of 5 m or more with SPT results", "file", "holes", "with no open layer", "solve")
    for path in paths:
        holes = []
        for hole in shakedown.read_boreholes(path, estimate=True):
            depth = re.search(r"to ([\d.]+) m", hole.contents)
            if "SPT" in hole.contents and depth and float(depth[1]) >= _DEEP:
                holes.append(hole)
        complete = [hole for hole in holes if is_complete(hole.case_text)]
        with Workers(2) as pool:
            outcomes = dict(pool.results(solved, [(hole.case_text,) for hole in complete]))
        for index, outcome in outcomes.items():
            if isinstance(outcome, Exception):
                print(complete[index].name, repr(outcome), file=sys.stderr)
        row(
            path.name,
            len(holes),
            len(complete),
            sum(isinstance(o, float) for o in outcomes.values()),
        )


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
