"""Worker processes, from loky, that need no ``__main__`` guard and stop at once.

Each is a fresh interpreter, so a solver that prints, hangs or crashes cannot harm the caller.
None reads standard input: on Windows a thread that waits there blocks the loading of NumPy's
and Gmsh's libraries.
"""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any, Self, TypeVar

from loky import ProcessPoolExecutor

from shakedown import crashes
from shakedown.errors import InputError, SolveError
from shakedown.limits import ONE_THREAD

T = TypeVar("T")
_TRIES = 3  # of a call whose worker dies, where no solver is to blame
_POLL = 0.2  # seconds; a worker would wait if its reports filled their pipe
_ENVIRONMENT = ONE_THREAD | {
    "PYTHONSAFEPATH": "1",  # a user's random.py must not stand in for Python's
    "PYTHONFAULTHANDLER": "",  # the caller reports a crash
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15",  # a finer mesh is no leak
}


class WorkerDied(SolveError):
    """A call killed its worker on every try."""


def job_count(jobs: int | None, most: int | None = None) -> int:
    """The workers to start: by default one a core, and no more than `most`."""
    if jobs is None:
        affinity = getattr(os, "sched_getaffinity", None)
        jobs = len(affinity(0)) if affinity else os.cpu_count() or 1
    if not 1 <= jobs <= 1024:
        raise InputError(f"jobs = {jobs}: must be 1 to 1024")
    return min(jobs, most or jobs)


class Inline:
    """Runs calls in this process, one after another."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        return None

    def results(
        self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T | Exception]]:
        """Each call's index with its value or its exception, as they finish."""
        for index, arguments in enumerate(calls):
            yield index, _outcome(function, arguments)

    def together(self, *jobs: Callable[[], Any]) -> list[Any]:
        """The values of jobs that may each call on this pool. The first runs in this thread."""
        return [job() for job in jobs]

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """The value of one call."""
        return self.map(function, [arguments])[0]

    def map(self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]) -> list[T]:
        """The values in order; the first exception in that order is raised."""
        values = []
        for _, value in sorted(self.results(function, calls), key=lambda item: item[0]):
            if isinstance(value, Exception):
                raise value
            values.append(value)
        return values


class _Worker:
    """One process. It has an executor of its own, as one death fails all an executor's calls."""

    def __init__(self, lifeline: Any, preload: str) -> None:
        self._reports, self._reporter = multiprocessing.Pipe(duplex=False)
        self._solver = ""
        self._executor = ProcessPoolExecutor(
            1, initializer=_prepare, initargs=(lifeline, self._reporter), env=_ENVIRONMENT
        )
        with _starting():
            # The process starts with its first call. An import that fails does so again later.
            self._executor.submit(_load, preload)
        self._processes = list(self._executor._processes.values())  # loky hides the exit code

    def call(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], crashed: dict[str, str]
    ) -> Any:
        """The value or the exception. Raises BrokenExecutor if the process dies."""
        future = self._executor.submit(_outcome_without, crashed, function, arguments)
        while True:
            is_done = wait([future], _POLL).done
            while self._reports.poll():
                self._solver = self._reports.recv()
            if is_done:
                return future.result()

    def death(self) -> crashes.Death:
        self.stop()
        exit_code = self._processes[0].exitcode if self._processes else None
        return crashes.Death(exit_code, self._solver)

    def stop(self) -> None:
        self._executor.shutdown(kill_workers=True)

    def close_pipe(self) -> None:
        self._reports.close()
        self._reporter.close()


class Workers(Inline):
    """`count` processes, which import `preload` while the caller prepares their work."""

    def __init__(self, count: int, preload: str = "shakedown") -> None:
        self._count, self._preload = count, preload
        self._lock, self._closed = threading.Lock(), False
        self._lifeline = multiprocessing.Pipe(duplex=False)
        self._all: list[_Worker] = []
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        self._cannot_run: dict[str, str] = {}  # solvers that this processor lacks the means for
        self._threads = ThreadPoolExecutor(count)
        for _ in range(count):
            self._idle.put(self._start())

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.stop()
        # Waiting calls now fail at once; a cancelled one would never wake its thread.
        self._threads.shutdown()
        for worker in self._all:
            worker.close_pipe()
        for end in self._lifeline:
            end.close()

    def results(
        self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T | Exception]]:
        return in_turn(
            lambda call: self._threads.submit(self._call, function, call), calls, self._count
        )

    def together(self, *jobs: Callable[[], Any]) -> list[Any]:
        threads = ThreadPoolExecutor(max(1, self._count - 1))  # which leaves the first a worker
        others = [threads.submit(job) for job in jobs[1:]]
        try:
            first = jobs[0]()
            for i, job in enumerate(jobs[1:]):
                if others[i].cancel():  # not begun, so this thread takes it
                    others[i] = Future()
                    others[i].set_result(job())
            while wait(others, timeout=0.5).not_done:
                pass
        finally:
            threads.shutdown(wait=False, cancel_futures=True)  # the rest end with the workers
        return [first, *(other.result() for other in others)]

    def _start(self) -> _Worker:
        self._all.append(_Worker(self._lifeline[0], self._preload))
        return self._all[-1]

    def _call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """A call whose solver crashes starts again without that solver."""
        worker, crashed, tries = self._idle.get(), dict[str, str](), 0
        try:
            while tries < _TRIES:
                try:
                    return worker.call(function, arguments, self._cannot_run | crashed)
                except BrokenExecutor:
                    with self._lock:
                        if self._closed:
                            return WorkerDied("the work was stopped")
                        death, worker = worker.death(), self._start()
                if death.is_crash and death.solver:
                    crashed[death.solver] = death.cause
                    if death.will_recur:
                        self._cannot_run[death.solver] = death.cause
                else:
                    tries += 1
            place = f", in {death.solver}" if death.solver else ""
            return WorkerDied(
                f"a worker process died three times on one task{place}: {death.cause}"
            )
        finally:
            self._idle.put(worker)


_started: list[Workers] = []


def solver_workers(jobs: int | None) -> Workers:
    """One case has about eight independent solves at a time, so more workers would idle."""
    if _started:
        return _started.pop()
    return Workers(job_count(jobs, most=8), preload="shakedown.analyses.limit.search")


@contextmanager
def head_start(jobs: int | None) -> Iterator[None]:
    """Start a command's `solver_workers` now, so that they load while it does."""
    _started.append(solver_workers(jobs))
    try:
        yield
    finally:
        if _started:
            _started.pop().__exit__()


@contextmanager
def _starting() -> Iterator[None]:
    """What a new worker must inherit from its caller."""
    with ExitStack() as undo:
        # The workers of Dask and of a caller's own pool are daemons, which may have no children
        # lest they leave orphans. The lifeline sees to that.
        caller = multiprocessing.current_process()
        undo.callback(setattr, caller, "daemon", caller.daemon)
        caller.daemon = False
        if sys.platform != "win32":
            # Ctrl-C would print a traceback from a worker that is still loading. Starting the
            # tracker lifts the block, so that goes first.
            resource_tracker.ensure_running()
            before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def in_turn(
    submit: Callable[[tuple[Any, ...]], Future[Any]], calls: Iterable[tuple[Any, ...]], count: int
) -> Iterator[tuple[int, Any]]:
    """Keep a few calls ahead of `count` workers, so that memory does not grow with the work."""
    waiting = enumerate(calls)
    running: dict[Future[Any], int] = {}
    while True:
        for index, call in islice(waiting, 2 * count - len(running)):
            running[submit(call)] = index
        if not running:
            return
        # The timeout lets Ctrl-C through on Windows.
        for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
            yield running.pop(future), future.exception() or future.result()


def _outcome(function: Callable[..., T], arguments: tuple[Any, ...]) -> T | Exception:
    try:
        return function(*arguments)
    except Exception as error:  # noqa: BLE001 - the caller decides what a failure means
        return error


def _outcome_without(
    crashed: dict[str, str], function: Callable[..., T], arguments: tuple[Any, ...]
) -> T | Exception:
    crashes.pass_over(crashed)
    return _outcome(function, arguments)


def _load(module: str) -> None:
    import_module(module)


def _prepare(lifeline: Any, reporter: Any) -> None:
    """Make a new worker quiet, and mortal: it ends when the caller's end of `lifeline` closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the caller, who then kills it
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints a banner
    crashes.report_to(reporter)
    if sys.platform == "win32":
        import msvcrt

        msvcrt.SetErrorMode(msvcrt.SEM_NOGPFAULTERRORBOX)  # a crash must not wait for a click

    def watch() -> None:
        with suppress(OSError):
            lifeline.poll(None)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
