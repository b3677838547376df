"""This checkout beside the released commit, in one run.

It needs git, the history, and the package qdldl, which the release uses.

python benchmarks/beside_release.py [run] [checks] [envelopes] [cap] [movement] [line]
"""

import json
import subprocess
import sys
import tarfile
import tempfile
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from statistics import median_high

from measure import heading, measure, row
from members import CAP

RELEASE = "7dfb56e"
ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests/data/cases"


def main(parts: list[str], old: Path) -> None:
    heading(f"Beside {RELEASE}", "command", "then, s", "now, s", "now over then", "MB now")

    def both(name: str, *arguments: object, repeats: int = 1) -> None:
        """The pair of runs with the median ratio."""
        pairs = [[measure(*arguments, checkout=at) for at in (old, ROOT)] for _ in range(repeats)]
        ratios = [now.seconds / then.seconds for then, now in pairs]
        then, now = pairs[ratios.index(median_high(ratios))]
        assert now.data, f"{name} gave no answer"
        print(name, "ratios:", [round(ratio, 2) for ratio in ratios], file=sys.stderr)
        row(
            name,
            f"{then.seconds:.1f}" + ("" if then.data else ", with no answer"),
            f"{now.seconds:.1f}",
            f"{now.seconds / then.seconds:.2f}",
            f"{now.megabytes:.0f}",
        )

    if "run" in parts:
        both("run, tower_shaft", "run", "--example", "tower_shaft", repeats=3)
    if "checks" in parts:
        for name in ("monopole", "angle_tower"):
            files = (CASES / f"{name}.toml", CASES / f"{name}.csv")
            both(f"check --shear, {name}", "check", *files, "--positive", "compression", "--shear")
    if "envelopes" in parts:
        both("the envelopes of pole_shaft", "combined", "--example", "pole_shaft")
    if "cap" in parts:
        lines = (f"{key} = {json.dumps(value)}" for key, value in CAP.items())
        (path := old / "cap.toml").write_text("\n".join(["[[checks]]", *lines]))
        both("a cap on four piles", "concrete", path)
    if "movement" in parts:
        both("movement, clay_shaft", "movement", "--example", "clay_shaft")
    if "line" in parts:
        both("the example line", "line", "--example")


if __name__ == "__main__":
    if not find_spec("qdldl"):
        sys.exit("the release needs qdldl: pip install qdldl")
    archive = subprocess.run(
        ["git", "archive", RELEASE, "shakedown"], cwd=ROOT, capture_output=True, check=True
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=BytesIO(archive.stdout)) as tar,
    ):
        tar.extractall(folder, filter="data")
        main(
            sys.argv[1:] or ["run", "checks", "envelopes", "cap", "movement", "line"], Path(folder)
        )
