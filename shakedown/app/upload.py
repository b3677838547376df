"""A place to drop one file."""

from collections.abc import Awaitable, Callable
from typing import Any

from nicegui import ui


def upload(label: str, limit_mb: int, take: Callable[[str, bytes], Awaitable[None]]) -> None:
    async def arrived(event: Any) -> None:
        content = await event.file.read()
        box.reset()
        await take(event.file.name, content)

    box = ui.upload(
        label=label,
        auto_upload=True,
        max_file_size=limit_mb * 2**20,
        on_upload=arrived,
        on_rejected=lambda: ui.notify(f"The limit is {limit_mb} MB.", type="negative"),
    )
    box.props("flat bordered color=blue-grey-1 text-color=black").classes("w-full")
