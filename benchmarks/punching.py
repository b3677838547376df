"""Fit the concrete's two constants to punching tests, leaving out one series at a time.

python benchmarks/punching.py punching.csv

The file is not part of the project. Its columns are those read in `slab`, with `researcher` and
`V_test_kN`. The fit runs on a table of each slab's loads; each test is then solved again with
the constants that the other series gave.
"""

import csv
import sys
from pathlib import Path

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import least_squares

from shakedown.concrete.analysis import TOLERANCE
from shakedown.concrete.members.from_check import member_of
from shakedown.concrete.members.solve import collapse, refined
from shakedown.concrete.slab import eurocode_punching
from shakedown.inputs.case.analyses import SlabAnalysis
from shakedown.mechanics.strength.effective import STRENGTH, TIE, effective, effectiveness
from shakedown.workers import Workers

SHIPPED = np.array([STRENGTH, TIE])
STRENGTHS, TIES = (0.7, 1, 1.5), (0.3, 1, 2.5)  # times those


def slab(row):
    return SlabAnalysis(
        type="slab_analysis",
        thickness=float(row["h_mm"]),
        effective_depth=float(row["d_mm"]),
        column_diameter=float(row["column_mm"]),
        support_diameter=1000 * float(row["support_size_m"]),
        steel_percent=float(row["rho_percent"]),
        steel_yield=float(row["fy_MPa"]),
        concrete_strength=float(row["fc_cyl_MPa"]),
    )


def member(t, constants):
    factor = effectiveness(t.concrete_strength, t.effective_depth, constants[0])
    return member_of(t, effective(factor * t.concrete_strength, constants[1]))


def predict(t, constants):
    """kN."""
    found, series = refined(member(t, constants), TOLERANCE)
    return found.load * series.kept[0] / 1000


def surface(t):
    """The logarithm of the load, by the logarithms of the constants over the shipped ones."""
    mesh = refined(member(t, SHIPPED), 0.5)[0].mesh
    loads = np.array(
        [[collapse(member(t, SHIPPED * [a, b]), mesh).load for b in TIES] for a in STRENGTHS]
    )
    logs = np.log(loads / loads[1, 1] * predict(t, SHIPPED))
    return RectBivariateSpline(np.log(STRENGTHS), np.log(TIES), logs, kx=2, ky=2)


def describe(name, ratio):
    scatter, logs = ratio.std(ddof=1) / ratio.mean(), np.log(ratio)
    print(
        f"{name}: {len(ratio)} tests, mean {ratio.mean():.2f}, scatter {scatter:.1%}, "
        f"{ratio.min():.2f} to {ratio.max():.2f}, log-normal 5 % fractile "
        f"{np.exp(logs.mean() - 1.645 * logs.std(ddof=1)):.2f}, "
        f"counted {np.quantile(ratio, 0.05):.2f}"
    )


def main(path):
    rows = list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))
    slabs, series = [slab(row) for row in rows], np.array([row["researcher"] for row in rows])
    tests = np.array([float(row["V_test_kN"]) for row in rows])
    with Workers(2) as pool:
        surfaces = pool.map(surface, [(t,) for t in slabs])

        def misses(logs):
            return np.log(tests) - [one.ev(*logs) for one in surfaces]

        def fitted(kept):
            bounds = np.log([STRENGTHS[::2], TIES[::2]]).T
            return SHIPPED * np.exp(
                least_squares(lambda x: misses(x)[kept], [0, 0], bounds=bounds).x
            )

        others = {name: fitted(series != name) for name in dict.fromkeys(series)}
        calls = [(t, others[name]) for t, name in zip(slabs, series, strict=True)]
        left_out = tests / pool.map(predict, calls)
    sizes = ("steel_percent", "concrete_strength", "effective_depth", "column_diameter")
    code = [eurocode_punching(*(getattr(t, key) for key in sizes)) / 1000 for t in slabs]
    print("shipped", SHIPPED, "and fitted to all", fitted(series != "").round(4))
    describe("Shipped constants", np.exp(misses([0, 0])))
    describe("Series left out", left_out)
    describe("Eurocode 2's form", tests / code)
    for name, constants in others.items():
        describe(f"  {name}, at {constants.round(3)}", left_out[series == name])


if __name__ == "__main__":
    main(*sys.argv[1:])
