"""One solve in a process of its own, so that the page stays alive and a cancel is final.

python -m shakedown.app.job FOLDER reads case.toml and job.json there. It prints its progress,
and writes view.json and the files for download.
"""

import json
import sys
from pathlib import Path
from typing import Any

import shakedown
from shakedown.app.diagram import drawn_contours, drawn_legs, drawn_run
from shakedown.files import write_files
from shakedown.reports.toolkit.units import SI, US, units_named


def _say(text: str, done: int | None = None, total: int | None = None) -> None:
    print(text + (f" ({done}/{total})" if total else ""), flush=True)


def _solve(folder: Path, job: dict[str, Any]) -> dict[str, Any]:
    case, kind, units = shakedown.load_case(folder / "case.toml"), job["kind"], job["units"]
    shown = units_named(units)
    view: dict[str, Any] = {}
    found: Any
    if kind == "run":
        found = shakedown.analyse(case, draw=units, progress=_say)
        view = {"lines": drawn_run(found, shown)}
    elif kind == "movement":
        found = shakedown.movement(case, solver=case.analysis.solver, progress=_say)
        view = {"lines": drawn_run(found.result, shown), "contours": drawn_contours(found)}
    else:
        reactions = shakedown.read_reactions(job["table"], **job["reading"])
        if kind == "check":
            found = shakedown.check(case, reactions, **job["rules"], progress=_say)
            view = {"lines": drawn_legs(found, shown)}
        else:
            found = shakedown.size(case, reactions, job["vary"], **job["rules"], progress=_say)
            view = {"size": found.best and [job["vary"], found.best.value_m]}
        view["passes"] = found.passes
    _say("Writing the report")
    found.save(folder / "out", **{} if kind == "size" else {"units": units})
    return view | {"si": str(found.summary(SI).body()), "us": str(found.summary(US).body())}


def main(folder: Path) -> None:
    try:
        view = _solve(folder, json.loads((folder / "job.json").read_bytes()))
    except (shakedown.InputError, shakedown.SolveError) as error:
        view = {"error": str(error)}
    write_files(folder, {"view.json": json.dumps(view)})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
