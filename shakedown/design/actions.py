"""Design loads: each load case of a leg, with the factors of one combination on it.

Part of a design load is held as it is, while the rest grows until the ground collapses. The
utilisation is the inverse of that growth. Having no code is one combination, `NoCode`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from shakedown.analyses.lateral.legs import outermost
from shakedown.analyses.ultimate.soil import CHARACTERISTIC, SoilFactors
from shakedown.design.tower import LoadCase, LoadedLeg

Force = tuple[float, float, float]  # (V, H, M) on the head, in kN and kN·m, with push positive
PERMANENT_ALONE = "the permanent load alone"


class DesignLoad(NamedTuple):
    combination: str
    load_case: str
    soil: SoilFactors
    total: Force  # with the load factors
    demand: float  # the part of that V which grows
    resistance_factor: float  # on V
    held: float  # for the ground, with the resistance factors: the push that stays,
    grows: Force  # and the load that grows,
    permanent: float = 0.0  # of which this much is permanent push
    is_on_the_head: bool = True  # False if some shear was moved to the base, to single out one way

    @property
    def direction(self) -> str:
        return "pull" if self.grows[0] < 0 else "push"

    @property
    def has_shear(self) -> bool:
        return bool(self.grows[1] or self.grows[2])


class Body(NamedTuple):
    """What the design loads need to know of the foundation."""

    weight: float  # buoyant, with the soil directly above it, kN
    height: float  # of the head above the base, m
    width: float


class Combination(Protocol):
    @property
    def soil(self) -> SoilFactors: ...

    def design_loads(
        self, load: LoadCase, permanent: float, body: Body
    ) -> Iterator[DesignLoad]: ...


@dataclass(frozen=True)
class NoCode:
    """The load factor scales the range about the permanent load, and the other the capacity."""

    load_factor: float
    resistance_factor: float
    with_shear: bool  # False for a case's own shear_ratio, which its capacities have in them
    soil: SoilFactors = CHARACTERISTIC

    def design_loads(self, load: LoadCase, permanent: float, body: Body) -> Iterator[DesignLoad]:
        sideways = (load.shear, load.moment) if self.with_shear else (0.0, 0.0)
        demand, shear, moment = (
            self.load_factor * x for x in (load.vertical - permanent, *sideways)
        )
        total, raised = permanent + demand, 1 / self.resistance_factor
        grows = raised * demand, raised * shear, raised * moment
        of_the_range = DesignLoad(
            "", load.name, self.soil, (total, shear, moment), demand, raised, permanent, grows
        )
        yield of_the_range
        # The resistance factor also applies to a permanent load that acts the same way, as on the
        # inner legs of an angle tower. So the total is checked too.
        if permanent and total * demand >= 0:
            vertical = (raised * total, 0.0, 0.0)
            yield of_the_range._replace(total=(total, 0, 0), demand=total, held=0.0, grows=vertical)
        if permanent * demand >= 0 and of_the_range.has_shear:
            yield of_the_range._replace(grows=(raised * total - permanent, *grows[1:]))


def design_loads(leg: LoadedLeg, combination: Combination, body: Body) -> list[DesignLoad]:
    """Those that could govern. A mean of other loads is safe if they are, and is left out."""
    alike: dict[object, dict[Force, DesignLoad]] = defaultdict(dict)
    for load_case in [*leg.load_cases, LoadCase(PERMANENT_ALONE, leg.permanent)]:
        for load in combination.design_loads(load_case, leg.permanent, body):
            alike[load.direction, load.held].setdefault(load.grows, load)
    kept = []
    for by_force in alike.values():
        if any(load.has_shear for load in by_force.values()):
            kept += [by_force[tuple(force)] for force in outermost(np.array(list(by_force)))]
        else:
            kept.append(by_force[max(by_force, key=lambda force: abs(force[0]))])
    return kept
