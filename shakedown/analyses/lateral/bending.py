"""The bending moment in a foundation that was taken as rigid."""

from typing import NamedTuple

import numpy as np

from shakedown.analyses.limit.factor import Limit
from shakedown.arrays import Array
from shakedown.mechanics.fem.spatial import SpatialModel

_STEEL = 500e3  # kPa
_LEVER = 0.35  # a ring of bars with the area A holds about this times A·fy·D
_USUAL = 0.01  # of the section, as steel


class Bending(NamedTuple):
    """At the section that needs most steel."""

    steel: float  # the share of the section
    moment: float  # kN·m
    depth: float


def worst_bending(model: SpatialModel, limit: Limit) -> Bending | None:
    """From the ground's forces below each level. None if no concrete is rigid."""
    problem, nodes = model.problem, model.nodes
    rigid = ~problem.of("yields")
    if not rigid.any():
        return None
    own = np.unique(nodes.of_element[rigid])
    (r, y), corners = nodes.xy[own].T, problem.mesh.points[problem.mesh.triangles[rigid]]
    levels = np.linspace(y.min(), y.max(), 102)[1:-1]
    below, diameter = y < levels[:, None], 2 * _radius(corners, levels)
    weight, most = model.strength.spread(model.weight), np.zeros(len(levels))
    for stress in limit.stresses:
        radial, upward, round_ = (model.swaying.T @ (weight * stress)).reshape(-1, 3)[own].T
        moments = (below * ((y - levels[:, None]) * (radial - round_) - r * upward)).sum(axis=1)
        most = np.maximum(most, np.abs(moments))
    # A pointed toe is no shaft.
    thick = diameter > 0.5 * problem.diameter
    steel = most * thick / (_LEVER * _STEEL * np.pi / 4 * np.maximum(diameter, 1e-9) ** 3)
    i = int(steel.argmax())
    return Bending(float(steel[i]), float(most[i]), float(problem.ground_level - levels[i]))


def _radius(corners: Array, levels: Array) -> Array:
    (r0, y0), (r1, y1) = (c.reshape(-1, 2).T for c in (corners, np.roll(corners, 1, axis=1)))
    share = (levels[:, None] - y0) / np.where(y1 == y0, np.nan, y1 - y0)
    return np.where((share >= 0) & (share <= 1), r0 + share * (r1 - r0), 0).max(axis=1)


def bending_warning(bending: Bending | None, when: str) -> list[str]:
    if bending is None or bending.steel <= _USUAL:
        return []
    place = f"{bending.depth:.1f} m deep" if bending.depth > 0 else "above the ground"
    return [
        f"The foundation was taken as rigid. {when} its shaft bends with about "
        f"{float(f'{bending.moment:.2g}'):,.0f} kN·m, {place}, which needs about "
        f"{bending.steel:.1%} of steel at 500 MPa. A section that holds less fails first."
    ]
