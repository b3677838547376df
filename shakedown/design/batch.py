"""Many cases: each distinct one is solved once, and saved as it finishes."""

import math
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar, cast

from shakedown.analyses.cyclic.analyse import run_with_movement
from shakedown.analyses.cyclic.demands import Demand, Moved
from shakedown.analyses.cyclic.sway import SwayDemand
from shakedown.analyses.lateral.legs import sheared_legs
from shakedown.analyses.prepare.settings import Settings
from shakedown.design import jobs
from shakedown.design.cluster import Cluster
from shakedown.design.directions import directions_for_any_leg, watched_directions
from shakedown.design.loads import Direction
from shakedown.design.parcel import Parcel
from shakedown.design.shear import LegLoads
from shakedown.design.store import Store, content_of, digest
from shakedown.errors import InputError, SolveError
from shakedown.files import make_folder
from shakedown.inputs.case.schema import Case
from shakedown.progress import Counting, Progress, quiet
from shakedown.results.common import versions
from shakedown.results.records import ShearAnalysis, Sheared, ShearedLegs, Swayed
from shakedown.results.run import Result
from shakedown.workers import Inline, Workers, job_count

T = TypeVar("T")

_MOST_LEGS_A_JOB = 24  # legs in one job share a mesh, but a long job leaves other workers idle
_RESULTS_IN_MEMORY = 32  # the towers of a line are judged in order, and neighbours are alike


class ShearedLeg(NamedTuple):
    utilisations: Sheared
    analysis: ShearAnalysis
    warnings: list[str]


def by_foundation(
    requests: Iterable[tuple[Case, T]], key: Callable[[Case], str]
) -> dict[str, tuple[Case, set[T]]]:
    """Each distinct case, with all that is asked of it."""
    groups: dict[str, tuple[Case, set[T]]] = {}
    for case, request in requests:
        _, requested = groups.setdefault(key(case), (case, set()))
        requested.add(request)
    return groups


class Batch:
    """`solve`, `move`, `shear` and `sway` do the work, and `result`, `moved` and so on look it up.

    A look-up raises the error that the work ended in, so one bad tower does not stop a line.
    Results are stored under their case and the software's versions.
    """

    def __init__(self, settings: Settings, pool: Inline | None = None) -> None:
        self._stack = ExitStack()
        self._jobs, self._scheduler = job_count(settings.jobs), settings.scheduler
        self._pool, self._service_factor = pool, settings.rules.service_factor
        self._versions = versions()
        folder = settings.store or self._stack.enter_context(tempfile.TemporaryDirectory())
        self._store, self._keeps_results = Store(Path(folder)), bool(settings.store)
        self._errors: dict[str, Exception] = {}  # by the name in the store
        self._names: dict[str, str] = {}  # of each case's result in the store, by its key
        self._kept: dict[str, Result] = {}
        self._legs: dict[tuple[str, Demand | SwayDemand], dict[str, Any] | Exception] = {}
        self._sheared: dict[tuple[str, LegLoads], ShearedLeg | Exception] = {}
        self._cached_result = lru_cache(_RESULTS_IN_MEMORY)(self._stored_result)
        self.solved = 0  # the cases that were not in the store

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def key(self, case: Case) -> str:
        """The same for all cases that give the same numbers."""
        return digest([content_of(case), self._versions])

    # Collapse and shakedown under vertical load

    def solve_here(
        self, cases: Iterable[tuple[Case, Direction | None]], progress: Progress
    ) -> None:
        """One case after another, each on all the workers, and with the fields for its pictures."""
        for key, (case, directions) in by_foundation(cases, self.key).items():
            if earlier := self._store.load_result(key, case):
                self._kept[key] = earlier
                continue
            watched = watched_directions(case, directions)
            if self._keeps_results:
                watched += directions_for_any_leg(case)
            self._kept[key] = run_with_movement(case, self._workers(), progress, watched)
            if self._keeps_results:
                self._store.save_result(key, self._kept[key])

    def solve(
        self, cases: Iterable[tuple[Case, Direction | None]], progress: Counting = quiet
    ) -> None:
        foundations = by_foundation(cases, self.key)
        calls = {}
        for key, (case, directions) in foundations.items():
            watched = watched_directions(case, directions)
            name = digest([key, watched]) if watched else key
            self._names[key] = name
            if name not in self._errors and self._stored_result(name) is None:
                calls[name] = (Parcel.of(case), watched)
        self.solved += self._run(jobs.solve_case, calls, len(foundations), "Solving", progress)
        self._cached_result.cache_clear()

    def result(self, case: Case) -> Result:
        key = self.key(case)
        name = self._names.get(key, key)
        result = self._kept.get(key) or self._cached_result(name)
        if result is None:
            raise self._error(name)
        return result

    def _stored_result(self, name: str) -> Result | None:
        return self._store.load(name, Result.from_dict)

    # Movement

    def move(self, demands: Iterable[tuple[Case, Demand]], progress: Counting = quiet) -> None:
        """The cases must be solved."""
        self._by_legs(jobs.move_legs, demands, "Movement", progress)

    def moved(self, case: Case, demand: Demand) -> Moved:
        return Moved(**self._of_the_leg(case, demand))

    def sway(self, demands: Iterable[tuple[Case, SwayDemand]], progress: Counting = quiet) -> None:
        """The cases must be solved."""
        self._by_legs(jobs.sway_legs, demands, "Sideways movement", progress)

    def swayed(self, case: Case, demand: SwayDemand) -> Swayed:
        return cast(Swayed, self._of_the_leg(case, demand))

    def _by_legs(
        self,
        job: Callable[..., dict[str, Any]],
        demands: Iterable[tuple[Case, Any]],
        stage: str,
        progress: Counting,
    ) -> None:
        """One foundation's legs share a mesh, a few at a time."""
        new = (request for request in demands if self._leg_key(*request) not in self._legs)
        foundations = by_foundation(new, self.key)
        parts: dict[str, tuple[Case, list[Any]]] = {}
        calls = {}
        for key, (case, legs) in foundations.items():
            solved_case, ordered = case.changed(self.result(case).case), sorted(legs)
            # A lone foundation's legs go to two jobs, so that two workers share them.
            count = min(_MOST_LEGS_A_JOB, math.ceil(len(ordered) * len(foundations) / 2))
            for first in range(0, len(ordered), count):
                part = ordered[first : first + count]
                name = f"movement/{digest([key, job.__name__, part])}"
                parts[name] = (case, part)
                if self._stored_legs(name) is None:
                    calls[name] = (Parcel.of(solved_case), part)
        if parts:
            self._run(job, calls, len(parts), stage, progress)
        for name, (case, part) in parts.items():
            stored = self._stored_legs(name)
            for index, demand in enumerate(part):
                found = stored[index] if stored else self._error(name)
                self._legs[self._leg_key(case, demand)] = found

    def _leg_key(self, case: Case, demand: Demand | SwayDemand) -> tuple[str, Demand | SwayDemand]:
        return self.key(case), demand

    def _of_the_leg(self, case: Case, demand: Demand | SwayDemand) -> dict[str, Any]:
        found = self._legs[self._leg_key(case, demand)]
        if isinstance(found, Exception):
            raise found
        return found

    def _stored_legs(self, name: str) -> list[dict[str, Any]] | None:
        return self._store.load(name, lambda data: [dict(leg) for leg in data["legs"]])

    # Shear and moment

    def shear_here(self, demands: Iterable[tuple[Case, LegLoads]], progress: Progress) -> None:
        """As `shear`, but on all the workers for each case."""
        for key, (case, legs) in self._not_sheared(demands).items():
            result, pool = self.result(case), self._workers()
            sheared = sheared_legs(case, result, legs, pool, progress, self._service_factor)
            self._note_shear(key, legs, sheared)

    def _not_sheared(
        self, demands: Iterable[tuple[Case, LegLoads]]
    ) -> dict[str, tuple[Case, list[LegLoads]]]:
        new = [
            (case, loads)
            for case, loads in demands
            if (self._shear_key(case), loads) not in self._sheared
        ]
        foundations = by_foundation(new, self._shear_key)
        return {key: (case, sorted(legs)) for key, (case, legs) in foundations.items()}

    def shear(self, demands: Iterable[tuple[Case, LegLoads]], progress: Counting = quiet) -> None:
        """The cases must be solved. One foundation's legs share their solves."""
        foundations = self._not_sheared(demands)
        if not foundations:
            return
        names = {
            key: f"shear/{digest([key, legs, self._service_factor])}"
            for key, (_, legs) in foundations.items()
        }
        calls = {
            names[key]: (Parcel.of(case), self.result(case).to_dict(), legs, self._service_factor)
            for key, (case, legs) in foundations.items()
            if self._stored_shear(names[key]) is None
        }
        self._run(jobs.shear_legs, calls, len(foundations), "Shear and moment", progress)
        for key, (_, legs) in foundations.items():
            if sheared := self._stored_shear(names[key]):
                self._note_shear(key, legs, sheared)
            else:
                for loads in legs:
                    self._sheared[key, loads] = self._error(names[key])

    def sheared(self, case: Case, loads: LegLoads) -> ShearedLeg:
        sheared = self._sheared[self._shear_key(case), loads]
        if isinstance(sheared, Exception):
            raise sheared
        return sheared

    def _shear_key(self, case: Case) -> str:
        """Shear has a solver of its own, whichever gave the vertical loads."""
        return self.key(case.changed({"analysis.solver": "clarabel"}))

    def _note_shear(self, key: str, legs: list[LegLoads], sheared: ShearedLegs) -> None:
        for loads, leg in zip(legs, sheared["legs"], strict=True):
            self._sheared[key, loads] = ShearedLeg(leg, sheared["analysis"], sheared["warnings"])

    def _stored_shear(self, name: str) -> ShearedLegs | None:
        def build(data: Any) -> ShearedLegs:
            return ShearedLegs(
                legs=data["legs"], analysis=data["analysis"], warnings=data["warnings"]
            )

        return self._store.load(name, build)

    # Work that its caller names

    def work(
        self,
        job: Callable[..., dict[str, Any]],
        calls: Mapping[str, tuple[Any, ...]],
        stage: str,
        progress: Counting,
    ) -> None:
        """Make those of the calls whose names are not known yet."""
        if calls:
            new = {name: call for name, call in calls.items() if not self._is_known(name)}
            self._run(job, new, len(calls), stage, progress)

    def here(self, name: str, job: Callable[[Inline], object]) -> None:
        """The same for one job, which gets all the workers."""
        if not self._is_known(name):
            self._store.save(name, job(self._workers()))

    def found(self, name: str) -> dict[str, Any]:
        data = self._store.load(name, dict)
        if data is None:
            raise self._error(name)
        return data

    def _is_known(self, name: str) -> bool:
        return name in self._errors or self._store.load(name, dict) is not None

    # Workers

    def together(self, *stages: Callable[[], None]) -> None:
        """Stages that need nothing of each other share the workers."""
        self._workers().together(*stages)

    def _run(
        self,
        job: Callable[..., dict[str, Any]],
        calls: Mapping[str, tuple[Any, ...]],
        total: int,
        stage: str,
        progress: Counting,
    ) -> int:
        """Store what each call returns under its name, and return how many were stored."""
        done = total - len(calls)
        progress(stage, done, total)
        if not calls:
            return 0
        make_folder(self._store.folder)
        names, stored = list(calls), 0
        for index, data in self._workers(len(calls)).results(job, calls.values()):
            if isinstance(data, Exception):
                self._errors[names[index]] = data
            elif data["versions"] != self._versions:
                raise InputError(
                    f"the cluster has other versions, {data['versions']}, than this machine"
                )
            else:
                self._store.save(names[index], data)
                stored += 1
            done += 1
            progress(stage, done, total)
        return stored

    def _workers(self, calls: int = 0) -> Inline:
        """They start with the first work, so a batch that is all stored starts none."""
        if self._pool is None:
            if self._scheduler:
                self._pool = self._stack.enter_context(Cluster(self._scheduler))
            else:
                count = min(self._jobs, max(2, calls))  # later stages have two jobs at least
                self._pool = self._stack.enter_context(Workers(count, jobs.__name__))
        return self._pool

    def _error(self, name: str) -> Exception:
        error = self._errors.get(name)
        if isinstance(error, InputError | SolveError):
            return type(error)(str(error))
        return SolveError(f"the analysis stopped unexpectedly: {error!r}")
