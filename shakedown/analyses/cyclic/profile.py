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
    heights = np.unique(height.round(_SAME_HEIGHT))
    # Between the nodes, where it is plain which of their forces lie below.
    levels = np.r_[heights[0], (heights[:-1] + heights[1:]) / 2, heights[-1]]
    below = height < levels[:, None]
    below[0], below[-1] = False, True

    radial, upward, round_ = _ground_forces(body, path.state.stress)[concrete].T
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


def _ground_forces(body: Deformable, stress: Array) -> Array:
    """(nodes, 3): the force with which each node presses on the soil and the interface."""
    in_ground = body.strength.spread(body.problem.of("soil", body.element))
    forces = body.equilibrium @ np.where(in_ground, stress, 0)
    return _of_the_sway(body, forces / (body.freedoms**2).sum(axis=0))


def _of_the_sway(body: Deformable, values: Array) -> Array:
    """(nodes, 3), from a value for each freedom."""
    return np.asarray((body.freedoms @ values).reshape(-1, body.planes, 3)[:, _SWAY])
