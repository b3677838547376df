"""The deflected shape of a foundation, and the shear and the bending moment down its length."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.stepping.path import Path
from shakedown.results.records import Profile

_SWAY = 1  # the Fourier term in which a section moves sideways and turns
_SAME_HEIGHT = 6  # decimals of a metre


def profile_of(path: Path) -> Profile | None:
    """Where the path stands now. None if the body has no concrete."""
    body = path.body
    problem, nodes = body.problem, body.nodes
    concrete = np.unique(nodes.of_element[~problem.of("soil")])
    if not len(concrete):
        return None
    radius, height = nodes.xy[concrete].T
    in_ground = body.strength.spread(problem.of("soil", body.element))
    is_buried = _of_the_sway(body, abs(body.equilibrium) @ in_ground)[concrete].any(axis=1)
    levels = _levels(height.round(_SAME_HEIGHT), is_buried)
    below = height.round(_SAME_HEIGHT) <= levels[:, None]
    below[0] = False  # the toe's own underside

    forces = body.equilibrium @ np.where(in_ground, path.state.stress, 0)
    at_nodes = _of_the_sway(body, forces / (body.freedoms**2).sum(axis=0))
    radial, upward, round_ = at_nodes[concrete].T  # with which each presses on the ground
    sideways = radial - round_
    moments = (height - levels[:, None]) * sideways - radius * upward

    moved = _of_the_sway(body, path.state.displacement - path.start.displacement)[concrete]
    innermost = np.flatnonzero(np.isclose(radius, radius.min()))
    innermost = innermost[np.argsort(height[innermost])]
    along_the_axis = (moved[innermost, 0] - moved[innermost, 2]) / 2
    deflection = np.interp(levels, height[innermost], along_the_axis)
    return Profile(
        load=(path.loads * body.units).tolist(),
        depth_m=(problem.ground_level - levels)[::-1].tolist(),
        sideways_mm=(1000 * deflection)[::-1].tolist(),
        shear_kN=(below @ sideways)[::-1].tolist(),
        moment_kNm=(below * moments).sum(axis=1)[::-1].tolist(),
    )


def _levels(height: Array, is_buried: Array) -> Array:
    """From the toe up. In the ground they lie between the nodes, which carry its forces."""
    buried = np.unique(height[is_buried])
    in_air = np.unique(height[height >= buried[-1]])
    return np.r_[buried[0], (buried[:-1] + buried[1:]) / 2, in_air]


def _of_the_sway(body: Deformable, values: Array) -> Array:
    """(nodes, 3), from a value for each freedom."""
    return np.asarray((body.freedoms @ values).reshape(-1, body.planes, 3)[:, _SWAY])
