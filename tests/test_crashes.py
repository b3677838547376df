"""A solver that kills its worker is one more failed attempt."""

import os
import signal
import sys

import pytest
from helpers import BOTH, CONES, model_of, small

from shakedown import SolveError
from shakedown.analyses.limit.factor import confirm, solve_limit
from shakedown.crashes import Death, inside
from shakedown.mechanics.solvers import clarabel, highs, load_highs
from shakedown.workers import WorkerDied, Workers

# A signal, and the status of Windows as a signed number.
ILLEGAL, BAD_ADDRESS = (signal.SIGILL, 0xC000001D - 2**32), (signal.SIGSEGV, 0xC0000005 - 2**32)


def crash(how):
    if sys.platform == "win32":
        os._exit(how[1])
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.raise_signal(how[0])


def confirm_with_crashes(model, limit, broken, how):
    """In a worker, where the `broken` ones of "hipo", "ipx" and "clarabel" crash."""
    run_highs = highs._run

    def run(*program):
        if program[-1].get("solver", "hipo") in broken:
            crash(how)
        return run_highs(*program)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(highs, "_run", run)
        if "clarabel" in broken:
            patch.setattr(clarabel, "solve_clarabel", lambda *_: crash(how))
        return confirm(model, limit)


@pytest.fixture(scope="module")
def solved():
    model = model_of(small("clay_shaft", 50))
    return model, solve_limit(model, BOTH, CONES)


@pytest.mark.slow
def test_ipx_answers_where_the_others_crash_and_an_illegal_instruction_is_met_once(solved):
    with Workers(1) as pool:
        found = pool.call(confirm_with_crashes, *solved, ("hipo", "clarabel"), ILLEGAL)
        worker = pool.call(os.getpid)
        assert pool.call(confirm, *solved).way == found.way == "IPX"
        assert pool.call(os.getpid) == worker
    assert found.alpha == pytest.approx(solved[1].alpha, rel=1e-4)


@pytest.mark.slow
def test_where_every_way_crashes_each_gives_its_cause_and_other_programs_go_on(solved):
    with Workers(1) as pool:
        with pytest.raises(SolveError, match="IPX: it crashed on an invalid access to memory"):
            pool.call(confirm_with_crashes, *solved, ("hipo", "clarabel", "ipx"), BAD_ADDRESS)
        assert pool.call(confirm, *solved).way.startswith("HiPO")


def crash_after_a_solve():
    with inside("HiPO"):
        pass
    crash(ILLEGAL)


@pytest.mark.slow
def test_a_crash_outside_a_solver_blames_none():
    said = "one task: it crashed on an instruction that this processor lacks"
    with Workers(1) as pool, pytest.raises(WorkerDied, match=said):
        pool.call(crash_after_a_solve)


def test_only_a_worker_that_is_killed_is_said_to_be_short_of_memory():
    assert "memory is short" in Death(-9, "HiPO").cause and not Death(-9, "HiPO").is_crash
    assert Death(0xC000001D, "").cause == Death(-4, "").cause
    assert "memory" not in Death(-4, "").cause


@pytest.mark.parametrize(("chosen", "used"), [(None, "Haswell"), ("Nehalem", "Nehalem")])
def test_highs_alone_loads_with_the_safe_kernels_unless_the_user_chose(monkeypatch, chosen, used):
    monkeypatch.setattr(os, "environ", {"OPENBLAS_CORETYPE": chosen} if chosen else {})
    monkeypatch.setattr(load_highs, "_safe_kernels", lambda: "Haswell")
    monkeypatch.setattr(load_highs, "import_module", lambda _: os.environ["OPENBLAS_CORETYPE"])
    assert load_highs.load_highs.__wrapped__() == used
    assert os.environ.get("OPENBLAS_CORETYPE") == chosen
