"""Answer small JSON requests, and turn each refusal into an HTTP status and a reason."""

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

MAX_BODY_BYTES = 4096
MAX_BODY_SECONDS = 5  # for a request's body to arrive
_MAX_WHOLE_NUMBER = 2**53 - 1  # the greatest that JavaScript holds safely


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
        """The named field. The request is refused unless it is 1 to `longest` characters."""
        value = self.fields.get(name)
        if not isinstance(value, str) or not 0 < len(value) <= longest:
            raise RefusedError(400, f"the field '{name}' must be text of 1 to {longest} characters")
        return value

    def whole_number(self, name: str) -> int:
        """The named field. The request is refused unless it is a whole number, 0 or more."""
        value = self.fields.get(name)
        if (
            isinstance(value, bool)
            or not isinstance(value, int)
            or not 0 <= value <= _MAX_WHOLE_NUMBER
        ):
            raise RefusedError(400, f"the field '{name}' must be a whole number, 0 or more")
        return value


RouteHandler = Callable[[Body], Awaitable[Response]]  # it raises InputError to refuse a request


class JsonRoutes:
    """Middleware that answers the paths in `answers` itself, so they skip Streamlit's own."""

    def __init__(self, app: ASGIApp, answers: Mapping[str, RouteHandler]) -> None:
        self.app = app
        self.answers = answers
        self._respond_compressed = GZipMiddleware(self._respond, compresslevel=1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_ours = scope["type"] == "http" and scope["path"] in self.answers
        handler = self._respond_compressed if is_ours else self.app
        await handler(scope, receive, send)

    async def _respond(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            body = await _read_body(Request(scope, receive))
            response = await self.answers[scope["path"]](body)
        except InputError as error:
            response = _refusal_response(error)
        await response(scope, receive, send)


async def _read_body(request: Request) -> Body:
    """Read a POST of one small JSON object. Raises RefusedError for any other request."""
    if request.method != "POST":
        raise RefusedError(405, "this address accepts only POST requests that hold JSON")
    data = b""
    try:
        async with asyncio.timeout(MAX_BODY_SECONDS):
            async for chunk in request.stream():
                data += chunk
                if len(data) > MAX_BODY_BYTES:
                    raise RefusedError(413, f"a request may have at most {MAX_BODY_BYTES:,} bytes")
    except (TimeoutError, ClientDisconnect):
        raise RefusedError(408, "only part of the request arrived", retry=True) from None
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise RefusedError(400, "the request must be a JSON object")
    sender = request.client.host if request.client else ""
    return Body(fields, sender)


def _refusal_response(error: InputError) -> Response:
    """The JSON reply that gives an error's message, with the HTTP status for its class."""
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
