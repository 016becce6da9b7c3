"""A proxy on loopback that behaves as Community Cloud is reported to, or worse.

The app is a frame under /~/+/, and any other address gets the outer page. Cookies and
Authorization are dropped both ways. A `Host` says what else goes wrong.
"""

import asyncio
import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit

FRAME = b"/~/+"
_DROPPED = re.compile(rb"(?im)^(cookie|set-cookie|authorization):.*\n")
_CONNECTION = re.compile(rb"(?im)^connection:.*\n")
_LENGTH = re.compile(rb"(?im)^content-length: *(\d+)")
_ASKS_TO_BE_HELD = re.compile(rb'"(seen|hold)":')


def _reply(status, page, headers=b""):
    head = b"HTTP/1.1 %s\r\nContent-Type: text/html\r\nConnection: close\r\n" % status
    return head + headers + b"\r\n" + page


_OUTER = _reply(
    b"200 OK",
    b"<body style='margin:0'><iframe src='%s' style='width:100vw;height:98vh;border:0'></iframe>",
)
_TIMED_OUT = _reply(b"504 Gateway Timeout", b"<h1>Gateway Timeout</h1>")
_UNAVAILABLE = _reply(b"503 Service Unavailable", b"<h1>Service Unavailable</h1>")
_OWN_ANSWERS = {
    "html": _reply(b"200 OK", b"<h1>Welcome to the host</h1>"),
    "303": _reply(b"303 See Other", b"", b"Location: /sign-in\r\n"),
    "405": _reply(b"405 Method Not Allowed", b"<h1>Method Not Allowed</h1>"),
    "503": _UNAVAILABLE,
}


@dataclass
class Host:
    """What the proxy does wrong. A test may change this while the proxy runs.

    With an `answer` of "html", "303", "405" or "503", the proxy itself answers every address that
    begins with `blocked`. A request that asks to be `held` is "cut" with a 504 after `patience`
    seconds, "dropped" then with no reply, "refused" at once with a 503, or "allowed". A `private`
    host sends every request that lacks its cookie, `signed_in`, to a sign-in page.
    """

    answer: str | None = None
    blocked: str = "/api/"
    held: str = "cut"
    patience: float = 1.5
    private: bool = False
    requests: list[str] = field(default_factory=list)  # each path asked for, such as "/api/turn"


async def _pipe(source, sink):
    while data := await source.read(65536):
        sink.write(data)
        await sink.drain()


async def _forward(browser_in, browser_out, port, host):
    head = await browser_in.readuntil(b"\r\n\r\n")
    length = _LENGTH.search(head)
    body = await browser_in.readexactly(int(length[1])) if length else b""
    method, target, rest = head.split(b" ", 2)
    if not target.startswith(FRAME + b"/"):
        browser_out.write(_OUTER % (FRAME + target))
        return

    target = target.removeprefix(FRAME)
    path = urlsplit(target.decode()).path
    host.requests.append(path)
    if host.private and b"signed_in=" not in rest:
        browser_out.write(_OWN_ANSWERS["303"])
        return
    if host.answer and path.startswith(host.blocked):
        browser_out.write(_OWN_ANSWERS[host.answer])
        return
    held = host.held if _ASKS_TO_BE_HELD.search(body) else "allowed"
    if held == "refused":
        browser_out.write(_UNAVAILABLE)
        return

    if b"upgrade: websocket" not in rest.lower():  # one request to a connection
        rest = _CONNECTION.sub(b"", rest)[:-2] + b"Connection: close\r\n\r\n"
    app_in, app_out = await asyncio.open_connection("127.0.0.1", port)
    app_out.write(b" ".join([method, target, _DROPPED.sub(b"", rest)]) + body)
    sending = asyncio.create_task(_pipe(browser_in, app_out))
    try:
        async with asyncio.timeout(60 if held == "allowed" else host.patience):
            reply = await app_in.readuntil(b"\r\n\r\n")
        browser_out.write(_DROPPED.sub(b"", reply))
        await _pipe(app_in, browser_out)
    except TimeoutError:
        if held != "dropped":
            browser_out.write(_TIMED_OUT)
    finally:
        sending.cancel()
        app_out.close()


@contextmanager
def like_cloud(server, host=None):
    """Yields the proxy's address. With no `host`, its only fault is to cut held requests."""
    host = host or Host()

    async def connection(reader, writer):
        with suppress(OSError, asyncio.IncompleteReadError, asyncio.CancelledError):
            await _forward(reader, writer, urlsplit(server.url).port, host)
        writer.close()

    async def run():
        proxy = await asyncio.start_server(connection, "127.0.0.1", 0)
        ports.append(proxy.sockets[0].getsockname()[1])
        started.set()
        await asyncio.to_thread(done.wait)
        proxy.close()

    ports = []
    started = threading.Event()
    done = threading.Event()
    thread = threading.Thread(target=lambda: asyncio.run(run()), daemon=True)
    thread.start()
    started.wait()
    try:
        yield f"http://127.0.0.1:{ports[0]}"
    finally:
        done.set()
        thread.join()
