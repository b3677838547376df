import numpy as np
import pytest
from helpers import model_of, small

from shakedown.analyses.verification.problems import cylinder
from shakedown.mechanics.fem.model import build_model


def lame_error(count):
    model = build_model(cylinder(3.0, count, grading=1))
    r = model.xy[:, 0]
    exact = np.c_[1 - 9 / r**2, 0.6 + 0 * r, 1 + 9 / r**2, 0 * r] / 8
    error = model.strength.split(model.unit[:, 0])[0] - exact
    return np.abs(error).max() / 1.25, np.sqrt(
        model.weight @ (error**2).sum(axis=1) / model.weight.sum()
    )


def test_lame_stresses_converge_at_second_order():
    (_, coarse), (worst, fine) = lame_error(8), lame_error(16)
    assert worst < 0.01
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.15)


def test_the_interface_carries_the_head_load_and_the_weight():
    model = model_of(small("clay_shaft"))
    _, tangent, normal = model.problem.mesh.frame(model.joint_sides)
    area = model.weight[len(model.strength.solid) :]
    for stress, load in ((model.unit[:, 0], np.pi), (model.initial, np.pi * 8 * 24)):
        opening, shear = model.strength.split(stress)[1].T
        assert -area @ (opening * normal[:, 1] + shear * tangent[:, 1]) == pytest.approx(
            load, rel=1e-6
        )


def test_undisturbed_ground_is_in_exact_discrete_equilibrium():
    model = model_of(small("sand_shaft", foundation__unit_weight=18))
    pressure = -18 * -model.xy[:, 1]
    solids = len(model.strength.solid)
    stress = np.r_[
        np.outer(pressure[:solids], [1, 1, 1, 0]).ravel(),
        np.outer(pressure[solids:], [1, 0]).ravel(),
    ]
    wall_is_exact = abs(model.equilibrium[:, 4 * solids :]).sum(axis=1) == 0
    residual = (model.equilibrium @ stress - model.fixed_force)[wall_is_exact]
    assert np.abs(residual).max() < 1e-9 * np.abs(model.fixed_force).max()
