"""A foundation in a backfilled pit."""

import math

import numpy as np
import pytest
from helpers import CONES, all_loads, model_of, small, solve

import shakedown
from shakedown import InputError
from shakedown.analyses.limit.collapse import solve_pull
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.prepare.weight import dead_weight

PAD = {"type": "pad", "diameter": 0.6, "depth": 2.5, "pad_diameter": 3, "pad_thickness": 0.5}
SAND = {"unit_weight": 19, "young_modulus": 5e4, "poisson_ratio": 0.3, "modulus_exponent": 0.5}
SAND |= {"cohesion": 0, "friction_angle": 36, "dilation_angle": 6}
CLAY = {"unit_weight": 19, "young_modulus": 3e4, "poisson_ratio": 0.49, "undrained_strength": 80}
LOOSE = SAND | {"unit_weight": 16, "friction_angle": 29, "dilation_angle": 0, "young_modulus": 1e4}


def pad(layers, backfill=None, elements=150, **changes):
    tables = {"foundation": PAD, "layers": layers, "backfill": backfill, "ground": {}}
    tables |= {"interface": {"strength_factor": 0.8}, "loads": {"ratios": [[1, 1]]}}
    return small("clay_shaft", elements, **tables | changes)


def pull_of(case):
    return solve_pull(model_of(case), CONES).alpha * math.pi * 0.3**2


@pytest.mark.parametrize(("clearance", "slope"), [(0, 0), (0.4, 0), (0, 30), (0.5, 45)])
def test_the_mesh_has_the_pit_through_all_layers_and_its_weight(clearance, slope):
    layers = [CLAY | {"thickness": 1}, SAND | {"thickness": 1.5}, CLAY]
    case = pad(
        layers, LOOSE | {"clearance": clearance, "slope": slope}, ground={"water_depth": 1.5}
    )
    problem = set_up(case).problem
    mesh, floor = problem.mesh, 1.5 + clearance
    rim = floor + 2.5 * math.tan(math.radians(slope))
    pit, concrete = math.pi * 2.5 / 3 * (floor**2 + floor * rim + rim**2), case.foundation.volume
    volumes = mesh.areas * mesh.girth(mesh.centroids)
    assert volumes[problem.of("is_fill")].sum() == pytest.approx(pit - concrete, rel=1e-4)
    above = math.pi * 1.5**2 * 2.5 - concrete
    assert dead_weight(problem) == pytest.approx(
        24 * concrete + 16 * above - 9.81 * math.pi * 1.5**2
    )


def test_fill_with_no_strength_holds_a_pad_down_by_its_weight_alone():
    slurry = CLAY | {"undrained_strength": 0.05, "unit_weight": 15, "clearance": 0.5}
    case = pad([CLAY], slurry, interface={"strength_factor": 0})
    concrete = case.foundation.volume
    weight = 24 * concrete + 15 * (math.pi * 1.5**2 * 2.5 - concrete)
    assert pull_of(case) == pytest.approx(weight, rel=0.02)


@pytest.mark.parametrize("native", [SAND, CLAY], ids=["sand", "clay"])
def test_weaker_backfill_never_raises_the_pull(native):
    weaker = [native, native | {"unit_weight": 16}, LOOSE, LOOSE | {"friction_angle": 22}]
    pulls = [pull_of(pad([native], fill | {"slope": 20})) for fill in weaker]
    assert (np.diff(pulls) < 0).all()


@pytest.mark.slow
@pytest.mark.parametrize(("native", "slope"), [(SAND, 0), (CLAY, 30)], ids=["sand", "clay"])
def test_backfill_like_the_native_soil_changes_nothing(native, slope):
    plain, filled = (solve(pad([native], fill, None)) for fill in (None, native | {"slope": slope}))
    assert all_loads(filled) == pytest.approx(all_loads(plain), rel=max(plain.error, filled.error))


@pytest.mark.slow
def test_it_goes_with_a_code_shear_water_a_typed_count_and_us_units():
    fill = {"soil": "sand", "spt_n": 4, "clearance": "1 ft", "slope": 15}
    case = pad(
        [CLAY], fill, 80, ground={"water_depth": 1}, design={"code": "en1997-da3", "cycles": 2}
    )
    found = shakedown.check(case, [(-120, 15, 0)], loads="characteristic")
    native = shakedown.check(
        case.changed({"backfill": None}), [(-120, 15, 0)], loads="characteristic"
    )
    assert found.legs[0].pull_utilisation > 1.5 * native.legs[0].pull_utilisation
    (soil,) = found.code["soils"]
    slopes = [
        np.tan(np.radians(c["backfill"]["friction_angle"]))
        for c in (case.to_dict(), soil["resistance"]["case"])
    ]
    assert slopes[0] / slopes[1] == pytest.approx(1.25)
    assert "clears the foundation by 1 ft" in found.save("out", units="us")[-1].read_text()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"backfill.thickness": 1}, "backfill.thickness"),
        ({"backfill.slope": 85}, "backfill.slope"),
        ({"backfill.clearance": -1}, "backfill.clearance"),
        ({"ground.radius": 1.7}, "ground.radius"),
        ({"foundation": {"type": "footing", "diameter": 2}}, "backfill"),
    ],
)
def test_a_pit_that_cannot_be_is_refused_by_its_key(changes, key):
    with pytest.raises(InputError, match=key):
        pad([CLAY], LOOSE).changed(changes)
