"""A visitor on loopback that speaks Streamlit's own protocol, and ways to weigh a server."""

import asyncio
import gzip
import json
import re
import shutil
import tempfile
import threading
import time
from contextlib import asynccontextmanager, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from tests.support.locations import ROOT
from tests.support.pages import drawn_page_in
from tests.support.servers import STREAMLIT

TIMEOUT = 60  # seconds


@contextmanager
def bare_app(script):
    """The command and folder of a small app that has the dashboard's settings."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "bare.py").write_text(script)
        shutil.copytree(ROOT / ".streamlit", Path(folder) / ".streamlit")
        yield [*STREAMLIT, "bare.py"], folder


def cpu_seconds(server):
    return sum(psutil.Process(server.pid).cpu_times()[:2])


@contextmanager
def throttled(server, share):
    """Pin a server to one core, and let it run for this share of every tenth of a second."""
    process = psutil.Process(server.pid)
    done = threading.Event()
    if hasattr(process, "cpu_affinity"):
        for thread in process.threads():
            psutil.Process(thread.id).cpu_affinity(process.cpu_affinity()[-1:])

    def throttle():
        while share < 1 and not done.wait(0.1 * share):
            process.suspend()
            time.sleep(0.1 * (1 - share))
            process.resume()

    thread = threading.Thread(target=throttle)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


class Connection:
    """Plain HTTP, kept alive as a browser keeps it. It is light, since a thousand share a core."""

    def __init__(self, server):
        self.port = urlsplit(server.url).port
        self.streams = None

    async def post(self, route, **fields):
        status, body = await self.request("POST", f"/api/{route}", json.dumps(fields))
        return status, json.loads(body)

    async def request(self, method, path, body=""):
        head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept-Encoding: gzip\r\n"
        message = f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode()
        if self.streams:
            with suppress(OSError, asyncio.IncompleteReadError):  # closed while it was idle
                return await self._exchange(message)
            self.close()
        self.streams = await asyncio.open_connection("127.0.0.1", self.port)
        return await self._exchange(message)

    async def _exchange(self, message):
        reader, writer = self.streams
        writer.write(message)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        status = int(head.split()[1])
        length = int(re.search(rb"content-length: (\d+)", head)[1])
        body = await reader.readexactly(length)
        if b"gzip" in head:
            body = gzip.decompress(body)
        return status, body

    def close(self):
        if self.streams:
            self.streams[1].close()


class Client:
    """Keeps the latest of each element by its key, as a browser would."""

    def __init__(self, socket, page, query):
        self.socket = socket
        self.page = page
        self.query = query
        self.elements = {}
        self.drawn_page = {}  # what the last run told browser/live.js
        self.values = {}  # of the widgets, by key
        self.errors = 0
        self.finished = 0  # runs
        self.page_hash = ""
        self.news = asyncio.Event()

    async def listen(self):
        async for data in self.socket:
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            if kind := element.WhichOneof("type"):
                body = getattr(element, kind)
                key = getattr(body, "id", "").split("-", 2)[-1] or kind
                self.elements[key] = body
                if kind == "exception" or (kind == "alert" and body.format < Alert.INFO):
                    self.errors += 1
                elif kind == "html":
                    self.drawn_page = drawn_page_in(body.body) or self.drawn_page
            elif message.HasField("navigation"):
                self.page_hash = message.navigation.page_script_hash
            elif message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.HasField("script_finished"):
                was_cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
                if not was_cut_short:
                    self.finished += 1
            self.news.set()

    async def until(self, holds):
        async with asyncio.timeout(TIMEOUT):
            while not holds():
                self.news.clear()
                await self.news.wait()

    def data(self, key):
        """What the page last sent to our component with this key."""
        element = self.elements.get(key)
        return json.loads(element.json or element.bytes) if element else {}

    async def send(self, press=None, **values):
        """Ask for a run. A dictionary is a component's state, and a number a slider's."""
        self.values |= values
        request = BackMsg()
        run = request.rerun_script
        run.page_name = self.page
        run.query_string = self.query
        run.page_script_hash = self.page_hash
        for key, value in self.values.items():
            widget = run.widget_states.widgets.add(id=self.elements[key].id)
            if isinstance(value, dict):
                widget.json_value = json.dumps(value)
            else:
                widget.double_array_value.data.append(value)
        if press:
            run.widget_states.widgets.add(id=self.elements[press].id, trigger_value=True)
        await self.socket.send(request.SerializeToString())

    async def run(self, *arguments, **values):
        """Ask for a run, and wait for its end."""
        before = self.finished
        await self.send(*arguments, **values)
        await self.until(lambda: self.finished > before)


@asynccontextmanager
async def visitor(server, page="", query=""):
    """A Client that has opened a page, and waited for its first run."""
    url = server.url.replace("http", "ws") + "/_stcore/stream"
    options = {"subprotocols": ["streamlit"], "max_size": None, "proxy": None}
    async with connect(url, open_timeout=TIMEOUT, ping_interval=None, **options) as socket:
        client = Client(socket, page, query)
        listening = asyncio.create_task(client.listen())
        await client.run()
        try:
            yield client
        finally:
            listening.cancel()
