"""Ask pip whether the project installs from wheels alone, which needs no compiler.

python scripts/wheels.py [extra ...]

It tries each platform and each version of Python that the manual names, and installs nothing.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
_GLIBC = 28  # the minor version in Debian 10 and RHEL 8


class Platform(NamedTuple):
    sys_platform: str
    machine: str
    tags: list[str]  # pip adds the older tags of macOS by itself, but not those of Linux


PLATFORMS = {
    "Windows": Platform("win32", "AMD64", ["win_amd64"]),
    "Linux": Platform(
        "linux",
        "x86_64",
        ["manylinux2014_x86_64", *(f"manylinux_2_{n}_x86_64" for n in range(17, _GLIBC + 1))],
    ),
    "macOS 13, Intel": Platform("darwin", "x86_64", ["macosx_13_0_x86_64"]),
    "macOS 13, Apple silicon": Platform("darwin", "arm64", ["macosx_13_0_arm64"]),
}


def needed_on(platform: Platform, python: str, requirements: list[str]) -> list[str]:
    """Without their markers, which pip would judge by this machine."""
    there = {
        "sys_platform": platform.sys_platform,
        "platform_machine": platform.machine,
        "python_version": python,
    }
    parsed = [Requirement(text) for text in requirements]
    kept = [one for one in parsed if one.marker is None or one.marker.evaluate(there)]
    return [f"{one.name}{one.specifier}" for one in kept]


def wheels_for(platform: Platform, python: str, requirements: list[str]) -> dict[str, Version]:
    """The newest wheels that go together. Raises LookupError with what pip cannot find."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet", "--report", "-"]
        command += ["--target", folder, "--only-binary", ":all:", "--python-version", python]
        command += [f"--platform={tag}" for tag in platform.tags]
        command += needed_on(platform, python, requirements)
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
        raise LookupError(errors[-1] if errors else f"pip ended with status {done.returncode}")
    found = (one["metadata"] for one in json.loads(done.stdout)["install"])
    return {one["name"].lower(): Version(one["version"]) for one in found}


def problems_with(python: str, requirements: list[str]) -> dict[str, str]:
    """By platform. An older wheel is no help, as pip would rather compile the newest release."""
    wheels, problems = {}, {}
    for name, platform in PLATFORMS.items():
        try:
            wheels[name] = wheels_for(platform, python, requirements)
        except LookupError as error:
            problems[name] = str(error)
    for name, own in wheels.items():
        behind = [
            package
            for package, version in own.items()
            if any(other.get(package, version) > version for other in wheels.values())
        ]
        if behind:
            problems[name] = f"no wheel of the newest {', '.join(behind)}"
    return problems


def main(extras: list[str]) -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = list(project["dependencies"])
    for extra in extras:
        requirements += project["optional-dependencies"][extra]
    status = 0
    for python in PYTHONS:
        problems = problems_with(python, requirements)
        for name in PLATFORMS:
            print(f"Python {python}, {name}: {problems.get(name, 'all wheels exist')}", flush=True)
        if problems:
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
