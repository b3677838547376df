"""The templates. Every value is escaped, unless a template made it."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from shakedown.text import printable


def _cleaned(value: Any) -> Any:
    return printable(value) if type(value) is str else value


TEMPLATES = Environment(
    loader=PackageLoader("shakedown.reports.toolkit"),
    autoescape=True,
    finalize=_cleaned,
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
    auto_reload=False,
)


def part(name: str, *arguments: Any) -> Markup:
    """One of the macros of parts.html."""
    return getattr(TEMPLATES.get_template("parts.html").module, name)(*arguments)
