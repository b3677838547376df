"""A round section in strips, under axial force and bending. Plane sections stay plane."""

from collections.abc import Callable
from functools import cache

import numpy as np

from shakedown.arrays import TINY, Array
from shakedown.reinforcement.steel import STEEL_MODULUS

_STRIPS = 400
_RAYS = 240  # on which a diagram has its corners

Stress = Callable[[Array], Array]


@cache
def strips(diameter: float) -> tuple[Array, Array]:
    """Each strip's distance from the middle, and its area."""
    edges = np.linspace(-1, 1, _STRIPS + 1)
    area_up_to = edges * np.sqrt(1 - edges**2) + np.arcsin(edges)
    return diameter / 4 * (edges[1:] + edges[:-1]), diameter**2 / 4 * np.diff(area_up_to)


def bar_places(count: int, radius: float) -> list[Array]:
    """The bars' distances from the middle, with a bar furthest from it and with a gap there."""
    return [-radius * np.cos(2 * np.pi * (np.arange(count) + turn) / count) for turn in (0, 0.5)]


def resultants(places: Array, areas: Array | float, strain: Array, stress: Stress) -> Array:
    """(planes, 2): N and M. A row of `strain` has the strain in the middle, and the curvature."""
    forces = stress(strain[:, :1] + strain[:, 1:] * places) * areas
    return np.c_[forces.sum(axis=1), forces @ places]


def steel_stress(strain: Array, strength: float) -> Array:
    return np.asarray(np.clip(STEEL_MODULUS * strain, -strength, strength))


def utilisations(diagram: Array, axial: Array, moment: Array) -> Array:
    """Each load over the one in the same proportion that lies on the diagram.

    The diagram's corners (N, M) run from pull alone to push alone.
    """
    scale = np.abs(diagram).max(axis=0)
    corners, x, y = diagram / scale, axial / scale[0], np.abs(moment) / scale[1]
    angles = np.maximum.accumulate(np.arctan2(np.abs(corners[:, 1]), -corners[:, 0]))
    after = np.searchsorted(angles, np.arctan2(y, -x)).clip(1, len(corners) - 1)
    start, side = corners[after - 1], corners[after] - corners[after - 1]
    of_the_side = start[..., 0] * side[..., 1] - start[..., 1] * side[..., 0]
    return np.asarray(np.abs(x * side[..., 1] - y * side[..., 0]) / (np.abs(of_the_side) + TINY))


def inner_diagram(diagrams: list[Array], most_push: float = np.inf) -> Array:
    """What lies within all of them, with no more push than `most_push`."""
    angles, scale = np.linspace(0, np.pi, _RAYS + 1), np.abs(diagrams[0]).max(axis=0)
    rays = np.c_[-np.cos(angles), np.sin(angles).round(12)] * scale
    uses = [utilisations(diagram, *rays.T) for diagram in diagrams]
    return np.asarray(rays / np.max([*uses, rays[:, 0] / most_push], axis=0)[:, None])


def moment_resistance(diagram: Array, axial: Array) -> Array:
    """At each axial force. It is 0 beyond the diagram's ends."""
    return np.asarray(np.interp(axial, np.maximum.accumulate(diagram[:, 0]), diagram[:, 1]))
