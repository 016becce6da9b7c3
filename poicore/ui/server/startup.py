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
from poicore.ui.server.classroom_routes import ClassroomRoutes
from poicore.ui.server.compression import CompressedScripts
from poicore.ui.server.frames_route import frames
from poicore.ui.server.json_routes import Answer, JsonRoutes
from poicore.ui.server.long_polling import MAX_HELD
from poicore.ui.server.redirects import Redirects

# Away from the pages folder, which Streamlit would otherwise route by until it had run the script.
SCRIPT = Path(__file__).parents[1] / "main_script.py"
YOUNG_OBJECTS = 10_000  # between collections; one slider's frames make many times Python's 700
# Seconds for which a solving thread keeps the others waiting. Streamlit sends a page one message at
# a time, and at Python's 0.005 each of them waited that long.
THREAD_TURN = 0.002
FILES_A_PHONE = 3  # connections that one phone may have open

_classroom = ClassroomRoutes()


def _root() -> str:
    """The app's path, between slashes. Streamlit does not put our routes under it."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}/" if base else "/"


async def _play(request: Request) -> Response:
    return HTMLResponse(page_html(), headers=page_headers())


def routes() -> list[Route]:
    return [Route(f"{_root()}play", _play)]


def middleware() -> list[Middleware]:
    root = _root()
    answers: dict[str, Answer] = {
        f"{root}api/turn": _classroom.turn,
        f"{root}api/choose": _classroom.choose,
        f"{root}api/take-back": _classroom.take_back,
        f"{root}api/attendance": _classroom.attendance,
        f"{root}api/frames": frames,
    }
    return [
        Middleware(JsonRoutes, answers=answers),
        Middleware(CompressedScripts, root=root),
        Middleware(Redirects, root=root),
    ]


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    gowalla_job.start_if_asked()
    sys.setswitchinterval(THREAD_TURN)
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()
    _classroom.waiting.capacity = allow_open_files(FILES_A_PHONE * MAX_HELD) // FILES_A_PHONE
    _before_stopping(_classroom.waiting.close)
    yield


def _warm_up() -> None:
    warm_default_view()
    # What is loaded by now stays for good, and combing through it took a tenth of a drag's time.
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)


def allow_open_files(wanted: int) -> int:
    """How many of these the system allows, once asked. macOS starts at 256, and Linux at 1,024."""
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        return allowed
    return soft


def _before_stopping(action: Callable[[], None]) -> None:
    """Run this at Ctrl-C. The lifespan itself ends only after every request has been answered."""
    if threading.current_thread() is not threading.main_thread():
        return  # only the main thread hears signals
    loop = asyncio.get_running_loop()
    stoppers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}

    def on_signal(number: int, frame: FrameType | None) -> None:
        loop.call_soon_threadsafe(action)
        stop = stoppers[signal.Signals(number)]
        assert callable(stop)
        stop(number, frame)

    for number, stop in stoppers.items():
        if callable(stop):
            signal.signal(number, on_signal)
