"""Finer meshes: split alike in all directions, or laid along a mechanism."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import CONES, PUSH, model_of, small
from hypothesis import given
from hypothesis import strategies as st
from random_cases import random_case

from shakedown.analyses.limit.adapt import refine_collapse
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.limit.remesh import finer, load_error
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.mesh.align import aligned
from shakedown.mechanics.mesh.refine import refine


@pytest.fixture(scope="module")
def belled():
    return model_of(small("belled_shaft", ground__water_depth=1.3))


def random_errors(mesh, seed):
    rng = np.random.default_rng(seed)
    across = rng.normal(size=(len(mesh.areas), 2)) * rng.random((len(mesh.areas), 1)) ** 4
    return across[:, :, None] * across[:, None]


def assert_same_body(new, mesh):
    assert new.areas.min() > 0 and len(new.areas) > 1.4 * len(mesh.areas)
    for measure in (
        lambda m: np.bincount(2 * m.region + m.zone, m.areas),
        lambda m: np.bincount(2 * m.region + m.zone, m.areas * m.centroids.sum(axis=1)),
        lambda m: m.frame(np.flatnonzero(m.twin < 0))[0].sum(),
        lambda m: [m.area_of(name) for name in m.edges],
        lambda m: m.points[m.corners],
    ):
        assert measure(new) == pytest.approx(measure(mesh))
    assert all(new.named(name).min(initial=0) >= 0 for name in new.edges)


@given(st.integers(0, 10**6))
def test_splitting_conforms_and_keeps_the_body(belled, seed):
    mesh = belled.problem.mesh
    assert_same_body(refine(mesh, random_errors(mesh, seed).trace(0, 1, 2), 1.5), mesh)


@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_aligning_conforms_and_keeps_the_body_and_the_water_table(belled, seed):
    mesh = belled.problem.mesh
    new = finer(belled, random_errors(mesh, seed), 1.5).problem.mesh
    assert_same_body(new, mesh)
    soil = new.region < new.region.max()
    heights = new.points[new.triangles[soil], 1] + 1.3
    assert (heights.min(axis=1) * heights.max(axis=1)).min() > -1e-9


def test_elements_grow_long_in_the_direction_without_error(belled):
    mesh = belled.problem.mesh
    for axis in (0, 1):
        new = mesh
        for _ in range(3):
            error = new.areas[:, None, None] * np.diag(np.eye(2)[axis])
            new = aligned(new, error, new.region[:, None], 1.5)
        spans = np.ptp(new.points[new.triangles], axis=1)
        assert np.median(spans[:, 1 - axis] / spans[:, axis]) > 1.5


def test_no_error_at_all_still_gives_a_valid_mesh(belled):
    mesh = belled.problem.mesh
    assert_same_body(finer(belled, np.zeros((len(mesh.areas), 2, 2)), 1.5).problem.mesh, mesh)


def test_aligned_meshes_come_nearer_to_the_rough_circle_than_split_ones():
    """Eason and Shield: 6.05 su."""
    clay = {"unit_weight": 18, "young_modulus": 1e4, "poisson_ratio": 0.4, "undrained_strength": 10}
    case = small(
        "surface_footing", layers=[clay], foundation__unit_weight=0, interface={"bonded": True}
    )

    def split(model, limit):
        mesh = refine(
            model.problem.mesh, np.trace(load_error(model, limit), axis1=1, axis2=2), 1.35
        )
        return build_model(replace(model.problem, mesh=mesh))

    def excess(step):
        model = model_of(case)
        for _ in range(3):
            model = step(model, solve_limit(model, PUSH, CONES))
        return solve_limit(model, PUSH, CONES).alpha / 60.5 - 1

    along = excess(lambda model, limit: finer(model, load_error(model, limit), 1.35))
    assert -0.002 < along < min(0.01, excess(split))


@pytest.mark.slow
def test_a_coarse_first_mesh_does_not_fence_the_mechanism_in():
    """A pad whose mechanism runs out along a weak top layer, where the first mesh is coarse."""
    found = []
    for elements in (200, 350):
        model = model_of(random_case(127).changed({"analysis.elements": elements}))
        found.append(refine_collapse(model, solve_limit(model, PUSH, CONES), CONES, 0.02))
    coarse, fine = found
    assert abs(coarse.alpha / fine.alpha - 1) <= max(coarse.error, fine.error) <= 0.02
