"""The utilisation of design loads with shear and moment, from as few solves as can govern.

The loads differ in their soil, and in the push that stays on the head while the rest grows. They
share what is known all the same: a load that weak soil carries is safe on stronger soil, and a
mechanism of strong soil limits weaker soil too.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from shakedown.analyses.lateral.coarse_mesh import CoarseMesh
from shakedown.analyses.lateral.converge import Factor
from shakedown.analyses.lateral.hull import Hull
from shakedown.analyses.lateral.legs import AT_ONCE, utilisation_at, wanted_error
from shakedown.analyses.lateral.meter import Meter
from shakedown.analyses.lateral.one_mesh import Query
from shakedown.analyses.lateral.record import warnings_of
from shakedown.analyses.lateral.safe_loads import MIRROR, Bounds, Group, Member, SafeLoads
from shakedown.analyses.lateral.upright import PullScale
from shakedown.analyses.limit.accuracy import largest_residuals
from shakedown.analyses.ultimate.soil import SoilFactors, design_case
from shakedown.inputs.case.schema import Case
from shakedown.progress import Progress
from shakedown.results.records import Resistance, UltimateLegs, UltimateUse
from shakedown.workers import Inline

_PUSH = np.array([1.0, 0, 0])
_CLOSE = 0.97  # a load that is not solved is known if the two sets agree this well on it


class Ultimate(NamedTuple):
    """A design load, as the ground with design strengths has to carry it."""

    soil: SoilFactors
    held: float  # the push on the head that stays as it is, kN
    load: tuple[float, float, float]  # (V, H, M) on top of that
    vertical: float  # its utilisation under V alone,
    vertical_error: float | None  # and the error of that


@dataclass(frozen=True, eq=False)
class _HeldQuery(Query):
    soil: SoilFactors = field(kw_only=True)
    held: float = field(kw_only=True)

    @property
    def key(self) -> bytes:
        return np.r_[self.soil, self.held, self.loads.ravel()].tobytes()


@dataclass(eq=False)
class _DesignLoads(SafeLoads):
    """Each soil has a hull of total loads on the head."""

    coarse_meshes: dict[SoilFactors, CoarseMesh] = field(default_factory=dict)
    hulls: dict[SoilFactors, Hull] = field(default_factory=lambda: defaultdict(Hull))

    def coarse_for(self, query: Query) -> CoarseMesh:
        assert isinstance(query, _HeldQuery)
        coarse = self.coarse_meshes[query.soil]
        permanent = query.held / coarse.problem.mesh.area_of("head")
        return replace(coarse, problem=replace(coarse.problem, permanent=permanent))

    def learn(self, factor: Factor) -> None:
        assert factor.mechanism
        query = factor.mechanism.query
        assert isinstance(query, _HeldQuery)
        start, normal = query.held * _PUSH, factor.mechanism.normal[0]
        for soil, hull in self.hulls.items():
            for signs in (np.ones(3), MIRROR):
                if query.soil.no_stronger_than(soil):
                    hull.add_point(start + factor.value * query.loads * signs, factor.error or 0.0)
                if soil.no_stronger_than(query.soil):
                    hull.add_plane(normal * signs, factor.value + normal @ start, factor.mechanism)

    def bounds(self, queries: list[Query]) -> list[Bounds]:
        alike = defaultdict(list)
        for index, query in enumerate(queries):
            assert isinstance(query, _HeldQuery)
            alike[query.soil, query.held].append(index)
        found: dict[int, Bounds] = {}
        for (soil, held), indices in alike.items():
            hull = self.hulls[soil].seen_from(held * _PUSH)
            own = Bounds.within(hull, [queries[index] for index in indices])
            found.update(zip(indices, own, strict=True))
        return [found[index] for index in range(len(queries))]


def ultimate_legs(
    case: Case,
    resistances: Mapping[SoilFactors, Resistance],
    legs: Sequence[Sequence[Ultimate]],
    pool: Inline,
    progress: Progress,
) -> UltimateLegs:
    """Each leg's highest utilisation is found closely. Of the others, some only have a cap."""
    coarse_meshes = {}
    for soil, resistance in resistances.items():
        reduced = design_case(case, soil)
        coarse_meshes[soil] = CoarseMesh.of(
            reduced, reduced.changed({"ground": resistance["case"]["ground"]})
        )
    coarse = next(iter(coarse_meshes.values()))
    wanted = wanted_error(coarse, is_the_users=case.analysis.tolerance is not None)
    meter = Meter(progress, lambda factor: f"highest utilisation {utilisation_at(factor):.2f}")
    safe = _DesignLoads(
        coarse, wanted, lambda f: wanted(f) / 2, pool, meter, coarse_meshes=coarse_meshes
    )
    for soil, resistance in resistances.items():
        hull = safe.hulls[soil]
        hull.add_point(resistance["push_kN"] * _PUSH, resistance["push_error"] or 0.0)
        hull.add_point(-resistance["dilating_pull_kN"] * _PUSH, resistance["pull_error"] or 0.0)

    queries = [[_queries(load, resistances[load.soil]) for load in leg] for leg in legs]
    groups = [_group(leg, own) for leg, own in zip(legs, queries, strict=True)]
    least = safe.factors(groups, AT_ONCE)
    found = []
    for own, members, lowest in zip(queries, safe.members(groups), least, strict=True):
        each = iter(members)
        found.append([_use([next(each) for _ in variants], lowest) for variants in own])
    error = None if any(factor.error is None for factor in least) else 0.0
    warnings = []
    for soil, own_mesh in coarse_meshes.items():
        programs = [one for one in safe.programs if getattr(one.query, "soil", None) == soil]
        warnings += warnings_of(own_mesh, programs, error)
    return UltimateLegs(
        legs=found, checks=largest_residuals(safe.programs), warnings=list(dict.fromkeys(warnings))
    )


def _queries(load: Ultimate, resistance: Resistance) -> list[Query]:
    """Two for a pull in soil that dilates little, as `PullScale` explains."""
    holds, would_hold = (resistance[key] + load.held for key in ("pull_kN", "dilating_pull_kN"))
    scale = PullScale()
    if 0 < holds < would_hold:
        scale = PullScale(would_hold / holds, resistance["pull_error"] or 0.0)
    variants = scale.variants(np.array(load.load), turning=False)
    return [_HeldQuery(**vars(query), soil=load.soil, held=load.held) for query in variants]


def _group(leg: Sequence[Ultimate], queries: list[list[Query]]) -> Group:
    group = Group([], [])
    for load, variants in zip(leg, queries, strict=True):
        upright = Factor(1 / load.vertical if load.vertical else math.inf, load.vertical_error)
        group.queries.extend(variants)
        group.upright.extend([upright] * len(variants))
    return group


def _use(variants: list[Member], lowest: Factor) -> UltimateUse:
    """`lowest` is the least factor of the whole leg."""
    factor = min((member.factor for member in variants), key=lambda factor: factor.value)
    governs = factor.value == lowest.value
    is_known = governs or factor.value >= _CLOSE * min(member.highest for member in variants)
    utilisation = utilisation_at(factor.value)
    bending = [0.0, 0.0, 0.0]
    if is_known and factor.mechanism and (at_collapse := factor.mechanism.bending):
        share = min(utilisation, 1)  # bending grows about as the load does
        bending = [at_collapse.steel * share, at_collapse.moment * share, at_collapse.depth]
    return UltimateUse(
        utilisation=utilisation,
        at_most=not is_known,
        error=lowest.error if governs else factor.error,
        bending=bending,
    )
