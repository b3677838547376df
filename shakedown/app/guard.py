"""Only the page itself may talk to the server: no other site, and no other host name."""

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shakedown.limits import MAX_TABLE_MB

_POLICY = (
    b"default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'; "
    b"form-action 'self'"
)


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = {name + f":{port}" * (port != 80) for name in ("127.0.0.1", "localhost")}

    def _refusal(self, scope: Scope) -> tuple[str, int] | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        same_site = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        same_origin = headers.get("origin", f"http://{host}") == f"http://{host}"
        if host not in self._hosts or not (same_site and same_origin):
            return "Only this machine's own page may use shakedown. Type its address.", 403
        if "transfer-encoding" in headers:
            return "An upload must state its size.", 411
        if int(headers.get("content-length", 0)) > (MAX_TABLE_MB + 1) * 2**20:
            return f"The limit is {MAX_TABLE_MB} MB.", 413
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], (b"content-security-policy", _POLICY)]
            await send(message)

        if scope["type"] == "lifespan" or not (refusal := self._refusal(scope)):
            await self._app(scope, receive, with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(*refusal)(scope, receive, send)
