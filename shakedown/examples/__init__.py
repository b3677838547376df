"""Case files that ship in the package."""

from pathlib import Path

from shakedown.errors import InputError, suggest

FOLDER = Path(__file__).parent


def example_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    if name not in example_names():
        raise InputError(f"there is no example '{name}'; {suggest(name, example_names())}")
    return FOLDER / f"{name}.toml"
