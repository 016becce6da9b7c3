"""Small JSON requests, and refusals that say why."""

import asyncio
import json
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from typing import Any

from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from poicore.classroom.store import StoreError
from poicore.classroom.student import RemovedError, WrongCodeError
from poicore.errors import InputError
from poicore.formatting import as_sentence

MAX_BODY = 4096  # bytes
BODY_PATIENCE = 5  # seconds


class RefusedError(InputError):
    """A refusal with its own HTTP status. With `retry`, the same request may work later."""

    def __init__(self, status: int, message: str, retry: bool = False) -> None:
        super().__init__(message)
        self.status = status
        self.retry = retry


@dataclass(frozen=True)
class Body:
    """A request's fields, each checked as it is read, and the address that it came from."""

    fields: dict[str, Any]
    sender: str

    def text(self, name: str, longest: int = 200) -> str:
        value = self.fields.get(name)
        if not isinstance(value, str) or not 0 < len(value) <= longest:
            raise RefusedError(400, f"the field '{name}' must be text of 1 to {longest} characters")
        return value

    def whole_number(self, name: str) -> int:
        value = self.fields.get(name)
        if isinstance(value, bool) or not isinstance(value, int) or not 0 <= value < 2**53:
            raise RefusedError(400, f"the field '{name}' must be a whole number, from 0")
        return value


Answer = Callable[[Body], Awaitable[Response]]


class JsonRoutes:
    """Middleware that answers these paths itself. Streamlit's layers would only add cost."""

    def __init__(self, app: ASGIApp, answers: Mapping[str, Answer]) -> None:
        self.app = app
        self.answers = answers
        self._respond_compressed = GZipMiddleware(self._respond, compresslevel=1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        ours = scope["type"] == "http" and scope["path"] in self.answers
        handler = self._respond_compressed if ours else self.app
        await handler(scope, receive, send)

    async def _respond(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            body = await _read(Request(scope, receive))
            response = await self.answers[scope["path"]](body)
        except InputError as error:
            response = _refusal(error)
        await response(scope, receive, send)


async def _read(request: Request) -> Body:
    if request.method != "POST":
        raise RefusedError(405, "this address takes only a POST of JSON")
    data = b""
    try:
        async with asyncio.timeout(BODY_PATIENCE):
            async for chunk in request.stream():
                data += chunk
                if len(data) > MAX_BODY:
                    raise RefusedError(413, f"a request may have at most {MAX_BODY:,} bytes")
    except (TimeoutError, ClientDisconnect):
        raise RefusedError(408, "the request did not all arrive", retry=True) from None
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise RefusedError(400, "the request must be a JSON object")
    return Body(fields, request.client.host if request.client else "")


def _refusal(error: InputError) -> Response:
    reply: dict[str, object] = {"error": as_sentence(error)}
    match error:
        case RefusedError():
            status = error.status
            reply["retry"] = error.retry
        case StoreError():
            status = 503
        case WrongCodeError():
            status = 404
        case RemovedError():
            status = 403
            reply["removed"] = True
        case _:
            status = 409
    return JSONResponse(reply, status)
