"""Shakedown of legs under their own shear and moment, which may come from any side."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from shakedown.analyses.lateral.coarse_mesh import CoarseMesh
from shakedown.analyses.lateral.converge import Factor
from shakedown.analyses.lateral.meter import Meter
from shakedown.analyses.lateral.one_mesh import Query
from shakedown.analyses.lateral.record import warnings_of
from shakedown.analyses.lateral.safe_loads import Group, Member, SafeLoads
from shakedown.analyses.lateral.upright import upright_cycles
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.arrays import TINY, Array
from shakedown.progress import Progress
from shakedown.results.limit_state import NO_CAPACITY
from shakedown.results.polygons import hull
from shakedown.results.records import ShearedLoads, Use
from shakedown.workers import Inline

# A utilisation far from 1 may have an error of a fifth of that distance, up to the second figure.
# One that is found roughly has between the second and the third.
_MARGINS, _WIDEST_ERROR, _ROUGHEST_ERROR = 5, 0.1, 0.2
_ONE_MESH_GAP = 0.005
_LOOSE_CAP = 1.5  # times the highest utilisation that is solved
_CLOSE = 0.97  # a load that is not solved is known if the two sets agree this well on it


def outermost(loads: Array) -> Array:
    """Those of a leg's loads (V, H, M) that are no mean of the others and of zero."""
    from scipy.spatial import ConvexHull

    loads = np.unique(loads[loads.any(axis=1)], axis=0)
    if len(loads) <= 8:
        return loads
    scaled = loads / np.maximum(np.abs(loads).max(axis=0), TINY)
    # Loads in one plane have no hull in space, so QJ jogs them, by round-off.
    kept = ConvexHull(np.vstack([scaled, np.zeros(3)]), qhull_options="QJ").vertices
    return np.asarray(loads[kept[kept < len(loads)]])


def covering_cycle(loads: Array) -> Array:
    """(2, 3): the largest push and the largest pull, with enough H and M to cover every load."""
    forces = loads[:, 0]
    ends = np.array([forces.max(initial=0), forces.min(initial=0)])
    share = (ends[0] - forces) / (ends[0] - ends[1] or 1)
    cycle = [ends]
    for sizes in loads[:, 1:].T:
        own = np.array([sizes[forces == end].max(initial=0) for end in ends])
        cycle.append(own + (sizes - own[0] - share * (own[1] - own[0])).max(initial=0))
    return np.array(cycle).T


def cycles_with_shear(
    coarse: CoarseMesh,
    cycles: Sequence[Array],
    vertical: tuple[list[list[float]], float | None],
    rough: bool,
    pool: Inline,
    progress: Progress,
) -> ShearedLoads:
    """`vertical` has the corners of the domain with no shear, and their error.

    With `rough` only the worst cycle is solved, and the others get a value that they stay below.
    """
    (corners, error), wanted = vertical, wanted_error(coarse, rough)
    safe = SafeLoads(coarse, wanted, wanted_gap(coarse, rough), pool, utilisation_meter(progress))
    safe.know(upright_cycles(corners), error)
    domain = hull(np.array(corners))
    groups = [
        Group([Query(cycle, turning=True)], [Factor(domain.reach(np.abs(cycle[:, 0])), error)])
        for cycle in cycles
    ]
    least = _of_the_worst(safe, groups) if rough else dict(enumerate(safe.factors(groups)))
    members = enumerate(safe.members(groups))
    uses = [use_of(own, least.get(index)) for index, own in members]
    # Each leg states its own error, so only a missing one is worth a warning.
    unknown = None if any(factor.error is None for factor in least.values()) else 0.0
    warnings = warnings_of(coarse, safe.programs, unknown)
    return ShearedLoads(uses=uses, checks=largest_residuals(safe.programs), warnings=warnings)


def _of_the_worst(safe: SafeLoads, groups: list[Group]) -> dict[int, Factor]:
    """The largest cycle is solved, and then any whose cap is too loose to say anything."""
    members, solved = [own[0] for own in safe.members(groups)], dict[int, Factor]()
    worst = max(range(len(groups)), key=lambda index: members[index].size)
    while worst not in solved:
        (solved[worst],) = safe.factors([groups[worst]])
        factors = [own[0].factor.value for own in safe.members(groups)]
        if _LOOSE_CAP * min(factors) < min(factor.value for factor in solved.values()):
            worst = int(np.argmin(factors))
    return solved


def wanted_error(coarse: CoarseMesh, rough: bool) -> Callable[[float], float]:
    """A leg that passes or fails by far is reported early, unless the user asks for a tolerance."""

    def wanted(factor: float) -> float:
        if not coarse.tolerance:
            return 2 * _ONE_MESH_GAP
        distance = abs(math.log(factor)) if factor > 0 else math.inf
        if rough:
            return max(coarse.tolerance, _WIDEST_ERROR, min(distance / _MARGINS, _ROUGHEST_ERROR))
        if coarse.is_the_users:
            return coarse.tolerance
        return max(coarse.tolerance, min(distance / _MARGINS, _WIDEST_ERROR))

    return wanted


def wanted_gap(coarse: CoarseMesh, rough: bool) -> Callable[[float], float]:
    """How closely other loads must fix a factor, for it to need no solve of its own."""
    wanted = wanted_error(coarse, rough)
    return lambda factor: wanted(factor) - wanted(1.0) / 2


def utilisation_at(factor: float) -> float:
    return min(1 / factor, NO_CAPACITY) if factor > 0 else NO_CAPACITY


def utilisation_meter(progress: Progress) -> Meter:
    return Meter(progress, lambda factor: f"highest utilisation {utilisation_at(factor):.2f}")


def use_of(variants: list[Member], lowest: Factor | None) -> Use:
    """Of one load. `lowest` is the least factor of its whole group, if that was sought."""
    factor = min((member.factor for member in variants), key=lambda factor: factor.value)
    highest = min(member.highest for member in variants)
    governs = lowest is not None and factor.value == lowest.value
    is_known = governs or factor.value >= _CLOSE * highest
    use = Use(
        utilisation=utilisation_at(factor.value),
        at_least=utilisation_at(factor.value if is_known else highest),
        at_most=not is_known,
        error=lowest.error if lowest and governs else factor.error,
    )
    if program := factor.mechanism:
        use["mode"], use["where"] = program.mode, program.where
        use["head_velocity"] = program.normal[0].tolist()
        if is_known and (bending := program.bending):
            share = min(use["utilisation"], 1)  # bending grows about as the load does
            use["bending"] = [bending.steel * share, bending.moment * share, bending.depth]
    return use
