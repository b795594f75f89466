"""Accepts requests only from a page that the editor served, and that knows its token."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    # A note's HTML has inline styles, fonts and pictures.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        "font-src 'self' data:; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class RequestGuard:
    """The token is the first part of every path. A cookie would go to every port of this machine."""

    def __init__(self, app: ASGIApp, host: str, token: str) -> None:
        self._app, self._host, self._token = app, host, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = self._refusal(scope)
        await (PlainTextResponse(refusal, 403) if refusal else self._app)(
            scope, receive, with_headers
        )

    def _refusal(self, scope: Scope) -> str:
        headers, own = Headers(scope=scope), [f"http://{self._host}"]
        if headers.getlist("host") != [self._host]:
            return f"The editor answers only at {self._host}."
        origins = headers.getlist("origin")
        if origins != own and (origins or scope["method"] not in ("GET", "HEAD")):
            return "The editor answers only its own page."
        token = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(token.encode(errors="replace"), self._token.encode()):
            return (
                "Open the whole address that `calcreport edit` printed. It changes at each start."
            )
        return ""


async def body_of(request: Request, limit: int) -> bytes:
    """Reads a request's body up to a limit. It counts the bytes, since Content-Length is optional."""
    too_large = HTTPException(413, f"This is larger than the limit of {limit / 1e6:g} MB.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            raise too_large
    return bytes(body)
