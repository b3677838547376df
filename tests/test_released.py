"""The two promises: what commit 05b3a9c offered keeps working, and what it saved keeps opening.

tests/data/format_1 holds what each of `COMMANDS` saved at that commit, less the pictures.
"""

import json
import shutil
from pathlib import Path

import pytest
import surface
from helpers import FAST, cli_json
from matplotlib.figure import Figure
from surface import LOADED, SAVED

import shakedown

RELEASED = json.loads((SAVED.parent / "released.json").read_text())
TABLE = ("reactions.csv", "--positive", "compression")
COMMANDS = {
    "run": ("case.toml", "--solver", "clarabel", "--elements", 100, "--no-report"),
    "bounds": ("case.toml", "--elements", 60, "--no-report"),
    "cycle": ("case.toml", "--elements", 100, "--push", 1500, "--pull", 1500, "--cycles", 2),
    "check": ("checked.toml", *TABLE, *FAST, "--no-report"),
    "size": ("case.toml", *TABLE, "--vary", "depth", "--min", 8, "--max", 8, *FAST),
    "sweep": ("case.toml", "--set", "foundation.depth=7", *FAST),
    "line": ("towers.csv", "--solver", "clarabel", "--tolerance", 0.5, "--no-report"),
    "concrete": ("checked.toml",),
    "verify": ("--only", "Rod: collapse", "--bounds"),
    "mesh": ("case.toml", "--elements", 60),
}


def saved(command):
    return json.loads(next((SAVED / command).glob("*.json")).read_text())


def keys(data, path=""):
    """Every path of keys in a JSON value."""
    if isinstance(data, list):
        return {key for item in data for key in keys(item, f"{path}[]")}
    if isinstance(data, dict):
        return {k for key, value in data.items() for k in keys(value, f"{path}.{key}")} | {path}
    return {path}


def holds(new, old):
    """`new` has every value of `old`, and perhaps more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def keeps_its_calls(new, old):
    """The old parameters in their old places, and a default for every new one."""
    positional = [p for p in old if "POSITIONAL" in p]
    added = [p for p in new if p not in old]
    return (
        new[: len(positional)] == positional
        and set(old) <= set(new)
        and not any(p.endswith("required") and "VAR_" not in p for p in added)
    )


@pytest.mark.parametrize("part", ["functions", "results"])
def test_public_names_keep_their_arguments(part):
    now = getattr(surface, part)()
    broken = [
        name
        for name, old in RELEASED[part].items()
        if name not in now or not keeps_its_calls(now[name], old)
    ]
    assert not broken


def test_commands_keep_their_arguments_and_flags():
    now = surface.flags()
    for name, old in RELEASED["flags"].items():
        assert now[name]["arguments"] == old["arguments"]
        assert old["options"].items() <= now[name]["options"].items()
        added = now[name]["options"].keys() - old["options"].keys()
        assert all(now[name]["options"][flag] != "required" for flag in added)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_keeps_its_json_keys(command):
    for path in filter(Path.is_file, SAVED.iterdir()):
        shutil.copy(path, ".")
    printed = cli_json(command, *COMMANDS[command], "--out", "out")
    assert not keys(saved(command)) - keys(printed)
    assert {path.name for path in (SAVED / command).iterdir()} - {"mesh.json"} <= {
        path.name for path in Path("out").iterdir()
    }


@pytest.mark.parametrize("command", LOADED)
def test_each_released_result_opens_whole(command):
    loaded = shakedown.load_result(SAVED / command)
    assert holds(loaded.to_dict(), saved(command)) and "<table>" in loaded._repr_html_()
    views = {"run": "push", "bounds": "pull stress", "cycle": "yielding"}  # these need the fields
    if hasattr(loaded, "plot") and command != "concrete":  # formulas have no picture
        chosen = {"view": views[command]} if command in views else {}
        assert loaded.plot(Figure().add_subplot(), **chosen).has_data()
    loaded.save("again")
    assert shakedown.load_result("again").to_dict() == loaded.to_dict()


def test_a_released_mesh_and_case_open_whole():
    listed = shakedown.make_mesh(SAVED / "mesh" / "mesh.msh").to_dict()
    assert listed == saved("mesh")
    case = saved("check")["run"]["case"]
    assert holds(shakedown.Case(**case).to_dict(), case)
    assert shakedown.load_case(SAVED / "case.toml").foundation.depth == 8
