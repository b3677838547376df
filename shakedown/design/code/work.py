"""What a batch has to solve for a code, and the results for each leg."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import cast

from shakedown.analyses.lateral.bending import Bending, bending_warning
from shakedown.analyses.ultimate.sheared import Ultimate, ultimate_legs
from shakedown.analyses.ultimate.soil import SoilFactors, design_case
from shakedown.design import jobs
from shakedown.design.batch import Batch
from shakedown.design.code.loads import DesignLoad, design_loads, factors_of
from shakedown.design.code.verdict import combined, ultimate_of, vertical_use
from shakedown.design.loads import case_for
from shakedown.design.parcel import Parcel
from shakedown.design.store import digest
from shakedown.errors import InputError, SolveError
from shakedown.inputs.case.schema import Case
from shakedown.inputs.tables.reactions import Reactions
from shakedown.progress import Counting, Progress, quiet
from shakedown.results.check import NO_CAPACITY, Rules
from shakedown.results.records import CodeDesign, Combined, DesignSoil, Resistance, UltimateLegs


@dataclass(frozen=True, eq=False)
class CodeWork:
    """Of one tower. `solve_vertical` comes first, and `solve_sheared` needs its results."""

    case: Case
    reactions: Reactions
    rules: Rules
    batch: Batch

    @cached_property
    def _soils(self) -> dict[SoilFactors, tuple[str, Case]]:
        """Each with its name in the batch. The legs share them, whatever their permanent loads."""
        soils = {}
        for soil in sorted({factors.soil for factors in factors_of(self.case, self.rules)}):
            case = design_case(self.case, soil)
            soils[soil] = f"code/{digest([self.batch.key(case), self.case.kind])}", case
        return soils

    @cached_property
    def resistances(self) -> dict[SoilFactors, Resistance]:
        found = {soil: self.batch.found(name) for soil, (name, _) in self._soils.items()}
        return {soil: cast(Resistance, data["resistance"]) for soil, data in found.items()}

    @cached_property
    def loads(self) -> list[list[DesignLoad]]:
        """For each leg."""
        weight = next(iter(self.resistances.values()))["weight_kN"]
        return [
            design_loads(case_for(self.case, leg, self.rules), leg, self.rules, weight)
            for leg in self.reactions.legs
        ]

    @cached_property
    def _ultimate(self) -> list[list[Ultimate]]:
        return [[ultimate_of(one, self.resistances[one.soil]) for one in leg] for leg in self.loads]

    @cached_property
    def _sheared_legs(self) -> list[tuple[Ultimate, ...]]:
        """The distinct ones. A leg with no capacity under V alone has none with shear either."""
        return sorted(
            {
                tuple(leg)
                for leg in self._ultimate
                if any(load.load[1] or load.load[2] for load in leg)
                and max(load.vertical for load in leg) < NO_CAPACITY
            },
            key=repr,
        )

    @cached_property
    def _sheared_name(self) -> str:
        names = [name for name, _ in self._soils.values()]
        return f"code/{digest([names, self._sheared_legs])}"

    @cached_property
    def sheared(self) -> UltimateLegs | None:
        """None if no leg has shear or moment."""
        if not self._sheared_legs:
            return None
        return cast(UltimateLegs, self.batch.found(self._sheared_name))

    def combined(self, leg: int, with_shear: bool) -> list[Combined]:
        """For each of that leg's `loads`."""
        own = tuple(self._ultimate[leg])
        uses = [vertical_use(load) for load in own]
        if with_shear and self.sheared and own in self._sheared_legs:
            uses = self.sheared["legs"][self._sheared_legs.index(own)]
        return [
            combined(load, use, self.resistances[load.soil])
            for load, use in zip(self.loads[leg], uses, strict=True)
        ]

    def warnings(self, with_shear: bool) -> list[str]:
        warnings = [text for soil in self.resistances.values() for text in soil["warnings"]]
        if with_shear and self.sheared:
            bending = max(Bending(*use["bending"]) for leg in self.sheared["legs"] for use in leg)
            warnings += self.sheared["warnings"] + bending_warning(bending, "Under a design load")
        return warnings

    def record(self) -> CodeDesign:
        combinations = [asdict(factors) for factors in factors_of(self.case, self.rules)]
        for factors in combinations:
            factors.update(factors.pop("soil")._asdict())
        return CodeDesign(
            name=self.case.design.code or "",
            foundation_kind=self.case.kind,
            combinations=combinations,
            soils=[
                DesignSoil(friction=soil.friction, undrained=soil.undrained, resistance=resistance)
                for soil, resistance in self.resistances.items()
            ],
            checks=self.sheared["checks"] if self.sheared else None,
        )

    def vertical_calls(self) -> dict[str, tuple[Parcel, bool]]:
        return {
            name: (Parcel.of(case), self.case.kind == "pile") for name, case in self._soils.values()
        }

    def sheared_calls(self) -> dict[str, tuple[object, ...]]:
        if not self._sheared_legs:
            return {}
        return {self._sheared_name: (Parcel.of(self.case), self.resistances, self._sheared_legs)}

    def solve_sheared_here(self, progress: Progress) -> None:
        """On all the workers."""
        if self._sheared_legs:
            self.batch.here(
                self._sheared_name,
                lambda pool: ultimate_legs(
                    self.case, self.resistances, self._sheared_legs, pool, progress
                ),
            )


def solve_vertical(
    towers: Iterable[CodeWork | None], batch: Batch, progress: Counting = quiet
) -> None:
    calls = {}
    for tower in filter(None, towers):
        calls.update(tower.vertical_calls())
    batch.work(jobs.resist, calls, "The code's resistances", progress)


def solve_sheared(
    towers: Iterable[CodeWork | None], batch: Batch, progress: Counting = quiet
) -> None:
    calls = {}
    for tower in filter(None, towers):
        with suppress(InputError, SolveError):  # judging that tower raises it again
            calls.update(tower.sheared_calls())
    batch.work(jobs.resist_shear, calls, "The code's shear and moment", progress)
