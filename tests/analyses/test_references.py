"""The quick reference cases; `shakedown verify` runs them all."""

import re
from dataclasses import replace

import pytest
from helpers import PLANES, cli, cli_json

from shakedown.analyses.verification import compare
from shakedown.analyses.verification.references import REFERENCES
from shakedown.results.common import DIRECTIONS
from shakedown.workers import Inline

QUICK = [reference for reference in REFERENCES if reference.quick]


def named(references):
    return pytest.mark.parametrize("reference", references, ids=lambda r: r.name)


@named([r for r in REFERENCES if r.quick or re.search("sphere|ν = 1/3|Flow round", r.name)])
def test_cones_give_the_reference(reference):
    assert compare.compare(reference).ours == pytest.approx(
        reference.value, rel=reference.tolerance
    )


@named([r for r in QUICK if r.tolerance <= 0.01 and "sand" not in r.name])
def test_planes_give_the_exact_value(reference):
    assert compare.compare(reference, PLANES).ours == pytest.approx(
        reference.value, rel=reference.tolerance
    )


@named([r for r in QUICK if r.limit in DIRECTIONS and "b/a = 3" not in r.name])
def test_bounds_enclose_the_reference(reference):
    blank = compare.Comparison("", 0, 0, 0, 0, "", True)
    found = compare.with_bounds(replace(reference, gap=0.1), blank, Inline())
    assert found.lower - reference.precision <= reference.value <= found.upper + reference.precision
    assert found.gap <= 0.1


@named([r for r in REFERENCES if r.span][::4])
def test_plates_in_sand_lie_between_the_closed_forms(reference):
    low, high = reference.span
    assert low < compare.compare(replace(reference, tolerance=0.1)).ours < high


def test_pull_out_references_are_the_published_sums():
    assert [round(r.value, 1) for r in REFERENCES if "pull-out" in r.name] == [2412.7, 1261.8]


def test_verify_prints_each_case_and_exits_1_on_a_miss(monkeypatch):
    cases = cli_json("verify", "--only", "rod")["cases"]
    assert [case["reference"] for case in cases] == pytest.approx([1.5, 12 / 7, 12 / 7, 2, 3])
    rod = next(r for r in REFERENCES if r.limit == "first yield")
    monkeypatch.setattr(compare, "REFERENCES", [replace(rod, value=1.6)])
    monkeypatch.setattr(compare, "solver_workers", lambda jobs: Inline())
    done = cli("verify")
    assert done.exit_code == 1 and "MISS" in done.stdout and "closed form" in done.stdout
