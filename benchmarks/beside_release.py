"""This checkout beside the released commit, in one run.

It needs git and the history.

python benchmarks/beside_release.py [run] [checks] [code] [line] [curve] [life] [steel]
"""

import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path
from statistics import median_high

from measure import heading, measure, row

RELEASE = "920989f"
ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests/data/cases"


def main(parts: list[str], old: Path) -> None:
    heading(f"Beside {RELEASE}", "command", "then, s", "now, s", "now over then", "MB now")

    def both(name: str, *arguments: object, repeats: int = 1) -> float:
        """Print the pair of runs with the median ratio, and return this checkout's seconds."""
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
        return now.seconds

    if "run" in parts:
        both("run, tower_shaft", "run", "--example", "tower_shaft", repeats=3)
    if "checks" in parts:
        for name in ("monopole", "angle_tower"):
            files = (CASES / f"{name}.toml", CASES / f"{name}.csv")
            both(f"check --shear, {name}", "check", *files, "--positive", "compression", "--shear")
    if "code" in parts:
        text = (CASES / "angle_tower.toml").read_text("utf-8")
        case = old / "to_a_code.toml"
        case.write_text(text.replace("[design]", '[design]\ncode = "en1997-da1"'), "utf-8")
        tower = (case, CASES / "four_legs.csv", "--positive", "compression")
        tower += ("--loads", "characteristic")
        check = both("check to EN 1997-1, angle_tower with four legs", "check", *tower)
        size = measure("size", *tower, "--vary", "pad", checkout=ROOT)
        name = f"size its pad: {size.data['value_m']:g} m, {size.seconds / check:.1f} checks"
        row(name, "", f"{size.seconds:.1f}", "", f"{size.megabytes:.0f}")
    if "line" in parts:
        both("the example line", "line", "--example")
    if "curve" in parts:
        text, seconds = (CASES / "monopole.toml").read_text("utf-8"), []
        for name, more in (("linear", ""), ("with G0", 'small_strain_modulus = "750 ksf"\n')):
            (case := old / "pole.toml").write_text(
                text.replace("poisson", f"{more}poisson"), "utf-8"
            )
            found = measure("check", case, "--load", "55 kips,48 kips,5200 kip-ft", checkout=ROOT)
            seconds.append(found.seconds)
            ratio = f"{found.seconds / seconds[0]:.2f} of linear"
            row(
                f"check, monopole, {name}",
                "",
                f"{found.seconds:.1f}",
                ratio,
                f"{found.megabytes:.0f}",
            )
    if "steel" in parts:
        with_steel(old)
    if "life" in parts:
        loads = ("--load", "500,0,0", "--load", "-500,0,0")
        found = measure("check", CASES / "windy_site.toml", *loads, checkout=ROOT)
        row("check, windy_site, 50 years", "", f"{found.seconds:.1f}", "", f"{found.megabytes:.0f}")


def with_steel(folder: Path) -> None:
    """A check without [reinforcement] and with it, and then the cheapest pair of sizes."""
    pole = (
        "--load",
        "55 kips,42 kips,4500 kip-ft",
        "--loads",
        "factored",
        "--service-factor",
        0.35,
    )
    legs = (CASES / "four_legs.csv", "--positive", "compression", "--loads", "characteristic")
    for name, loads, sizes in (
        ("us_pole", pole, ("--vary", "depth,diameter", "--step", "1 ft,6 in")),
        ("angle_tower_steel", legs, ("--vary", "depth,pad", "--max", "4,6")),
    ):
        case, plain = CASES / f"{name}.toml", folder / "plain.toml"
        plain.write_text(case.read_text("utf-8").partition("[reinforcement]")[0], "utf-8")
        without, check = (measure("check", one, *loads, checkout=ROOT) for one in (plain, case))
        size = measure("size", case, *loads, *sizes, checkout=ROOT)
        ratio = f"{check.seconds / without.seconds:.2f} of no steel"
        row(f"check, {name}", "", f"{check.seconds:.1f}", ratio, f"{check.megabytes:.0f}")
        found = f"size: {size.data['values_m']}, {len(size.data['trials'])} trials"
        ratio = f"{size.seconds / check.seconds:.1f} checks"
        row(found, "", f"{size.seconds:.1f}", ratio, f"{size.megabytes:.0f}")


if __name__ == "__main__":
    archive = subprocess.run(
        ["git", "archive", RELEASE, "shakedown"], cwd=ROOT, capture_output=True, check=True
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=BytesIO(archive.stdout)) as tar,
    ):
        tar.extractall(folder, filter="data")
        main(
            sys.argv[1:] or ["run", "checks", "code", "line", "curve", "life", "steel"],
            Path(folder),
        )
