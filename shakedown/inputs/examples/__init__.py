"""Case files that ship in the package."""

from pathlib import Path

from shakedown.errors import InputError, suggest

FOLDER = Path(__file__).parent
EXAMPLE_LINE = FOLDER / "line" / "towers.csv"


def example_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    if name not in example_names():
        raise InputError(f"there is no example '{name}'; {suggest(name, example_names())}")
    return FOLDER / f"{name}.toml"


def template_paths() -> dict[str, Path]:
    """Input files that are not cases."""
    return {path.stem: path for path in sorted((FOLDER / "templates").iterdir())}


def text_of(name: str) -> str:
    return (template_paths().get(name) or example_path(name)).read_text("utf-8")
