"""Integrals of polynomials over the girth, to round-off however near the axis a triangle lies."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.triangle import bernstein, gauss
from shakedown.mechanics.mesh.mesh import Mesh


def over_girth(mesh: Mesh) -> tuple[Array, Array]:
    """∫B/girth dA of each triangle's six Bernstein polynomials B, and the centroid of B/girth.

    A strength that is linear in depth acts at that centroid. The integral of a polynomial that
    does not vanish on a side along the axis is infinite, and its value here means nothing.
    """
    corners = mesh.points[mesh.triangles]
    a, b, c = np.take_along_axis(corners, np.argsort(corners[..., :1], axis=1), axis=1).transpose(
        1, 0, 2
    )
    (along, by_r), (across, by_y) = gauss(24), gauss(2)
    total, moment = np.zeros((len(a), 6)), np.zeros((len(a), 6, 2))
    for start, end in ((a, b), (b, c)):  # the strips left and right of the middle corner
        inner, outer = start[:, :1], end[:, :1]
        r, dr = inner + (outer - inner) * along, (outer - inner) * by_r
        # In log r the integrand is smooth, and from the axis it is a polynomial.
        if (off := (inner[:, 0] > 0) & mesh.axisymmetric).any():
            span = np.log1p((outer - inner)[off] / inner[off])
            r[off] = inner[off] * np.exp(span * along)
            dr[off] = r[off] * span * by_r
        low, high = _height(a, c, r), _height(start, end, r)
        y = low[..., None] + (high - low)[..., None] * across
        xy = np.stack(np.broadcast_arrays(r[..., None], y), axis=-1).reshape(len(a), -1, 2)
        area = ((dr * np.abs(high - low))[..., None] * by_y).reshape(len(a), -1)
        at = np.einsum("mqd,mkd->mqk", xy - mesh.centroids[:, None], mesh.gradients) + 1 / 3
        parts = bernstein(at.reshape(-1, 3)).reshape(len(a), -1, 6)
        parts *= (area / np.maximum(mesh.girth(xy), 1e-300))[..., None]
        total += parts.sum(axis=1)
        moment += np.einsum("mqi,mqd->mid", parts, xy)
    return total, moment / total[..., None]


def _height(start: Array, end: Array, r: Array) -> Array:
    run, rise = (end - start).T[..., None]
    share = np.clip((r - start[:, :1]) / np.where(run > 0, run, 1), 0, 1)
    return np.asarray(start[:, 1:] + rise * share)
