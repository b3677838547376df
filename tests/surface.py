"""What the package offers to users: names, arguments, members and flags.

tests/data/released.json is `python tests/surface.py` at the released commit.
"""

import dataclasses
import inspect
import json
from pathlib import Path

import typer.main

import shakedown
import shakedown.concrete
from shakedown.cli import app

SAVED = Path(__file__).parent / "data" / "format_1"
LOADED = ("run", "bounds", "cycle", "check", "size", "sweep", "line", "concrete", "verify")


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
    found = {name: shakedown.load_result(SAVED / name) for name in LOADED}
    found["mesh"] = shakedown.make_mesh(SAVED / "mesh" / "mesh.msh")
    found["case"] = shakedown.load_case(SAVED / "case.toml")
    found["reactions"] = shakedown.read_reactions(SAVED / "reactions.csv", "compression")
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


if __name__ == "__main__":
    print(json.dumps({"functions": functions(), "results": results(), "flags": flags()}, indent=0))
