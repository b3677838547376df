"""This checkout beside the released commit, in one run. It needs git and the history.

python benchmarks/beside_release.py [cycles] [movement] [line] [run] [clarabel]
"""

import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path
from statistics import median_high

from measure import heading, loads, measure, row

RELEASE = "05b3a9c"
ROOT = Path(__file__).parents[1]
CYCLES = (("tower_shaft", 7000), ("clay_shaft", 1800), ("sand_shaft", 125))


def main(parts: list[str], old: Path) -> None:
    heading(f"Beside {RELEASE}", "command", "then, s", "now, s", "now over then", "MB now")

    def both(name: str, *arguments: object, repeats: int = 1) -> float:
        """The pair of runs with the median ratio."""
        pairs = [[measure(*arguments, checkout=at) for at in (old, ROOT)] for _ in range(repeats)]
        ratios = [now.seconds / then.seconds for then, now in pairs]
        then, now = pairs[ratios.index(median_high(ratios))]
        print(name, "ratios:", [round(ratio, 2) for ratio in ratios], file=sys.stderr)
        row(
            name,
            f"{then.seconds:.1f}",
            f"{now.seconds:.1f}",
            f"{now.seconds / then.seconds:.2f}",
            f"{now.megabytes:.0f}",
        )
        if now.data["command"] == "run":
            print(name, "kN:", [round(load, 1) for load in loads(now.data)], file=sys.stderr)
        return then.seconds

    for name, load in CYCLES if {"cycles", "movement"} & set(parts) else ():
        loading = ("--push", load, "--pull", load, "--elements", 500)
        then = both(f"20 cycles, {name}", "cycle", "--example", name, *loading)
        if "movement" in parts:
            now = measure("movement", "--example", name, checkout=ROOT)
            row(
                f"movement, {name}, over those cycles",
                "",
                f"{now.seconds:.1f}",
                f"{now.seconds / then:.2f}",
                f"{now.megabytes:.0f}",
            )
    if "line" in parts:
        both("the example line", "line", "--example")
    if "run" in parts:
        for name in ("tower_shaft", "pad_and_chimney"):
            both(f"run, {name}, HiGHS", "run", "--example", name, "--solver", "highs", repeats=3)
    if "clarabel" in parts:
        for name in ("tower_shaft", "pad_and_chimney", "belled_shaft"):
            options = ("--solver", "clarabel", "--tolerance", 0.02)
            both(f"run, {name}, Clarabel to 2 %", "run", "--example", name, *options, repeats=3)


if __name__ == "__main__":
    archive = subprocess.run(
        ["git", "archive", RELEASE, "shakedown"], cwd=ROOT, capture_output=True, check=True
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=BytesIO(archive.stdout)) as tar,
    ):
        tar.extractall(folder, filter="data")
        main(sys.argv[1:] or ["run", "clarabel", "line"], Path(folder))
