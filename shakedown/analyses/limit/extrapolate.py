"""The domain as a fine mesh would give it."""

import numpy as np

from shakedown.analyses.limit.search import Found
from shakedown.results.polygons import Polygon, hull


def fine_domain(found: Found) -> Polygon:
    """Each side moves in as far as the loads on it do, or else as those beside it. kPa."""
    caps = np.array([one.alpha for one in found.collapse])
    last = found.domain.safe()
    if found.ratios is None or found.along is None:
        return last
    last = hull(last.corners())
    # Where collapse governs, its own series of meshes knows better.
    cyclic = [found.meshed.governing(d)[0] != "collapse" for d in found.along]
    kept = np.where(cyclic, found.ratios.kept, 1)
    size = np.maximum(last.offsets[:2], 1e-300)
    angles = np.arctan2(*(found.along / size).T)
    order, corners = np.argsort(angles), last.boundary()
    shares = []
    for normal in last.normals:
        ends = np.arctan2(
            *(corners[corners @ normal >= (corners @ normal).max() * (1 - 1e-6)] / size).T
        )
        within = (angles >= ends.min() - 1e-6) & (angles <= ends.max() + 1e-6)
        # A side that only touches a corner is left to its neighbours.
        beside = np.interp(ends.mean(), angles[order], kept[order]) if len(ends) > 1 else 1.0
        shares.append(kept[within].min() if within.any() else beside)
    return Polygon(last.normals, last.offsets * shares).cut(np.eye(2), caps)
