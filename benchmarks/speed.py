"""Time, peak memory and error. Prints the tables of docs/performance.md.

python benchmarks/speed.py                 # every part; about an hour
python benchmarks/speed.py sizes profile   # some parts
"""

import cProfile
import csv
import pstats
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from measure import Measured, heading, loads, measure, row
from textbook import textbook

import shakedown
from shakedown.examples import EXAMPLE_LINE
from shakedown.fem.model import build_model
from shakedown.limit.domain import PUSH_AND_PULL
from shakedown.limit.factor import solve_limit
from shakedown.limit.mechanism import plastic_error
from shakedown.limit.run import run
from shakedown.mesh.refine import refine
from shakedown.prepare.setup import set_up
from shakedown.programs.linearise import linearise
from shakedown.programs.melan import melan
from shakedown.solvers.attempts import Method
from shakedown.solvers.highs import solve_highs
from shakedown.workers import Inline

TOWER = shakedown.load_example("tower_shaft")


@cache
def timed_run(name: str, solver: str, *options: object) -> Measured:
    return measure("run", "--example", name, "--solver", solver, "--no-report", *options)


@cache
def finest(name: str) -> Measured:
    return timed_run(name, "clarabel", "--tolerance", 0.01)


def errors(found: Measured, name: str = "tower_shaft") -> np.ndarray:
    return np.array(loads(found.data)) / loads(finest(name).data) - 1


def baseline() -> None:
    model = build_model(set_up(TOWER).problem)
    jobs = [(PUSH_AND_PULL[[k]], np.ones(1)) for k in (0, 1)]
    jobs += [(PUSH_AND_PULL, np.array(ratio[::-1], float)) for ratio in TOWER.loads.ratios]
    began = time.perf_counter()
    alphas = [solve_highs(textbook(model, *job), solver="ipx").x[-1] for job in jobs]
    seconds = time.perf_counter() - began
    heading("The whole run against the textbook way", "way", "s", "times as fast", "MB")
    row("textbook", f"{seconds:.0f}", 1, "")
    for solver in ("highs", "clarabel"):
        whole = measure("run", "--example", "tower_shaft", "--solver", solver)
        for name, found in (
            (solver, whole),
            (f"{solver}, no report", timed_run("tower_shaft", solver)),
        ):
            row(
                name,
                f"{found.seconds:.1f}",
                f"{seconds / found.seconds:.0f}",
                f"{found.megabytes:.0f}",
            )
    highs, exact = (timed_run("tower_shaft", solver).data for solver in ("highs", "clarabel"))
    ours = [highs["collapse"]["push_kPa"], highs["collapse"]["pull_kPa"]]
    ours += [ratio["alpha"] for ratio in highs["ratios"]]
    print(
        "\nHiGHS against textbook: "
        f"{np.abs(np.divide(ours, alphas) / model.problem.stress_scale - 1).max():.2%}"
    )
    print(
        "HiGHS against Clarabel, %:", np.round(100 * (np.divide(loads(highs), loads(exact)) - 1), 2)
    )
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "shakedown", "--help"], capture_output=True, check=True)
    print(f"--help: {time.perf_counter() - began:.2f} s")


def sizes() -> None:
    heading(
        "One mesh",
        "solver",
        "elements",
        "s",
        "MB",
        "error in push collapse",
        "largest shakedown error",
    )
    for solver, counts in (("highs", (300, 600)), ("clarabel", (300, 600, 2400))):
        for count in counts:
            found = timed_run("tower_shaft", solver, *("--elements", count) * (count != 600))
            error = errors(found)
            row(
                solver,
                found.data["mesh"]["elements"],
                f"{found.seconds:.1f}",
                f"{found.megabytes:.0f}",
                f"{error[0]:+.1%}",
                f"{error[2:].max():+.1%}",
            )


def scaling() -> None:
    heading(
        "Ten times the elements, with Clarabel", "elements", "s", "MB", "time ratio", "memory ratio"
    )
    for count in (600, 2000):
        a, b = (timed_run("tower_shaft", "clarabel", "--elements", n) for n in (count, 10 * count))
        row(
            f"{count} to {10 * count}",
            f"{a.seconds:.1f} to {b.seconds:.0f}",
            f"{a.megabytes:.0f} to {b.megabytes:.0f}",
            f"{b.seconds / a.seconds:.1f}",
            f"{b.megabytes / a.megabytes:.1f}",
        )


def tolerance() -> None:
    heading(
        "--tolerance 0.02, with Clarabel",
        "case",
        "elements",
        "s",
        "estimate",
        "true error",
        "least estimate less error",
        "finest",
    )
    for name in ("tower_shaft", "clay_shaft", "sand_shaft"):
        found, best = timed_run(name, "clarabel", "--tolerance", 0.02), finest(name).data
        data, error = found.data, np.abs(errors(found, name))
        claimed = [data["collapse"]["push_error"], data["collapse"]["pull_error"]]
        claimed += [ratio["error"] for ratio in data["ratios"]]
        row(
            name,
            data["mesh"]["elements"],
            f"{found.seconds:.0f}",
            f"{max(claimed):.2%}",
            f"{error.max():.2%}",
            f"{(claimed - error).min():+.2%}",
            f"{best['mesh']['elements']} elements, {best['accuracy']['estimated_error']:.2%}",
        )
        print("loads:", np.round(loads(data)), "finest:", np.round(loads(best)), file=sys.stderr)


def profile() -> None:
    stages = {
        "set_up": "mesh",
        "build_model": "elastic solve",
        "melan": "program",
        "linearise": "polygons",
        "solve_highs": "solver",
        "solve_clarabel": "solver",
        "check_optimal": "checks",
        "check_stresses": "checks",
        "save_run": "files and report",
    }
    names = list(dict.fromkeys(stages.values()))
    heading("Seconds by stage, in one process", "solver", *names, "all", "outside the solver")
    for solver in ("highs", "clarabel"):
        with tempfile.TemporaryDirectory() as folder, cProfile.Profile() as profiler:
            run(TOWER.changed({"analysis.solver": solver}), Inline()).save(folder)
        stats = pstats.Stats(profiler).get_stats_profile()
        spent = dict.fromkeys(names, 0.0)
        for function, stage in stages.items():
            spent[stage] += getattr(stats.func_profiles.get(function), "cumtime", 0)
        row(
            solver,
            *(f"{s:.2f}" for s in spent.values()),
            f"{stats.total_tt:.1f}",
            f"{1 - spent['solver'] / stats.total_tt:.0%}",
        )


def report() -> None:
    result = shakedown.analyse(TOWER, solver="clarabel")
    with tempfile.TemporaryDirectory() as folder:
        seconds = []
        for wanted in (False, False, True):  # the first call pays for the imports
            began = time.perf_counter()
            result.save(folder, report=wanted)
            seconds.append(time.perf_counter() - began)
        size = Path(folder, "report.html").stat().st_size / 1e6
    print(f"\nThe report adds {seconds[2] - seconds[1]:.1f} s, and is {size:.1f} MB.")


def choices() -> None:
    model = build_model(set_up(TOWER).problem)
    cones = melan(model, PUSH_AND_PULL, np.ones(2)).program
    lifted = linearise(cones, 24, lifted=True)[0]
    forms = {
        "lifted polygons (used)": (lifted, {}),
        "compact polygons": (linearise(cones, 24, lifted=False)[0], {}),
        "planes written out, M folded": (textbook(model, PUSH_AND_PULL, np.ones(2)), {}),
        "lifted, normal equations": (lifted, {"hipo_system": "normaleq"}),
        "lifted, IPX": (lifted, {"solver": "ipx"}),
    }
    heading("HiGHS on the 1:1 program", "form", "s")
    for name, (program, options) in forms.items():
        began = time.perf_counter()
        solve_highs(program, **options)
        row(name, f"{time.perf_counter() - began:.1f}")
    heading("Collapse in push, refined three times", "nodes", "elements", "s in all", "kN")
    for nodes, order, count in ((6, 2, 500), (10, 3, 250), (15, 4, 160)):
        problem, began = (
            set_up(TOWER.changed({"analysis.elements": count})).problem,
            time.perf_counter(),
        )
        for _ in range(4):
            model = build_model(problem, order)
            limit = solve_limit(model, PUSH_AND_PULL[:1], Method("clarabel"))
            problem = replace(problem, mesh=refine(problem.mesh, plastic_error(model, limit), 1.6))
        row(
            nodes,
            model.problem.soil_elements,
            f"{time.perf_counter() - began:.1f}",
            f"{limit.alpha * problem.mesh.area_of('head'):,.0f}",
        )


def line() -> None:
    heading("A line", "towers", "foundations", "workers", "s", "MB")
    with tempfile.TemporaryDirectory() as folder:
        long = Path(folder, "towers.csv")
        for name in ("towers.csv", "reactions.csv"):
            head, *body = csv.reader((EXAMPLE_LINE.parent / name).read_text().splitlines())
            rows = [[f"{cells[0]}-{k}", *cells[1:]] for k in range(10) for cells in body]
            Path(folder, name).write_text("\n".join(map(",".join, [head, *rows])))
        for case in EXAMPLE_LINE.parent.glob("*.toml"):
            Path(folder, case.name).write_text(case.read_text())
        for table, jobs in ((EXAMPLE_LINE, 1), (EXAMPLE_LINE, 2), (long, 2)):
            found = measure("line", table, "--jobs", jobs)
            row(
                len(found.data["towers"]),
                found.data["foundations"],
                jobs,
                f"{found.seconds:.1f}",
                f"{found.megabytes:.0f}",
            )


def tables() -> None:
    heading("Reading reactions", "rows", "s", "MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "reactions.csv")
        for count in (30_000, 300_000):
            rows = (
                f"T{i // 400},LC{i % 100},{'ABCD'[i // 100 % 4]},"
                f"{i % 90}.5,-{i % 70}.5,{i % 2500 - 1000}.25"
                for i in range(count)
            )
            path.write_text("\n".join(["Tower,Load Case,Leg,Fx (kN),Fy (kN),Fz (kN)", *rows]))
            began = time.perf_counter()
            shakedown.read_reactions(path, "compression")
            seconds = time.perf_counter() - began
            tracemalloc.start()
            shakedown.read_reactions(path, "compression")
            row(f"{count:,}", f"{seconds:.1f}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f}")
            tracemalloc.stop()


PARTS = (baseline, sizes, scaling, tolerance, profile, report, choices, line, tables)

if __name__ == "__main__":
    known = {part.__name__: part for part in PARTS}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no part {', '.join(unknown)}; there are: {', '.join(known)}")
    for name in sys.argv[1:] or known:
        known[name]()
