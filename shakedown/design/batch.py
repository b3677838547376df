"""Many cases: each distinct one solved once, and saved as it finishes."""

import hashlib
import json
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any, Self, TypeVar

from shakedown.analyses.cyclic.demands import Demand, Moved, moved_by
from shakedown.analyses.cyclic.once import run_with_movement
from shakedown.analyses.lateral.legs import sheared_legs
from shakedown.analyses.prepare.settings import Settings
from shakedown.design.cluster import Cluster
from shakedown.design.parcel import Parcel
from shakedown.design.shear import LegLoads
from shakedown.errors import InputError, SolveError
from shakedown.files import make_folder, read_bytes, write_files
from shakedown.inputs.case.schema import Case
from shakedown.limits import MAX_MESH_MB
from shakedown.progress import Counting, quiet
from shakedown.results.check import Sheared
from shakedown.results.common import versions
from shakedown.results.run import Result
from shakedown.workers import Inline, Workers, job_count

T = TypeVar("T")
Direction = tuple[float, float] | None  # (push, pull) of a leg
_LEGS_A_JOB, _MOST_WATCHED = 24, 12


def solve_alone(parcel: Parcel, watched: list[tuple[float, float]]) -> dict[str, Any]:
    with parcel.opened() as case:
        data = run_with_movement(case, Inline(), watched=watched, with_fields=False).to_dict()
    if parcel.mesh:
        data["case"]["mesh"] = parcel.tables["mesh"]
    return data


def by_foundation(
    cases: Iterable[tuple[Case, Direction]], key: Callable[[Case], str]
) -> dict[str, tuple[Case, list[tuple[float, float]]]]:
    """Each distinct case, with the directions along which it is to be refined."""
    found: dict[str, tuple[Case, set[tuple[float, float]]]] = {}
    for case, direction in cases:
        watched = found.setdefault(key(case), (case, set()))[1]
        watched.update([direction] if direction and case.analysis.target else [])
    return {name: (case, _spread(watched)) for name, (case, watched) in found.items()}


def _spread(directions: set[tuple[float, float]]) -> list[tuple[float, float]]:
    """All of a few. Of many, both outermost and some evenly between: the domain is convex."""
    ordered = sorted(directions, key=lambda d: d[1] - d[0])
    places = {round(i * (len(ordered) - 1) / (_MOST_WATCHED - 1)) for i in range(_MOST_WATCHED)}
    return [ordered[i] for i in sorted(places)] if ordered else []


def _move(parcel: Parcel, asked: list[Demand]) -> dict[str, Any]:
    with parcel.opened() as case:
        return {"moved": [asdict(one) for one in moved_by(case, asked)], "versions": versions()}


def _shear(parcel: Parcel, solved: dict[str, Any], legs: list[LegLoads]) -> dict[str, Any]:
    with parcel.opened() as case:
        result = Result.from_dict(solved | {"case": _on_mesh_of(solved["case"], case)})
        return sheared_legs(case, result, legs, False, Inline()) | {"versions": versions()}


def _on_mesh_of(tables: dict[str, Any], case: Case) -> dict[str, Any]:
    """A worker's copy of the mesh file has a path of its own."""
    return tables | ({"mesh": case.to_dict()["mesh"]} if case.mesh else {})


class Batch:
    """Results are stored, keyed by case and versions, so a stopped batch resumes."""

    def __init__(self, settings: Settings, pool: Inline | None = None) -> None:
        self._stack = ExitStack()
        self._jobs, self._scheduler = job_count(settings.jobs), settings.scheduler
        self._pool = pool
        self._versions = versions()
        self._errors: dict[str, Exception] = {}
        self._moved: dict[tuple[str, Demand], Moved | Exception] = {}
        self._sheared: dict[tuple[str, LegLoads], tuple[Sheared, dict[str, Any]] | Exception] = {}
        self._names: dict[str, str] = {}  # of the stored results, by key
        self._kept: dict[str, Result] = {}
        self._read = lru_cache(32)(self._stored)
        self.folder = Path(
            settings.store or self._stack.enter_context(tempfile.TemporaryDirectory())
        )
        self.solved = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def key(self, case: Case) -> str:
        tables: dict[str, Any] = case.to_dict() | {"title": ""}
        if case.mesh_path:
            tables["mesh"]["file"] = hashlib.sha256(
                read_bytes(case.mesh_path, MAX_MESH_MB)
            ).hexdigest()
        return _digest([tables, self._versions])

    def keep(self, case: Case, result: Result) -> None:
        """Take a result that the caller solved, with its fields."""
        self._kept[self.key(case)] = result

    def solve(self, cases: Iterable[tuple[Case, Direction]], progress: Counting = quiet) -> None:
        distinct, todo = by_foundation(cases, self.key), {}
        for key, (case, watched) in distinct.items():
            name = self._names[key] = _digest([key, watched]) if watched else key
            if name not in self._errors and self._stored(name) is None:
                todo[name] = Parcel.of(case), watched
        self.solved += self._run(solve_alone, todo, len(distinct), "Solving", progress)
        self._read.cache_clear()

    def move(self, asked: Iterable[tuple[Case, Demand]], progress: Counting = quiet) -> None:
        """Find the movements of solved cases. One foundation's share a mesh, a few at a time."""
        groups: dict[str, tuple[Case, set[Demand]]] = {}
        for case, demand in asked:
            groups.setdefault(self.key(case), (case, set()))[1].add(demand)
        jobs = {}
        for key, (case, own) in groups.items():
            solved, ordered = case.changed(self.result(case).case), sorted(own)
            size = max(2, min(_LEGS_A_JOB, len(ordered) * len(groups) // 2))
            for part in (ordered[i : i + size] for i in range(0, len(ordered), size)):
                jobs[f"movement/{_digest([key, part])}"] = key, Parcel.of(solved), part
        todo = {name: job[1:] for name, job in jobs.items() if self._stored_moves(name) is None}
        self._run(_move, todo, len(jobs), "Movement", progress)
        for name, (key, _, part) in jobs.items():
            found = self._stored_moves(name) or [self._error(name)] * len(part)
            self._moved |= {(key, demand): one for demand, one in zip(part, found, strict=True)}

    def shear(self, asked: Iterable[tuple[Case, LegLoads]], progress: Counting = quiet) -> None:
        """Check solved cases under shear. One foundation's legs share their solves."""
        groups: dict[str, tuple[Case, set[LegLoads]]] = {}
        for case, loads in asked:
            if ((key := self._shear_key(case)), loads) not in self._sheared:
                groups.setdefault(key, (case, set()))[1].add(loads)
        jobs = {
            f"shear/{_digest([k, sorted(own)])}": (k, c, sorted(own))
            for k, (c, own) in groups.items()
        }
        if self._kept and self._pool:  # the caller's few cases, each on all of its workers
            for key, case, legs in jobs.values():
                found = sheared_legs(case, self.result(case), legs, True, self._pool, progress)
                self._note_shear(key, legs, found)
            return
        todo = {
            name: (Parcel.of(case), self.result(case).to_dict(), legs)
            for name, (_, case, legs) in jobs.items()
            if self._load(name, dict) is None
        }
        if jobs:
            self._run(_shear, todo, len(jobs), "Shear and moment", progress)
        for name, (key, _, legs) in jobs.items():
            if stored := self._load(name, dict):
                self._note_shear(key, legs, stored)
            else:
                self._sheared |= {(key, loads): self._error(name) for loads in legs}

    def _shear_key(self, case: Case) -> str:
        """Clarabel solves for shear, whichever solver gave the vertical loads."""
        return self.key(case.changed({"analysis.solver": "clarabel"}))

    def _note_shear(self, key: str, legs: list[LegLoads], found: dict[str, Any]) -> None:
        common = {name: found[name] for name in ("envelope", "checks", "warnings")}
        for loads, one in zip(legs, found["legs"], strict=True):
            self._sheared[key, loads] = Sheared(**one), common

    def sheared(self, case: Case, loads: LegLoads) -> tuple[Sheared, dict[str, Any]]:
        """A leg's utilisations, and what its foundation's legs have in common."""
        if isinstance(found := self._sheared[self._shear_key(case), loads], Exception):
            raise found
        return found

    def _run(
        self,
        function: Callable[..., dict[str, Any]],
        todo: Mapping[str, tuple[Any, ...]],
        total: int,
        words: str,
        progress: Counting,
    ) -> int:
        """Store what each call returns under its name; returns how many were stored."""
        progress(words, total - len(todo), total)
        if not todo:
            return 0
        make_folder(self.folder)
        if self._pool is None:
            count = min(self._jobs, max(2, len(todo)))
            pool = Cluster(self._scheduler) if self._scheduler else Workers(count, __name__)
            self._pool = self._stack.enter_context(pool)
        names, stored = list(todo), 0
        for done, (index, data) in enumerate(
            self._pool.results(function, todo.values()), total - len(todo) + 1
        ):
            if isinstance(data, Exception):
                self._errors[names[index]] = data
            elif data["versions"] != self._versions:
                raise InputError(
                    f"the cluster has other versions, {data['versions']}, than this machine"
                )
            else:
                path = self.folder / f"{names[index]}.json"
                write_files(path.parent, {path.name: json.dumps(data)})
                stored += 1
            progress(words, done, total)
        return stored

    def result(self, case: Case) -> Result:
        """The solved case's result; raises the error that it ended in."""
        key = self.key(case)
        name = self._names.get(key, key)
        if (found := self._kept.get(key) or self._read(name)) is None:
            raise self._error(name)
        return found

    def moved(self, case: Case, demand: Demand) -> Moved:
        """The same for a movement."""
        if isinstance(found := self._moved[self.key(case), demand], Exception):
            raise found
        return found

    def _error(self, name: str) -> Exception:
        error = self._errors.get(name)
        if isinstance(error, InputError | SolveError):
            return type(error)(str(error))
        return SolveError(f"the analysis stopped unexpectedly: {error!r}")

    def _stored(self, key: str) -> Result | None:
        return self._load(key, Result.from_dict)

    def _stored_moves(self, name: str) -> Sequence[Moved | Exception] | None:
        return self._load(name, lambda data: [Moved(**one) for one in data["moved"]])

    def _load(self, name: str, build: Callable[[Any], T]) -> T | None:
        try:
            return build(json.loads((self.folder / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None  # missing or damaged, so it is solved again


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]
