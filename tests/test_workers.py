import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import psutil
import pytest
from helpers import ROOT, case_file, gone, launch, small, solve, wait_for, workers_of, write

import shakedown
from shakedown import InputError
from shakedown.workers import WorkerDied, Workers, head_start, solver_workers


@pytest.mark.slow
def test_the_numbers_do_not_depend_on_the_count_of_workers():
    one, two = (shakedown.analyse(small(), jobs=jobs).to_dict() for jobs in (1, 2))
    assert one == two
    assert not [w for w in workers_of(psutil.Process()) if "loky" in " ".join(w.cmdline())]


@pytest.mark.slow
def test_a_plain_script_needs_no_main_guard_and_prints_only_its_own_words():
    case_file()
    script = """import shakedown
print("once")
case = shakedown.load_case("case.toml")
print(round(shakedown.analyse(case, elements=100).collapse.pull_kN))
"""
    write("script.py", script)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("once\n2413\n", "")


@pytest.mark.parametrize("stage", ["Meshing", "Collapse"])
@pytest.mark.slow
def test_ctrl_c_stops_the_run_and_its_workers(tmp_path, stage):
    arguments = ("run", "--example", "tower_shaft", "--elements", 3000)
    with launch(*arguments, start_new_session=True) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        workers, family = workers_of(process), process.children()
        os.killpg(process.pid, signal.SIGINT)  # a terminal tells the whole group
        assert process.wait() == 130 and all(map(gone, workers))
        assert "Traceback" not in process.stderr.read()
    assert workers and not list(tmp_path.iterdir())
    wait_for(lambda: all(map(gone, family)))


def test_no_worker_touches_standard_input():
    script = """import os
from shakedown.workers import Workers
with Workers(1, "numpy") as pool:
    print(pool.map(pow, [(2, 3)]))
print(os.read(0, 99))
"""
    done = subprocess.run([sys.executable, "-c", script], input=b"typed", capture_output=True)
    assert done.stdout.split() == [b"[8]", b"b'typed'"]


def test_workers_start_inside_a_callers_own_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        found = pool.apply(shakedown.make_mesh, (ROOT / "meshes/stepped_pier.msh",))
    assert "head" in found.to_dict()["groups"]


def test_a_users_module_does_not_shadow_pythons_own():
    write("random.py", "raise SystemExit")
    with Workers(1) as pool:
        assert pool.map(pow, [(2, 3)]) == [8]


def test_a_call_that_kills_every_worker_is_an_error_and_the_pool_lives_on():
    with Workers(1) as pool:
        with pytest.raises(WorkerDied, match="ended with exit code 1"):
            pool.map(os._exit, [(1,)])
        assert pool.map(pow, [(2, 3), (3, 2)]) == [8, 9]


def test_a_callers_own_gmsh_model_survives():
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("mine")
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        assert solve(small("clay_shaft")).collapse.pull_kN == pytest.approx(2412.7, rel=1e-4)
        assert (gmsh.model.getCurrent(), gmsh.option.getNumber("Mesh.ElementOrder")) == ("mine", 2)
    finally:
        gmsh.finalize()


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import shakedown.cli", ["numpy", "pydantic", "matplotlib"]),
        ("import shakedown; shakedown.load_example('tower_shaft')", ["pint", "gmsh", "scipy"]),
        ("import shakedown.concrete", ["pydantic", "scipy"]),
    ],
)
def test_heavy_imports_wait(code, unwanted):
    script = f"{code}; import sys; print([name for name in {unwanted} if name in sys.modules])"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
        == "[]\n"
    )


def test_jobs_side_by_side_keep_their_order_and_end_after_an_error():
    def fail():
        wait_for(lambda: started)
        raise InputError("stop")

    def long():
        started.append(threading.current_thread())
        return pool.map(time.sleep, [(600,)] * 6)

    started = []
    with pytest.raises(InputError, match="stop"), Workers(2) as pool:
        jobs = [partial(pool.map, pow, [(n, 2), (n, 3)]) for n in (2, 3, 4)]
        assert pool.together(*jobs) == [[4, 8], [9, 27], [16, 64]]
        pool.together(fail, long, long)
    wait_for(lambda: not started[0].is_alive())
    assert len(started) == 1


def test_the_calling_thread_takes_a_job_that_is_still_waiting():
    begun, done = threading.Event(), threading.Event()

    def blocked():
        begun.set()
        return done.wait(60)

    def last():
        done.set()
        return threading.current_thread()

    with Workers(2) as pool:
        found = pool.together(partial(begun.wait, 60), blocked, last)
    assert found == [True, True, threading.current_thread()]


@pytest.mark.slow
def test_workers_started_early_are_the_ones_used_and_end_if_unused():
    def running():
        return [w for w in workers_of(psutil.Process()) if "loky" in " ".join(w.cmdline())]

    with head_start(1):
        early = [worker.pid for worker in running()]
        with solver_workers(1) as pool:
            assert pool.map(os.getpid, [()]) == early
    with pytest.raises(InputError), head_start(1):
        raise InputError("a bad case")
    assert not running()


@pytest.mark.slow
def test_a_refined_run_does_not_depend_on_the_count_of_workers():
    case = small("plate_anchor", 100, analysis__tolerance=0.2)
    one, four = (shakedown.analyse(case, jobs=jobs).to_dict() for jobs in (1, 4))
    assert one == four
