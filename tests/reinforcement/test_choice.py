"""The steel that is chosen is the lightest that passes."""

import numpy as np
import pytest
from made_up import made_up_case

from shakedown.analyses.ultimate.pad_forces import from_rings
from shakedown.inputs.case.reinforcement import Reinforcement
from shakedown.reinforcement import pad as pads
from shakedown.reinforcement import shaft as shafts
from shakedown.reinforcement.choice import choose_cage, choose_mat
from shakedown.reinforcement.code import CODES
from shakedown.reinforcement.steel import Mat, Materials, Shaft, members_of

STEEL = {"concrete_strength": "30 MPa", "steel_yield": "500 MPa", "cover": "60 mm"}
PAD = {"type": "pad", "diameter": 0.6, "depth": 3, "pad_width": 4, "pad_thickness": 0.6}


def passes(code, shaft, cage, at):
    holds = all(rule.holds for rule in shafts.rules(code, shaft, cage, at))
    return holds and all(one.utilisation <= 1 for one in shafts.checks(code, shaft, cage, at))


def random_shaft(seed):
    random = np.random.default_rng(seed)
    table = Reinforcement(code=list(CODES)[seed % 2], **STEEL)
    size = random.uniform(0.7, 2)
    shaft = Shaft(size, 8, Materials(30e3, 500e3, 0.06), is_bored=seed % 4 < 2)
    forces = random.uniform([-1200, 0, 0], [3000, 900, 900], (3, 3)) * size ** np.array([2, 2, 3])
    return table, shaft, shafts.Sections(np.zeros(3), *forces.T)


@pytest.mark.parametrize("seed", range(12))
def test_the_chosen_cage_passes_and_each_lighter_one_fails(seed):
    table, shaft, at = random_shaft(seed)
    code, cage = CODES[table.code], choose_cage(table, shaft, at)
    assert passes(code, shaft, cage, at)
    lighter = [cage._replace(bar_count=cage.bar_count - 1)] if cage.bar_count > 6 else []
    lighter += [cage._replace(link_spacing=one) for one in code.SPACINGS if one > cage.link_spacing]
    lighter += [cage._replace(bar_diameter=one) for one in code.BARS if one < cage.bar_diameter]
    assert lighter and not any(passes(code, shaft, one, at) for one in lighter)


@pytest.mark.parametrize("seed", range(4))
def test_more_load_never_takes_less_steel_and_nor_does_a_given_bar(seed):
    table, shaft, at = random_shaft(seed)
    code, larger = CODES[table.code], shafts.Sections(*(1.1 * np.array(at)))
    given = table.model_copy(update={"bar_diameter": code.BARS[4]})
    cages = [choose_cage(*own) for own in ((table, shaft, larger), (given, shaft, at))]
    least = shafts.steel_weight(code, shaft, choose_cage(table, shaft, at))
    assert all(shafts.steel_weight(code, shaft, cage) >= least for cage in cages)
    assert cages[1].bar_diameter == code.BARS[4]


def evenly_pressed(force, moment=0.0, **changes):
    foundation = made_up_case(foundation=PAD | changes).foundation
    edges = np.linspace(0, 1, 9)
    rings = (
        *(foundation.reach[0] * np.array([edges[:-1], edges[1:]])),
        force * np.diff(edges**2)[:, None],
    )
    return foundation, from_rings(foundation, *rings, moment)


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("force", [2000, -1000])
def test_the_chosen_mat_passes_and_each_lighter_one_fails(name, force):
    table, code = Reinforcement(code=name, **STEEL), CODES[name]
    foundation, forces = evenly_pressed(force, 100)
    _, pad = members_of(foundation, table)

    def holds(mat):
        checks = pads.checks(code, pad, mat, forces)
        return all(r.holds for r in code.mat_rules(pad, mat)) and all(
            c.utilisation <= 1 for c in checks
        )

    mat, stock = (
        choose_mat(table, pad, [forces]),
        [Mat(b, s) for b in code.BARS for s in code.SPACINGS],
    )
    lighter = [one for one in stock if pads.steel_weight(pad, one) < pads.steel_weight(pad, mat)]
    assert holds(mat) and lighter and not any(map(holds, lighter))


def test_a_square_pad_under_even_pressure_has_the_hand_values():
    foundation, forces = evenly_pressed(1600)
    _, pad = members_of(foundation, Reinforcement(code="aci-318", **STEEL))
    mat, outstand = Mat(0.02, 0.2), 2 - 0.6 * np.sqrt(np.pi) / 4
    bottom, top, _, shear, punching = pads.checks(CODES["aci-318"], pad, mat, forces)
    assert bottom.demand == pytest.approx(100 * 4 * outstand**2 / 2, rel=0.005) and top.demand == 0
    assert shear.demand == pytest.approx(100 * 4 * (outstand - 0.51), rel=0.01)
    outside = 1600 - 100 * np.pi / 4 * 1.11**2
    assert punching.demand == pytest.approx(outside / (np.pi * 1.11 * 0.51), rel=0.01)


def test_a_round_pad_that_is_pulled_has_the_moment_of_its_segment_on_top():
    foundation, forces = evenly_pressed(-400 * np.pi, pad_width=None, pad_diameter=4)
    _, pad = members_of(foundation, Reinforcement(code="en1992", **STEEL))
    bottom, top, *_ = pads.checks(CODES["en1992"], pad, Mat(0.02, 0.2), forces)
    angle = np.arccos(pad.face / 2)
    area = 4 * (angle - np.sin(angle) * np.cos(angle))
    moment = 100 * (2 / 3 * (2 * np.sin(angle)) ** 3 - area * pad.face)
    assert top.demand == pytest.approx(moment, rel=0.005) and bottom.demand == 0
