"""What the package offers to users: names, arguments, members and flags.

Each file in tests/data/released is `python tests/surface.py` at the commit that it is named for.
"""

import contextlib
import dataclasses
import inspect
import json
import shutil
import tempfile
from pathlib import Path

import typer.main
from helpers import cli_json

import shakedown
import shakedown.concrete
from shakedown.cli import app

SAVED = Path(__file__).parent / "data" / "format_1"
SAVED_LATER = SAVED.with_name("format_1_later")
SAVED_WITH_CODE = SAVED.with_name("format_1_code")
TABLE = ("reactions.csv", "--positive", "compression")
SMALL = ("--solver", "clarabel", "--elements", 150)
TINY = ("--solver", "clarabel", "--elements", 50, "--no-report")

# What commit 05b3a9c saved in SAVED, by folder.
COMMANDS = {
    "run": ("run", "case.toml", "--solver", "clarabel", "--elements", 100, "--no-report"),
    "bounds": ("bounds", "case.toml", "--elements", 60, "--no-report"),
    "cycle": (
        *("cycle", "case.toml", "--elements", 100),
        *("--push", 1500, "--pull", 1500, "--cycles", 2),
    ),
    "check": ("check", "checked.toml", *TABLE, *SMALL, "--no-report"),
    "size": ("size", "case.toml", *TABLE, "--vary", "depth", "--min", 8, "--max", 8, *SMALL),
    "sweep": ("sweep", "case.toml", "--set", "foundation.depth=7", *SMALL),
    "line": ("line", "towers.csv", "--solver", "clarabel", "--tolerance", 0.5, "--no-report"),
    "concrete": ("concrete", "checked.toml"),
    "verify": ("verify", "--only", "Rod: collapse", "--bounds"),
    "mesh": ("mesh", "case.toml", "--elements", 60),
}
# What commit 7dfb56e saved in SAVED_LATER.
LATER_COMMANDS = {
    "movement": ("movement", "block.toml", "--limits", 2, *TINY),
    "combined": ("combined", "block.toml", "--load", "200,20,10", "--load", "-50,5,0", *TINY),
    "envelopes": ("combined", "block.toml", "--planes", 2, *TINY),
    "inclined": ("run", "inclined.toml", *TINY),
    "refined": ("run", "block.toml", "--tolerance", 0.3, "--no-report"),
    "sheared": ("check", "block.toml", "sheared.csv", *TABLE[1:], "--shear", *TINY),
    "analysis": ("concrete", "slab.toml"),
}
# What commit 920989f saved in SAVED_WITH_CODE.
TO_A_CODE = (*TABLE[1:], "--loads", "characteristic", "--permanent-case", "Everyday", *TINY)
CODE_COMMANDS = {
    "code_check": ("check", "pier.toml", "legs.csv", "--service-factor", 0.8, *TO_A_CODE),
    "code_size": (
        *("size", "pier.toml", "legs.csv", *TO_A_CODE),
        *("--vary", "depth", "--min", 5, "--max", 5),
    ),
    "code_line": ("line", "towers.csv", *TO_A_CODE),
}
FOLDERS = {name: SAVED / name for name in COMMANDS}
FOLDERS |= {name: SAVED_LATER / name for name in LATER_COMMANDS}
FOLDERS |= {name: SAVED_WITH_CODE / name for name in CODE_COMMANDS}
LOADED = [name for name in FOLDERS if name != "mesh"]


def arguments(function):
    """Each parameter's name, kind and, where it is a plain value, its default."""
    found = []
    for parameter in inspect.signature(function).parameters.values():
        default = parameter.default
        plain = default is None or isinstance(default, str | int | float | tuple)
        shown = "required" if default is parameter.empty else repr(default) if plain else "given"
        found.append(f"{parameter.name} {parameter.kind.name} {shown}")
    return found


def functions():
    public = {name: getattr(shakedown, name) for name in shakedown.__all__}
    for module in shakedown.concrete.__all__:
        members = vars(getattr(shakedown.concrete, module))
        public |= {
            f"concrete.{module}.{name}": value
            for name, value in members.items()
            if name.isupper() or getattr(value, "__module__", "").endswith(module)
            if not name.startswith("_")
        }
    return {
        name: arguments(value) if inspect.isfunction(value) else []
        for name, value in public.items()
    }


def members(value, path, found):
    """The public members of a result, and of every result object that it holds."""
    if isinstance(value, list | tuple) and value:
        return members(value[0], f"{path}[]", found)
    if not type(value).__module__.startswith("shakedown"):
        return found
    names = [name for name in dir(value) if not name.startswith(("_", "model_"))]
    if not dataclasses.is_dataclass(value):
        from pydantic import BaseModel

        names = [name for name in names if not hasattr(BaseModel, name)]
    for name in names:
        member = getattr(value, name)
        found[f"{path}.{name}"] = arguments(member) if inspect.ismethod(member) else []
        if not inspect.ismethod(member):
            members(member, f"{path}.{name}", found)
    return found


def results():
    found = {name: shakedown.load_result(FOLDERS[name]) for name in LOADED}
    found["mesh"] = shakedown.make_mesh(SAVED / "mesh" / "mesh.msh")
    found["case"] = shakedown.load_case(SAVED / "case.toml")
    found["reactions"] = shakedown.read_reactions(SAVED / "reactions.csv", "compression")
    found["borehole"] = shakedown.read_boreholes(SAVED_LATER / "borehole.ags")
    return {key: v for name, one in found.items() for key, v in members(one, name, {}).items()}


def flags():
    """For each command, its positional arguments in order, and its options with their defaults."""
    found = {}
    group = typer.main.get_command(app)
    for name, command in {"": group, **group.commands}.items():
        options = [p for p in command.params if p.param_type_name == "option"]
        found[name] = {
            "arguments": [p.name for p in command.params if p not in options],
            "options": {
                flag: "required" if p.required else str(p.default)
                for p in options
                for flag in (*p.opts, *p.secondary_opts)
            },
        }
    return found


def keys(data, path=""):
    """Every path of keys in a JSON value."""
    if isinstance(data, list):
        return {key for item in data for key in keys(item, f"{path}[]")}
    if isinstance(data, dict):
        return {k for key, value in data.items() for k in keys(value, f"{path}.{key}")} | {path}
    return {path}


def printed_by(name):
    """Run one of the commands in the current folder, with its files in "out"."""
    for path in filter(Path.is_file, FOLDERS[name].parent.iterdir()):
        shutil.copy(path, ".")
    return cli_json(*(COMMANDS | LATER_COMMANDS | CODE_COMMANDS)[name], "--out", "out")


def json_keys():
    found = {}
    for name in FOLDERS:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            found[name] = sorted(keys(printed_by(name)))
    return found


if __name__ == "__main__":
    offered = {"functions": functions(), "results": results(), "flags": flags()}
    print(json.dumps(offered | {"keys": json_keys()}, indent=0))
