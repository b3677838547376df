"""The process that solves. The next one is started early, so that it is warm when it is needed."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


class Solver:
    def __init__(self, folder: Path) -> None:
        handle, name = tempfile.mkstemp(dir=folder)
        self.errors = Path(name)
        command = [sys.executable, "-P", "-X", "utf8", "-m", "shakedown.app.job"]
        with open(handle, "wb") as errors:
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=errors
            )

    def take(self, folder: Path) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:  # if it has died, the job says so
            pipe.write(f"{folder}\n".encode())

    def stop(self) -> None:
        """Its workers end with it."""
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()


@dataclass
class Job:
    asked: dict[str, Any]  # with the case's text
    folder: Path
    solver: Solver
    began: float = field(default_factory=time.monotonic)
    view: dict[str, Any] = field(default_factory=dict)

    def written(self, name: str) -> Any:
        """One of its JSON files, or None while it is not there."""
        try:
            return json.loads((self.folder / name).read_bytes())
        except OSError:
            return None

    @property
    def progress(self) -> str:
        stage = last_line(self.folder / "progress") or "Starting"
        return f"{stage} · {time.monotonic() - self.began:.0f} s"


def last_line(path: Path) -> str:
    return path.read_text("utf-8", "replace").strip().split("\n")[-1] if path.exists() else ""
