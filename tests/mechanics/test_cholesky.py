"""SciPy stands in where CVXOPT is missing."""

import json
import os
import subprocess
import sys
from importlib import metadata
from math import pi
from pathlib import Path

import numpy as np
import pytest
from helpers import case_file, cli_json
from scipy import sparse

from shakedown.mechanics.solvers import cholesky
from shakedown.results.common import versions


@pytest.mark.parametrize("with_cvxopt", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_both_solve_a_definite_matrix_and_refuse_any_other(monkeypatch, with_cvxopt, seed):
    if not with_cvxopt:
        monkeypatch.setattr(cholesky, "cvxopt", None)
    rng, size = np.random.default_rng(seed), 30
    half = rng.normal(size=(size, size)) * (rng.random((size, size)) < 0.1)
    matrix, right = half @ half.T + np.eye(size), rng.normal(size=size)
    lower = sparse.csc_array(np.tril(matrix)).tocoo()
    factors = cholesky.Cholesky(lower.row.astype(int), lower.col.astype(int), size)
    factors.update(lower.data)
    assert matrix @ factors.solve(right) == pytest.approx(right)
    for values in (0 * lower.data, lower.data - 1.5 * (lower.row == lower.col)):
        with pytest.raises(cholesky.Singular):
            factors.update(values)


@pytest.mark.slow
def test_a_check_with_shear_and_movement_needs_no_cvxopt():
    case = case_file("surface_footing", ("[loads]", "[design]\ncycles = 2\n[loads]"))
    command = ["check", str(case), "--load", "900,300,0", "--elements", "50", "--no-report"]
    Path("hidden").mkdir()
    Path("hidden/cvxopt.py").write_text("raise ImportError")
    path = os.pathsep.join([os.path.abspath("hidden"), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(
        [sys.executable, "-m", "shakedown", *command, "--json"],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
    )
    without = json.loads(done.stdout)
    (leg,), (usual,) = without["legs"], cli_json(*command, status=done.returncode)["legs"]
    assert "interior point" in without["shear_analysis"]["checks"]["methods"]
    assert leg["push_utilisation"] >= 300 / (50 * 4 * pi)  # it slides at su over its base
    for key in ("push_utilisation", "shakedown_utilisation", "movement_mm", "sideways_mm"):
        assert leg[key] == pytest.approx(usual[key], rel=2e-3)


def test_a_result_says_that_it_is_not_installed(monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", missing)
    assert versions()["cvxopt"] == "not installed"
