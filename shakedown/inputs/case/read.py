"""Reading case files and the examples that ship in the package."""

import re
import tomllib
from pathlib import Path
from typing import Any

from shakedown.errors import InputError
from shakedown.files import read_text
from shakedown.inputs.case.schema import Case
from shakedown.inputs.examples import example_path
from shakedown.limits import MAX_CASE_MB


def load_case(path: str | Path) -> Case:
    """Read and check a case file.

    Args:
        path: A TOML file; docs/case-file.md lists its keys. Plain numbers are kN, m and kPa.

    Returns:
        The case, with every quantity converted to those units.

    Raises:
        InputError: The file cannot be read, or a key is wrong; the message names it.
    """
    path = Path(path)
    tables = read_toml(path)
    try:
        case = Case(**tables)
    except InputError as error:
        raise InputError(f"{path}:\n{error}") from None
    case._source = path.resolve()
    return case


def load_example(name: str) -> Case:
    """Load a case that ships in the package.

    Args:
        name: Such as "tower_shaft"; `shakedown new --list` names them all.

    Returns:
        The case, in kN, m and kPa.

    Raises:
        InputError: There is no such example.
    """
    return load_case(example_path(name))


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, MAX_CASE_MB)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path} is nested too deeply to be a case file") from None
    except ValueError as error:
        found = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
        hints = (hint for pattern, hint in _HINTS if re.search(pattern, line.split("#")[0]))
        message = f"{path} is not valid TOML: {error}\n{line[:100]}\n{next(hints, '')}"
        raise InputError(message.strip()) from None


_HINTS = (
    (r"=\s*[-+]?[\d.]+,\d", "A decimal comma or a thousands separator? Write 2.5 or 2500."),
    ("[“”‘’]", 'Typographic quotes? Use straight ones: "text".'),
    ("[\u00a0\u3000−]", "The line has a special space or minus sign; type it again."),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s.eE]", 'A quantity with a unit goes in quotes: "10 ft".'),
    (r"=\s*(\.\d|\d+\.(\D|$))", "A number needs a digit on both sides of its point: 0.5, 3.0."),
    (r"\\", "A backslash starts an escape in double quotes; use / in a path."),
    (r"=\s*[A-Za-z]", "Text goes in quotes, and true and false are lower case."),
)
