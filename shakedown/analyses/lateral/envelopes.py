"""Sections through the safe loads: V against H, and H against M."""

from typing import Any

import numpy as np
import shapely

from shakedown.analyses.lateral.base import Base, Vertical
from shakedown.analyses.lateral.family import Family, on_base
from shakedown.analyses.lateral.level import Query, Solved
from shakedown.analyses.lateral.record import largest
from shakedown.arrays import Array
from shakedown.progress import Progress, quiet
from shakedown.workers import Inline

_GAP = 0.05
_ANCHORS = 4
_SECTIONS = {"VH": np.eye(3)[:2], "HM": np.eye(3)[1:]}  # the loads along their two axes


def envelopes(
    base: Base, vertical: Vertical, pool: Inline, progress: Progress
) -> tuple[dict[str, Any], list[Solved]]:
    """Collapse, and shakedown under a load that is repeated from zero."""
    (coarse,) = pool.map(on_base, [(base.problem,)])
    once, repeated = (
        Family(base, coarse, count, False, pool, told)
        for count, told in ((1, quiet), (2, progress))
    )
    axes = list(_SECTIONS.values())
    cyclic, collapse = pool.together(
        lambda: traced(repeated, vertical, axes, _GAP, _ANCHORS),
        lambda: traced(once, vertical, axes, _GAP, _ANCHORS),
    )
    found = {}
    for name, (outer, error), (inner, own) in zip(_SECTIONS, collapse, cyclic, strict=True):
        found[name] = {
            "collapse": corners(outer),
            "shakedown": corners(shapely.convex_hull(shapely.intersection(inner, outer))),
            "collapse_error": error,
            "shakedown_error": own,
        }
    return found, once.solved + repeated.solved


def traced(
    family: Family, vertical: Vertical, sections: list[Array], gap: float, anchors: int
) -> list[tuple[Any, float | None]]:
    """For each pair of axes, the convex polygon of safe loads and its error."""

    def reach(loads: Array, anchors: int = 0) -> list[Any]:
        cycles = [np.vstack([load, np.zeros((family.vertices - 1, 3))]) for load in loads]
        queries = [Query(one, vertical.factor(one[:, 0]), family.turning) for one in cycles]
        return family.estimates(queries, vertical.error, None, gap, anchors)

    angle = np.linspace(0, np.pi, 121)
    half, fans = np.c_[np.cos(angle), np.sin(angle)].round(12), []
    for axes in sections:
        # Each quarter has its own scale, since push can be many times the pull.
        ends = np.array([one.factor for one in reach(np.array([axes[0], -axes[0], axes[1]]))])
        ends = np.where(ends > 0, ends, max(ends.max(), 1) / 10)
        fans.append(half * np.c_[np.where(half[:, 0] > 0, ends[0], ends[1]), ends[2] + 0 * angle])
        reach(fans[-1] @ axes)
    found = iter(reach(np.vstack([a @ b for a, b in zip(fans, sections, strict=True)]), anchors))
    polygons = []
    for fan, axes in zip(fans, sections, strict=True):
        own = [next(found) for _ in fan]
        points = fan * np.array([[one.factor] for one in own])
        mirror = np.where(axes[:, 0] == 0, -1, 1)
        shape = shapely.convex_hull(shapely.multipoints([*points, *points * mirror, (0, 0)]))
        polygons.append((shape, largest([one.error for one in own])))
    return polygons


def corners(polygon: Any) -> list[list[float]]:
    """Anticlockwise, with the first not repeated."""
    points = shapely.get_coordinates(shapely.orient_polygons(polygon))
    return list(map(list, dict.fromkeys(map(tuple, (points + 0.0).tolist()))))
