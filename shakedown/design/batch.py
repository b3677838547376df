"""Many cases: each distinct one solved once, and saved as it finishes."""

import hashlib
import json
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self, TypeVar

from shakedown.case.schema import Case
from shakedown.errors import InputError, SolveError
from shakedown.files import make_folder, read_bytes, write_files
from shakedown.limit.run import run
from shakedown.limits import MAX_MESH_MB
from shakedown.prepare.settings import Settings
from shakedown.progress import Counting, quiet
from shakedown.results.common import versions
from shakedown.results.run import Result
from shakedown.workers import Inline, Workers, in_turn, job_count

T = TypeVar("T")


def solve_alone(case: Case) -> dict[str, Any]:
    return run(case, Inline()).to_dict()


class Cluster(Inline):
    """The workers of a Dask scheduler."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[dask]" in a clone') from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TimeoutError) as error:
            raise InputError(f"--scheduler {address}: cannot connect ({error})") from None

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def results(
        self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T | Exception]]:
        executor = self._client.get_executor(pure=False)
        slots = max(4, sum(self._client.nthreads().values()))
        return in_turn(lambda call: executor.submit(function, *call), calls, slots)


class Batch:
    """Results are stored, keyed by case and versions, so a stopped batch resumes."""

    def __init__(self, settings: Settings) -> None:
        self._stack = ExitStack()
        self._jobs, self._scheduler = job_count(settings.jobs), settings.scheduler
        self._pool: Inline | None = None
        self._versions = versions()
        self._errors: dict[str, Exception] = {}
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
        return hashlib.sha256(
            json.dumps([tables, self._versions], sort_keys=True).encode()
        ).hexdigest()[:32]

    def solve(self, cases: Iterable[Case], progress: Counting = quiet) -> None:
        distinct = {self.key(case): case for case in cases}
        todo = [key for key in distinct if key not in self._errors and self._stored(key) is None]
        progress("Solving", len(distinct) - len(todo), len(distinct))
        if not todo:
            return
        make_folder(self.folder)
        if self._pool is None:
            pool = (
                Cluster(self._scheduler)
                if self._scheduler
                else Workers(min(self._jobs, max(2, len(todo))), __name__)
            )
            self._pool = self._stack.enter_context(pool)
        found = self._pool.results(solve_alone, ((distinct[key],) for key in todo))
        for done, (index, data) in enumerate(found, len(distinct) - len(todo) + 1):
            if isinstance(data, Exception):
                self._errors[todo[index]] = data
            elif data["versions"] != self._versions:
                raise InputError(
                    f"the cluster has other versions, {data['versions']}, than this machine"
                )
            else:
                write_files(self.folder, {f"{todo[index]}.json": json.dumps(data)})
                self.solved += 1
            progress("Solving", done, len(distinct))

    def result(self, case: Case) -> Result:
        """The solved case's result; raises the error that it ended in."""
        key = self.key(case)
        if (found := self._stored(key)) is not None:
            return found
        error = self._errors.get(key)
        if isinstance(error, InputError | SolveError):
            raise type(error)(str(error))
        raise SolveError(f"the analysis stopped unexpectedly: {error!r}")

    def _stored(self, key: str) -> Result | None:
        try:
            return Result.from_dict(json.loads((self.folder / f"{key}.json").read_bytes()))
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None  # missing or damaged, so it is solved again
