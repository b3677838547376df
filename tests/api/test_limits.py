"""Every limit of docs/limits.md is refused, and before any solve."""

from pathlib import Path

import numpy as np
import pytest
from helpers import case_file, small, write
from openpyxl import Workbook

import shakedown
from shakedown import InputError, Reactions
from shakedown.analyses.limit import collapse
from shakedown.analyses.limit.growth import next_growth
from shakedown.analyses.verification.problems import grid
from shakedown.inputs.tables import workbook
from shakedown.mechanics.mesh.msh import mesh_data, msh_text
from shakedown.mechanics.mesh.series import Series
from shakedown.mechanics.solvers.attempts import Method

LAYER = {"unit_weight": 18, "young_modulus": 2e4, "poisson_ratio": 0.3, "undrained_strength": 60}


@pytest.fixture(autouse=True)
def nothing_is_solved(monkeypatch):
    monkeypatch.setattr(collapse, "build_model", lambda *_: pytest.fail("it began to solve"))


def outline(*points):
    return small(foundation={"type": "outline", "points": points})


def big_file(name, megabytes):
    with Path(name).open("wb") as file:
        file.truncate(megabytes * 2**20 + 1)
    return name


def own_mesh(elements, solver="clarabel"):
    xy = np.stack(
        np.meshgrid(np.linspace(0, 5, 51), np.linspace(-5, 0, elements // 100 + 1), indexing="ij"),
        axis=2,
    )
    lines = {
        "head": [np.s_[:5, -1]],
        "surface": [np.s_[4:, -1]],
        "fixed_z": [np.s_[:, 0]],
        "fixed_r": [np.s_[-1]],
    }
    mesh = grid(xy, lines)
    mesh.edges["interface"] = mesh.edges["head"][:0]
    write("big.msh", msh_text(mesh_data(mesh, ["soil"])))
    table = {"file": "big.msh", "materials": {"soil": "layer 1"}, "head": "head", "fixed": "fixed"}
    return shakedown.Case(mesh=table, layers=[LAYER], analysis={"solver": solver})


PAST = {
    "elements": (lambda: small(elements=40_001), "40000"),
    "elements, HiGHS": (
        lambda: shakedown.analyse(small(), solver="highs", elements=10_001),
        "10,000",
    ),
    "elements, bounds": (lambda: shakedown.bounds(small(), elements=20_001), "20,000"),
    "max_elements": (lambda: shakedown.bounds(small(), max_elements=20_001), "20,000"),
    "elements, cycle": (lambda: shakedown.cycle(small(), push=1, elements=5001), "5,000"),
    "elements, movement": (lambda: shakedown.movement(small(), elements=5001), "5,000"),
    "own mesh": (lambda: shakedown.analyse(own_mesh(40_100)), "40,000"),
    "own mesh, HiGHS": (lambda: shakedown.analyse(own_mesh(11_100, "highs")), "10,000"),
    "own mesh, bounds": (lambda: shakedown.bounds(own_mesh(22_100)), "20,000"),
    "own mesh, cycle": (lambda: shakedown.cycle(own_mesh(5100), push=1), "5,000"),
    "layers": (lambda: small(layers=[LAYER | {"thickness": 0.5}] * 30 + [LAYER]), "1 to 30"),
    "ratios": (lambda: small(loads__ratios=[[1, 1]] * 101), "100 ratios"),
    "points": (lambda: outline((0, 0), *((1, z / 20) for z in range(99)), (0, 5)), "3 to 100"),
    "short": (lambda: small(foundation__diameter=9e-4), "0.001"),
    "long": (lambda: small(ground__radius=10_001), "10000"),
    "short side": (lambda: outline((0, 0), (1, 0), (1, 5e-4), (0, 5e-4)), "0.001 m apart"),
    "far point": (lambda: outline((0, 0), (1, 0), (1, 1e5), (0, 1e5)), "10,000 m"),
    "case file": (lambda: shakedown.load_case(big_file("c.toml", 1)), "1 MB"),
    "mesh file": (lambda: shakedown.make_mesh(big_file("m.msh", 50)), "50 MB"),
    "table": (lambda: shakedown.read_reactions(big_file("r.csv", 20), "uplift"), "20 MB"),
    "rows": (
        lambda: shakedown.read_reactions(write("r.csv", "Leg,Fz\n" + "A,1\n" * 300_001), "uplift"),
        "300,000",
    ),
    "towers": (
        lambda: shakedown.line(write("t.csv", "tower,case,push,pull\n" + "T,c,1,1\n" * 10_001)),
        "10,000",
    ),
    "variants": (lambda: shakedown.sweep(small(), {"foundation.depth": [8] * 1001}), "1,000"),
    "cycles": (lambda: shakedown.cycle(small(), push=1, cycles=1001), "1,000"),
    "history": (lambda: shakedown.cycle(small(), history=[1, -1] * 1001), "1,000"),
    "cycles, movement": (lambda: shakedown.movement(small(), cycles=10_001), "10,000"),
    "cycles, design": (lambda: small(design={"cycles": 10_001}), "10000"),
    "movements": (lambda: shakedown.movement(small(), limits=range(1, 12)), "1 to 10 "),
    "sizes": (
        lambda: shakedown.size(
            shakedown.load_case(case_file()), Reactions.of(1, 1), "depth", step=0.001
        ),
        "10,000 steps",
    ),
}


@pytest.mark.parametrize(("call", "words"), PAST.values(), ids=PAST)
def test_input_past_a_limit_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_workbook_with_too_many_cells_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_TABLE_CELLS", 1000)
    book = Workbook()
    book.active["ZZ1"] = book.active["ZZ2"] = 1
    book.save("r.xlsx")
    with pytest.raises(InputError, match="1,000 cells"):
        shakedown.read_reactions("r.xlsx", "uplift")


@pytest.mark.parametrize(
    ("method", "tolerance", "most"),
    [
        (Method("clarabel"), 0.005, 20_000),
        (Method("clarabel", confirmed=True), 0.005, 10_000),
        (Method("highs"), 0.005, 5000),
        (Method("clarabel"), 0.02, 5000),
    ],
)
def test_refinement_stops_at_its_limit(method, tolerance, most):
    def growth(elements):
        return next_growth(Series((200, elements), (np.ones(1),) * 2), tolerance, method)

    assert 1 < growth(most // 2) <= 2 and growth(most) is None
