"""The two promises: what a release offered keeps working, and what it saved keeps opening.

The releases are commits 05b3a9c, 7dfb56e and 920989f. `surface.FOLDERS` holds what each saved, less
the pictures.
"""

import json
from pathlib import Path

import pytest
import surface
from drawn import assert_plots
from surface import FOLDERS, LOADED, SAVED, SAVED_LATER, SAVED_WITH_CODE, keys

import shakedown

RELEASES = {
    path.stem: json.loads(path.read_text()) for path in sorted(SAVED.parent.glob("released/*.json"))
}


def saved(name):
    return json.loads(next(FOLDERS[name].glob("*.json")).read_text())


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


@pytest.mark.parametrize("release", ["05b3a9c", "7dfb56e", "920989f"])
@pytest.mark.parametrize("part", ["functions", "results"])
def test_public_names_keep_their_arguments(part, release):
    now = getattr(surface, part)()
    broken = [
        name
        for name, old in RELEASES[release][part].items()
        if name not in now or not keeps_its_calls(now[name], old)
    ]
    assert not broken


@pytest.mark.parametrize("release", ["05b3a9c", "7dfb56e", "920989f"])
def test_commands_keep_their_arguments_and_flags(release):
    now = surface.flags()
    for name, old in RELEASES[release]["flags"].items():
        assert now[name]["arguments"] == old["arguments"]
        assert old["options"].items() <= now[name]["options"].items()
        added = now[name]["options"].keys() - old["options"].keys()
        assert all(now[name]["options"][flag] != "required" for flag in added)


SLOW = ("combined", "line", "size", "sweep", "envelopes", "inclined", "refined", "sheared")
SLOW += ("code_check", "code_size", "code_line")


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] if name in SLOW else []) for name in FOLDERS],
)
def test_each_command_keeps_its_json_keys(name):
    printed = keys(surface.printed_by(name))
    assert not keys(saved(name)) - printed
    for release in RELEASES.values():
        assert not set(release.get("keys", {}).get(name, [])) - printed
    assert {path.name for path in FOLDERS[name].iterdir()} - {"mesh.json"} <= {
        path.name for path in Path("out").iterdir()
    }


@pytest.mark.parametrize("name", LOADED)
def test_each_released_result_opens_whole(name):
    loaded = shakedown.load_result(FOLDERS[name])
    assert holds(loaded.to_dict(), saved(name)) and "<table>" in loaded._repr_html_()
    views = {"run": "push", "bounds": "pull stress", "cycle": "yielding"}  # these need the fields
    if hasattr(loaded, "plot") and name not in ("concrete", "analysis"):  # no fields were saved
        chosen = {"view": views[name]} if name in views else {}
        assert_plots(loaded, **chosen)
    loaded.save("again")
    assert shakedown.load_result("again").to_dict() == loaded.to_dict()


def test_a_released_mesh_and_case_open_whole():
    listed = shakedown.make_mesh(SAVED / "mesh" / "mesh.msh").to_dict()
    assert listed == saved("mesh")
    case = saved("check")["run"]["case"]
    assert holds(shakedown.Case(**case).to_dict(), case)
    assert shakedown.load_case(SAVED / "case.toml").foundation.depth == 8


@pytest.mark.parametrize(
    "name", ["movement", "sheared", "combined", "inclined", "refined", "code_check", "code_size"]
)
def test_the_case_in_a_later_result_opens_whole(name):
    data = saved(name)
    case = data.get("run", data)["case"]
    assert holds(shakedown.Case(**case).to_dict(), case)
    assert shakedown.load_case(SAVED_LATER / "inclined.toml").loads.shear_ratio == 0.1


def test_a_released_case_with_a_code_keeps_its_factors():
    design = shakedown.load_case(SAVED_WITH_CODE / "pier.toml").design
    assert (design.code, design.model_factor, design.leg_spacing) == ("en1997-da2", 1.2, 8)
    assert design.combinations_for("pile")[0].pull == 1.25
