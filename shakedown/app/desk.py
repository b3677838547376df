"""What the user is working on. It lives in the server, so a reload loses nothing."""

import base64
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import shakedown
from shakedown import InputError, Reactions
from shakedown.app.draft import Draft, unit_of
from shakedown.inputs.quantities import to_number
from shakedown.reports.toolkit.figures import render

_GROUND_FILES = (".ags", ".gef", ".csv", ".xlsx", ".xls", ".xml", ".pdf", ".gpj")
READING = (
    "force_column",
    "force_unit",
    "leg_column",
    "case_column",
    "push_column",
    "pull_column",
    "moment_unit",
    "shear_columns",
    "moment_columns",
    "ignore_columns",
    "sheet",
    "decimal",
)


@dataclass
class Job:
    asked: dict[str, Any]  # with the case's text
    folder: Path
    process: subprocess.Popen[bytes]
    began: float
    view: dict[str, Any] = field(default_factory=dict)

    def last_line(self, name: str) -> str:
        return (self.folder / name).read_text("utf-8", "replace").strip().split("\n")[-1]

    @property
    def progress(self) -> str:
        return f"{self.last_line('progress') or 'Starting'} · {time.monotonic() - self.began:.0f} s"


@dataclass
class Desk:
    folder: Path
    draft: Draft
    units: str = "si"
    tab: str = "Case"
    boreholes: dict[str, Any] = field(default_factory=dict)
    ground: Path | None = None  # the file that they are from
    borehole: str = ""
    log: str = ""  # its picture, while the case is from it
    table: Path | None = None
    options: dict[str, Any] = field(
        default_factory=lambda: {"load_factor": "1", "resistance_factor": "1", "vary": "depth"}
    )
    reactions: Reactions | None = None
    table_problem: str = ""
    running: Job | None = None
    done: list[Job] = field(default_factory=list)  # the last is shown
    problem: str = ""
    edits: int = 0  # so that another tab of the browser knows when to redraw

    @contextmanager
    def _without_paths(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(self._plain(str(error))) from None

    def _plain(self, text: str) -> str:
        return re.sub(re.escape(str(self.folder)) + r"[/\\]\w+[/\\]", "", text)

    def keep(self, name: str, content: bytes) -> Path:
        """An upload, in a new folder, under a name that cannot lead out of it."""
        plain = re.sub(r"[^\w.]+", "_", name)[-60:].strip(".") or "upload"
        path = Path(tempfile.mkdtemp(dir=self.folder), plain)
        path.write_bytes(content)
        return path

    def open(self, path: Path) -> None:
        """A case file, or a ground investigation, whose locations are then offered."""
        with self._without_paths():
            if path.suffix.lower() in _GROUND_FILES:
                self._read_ground(path)
            else:
                self.draft, self.log = Draft.read(path), ""

    def _read_ground(self, path: Path) -> None:
        water = self.options.get("water_depth") or None
        unit = unit_of("ground.water_depth", self.units)
        try:
            is_plain = bool(water and re.fullmatch(r"[\d.]+", water))
            water = water and to_number(f"{water} {unit}" if is_plain else water, "m")
        except ValueError as error:
            raise InputError(f"the water's depth {error}") from None
        estimate = bool(self.options.get("estimate"))
        holes = shakedown.read_boreholes(path, estimate=estimate, water_depth=water)
        self.ground, self.boreholes = path, {hole.name: hole for hole in holes}
        if len(holes) == 1:
            self.open_borehole(holes[0].name)

    def reread_ground(self) -> None:
        """With other options. The borehole that was chosen is opened again."""
        chosen = self.borehole
        if self.ground:
            self.open(self.ground)
        if chosen in self.boreholes and len(self.boreholes) > 1:
            self.open_borehole(chosen)

    def open_borehole(self, name: str) -> None:
        hole = self.boreholes[name]
        if hole.case_text is None:
            raise InputError(f"{name} gives {hole.contents}")
        self.open(self.keep("borehole.toml", hole.case_text.encode()))
        picture = base64.b64encode(render(hole.figure(self.units), "svg")).decode()
        self.borehole, self.log = name, f"data:image/svg+xml;base64,{picture}"

    @property
    def reading(self) -> dict[str, Any]:
        given = {key: self.options[key] for key in ("positive", *READING) if self.options.get(key)}
        if "ignore_columns" in given:
            given["ignore_columns"] = given["ignore_columns"].split(",")
        return given

    def read_table(self) -> None:
        table, reading, found, problem = self.table, self.reading, None, ""
        if table and "positive" not in reading:
            problem = "Say what a positive force is in this table."
        elif table:
            try:
                found = shakedown.read_reactions(table, **reading)
            except InputError as error:
                problem = self._plain(str(error))
        if (table, reading) == (self.table, self.reading):  # else a later reading is on its way
            self.reactions, self.table_problem = found, problem

    def asking(self, kind: str) -> dict[str, Any]:
        """All that a solve's numbers depend on."""
        asked: dict[str, Any] = {"kind": kind, "case": self.draft.text}
        if kind in ("run", "movement"):
            return asked
        rules = {"permanent_case": self.options.get("permanent_case") or None}
        rules["shear"] = bool(self.options.get("shear"))
        rules["loads"] = self.options.get("loads")
        for key in ("load_factor", "resistance_factor"):
            try:
                rules[key] = to_number(self.options[key], "")
            except ValueError as error:
                raise InputError(f"{key.replace('_', ' ')} {error}") from None
        asked |= {"table": str(self.table), "reading": self.reading, "rules": rules}
        return asked | ({"vary": self.options["vary"]} if kind == "size" else {})

    def outdated(self, job: Job) -> bool:
        try:
            return self.asking(job.asked["kind"]) != job.asked
        except InputError:
            return True

    def start(self, kind: str) -> None:
        if self.running:
            return
        if self.draft.checked()[0] is None:
            raise InputError("The case has errors. They are marked beside their fields.")
        if kind in ("check", "size") and not self.reactions:
            raise InputError(self.table_problem or "Drop in a table of reactions first.")
        asked = self.asking(kind)
        folder = self.keep("case.toml", asked["case"].encode()).parent
        (folder / "job.json").write_text(json.dumps(asked | {"units": self.units}))
        command = [sys.executable, "-P", "-X", "utf8", "-m", "shakedown.app.job", str(folder)]
        with (folder / "progress").open("wb") as out, (folder / "errors").open("wb") as errors:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=errors)
        self.running, self.problem = Job(asked, folder, process, time.monotonic()), ""

    def cancel(self) -> None:
        """Its workers end with it."""
        if job := self.running:
            job.process.kill()
            job.process.wait()
            self.running, self.problem = None, "Cancelled."

    def collect(self) -> None:
        if not (job := self.running) or job.process.poll() is None:
            return
        self.running, path = None, job.folder / "view.json"
        job.view = json.loads(path.read_bytes()) if path.exists() else {}
        if job.view and "error" not in job.view:
            self.done.append(job)
        else:
            crash = f"The solve stopped unexpectedly. {job.last_line('errors')}"
            self.problem = self._plain(job.view.get("error", crash))

    def close(self) -> None:
        self.cancel()
        shutil.rmtree(self.folder, ignore_errors=True)
