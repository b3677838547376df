"""The server, on the loopback address."""

import socket
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from nicegui import app, ui

from shakedown.app.desk import Desk
from shakedown.app.draft import Draft
from shakedown.app.guard import Guard
from shakedown.app.page import Page
from shakedown.errors import InputError
from shakedown.inputs.examples import example_path

_HOST = "127.0.0.1"


def serve(case: Path | None, port: int | None, browser: bool, say: Callable[[str], None]) -> None:
    draft, port = Draft.read(case or example_path("clay_shaft")), _free(port)
    with tempfile.TemporaryDirectory(prefix="shakedown-") as folder:
        desk = Desk(Path(folder), draft)

        @ui.page("/", response_timeout=30)
        def _page() -> None:
            Page(desk)

        app.add_middleware(Guard, port=port)
        app.on_startup(lambda: say(f"shakedown is at http://{_HOST}:{port}  (Ctrl-C stops it)"))
        app.on_shutdown(desk.close)
        with suppress(KeyboardInterrupt):
            ui.run(
                host=_HOST,
                port=port,
                title="shakedown",
                show=browser,
                reload=False,
                reconnect_timeout=30,
                show_welcome_message=False,
            )


def _free(port: int | None) -> int:
    try:
        with socket.create_server((_HOST, port or 0)) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        raise InputError(f"--port {port}: {error.strerror}; leave it out for a free one") from None
