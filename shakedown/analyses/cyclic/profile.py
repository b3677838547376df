"""The deflected shape of a foundation, and the forces in it from its head to its toe."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.stepping.path import Path
from shakedown.results.records import Profile

UPRIGHT, SWAY = 0, 1  # the Fourier terms in which a section sinks, and moves sideways and turns
SAME_HEIGHT = 6  # decimals of a metre


def profile_of(path: Path, also_at: float | None = None) -> Profile | None:
    """Where the path stands now, with a section `also_at` that depth. None with no concrete."""
    body = path.body
    problem, concrete = body.problem, concrete_nodes(body)
    if not len(concrete):
        return None
    radius, height = body.nodes.xy[concrete].T
    in_ground = body.strength.spread(problem.of("soil", body.element))
    is_buried = _by_term(body, abs(body.equilibrium) @ in_ground)[concrete].any(axis=(1, 2))
    levels = _levels(height.round(SAME_HEIGHT), np.asarray(is_buried))
    if also_at is not None:
        levels = np.unique(np.r_[levels, round(problem.ground_level - also_at, SAME_HEIGHT)])
    below = height.round(SAME_HEIGHT) <= levels[:, None]
    below[0] = False  # the toe's own underside

    on_the_concrete = forces_on_the_concrete(path)
    radial, upward, round_ = on_the_concrete[:, SWAY].T
    sideways = round_ - radial
    moments = (height - levels[:, None]) * sideways + radius * upward
    axial = below @ on_the_concrete[:, UPRIGHT, 1]
    axial[0] = axial[1]

    moved = _by_term(body, path.state.displacement - path.start.displacement)[concrete, SWAY]
    innermost = np.flatnonzero(np.isclose(radius, radius.min()))
    innermost = innermost[np.argsort(height[innermost])]
    along_the_axis = (moved[innermost, 0] - moved[innermost, 2]) / 2
    deflection = np.interp(levels, height[innermost], along_the_axis)
    return Profile(
        load=np.r_[path.loads * body.units, 0, 0][:3].tolist(),
        depth_m=(problem.ground_level - levels)[::-1].tolist(),
        sideways_mm=(1000 * deflection)[::-1].tolist(),
        axial_kN=axial[::-1].tolist(),
        shear_kN=(below @ sideways)[::-1].tolist(),
        moment_kNm=(below * moments).sum(axis=1)[::-1].tolist(),
    )


def concrete_nodes(body: Deformable) -> Array:
    return np.unique(body.nodes.of_element[~body.problem.of("soil")])


def forces_on_the_concrete(path: Path) -> Array:
    """(concrete nodes, terms, 3): radial, upward and round the axis, from ground and weight."""
    body = path.body
    in_ground = body.strength.spread(body.problem.of("soil", body.element))
    weight = body.forces[:, 0]
    forces = weight - body.equilibrium @ np.where(in_ground, path.state.stress, 0)
    return _by_term(body, forces / (body.freedoms**2).sum(axis=0))[concrete_nodes(body)]


def _levels(height: Array, is_buried: Array) -> Array:
    """From the toe up. In the ground they lie between the nodes, which carry its forces."""
    buried = np.unique(height[is_buried])
    in_air = np.unique(height[height >= buried[-1]])
    return np.r_[buried[0], (buried[:-1] + buried[1:]) / 2, in_air]


def _by_term(body: Deformable, values: Array) -> Array:
    """(nodes, terms, 3), from a value for each freedom. There are two terms at least."""
    if body.planes > 1:
        return np.asarray((body.freedoms @ values).reshape(-1, body.planes, 3))
    return np.pad((body.freedoms @ values).reshape(-1, 1, 2), [(0, 0), (0, 1), (0, 1)])
