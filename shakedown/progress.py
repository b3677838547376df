"""How long work tells its caller where it is."""

from collections.abc import Callable
from typing import Protocol

Progress = Callable[[str], None]


class Counting(Protocol):
    def __call__(self, text: str, done: int | None = None, total: int | None = None) -> None: ...


def quiet(text: str, done: int | None = None, total: int | None = None) -> None:
    """Show no progress."""
