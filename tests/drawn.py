"""What a plot must show of its result. The checks read the numbers back from Matplotlib."""

import numpy as np
import pytest
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

KIP, FOOT = 4.4482216152605, 0.3048


def points_of(ax):
    """Every corner of the lines and filled areas."""
    parts = [line.get_xydata() for line in ax.lines]
    parts += [patch.get_xy() for patch in ax.patches if type(patch).__name__ == "Polygon"]
    return np.vstack(parts)


def assert_has_points(ax, expected):
    drawn = points_of(ax)
    for point in np.array(expected, float).reshape(-1, 2):
        assert np.isclose(drawn, point, atol=1e-9).all(axis=1).any(), f"{point} is not drawn"


def cell_sets(ax):
    return [part for part in ax.collections if type(part) is PolyCollection]


def area_of(corners):
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.abs(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]).sum() / 2


def assert_covers_the_ground(ax, fields, unit=1.0, sides=1):
    """Its cells fill the section once, and the foundation's are drawn again on top."""
    corners = fields.points[fields.cells[:, :3]] / unit
    drawn = [path.vertices[:3] for part in cell_sets(ax) for path in part.get_paths()]
    distinct = np.unique(np.sort(np.round(drawn, 9).view(complex), axis=1), axis=0).view(float)
    assert area_of(distinct) == pytest.approx(sides * area_of(corners))
    assert ax.yaxis_inverted()  # depth runs downward


def assert_shades(ax, values):
    """The shading follows the values, but for those too small to see."""
    shades = np.asarray(cell_sets(ax)[0].get_array())
    seen = values > 1e-3 * values.max()
    assert shades[seen] == pytest.approx(values[seen]) and seen.any()


def largest_shear(stress):
    """Half the spread of the principal stresses of rows (rr, zz, hoop, rz)."""
    in_plane = np.linalg.eigvalsh(stress[:, [[0, 3], [3, 1]]])
    return np.ptp(np.c_[in_plane, stress[:, 2]], axis=1) / 2


def in_soil(fields, values):
    return np.where(fields.region == len(fields.materials) - 1, 0, values)


def mean_and_amplitude(loads, permanent):
    push, pull = np.array(loads).T
    return np.c_[permanent + (push - pull) / 2, (push + pull) / 2]


def _run(result, ax, view="domain"):
    fields, push, pull = result.fields, result.collapse.push_kN, result.collapse.pull_kN
    if view == "domain":
        assert_has_points(ax, [*result.boundary_kN, (push, pull)])
    elif view == "cyclic":
        loads = [*result.usable.boundary(), (push, pull)]
        assert_has_points(ax, mean_and_amplitude(loads, result.permanent_kN))
    elif view == "zones":
        assert_has_points(ax, np.vstack([zone["boundary_kN"] for zone in result.zone_study]))
    elif view == "wall":
        wall = fields.at_joints["wall"]
        depth = fields.ground_level - fields.at_joints["xy"][wall, 1]
        assert_has_points(ax, np.c_[fields.at_joints["cycle pull/shear"][wall], depth])
    else:
        assert_covers_the_ground(ax, fields)
        if view == "residual":
            assert_shades(ax, in_soil(fields, largest_shear(fields.at_cells["cycle/residual"])))
        elif view == "alternating":
            assert_shades(ax, fields.at_cells["range/use"])
        elif f"{view}/yielding" in fields.at_cells:
            _mechanism(fields, view, ax)


def _mechanism(fields, name, ax):
    slip = fields.at_joints[f"{name}/slip"]
    if slip.sum() < 0.999:
        assert_shades(ax, fields.at_cells[f"{name}/yielding"])
    else:  # the wall alone slips, and a dot marks the most
        radius, level = fields.at_joints["xy"][slip.argmax()]
        assert_has_points(ax, [radius, fields.ground_level - level])


def _bounds(result, ax, view=None):
    name, kind = (view or f"{next(iter(result.found))} mechanism").split()
    fields = result.found[name].fields
    assert_covers_the_ground(ax, fields)
    if kind == "stress":
        assert_shades(ax, in_soil(fields, largest_shear(fields.at_cells[f"{name}/stress"])))
    else:
        _mechanism(fields, name, ax)


def _cycle(result, ax, view="loops"):
    if view == "loops":
        assert_has_points(ax, np.c_[result.settlement_mm, result.load_kN])
    else:
        assert_covers_the_ground(ax, result.fields)


def _check(result, ax, view="domain"):
    if view == "envelope":
        assert_has_points(ax, result.shear["envelope"]["collapse"])
        assert_has_points(ax, [load[:2] for leg in result.legs for load in leg.shear["loads"]])
        return
    _run(result.result, ax)
    demands = np.array([(leg.push_demand_kN, leg.pull_demand_kN) for leg in result.legs])
    assert_has_points(ax, demands * result.rules.service_factor / result.rules.resistance_factor)


def _sweep(result, ax):
    assert_has_points(ax, np.vstack([variant.result.boundary_kN for variant in result.variants]))


def _line(result, ax):
    bars = [bar.get_width() for bar in ax.patches]
    assert bars == [tower.utilisation for tower in result.towers]


def _movement(result, ax, view="domain"):
    for contour in result.contours:
        if view == "domain":
            assert_has_points(ax, contour.boundary_kN)
        else:
            assert_has_points(ax, mean_and_amplitude(contour.whole_kN, result.result.permanent_kN))


def _combined(result, ax, view=None, units="si"):
    force, length = (KIP, FOOT) if units == "us" else (1.0, 1.0)
    if result.envelopes:
        for corners in (result.envelopes["VH"]["collapse"], result.envelopes["VH"]["shakedown"]):
            assert_has_points(ax, np.array(corners) / force)
    elif view and view.endswith("plan"):
        fields = result.fields[view.removesuffix(" plan")]
        rings = np.vstack([path.vertices for path in cell_sets(ax)[0].get_paths()])
        assert np.hypot(*rings.T).max() == pytest.approx(fields.points[:, 0].max() / length)
        assert np.isin(cell_sets(ax)[0].get_array().max(), fields.at_cells["yielding"])
    else:
        assert_covers_the_ground(ax, result.fields[view or "load 1"], length, sides=2)


def _size(result, ax, units="si"):
    length, volume = (FOOT, 27 * FOOT**3) if units == "us" else (1.0, 1.0)
    assert_has_points(ax, [(one.value_m / length, one.volume_m3 / volume) for one in result.trials])


_EXPECTED = {
    "SizeResult": _size,
    "Result": _run,
    "Bounds": _bounds,
    "CycleResult": _cycle,
    "CheckResult": _check,
    "SweepResult": _sweep,
    "LineResult": _line,
    "MovementResult": _movement,
    "CombinedResult": _combined,
}


def assert_plots(result, **options):
    """The result's plot, with these options, shows its numbers."""
    ax = Figure().add_subplot()
    assert result.plot(ax, **options) is ax
    _EXPECTED[type(result).__name__](result, ax, **options)
