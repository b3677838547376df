"""Worker processes that need no ``__main__`` guard and stop at once.

Each is a fresh interpreter that takes pickled calls on its standard input. A solver that
prints, hangs or crashes there cannot harm the caller.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from itertools import islice
from typing import Any, Self, TypeVar

from shakedown.errors import InputError, SolveError

T = TypeVar("T")
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS")
_START = "import sys; sys.path[:] = sys.argv[2:]; from shakedown.workers import serve; serve()"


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

    def map(self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]) -> list[T]:
        """The values in order; the first exception in that order is raised."""
        values = []
        for _, value in sorted(self.results(function, calls), key=lambda item: item[0]):
            if isinstance(value, Exception):
                raise value
            values.append(value)
        return values


class Workers(Inline):
    """`count` processes, which import `preload` while the caller prepares their work."""

    def __init__(self, count: int, preload: str = "shakedown") -> None:
        self._count, self._preload = count, preload
        self._lock, self._closed = threading.Lock(), False
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        self._threads = ThreadPoolExecutor(count)
        for _ in range(count):
            self._idle.put(self._start())

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for process in self._all:
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._all:
            with suppress(OSError), process:
                pass

    def results(
        self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T | Exception]]:
        return in_turn(
            lambda call: self._threads.submit(self._call, function, call), calls, self._count
        )

    def _start(self) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, self._preload, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_ONE_THREAD, "1"),
            start_new_session=True,  # Ctrl-C is for the caller, who then kills the workers
        )
        self._all.append(process)
        return process

    def _call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        message = pickle.dumps(pickle.dumps((function, arguments)))
        process = self._idle.get()
        try:
            for _ in range(3):
                try:
                    assert process.stdin and process.stdout
                    process.stdin.write(message)
                    process.stdin.flush()
                    return pickle.load(process.stdout)
                except (OSError, EOFError, pickle.UnpicklingError):
                    with self._lock:
                        process.kill()
                        if self._closed:
                            break
                        process = self._start()
            return WorkerDied("a worker process died three times on one task; is memory short?")
        finally:
            self._idle.put(process)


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


def serve() -> None:
    """A worker's life: answer calls until the caller closes the pipe or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints a banner
    import_module(sys.argv[1])
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                inbox.put(pickle.load(sys.stdin.buffer))
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        reply = pickle.dumps(_outcome(*pickle.loads(inbox.get())))
        try:
            replies.write(reply)
            replies.flush()
        except OSError:
            os._exit(0)
