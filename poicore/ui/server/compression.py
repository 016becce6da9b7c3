"""Streamlit's scripts and styles, compressed once and kept. Streamlit sends them as they are."""

import asyncio
import gzip
from pathlib import Path

import streamlit
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_BUNDLE = Path(streamlit.__file__).parent / "static"
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
_HEADERS = {
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    "Cache-Control": "public, immutable, max-age=31536000",  # each name holds its file's hash
}
_GZIP_LEVEL = 6  # 9 saves under a hundredth more, for twice the time


class CompressedScripts:
    """Middleware that serves the scripts and styles of Streamlit's bundle, gzipped.

    It keeps each after the first request. The bundle is fixed, which bounds its memory.
    """

    def __init__(self, app: ASGIApp, root: str) -> None:
        self.app = app
        files = [file for file in _BUNDLE.glob("static/*/*") if file.suffix in _MEDIA_TYPES]
        self._files_by_url = {root + file.relative_to(_BUNDLE).as_posix(): file for file in files}
        self._compression_tasks: dict[Path, asyncio.Task[bytes]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._files_by_url.get(scope["path"]) if scope.get("method") == "GET" else None
        if file is None or "gzip" not in Headers(scope=scope).get("accept-encoding", ""):
            await self.app(scope, receive, send)
            return
        # The task is kept, so that a class which asks at once waits for a single run.
        if file not in self._compression_tasks:
            compression = asyncio.to_thread(_compress, file)
            self._compression_tasks[file] = asyncio.create_task(compression)
        # Shielded, so that one request's being cancelled does not cancel the others' task.
        body = await asyncio.shield(self._compression_tasks[file])
        response = Response(body, headers=_HEADERS, media_type=_MEDIA_TYPES[file.suffix])
        await response(scope, receive, send)


def _compress(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), _GZIP_LEVEL)
