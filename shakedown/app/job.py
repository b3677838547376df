"""One solve in a process of its own, so that the page stays alive and a cancel is final.

python -m shakedown.app.job FOLDER reads case.toml and job.json there. It prints its progress,
and writes view.json and the files for download.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import shakedown
from shakedown.app.diagram import Line, drawn_contours, drawn_legs, drawn_run
from shakedown.files import write_files
from shakedown.progress import TimeLeft, share_done
from shakedown.reports.toolkit.units import SI, US, Units, units_named


def _solve(folder: Path, job: dict[str, Any]) -> dict[str, Any]:
    case, kind, units = shakedown.load_case(folder / "case.toml"), job["kind"], job["units"]
    time_left = TimeLeft()

    def say(text: str, done: int | None = None, total: int | None = None) -> None:
        count = f" ({done}/{total})" if total else ""
        left = time_left.words(share_done(text, done, total))
        print(units_named(units).restate(text) + count + left, flush=True)

    found: Any
    view: dict[str, Any] = {}
    if kind == "run":
        found = shakedown.analyse(case, draw=units, progress=say)
        view["lines"] = _in_both_units(drawn_run, found)
    elif kind == "movement":
        found = shakedown.movement(case, solver=case.analysis.solver, progress=say)
        view["lines"] = _in_both_units(drawn_run, found.result)
        view["contours"] = _in_both_units(drawn_contours, found)
    else:
        reactions = shakedown.read_reactions(job["table"], **job["reading"])
        if kind == "check":
            found = shakedown.check(case, reactions, **job["rules"], progress=say)
            view["lines"] = _in_both_units(drawn_legs, found)
        else:
            found = shakedown.size(case, reactions, job["vary"], **job["rules"], progress=say)
            view["size"] = found.best and [job["vary"], found.best.value_m]
        view["passes"] = found.passes
    say("Writing the report")
    found.save(folder / "out", units=units)
    return view | {"si": str(found.summary(SI).body()), "us": str(found.summary(US).body())}


def _in_both_units(draw: Callable[[Any, Units], list[Line]], found: Any) -> dict[str, list[Line]]:
    """The page switches units without solving again."""
    return {"si": draw(found, SI), "us": draw(found, US)}


def main(folder: Path) -> None:
    try:
        view = _solve(folder, json.loads((folder / "job.json").read_bytes()))
    except (shakedown.InputError, shakedown.SolveError) as error:
        view = {"error": str(error)}
    write_files(folder, {"view.json": json.dumps(view)})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
