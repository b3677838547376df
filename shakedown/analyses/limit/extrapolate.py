"""The domain as a fine mesh would give it."""

import numpy as np

from shakedown.analyses.limit.search import Solutions
from shakedown.arrays import TINY
from shakedown.results.polygons import Polygon, hull

_ROUND_OFF = 1e-6


def fine_domain(found: Solutions) -> Polygon:
    """Each side moves in as far as the loads on it do, or else as those beside it. kPa."""
    last = found.domain.safe()
    if found.ratios is None or found.along is None:
        return last
    last = hull(last.corners())
    # Where collapse governs, its own series of meshes knows better.
    cyclic = [found.meshed.governing(direction).mode != "collapse" for direction in found.along]
    kept = np.where(cyclic, found.ratios.kept, 1)
    size = np.maximum(last.offsets[:2], TINY)  # the largest push and pull
    angles = np.arctan2(*(found.along / size).T)
    order, corners = np.argsort(angles), last.boundary()
    shares = []
    for normal in last.normals:
        heights = corners @ normal
        on_the_side = corners[heights >= heights.max() * (1 - _ROUND_OFF)]
        ends = np.arctan2(*(on_the_side / size).T)
        within = (angles >= ends.min() - _ROUND_OFF) & (angles <= ends.max() + _ROUND_OFF)
        if within.any():
            shares.append(kept[within].min())
        elif len(ends) > 1:
            shares.append(np.interp(ends.mean(), angles[order], kept[order]))
        else:  # a side that only touches a corner is left to its neighbours
            shares.append(1.0)
    collapse = np.array([load.alpha for load in found.collapse])
    return Polygon(last.normals, last.offsets * shares).cut(np.eye(2), collapse)
