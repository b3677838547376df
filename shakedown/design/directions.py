"""The directions of push and pull along which a foundation's domain is refined for its legs."""

from shakedown.design.loads import Direction
from shakedown.inputs.case.schema import Case

_MOST_WATCHED = 12  # directions; each may cost a solve on every mesh
# A domain that is refined along these holds between them too, so other legs can reuse it.
_ANY_LEG = [(1.0, 0.0), (1.0, 0.5), (1.0, 1.0), (0.5, 1.0), (0.0, 1.0)]  # push and pull


def watched_directions(case: Case, directions: set[Direction | None]) -> list[Direction]:
    """The legs' directions along which the domain is refined.

    Of many, both outermost and some evenly between are enough, since the domain is convex.
    """
    ordered = sorted(filter(None, directions), key=lambda push_pull: push_pull[1] - push_pull[0])
    if not ordered or not case.analysis.target:
        return []
    last = len(ordered) - 1
    places = {round(i * last / (_MOST_WATCHED - 1)) for i in range(_MOST_WATCHED)}
    return [ordered[place] for place in sorted(places)]


def directions_for_any_leg(case: Case) -> list[Direction]:
    """Those that a stored domain needs beside the case's own ratios."""
    if case.analysis.target and len(case.loads.ratios) < len(_ANY_LEG):
        return _ANY_LEG
    return []
