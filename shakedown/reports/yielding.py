"""One name for each behaviour.

The head stays put or drifts. The ground shakes down or keeps yielding, and only the JSON has a
`mode` that says in which way.
"""

from shakedown.reports.toolkit.units import Units

ZONE_CAVEAT = (
    "Shakedown loads rest on the choice of local zone, which the stated error does not cover. The "
    "drift limit has no such zone."
)


def past_shakedown(mode: str, where: str, units: Units) -> str:
    """What the ground does under a larger cycle than shakes down, and where."""
    where = units.restate(where)
    if not mode:
        return ""
    if mode == "collapse":
        return f"collapses {where.removeprefix('push: ').removeprefix('pull: ')}".strip()
    return f"keeps yielding {where}".strip()
