"""The push at which the foundation's narrowest section crushes."""

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.mesh.mesh import Mesh

USUAL_STRENGTH = 30_000.0  # kPa
_TOE = 0.1  # of the buried surface; with less than this below it, a section carries less load


def crushing_strength(case: Case) -> float:
    """kPa: the foundation's own, or else the least of its checks', or else the usual."""
    checked = min((1000 * check.concrete_strength for check in case.checks), default=None)
    return case.foundation.compressive_strength or checked or USUAL_STRENGTH


def narrowest_section(mesh: Mesh, concrete: Array) -> float | None:
    """The least area that carries the head's whole load, m²; None without a foundation.

    A toe that narrows to a point sheds its load on the way, so its sections count by their share.
    """
    inside, head = np.repeat(concrete, 3), mesh.named("head")
    if not inside[head].any():
        return None
    skin = np.flatnonzero(inside & ((mesh.twin < 0) | ~inside[mesh.twin]))
    (r0, y0), (r1, y1) = mesh.points[mesh.sides[skin]].transpose(1, 2, 0)
    low, high, top = np.minimum(y0, y1), np.maximum(y0, y1), mesh.points[mesh.sides[head], 1].max()
    slack = 1e-7 * (high.max() - low.min())
    levels = np.unique(
        np.r_[low + slack, high - slack, np.linspace(low.min(), top, 200)[1:] - slack]
    )
    levels = levels[(levels > low.min()) & (levels < top), None]
    height = np.maximum(high - low, slack**2)
    radius = r0 + (r1 - r0) * np.abs(levels - y0) / height
    within = np.pi * radius**2 if mesh.axisymmetric else radius
    areas = (within * np.sign(y1 - y0) * ((low < levels) & (levels <= high))).sum(axis=1)
    length = mesh.frame(skin)[0] * (mesh.twin[skin] >= 0)
    lower, upper = np.where(y0 < y1, [r0, r1], [r1, r0])

    def surface(part: Array) -> Array:
        """Of the lowest `part` of each buried side, in all."""
        middle = lower + (upper - lower) * part / 2
        return (part * mesh.girth(middle[..., None])) @ length

    below, whole = surface(np.clip((levels - low) / height, 0, 1)), surface(np.ones(len(skin)))
    share = np.clip(below / max(_TOE * float(whole), 1e-300), 1e-300, 1)
    return float((areas / share)[areas > 0].min(initial=mesh.area_of("head")))
