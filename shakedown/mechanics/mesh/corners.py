"""How much of the local zone's length a corner gets, from 0 to 1.

Both rules grow from nothing, so that a slight bend or a slight step in stiffness changes the
loads slightly.
"""

import numpy as np

from shakedown.arrays import Array

CORNER_ANGLE = np.radians(20)
SMALLEST = 0.03  # a circle below this share is too small to mesh, and is left out
REACH = 0.2  # the share of the length over which a step or a seam is judged


def turn_share(angle: Array) -> Array:
    """Where the outline turns by `angle`, in radians."""
    return np.minimum(1, (angle / CORNER_ANGLE) ** 2)


def jump_share(ratio: Array) -> Array:
    """Where the outline meets a boundary with this ratio of shear moduli."""
    return np.minimum(1, np.log2(ratio) ** 2)


def seen_from_afar(share: Array, afar: Array) -> Array:
    """A small step or a thin seam has a full `share` close up, and hardly any over the `REACH`.

    Its stress has no limit all the same, so it keeps a circle some times its own size.
    """
    return np.minimum(share, np.maximum(np.sqrt(afar), SMALLEST))
