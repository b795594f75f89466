"""The editor's HTTP routes. Each passes its request to the service, in a worker thread."""

from collections.abc import Awaitable, Callable
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.types import ASGIApp

from calcreport.audit.note_file import LARGEST_NOTE
from calcreport.editor import requests
from calcreport.editor.folder import LARGEST_DRAFT, ChangedOnDisk
from calcreport.editor.guard import RequestGuard, body_of
from calcreport.editor.service import EditorService, Reply
from calcreport.editor.worker import Overtaken
from calcreport.engine.errors import CalcReportError
from calcreport.reading.text.source import LARGEST_NAMED_FILE
from calcreport.report import fonts

# `mimetypes` is not used: on Windows it reads the registry, where .js may be plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
_LETTERS = [chr(code) for span in (range(0x41, 0x7B), range(0x391, 0x3F6)) for code in span]

_Endpoint = Callable[[Request], Awaitable[Response]]


def editor_app(service: EditorService, host: str, token: str) -> ASGIApp:
    def page(request: Request) -> Response:
        name = request.query_params.get("case")
        return HTMLResponse(service.case_page(name) if name else service.gallery_page())

    posts = {
        "picture": _with_json(service.picture, requests.NamedCase),
        "start": _with_json(service.start, requests.StartRequest),
        "open": _with_json(service.open, requests.NamedCase),
        "files": _with_json(service.files, requests.NamedCase),
        "edit": _with_json(service.edit, requests.EditRequest),
        "work": _with_json(service.work, requests.TypedCase),
        "note": _with_json(service.note, requests.NoteRequest),
        "save": _with_json(service.save, requests.SaveRequest),
        "copy": _with_json(service.copy, requests.CopyRequest),
        "keep": _with_json(service.keep, requests.DraftRequest),
        "add-file": _with_file(service.add_file, LARGEST_NAMED_FILE),
        "verify": _with_file(service.verify, LARGEST_NOTE),
        "revise": _with_file(service.revise, LARGEST_NOTE),
    }
    routes = [
        Route("/", page),
        Route("/static/{name}", _static),
        Route("/progress", lambda _: JSONResponse(service.progress())),
        *(Route(f"/{name}", each, methods=["POST"]) for name, each in posts.items()),
    ]
    errors = (CalcReportError, HTTPException, ValidationError, Overtaken, ClientDisconnect)
    app = Starlette(
        routes=[Mount(f"/{token}", routes=routes)],
        exception_handlers=dict.fromkeys(errors, _refusal),
    )
    return RequestGuard(app, host, token)


def _with_json(action: Callable[[Any], Reply | bytes], model: type[BaseModel]) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        asked = model.model_validate_json(await body_of(request, LARGEST_DRAFT))
        reply = await run_in_threadpool(action, asked)
        if isinstance(reply, bytes):
            return Response(reply, media_type="application/octet-stream")
        return JSONResponse(reply)

    return endpoint


def _with_file(action: Callable[[bytes, str, str], Reply], limit: int) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        case, file = (request.query_params.get(key, "") for key in ("name", "file"))
        return JSONResponse(
            await run_in_threadpool(action, await body_of(request, limit), case, file)
        )

    return endpoint


def _refusal(_: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            status, message = error.status_code, error.detail
        case ChangedOnDisk():
            status, message = 409, str(error)
        case Overtaken():
            status, message = 410, "A later request has taken the place of this one."
        case CalcReportError():
            status, message = 422, str(error)
        case _:
            status, message = 400, "The editor cannot read this request."
    return JSONResponse({"error": message}, status)


def _static(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in _static_files():
        raise HTTPException(404)
    return Response(_static_files()[name], media_type=_TYPES[Path(name).suffix])


@cache
def _static_files() -> dict[str, bytes]:
    """The static files and the fonts, by name. A request can only select one, and never gives a path."""
    own = (path for path in Path(__file__).with_name("static").iterdir() if path.suffix in _TYPES)
    return {path.name: path.read_bytes() for path in own} | {
        "sans.ttf": fonts.font_path("roman").read_bytes(),
        "maths.ttf": fonts.font_path("maths").read_bytes(),
        "symbols.ttf": fonts.symbol_subset(_LETTERS),
    }
