"""Why a worker process died, and in which solver.

A crash inside a compiled library leaves no exception. So a worker tells its caller which solver it
enters, and the caller tells the next worker which solvers to pass over.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

ILLEGAL_INSTRUCTION = "an instruction that this processor lacks"
_BAD_ADDRESS, _ABORT = "an invalid access to memory", "an abort inside a library"
# By exit code: the negative number of a signal, or a status of Windows.
_CRASHES = {
    -4: ILLEGAL_INSTRUCTION,
    0xC000001D: ILLEGAL_INSTRUCTION,
    -11: _BAD_ADDRESS,
    -7: _BAD_ADDRESS,  # a bus error on Linux,
    -10: _BAD_ADDRESS,  # and on a Mac
    0xC0000005: _BAD_ADDRESS,
    -6: _ABORT,
    0xC0000409: _ABORT,
    3: _ABORT,  # of the C library on Windows
    -8: "an arithmetic fault",
    0xC0000094: "an arithmetic fault",
    0xC00000FD: "a stack overflow",
}
_KILLED, _OUT_OF_MEMORY = -9, 0xC0000017


class Death(NamedTuple):
    exit_code: int | None
    solver: str  # that the worker was in, or ""

    @property
    def is_crash(self) -> bool:
        """A worker that is stopped from outside has not crashed, and its solver is not at fault."""
        return self.exit_code in _CRASHES

    @property
    def cause(self) -> str:
        if self.exit_code in _CRASHES:
            return f"it crashed on {_CRASHES[self.exit_code]}"
        if self.exit_code == _KILLED:
            return "it was killed from outside, as the system does when memory is short"
        if self.exit_code == _OUT_OF_MEMORY:
            return "it ran out of memory"
        if self.exit_code is not None and self.exit_code < 0:
            return f"it was stopped by signal {-self.exit_code}"
        return f"it ended with exit code {self.exit_code}"

    @property
    def will_recur(self) -> bool:
        """The fault lies between the solver and the processor, whatever the program."""
        return _CRASHES.get(self.exit_code or 0) == ILLEGAL_INSTRUCTION


class Crashed(Exception):
    """This solver has killed an earlier worker, and the message says how."""


class _ThisWorker:
    caller: Any = None  # a connection; None outside a worker
    crashed: Mapping[str, str] = {}  # the causes, by solver


def report_to(caller: Any) -> None:
    _ThisWorker.caller = caller


def pass_over(crashed: Mapping[str, str]) -> None:
    _ThisWorker.crashed = crashed


@contextmanager
def inside(solver: str) -> Iterator[None]:
    """Blame `solver` if the worker crashes in this block. Raises Crashed if one already has."""
    if solver in _ThisWorker.crashed:
        raise Crashed(_ThisWorker.crashed[solver])
    _tell(solver)
    try:
        yield
    finally:
        _tell("")


def _tell(solver: str) -> None:
    if _ThisWorker.caller is not None:
        _ThisWorker.caller.send(solver)
