"""Places to drop files."""

from collections.abc import Awaitable, Callable
from typing import Any

from nicegui import ui


def upload(label: str, limit_mb: int, take: Callable[[str, bytes], Awaitable[None]]) -> None:
    async def take_first(files: list[tuple[str, bytes]]) -> None:
        await take(*files[0])

    upload_several(label, limit_mb, take_first, several=False)


def upload_several(
    label: str,
    limit_mb: int,
    take: Callable[[list[tuple[str, bytes]]], Awaitable[None]],
    several: bool = True,
) -> None:
    """The limit is on all the files together."""

    async def arrived(event: Any) -> None:
        files = [(file.name, await file.read()) for file in event.files]
        box.reset()
        await take(files)

    box = ui.upload(
        label=label,
        multiple=several,
        auto_upload=True,
        max_total_size=limit_mb * 2**20,
        on_multi_upload=arrived,
        on_rejected=lambda: ui.notify(f"The limit is {limit_mb} MB.", type="negative"),
    )
    box.props("flat bordered color=blue-grey-1 text-color=black").classes("w-full")
