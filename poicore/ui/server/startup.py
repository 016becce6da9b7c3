"""The routes, middleware and start-up that app.py gives to Streamlit."""

import asyncio
import gc
import signal
import sys
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from types import FrameType

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from poicore.geo.downloads import gowalla_job
from poicore.ui.home.live import warm_default_view
from poicore.ui.play.page import page_headers, page_html
from poicore.ui.server.check_route import READABLE_FROM_ANY_SITE, answer_check
from poicore.ui.server.classroom_routes import ClassroomRoutes
from poicore.ui.server.compression import CompressedScripts
from poicore.ui.server.frames_route import answer_frames
from poicore.ui.server.json_middleware import JsonRoutes
from poicore.ui.server.long_polling import MAX_HELD_REQUESTS
from poicore.ui.server.redirects import Redirects

# The script is kept away from the pages folder. If it were beside it, a new server would run a page
# from that folder directly, and skip the script.
SCRIPT = Path(__file__).parents[1] / "main_script.py"
# New objects between garbage collections. At Python's 700, one slider's frames would cause many.
GC_THRESHOLD = 10_000
# Seconds for which a solving thread keeps the others waiting. Streamlit sends a page one message at
# a time, and at Python's 0.005 each of them waited that long.
THREAD_SWITCH_SECONDS = 0.002
CONNECTIONS_PER_PHONE = 3  # that may be open at once; each counts as an open file

_classroom_routes = ClassroomRoutes()


def _root_path() -> str:
    """The app's path, between slashes. Streamlit does not put our routes under it."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}/" if base else "/"


async def _serve_student_page(request: Request) -> Response:
    return HTMLResponse(page_html(), headers=page_headers() | READABLE_FROM_ANY_SITE)


def routes() -> list[Route]:
    """The routes to add to Streamlit's: only the students' page."""
    return [Route(f"{_root_path()}play", _serve_student_page)]


def middleware() -> list[Middleware]:
    """What answers a request before Streamlit does: the JSON routes, scripts and redirects."""
    root = _root_path()
    handlers = _classroom_routes.handlers() | {"frames": answer_frames, "check": answer_check}
    answers = {f"{root}api/{name}": handler for name, handler in handlers.items()}
    return [
        Middleware(JsonRoutes, answers=answers),
        Middleware(CompressedScripts, root=root),
        Middleware(Redirects, root=root),
    ]


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    """Prepare the process as the server starts, without keeping the first visitor waiting."""
    gowalla_job.start_if_asked()
    sys.setswitchinterval(THREAD_SWITCH_SECONDS)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    allowed_files = allow_open_files(CONNECTIONS_PER_PHONE * MAX_HELD_REQUESTS)
    _classroom_routes.held_requests.capacity = allowed_files // CONNECTIONS_PER_PHONE
    _call_before_stopping(_classroom_routes.held_requests.close)
    yield


def _warm_up() -> None:
    """Solve what the first visitor will see, and then tune the garbage collector."""
    warm_default_view()
    # What is loaded by now is never freed. Collections that searched it took a tenth of a drag.
    gc.freeze()
    gc.set_threshold(GC_THRESHOLD)


def allow_open_files(wanted: int) -> int:
    """Raise the limit on open files toward `wanted`, and return how many of those are allowed.

    macOS starts a process at 256, and Linux at 1,024.
    """
    if sys.platform == "win32":
        return wanted
    import resource  # Windows has no such module

    soft_limit, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft_limit == resource.RLIM_INFINITY or soft_limit >= wanted:
        return wanted
    allowed = wanted if hard_limit == resource.RLIM_INFINITY else min(wanted, hard_limit)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard_limit))
        return allowed
    return soft_limit


def _call_before_stopping(action: Callable[[], None]) -> None:
    """Have the event loop call `action` at Ctrl-C or SIGTERM, as the server begins to stop.

    The end of the lifespan would be too late: it comes only after every request has been answered.
    """
    if threading.current_thread() is not threading.main_thread():
        return  # only the main thread hears signals
    loop = asyncio.get_running_loop()
    old_handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}

    def on_signal(number: int, frame: FrameType | None) -> None:
        loop.call_soon_threadsafe(action)
        old_handler = old_handlers[signal.Signals(number)]
        assert callable(old_handler)
        old_handler(number, frame)

    for number, old_handler in old_handlers.items():
        if callable(old_handler):
            signal.signal(number, on_signal)
