"""Small cases, and ways to run them."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
from typer.testing import CliRunner

import shakedown
from shakedown.analyses.limit.run import run
from shakedown.analyses.prepare.setup import set_up
from shakedown.api.run import Result
from shakedown.cli import app
from shakedown.inputs.examples import text_of
from shakedown.mechanics.fem.model import build_model
from shakedown.mechanics.solvers.attempts import Method
from shakedown.workers import Inline

ROOT = Path(__file__).parents[1]
FAULTS = ROOT / "tests/data/faults"
CONES, PLANES = Method("clarabel"), Method("highs")
PUSH, PULL, BOTH = np.array([[1.0]]), np.array([[-1.0]]), np.array([[1.0], [-1.0]])
# In a check, clay takes no tension unless it is given some. With this edit of the clay shaft, no
# soil cracks away near the surface, and the pull-out keeps its closed form.
UNCRACKED = ("undrained_strength = 60.0", "undrained_strength = 60.0\ntensile_strength = 120.0")
FAST = ("--solver", "clarabel", "--elements", 150)


def small(name="tower_shaft", elements=200, **changes):
    """An example on a coarse mesh. `ground__depth=9` changes ground.depth."""
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    base = {"analysis.elements": elements, "analysis.solver": "clarabel"}
    return shakedown.load_example(name).changed(base | dotted)


def model_of(case):
    return build_model(set_up(case).problem)


def solve(case):
    return Result._of(run(case, Inline()))


def all_loads(result):
    cyclic = [ratio.push_kN + ratio.pull_kN for ratio in result.ratios]
    return np.array([result.collapse.push_kN, result.collapse.pull_kN, *cyclic])


def write(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return Path(name)


def case_file(name="clay_shaft", *edits, path="case.toml", encoding="utf-8"):
    text = text_of(name)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return write(path, text, encoding)


def cli(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def cli_json(*arguments, status=0):
    done = cli(*arguments, "--json")
    assert done.exit_code == status, done.stderr
    return json.loads(done.stdout)


def launch(*arguments, **options):
    command = [sys.executable, "-m", "shakedown", *map(str, arguments)]
    # A background job ignores Ctrl-C, and its children inherit that unless a handler is set.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return psutil.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
        )
    finally:
        signal.signal(signal.SIGINT, before)


def workers_of(process):
    """Its children, less the trackers of semaphores, which last as long as it does."""
    return [
        child for child in process.children() if "resource_tracker" not in " ".join(child.cmdline())
    ]


def wait_for(condition, seconds=120):
    """Poll until the condition holds. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
