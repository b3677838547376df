"""The moment and the shear in a pad, from the vertical forces of the ground on it and its weight.

A square pad is analysed as the circle of its area. Each ring of that circle is then laid on the
square ring of the same area, so an even pressure stays even.
"""

import math

import numpy as np

from shakedown.analyses.cyclic.profile import SAME_HEIGHT, concrete_nodes, forces_on_the_concrete
from shakedown.arrays import Array
from shakedown.inputs.case.foundation import Foundation
from shakedown.mechanics.stepping.path import Path
from shakedown.results.steel_records import PadForces

_ANGLES = (np.arange(48) + 0.5) * np.pi / 48  # over half a turn; the other half mirrors it
_THIN_RINGS = 16  # into which each node's ring is cut
_SECTIONS = 33
_SQUARE = math.sqrt(math.pi) / 2  # half the side of a square, over the radius of its circle


def pad_forces(
    foundation: Foundation, path: Path, factor: float, chimney_moment: float
) -> PadForces:
    """Where the path stands now, with `factor` on the forces."""
    body = path.body
    radius, height = body.nodes.xy[concrete_nodes(body)].T
    above_the_base = (height - height.min()).round(SAME_HEIGHT)
    thickness, chimney = round(foundation.base_thickness, SAME_HEIGHT), foundation.head_diameter / 2
    inner, outer = radius.copy(), radius.copy()
    on_top = (above_the_base == thickness) & (radius >= chimney - 1e-6)
    for face in (np.flatnonzero(above_the_base == 0), np.flatnonzero(on_top)):
        face = face[np.argsort(radius[face])]
        edges = _edges_of_rings(radius[face])
        inner[face], outer[face] = edges[:-1], edges[1:]
    in_pad = above_the_base <= thickness
    upward = factor * forces_on_the_concrete(path)[in_pad, :, 1]
    return from_rings(foundation, inner[in_pad], outer[in_pad], upward, chimney_moment)


def _edges_of_rings(radii: Array) -> Array:
    """Each node of a face gets the ring whose area it carries under an even pressure."""
    areas = np.zeros(len(radii))
    start, end = radii[:-2:2], radii[2::2]
    areas[:-2:2] += (end - start) * start / 3
    areas[1::2] += (end - start) * (start + end) * 2 / 3
    areas[2::2] += (end - start) * end / 3
    return np.sqrt(radii[0] ** 2 + np.r_[0, np.cumsum(areas)])


def from_rings(
    foundation: Foundation, inner: Array, outer: Array, upward: Array, chimney_moment: float
) -> PadForces:
    """`upward` has each ring's force in each Fourier term. The toe lies toward an angle of 0."""
    shares = (np.arange(_THIN_RINGS) + 0.5) / _THIN_RINGS
    radii = np.sqrt(inner[:, None] ** 2 + (outer**2 - inner**2)[:, None] * shares).ravel()
    terms = np.arange(upward.shape[1])
    waves = np.where(terms > 0, 2, 1)[:, None] * np.cos(terms[:, None] * _ANGLES) / len(_ANGLES)
    force = np.repeat(upward / _THIN_RINGS, _THIN_RINGS, axis=0) @ waves
    along, across, edge = np.cos(_ANGLES), np.sin(_ANGLES), foundation.reach[0]
    if foundation.pad_width:
        eighths = _ANGLES / (np.pi / 4)
        along, across = _SQUARE * np.clip([2 - eighths, 2 - np.abs(2 - eighths)], -1, 1)
        edge = foundation.pad_width / 2
    x, from_the_axis = np.outer(radii, along), np.outer(radii, np.hypot(along, across))
    distances = np.linspace(_SQUARE * foundation.head_diameter / 2, edge, _SECTIONS)
    circles = np.linspace(0, edge, 2 * _SECTIONS)

    def outside(place: Array, limit: float) -> float:
        return float(force[place >= limit - 1e-9].sum())

    def moment(place: Array, limit: float) -> float:
        return float((force * np.maximum(place - limit, 0)).sum())

    return PadForces(
        distance_m=distances.tolist(),
        moment_kNm=[[moment(side, at) for at in distances] for side in (x, -x)],
        shear_kN=[[outside(side, at) for at in distances] for side in (x, -x)],
        radius_m=circles.tolist(),
        outside_kN=[outside(from_the_axis, at) for at in circles],
        chimney_kNm=chimney_moment,
    )
