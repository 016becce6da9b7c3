"""A proxy on loopback that behaves as Community Cloud is reported to.

The app is a frame under /~/+/, and any other address gets the outer page. Cookies and
Authorization are dropped both ways, and a request that is held for long is cut short.
"""

import asyncio
import re
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

FRAME = b"/~/+"
_DROPPED = re.compile(rb"(?im)^(cookie|set-cookie|authorization):.*\n")
_CONNECTION = re.compile(rb"(?im)^connection:.*\n")
_OUTER = (
    b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nConnection: close\r\n\r\n"
    b"<body style='margin:0'><iframe src='%s' style='width:100vw;height:98vh;border:0'></iframe>"
)
_TIMED_OUT = b"HTTP/1.1 504 Gateway Timeout\r\nConnection: close\r\n\r\n<h1>Gateway Timeout</h1>"


async def _pipe(source, sink):
    while data := await source.read(65536):
        sink.write(data)
        await sink.drain()


async def _forward(browser_in, browser_out, port, patience):
    head = await browser_in.readuntil(b"\r\n\r\n")
    method, target, rest = head.split(b" ", 2)
    if not target.startswith(FRAME + b"/"):
        browser_out.write(_OUTER % (FRAME + target))
        return
    if b"upgrade: websocket" not in rest.lower():  # one request to a connection
        rest = _CONNECTION.sub(b"", rest)[:-2] + b"Connection: close\r\n\r\n"
    app_in, app_out = await asyncio.open_connection("127.0.0.1", port)
    app_out.write(b" ".join([method, target.removeprefix(FRAME), _DROPPED.sub(b"", rest)]))
    sending = asyncio.create_task(_pipe(browser_in, app_out))
    try:
        async with asyncio.timeout(patience if b"/api/turn" in target else 60):
            reply = await app_in.readuntil(b"\r\n\r\n")
        browser_out.write(_DROPPED.sub(b"", reply))
        await _pipe(app_in, browser_out)
    except TimeoutError:
        browser_out.write(_TIMED_OUT)
    finally:
        sending.cancel()
        app_out.close()


@contextmanager
def like_cloud(server, patience=1.5):
    """Yields the proxy's address. A phone's request is cut after `patience` seconds."""

    async def connection(reader, writer):
        with suppress(OSError, asyncio.IncompleteReadError, asyncio.CancelledError):
            await _forward(reader, writer, urlsplit(server.url).port, patience)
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
