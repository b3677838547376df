"""Solving on a Dask cluster."""

import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, TypeVar

from shakedown.errors import InputError, SolveError
from shakedown.workers import Inline, in_turn

T = TypeVar("T")


class Cluster(Inline):
    """The workers of a Dask scheduler."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[dask]" in a clone') from None
        # Dask logs a traceback for each try at a scheduler that is gone.
        self._log = logging.getLogger("distributed.client")
        self._level = self._log.level
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TimeoutError) as error:
            raise InputError(f"--scheduler {address}: cannot connect ({error})") from None
        self._log.setLevel(logging.CRITICAL)

    def __exit__(self, *_: object) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=5)
        self._log.setLevel(self._level)

    def results(
        self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T | Exception]]:
        try:
            executor = self._client.get_executor(pure=False)
            slots = max(4, sum(self._client.nthreads().values()))
            for found in in_turn(lambda call: executor.submit(function, *call), calls, slots):
                if (
                    isinstance(found[1], CancelledError | OSError)
                    and self._client.status != "running"
                ):
                    raise found[1]
                yield found
        except Exception as error:  # noqa: BLE001 - a lost connection raises many kinds
            raise SolveError(
                f"the Dask scheduler is lost ({type(error).__name__}). What was solved is stored, "
                "and the same command resumes"
            ) from None
