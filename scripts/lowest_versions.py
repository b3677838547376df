"""Install the lowest allowed version of each dependency, and run the quick tests.

python scripts/lowest_versions.py [arguments for pytest]

Run it with the oldest Python that the project supports, after any change to a lower bound.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]


def lowest_versions(requirements: list[str]) -> list[str]:
    """Each lower bound as an exact version. Those with none are left out."""
    bounds = (re.match(r"([\w.-]+)(?:>=|==)([\w.]+)", text) for text in requirements)
    return sorted({f"{bound[1]}=={bound[2]}" for bound in bounds if bound})


def test_with(requirements: list[str], pytest_arguments: list[str]) -> int:
    print("Installing", " ".join(requirements), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python")
        install = [python, "-m", "pip", "install", "--quiet", "--editable", ".", *requirements]
        subprocess.run(install, cwd=ROOT, check=True)
        return subprocess.run([python, "-m", "pytest", *pytest_arguments], cwd=ROOT).returncode


def main(pytest_arguments: list[str]) -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    tools = [text for text in extras["dev"] if not lowest_versions([text])]
    engine = lowest_versions(
        project["dependencies"] + extras["ags"] + extras["gef"] + extras["dask"]
    )
    # NiceGUI needs a later Jinja2 and pydantic than the engine does, so the page has its own round.
    page = lowest_versions(extras["app"])
    return max(
        test_with(engine + tools, ["--ignore", "tests/app", *pytest_arguments]),
        test_with(page + tools, ["tests/app", *pytest_arguments]),
    )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
