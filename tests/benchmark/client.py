"""A visitor on loopback that speaks Streamlit's own protocol, and ways to weigh a server."""

import asyncio
import json
import shutil
import tempfile
import threading
import time
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from tests.harness import ROOT, STREAMLIT

PATIENCE = 60  # seconds


@contextmanager
def bare(script):
    """The command and folder of a small app that has the dashboard's settings."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "bare.py").write_text(script)
        shutil.copytree(ROOT / ".streamlit", Path(folder) / ".streamlit")
        yield [*STREAMLIT, "bare.py"], folder


def cpu_seconds(server):
    return sum(psutil.Process(server.pid).cpu_times()[:2])


@contextmanager
def held_to(server, share):
    """Pin a server to one core, and let it run for this share of every tenth of a second."""
    process, done = psutil.Process(server.pid), threading.Event()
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


class Client:
    """Keeps the latest of each element by its key, as a browser would."""

    def __init__(self, socket, page, query):
        self.socket, self.page, self.query = socket, page, query
        self.elements, self.fragments, self.values = {}, {}, {}
        self.errors, self.finished, self.page_hash = 0, 0, ""
        self.poll, self.markup, self.news = None, "", asyncio.Event()

    async def listen(self):
        async for data in self.socket:
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            if kind := element.WhichOneof("type"):
                body = getattr(element, kind)
                key = getattr(body, "id", "").split("-", 2)[-1] or kind
                self.elements[key], self.fragments[key] = body, message.delta.fragment_id
                self.markup += body.body if kind == "html" and "<script" not in body.body else ""
                self.errors += kind == "exception" or (kind == "alert" and body.format < 3)
            elif message.HasField("auto_rerun"):
                self.poll = message.auto_rerun
            elif message.HasField("navigation"):
                self.page_hash = message.navigation.page_script_hash
            elif message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.HasField("script_finished"):
                self.finished += message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self.news.set()

    async def until(self, holds):
        async with asyncio.timeout(PATIENCE):
            while not holds():
                self.news.clear()
                await self.news.wait()

    def data(self, key):
        return json.loads(self.elements[key].json) if key in self.elements else {}

    async def send(self, fragment="", automatic=False, press=None, **values):
        """Ask for a run. A dictionary is a component's state, and a number a slider's."""
        self.values |= values
        request = BackMsg()
        run = request.rerun_script
        run.page_name, run.query_string, run.fragment_id = self.page, self.query, fragment
        run.is_auto_rerun, run.page_script_hash = automatic, self.page_hash
        for key, value in self.values.items():
            widget = run.widget_states.widgets.add(id=self.elements[key].id)
            if isinstance(value, dict):
                widget.json_value = json.dumps(value)
            else:
                widget.double_array_value.data.append(value)
        if press:
            run.widget_states.widgets.add(id=self.elements[press].id, trigger_value=True)
        await self.socket.send(request.SerializeToString())

    async def keep_polling(self):
        """As a browser does for a fragment with `run_every`."""
        while True:
            await asyncio.sleep(self.poll.interval)
            await self.send(self.poll.fragment_id, automatic=True)

    async def sees(self, text):
        await self.until(lambda: text in self.markup)

    async def run(self, *arguments, **values):
        """Ask for a run, and wait for its end."""
        before = self.finished
        await self.send(*arguments, **values)
        await self.until(lambda: self.finished > before)


@asynccontextmanager
async def visitor(server, page="", query=""):
    url = server.url.replace("http", "ws") + "/_stcore/stream"
    options = {"subprotocols": ["streamlit"], "max_size": None, "proxy": None}
    async with connect(url, open_timeout=PATIENCE, ping_interval=None, **options) as socket:
        client = Client(socket, page, query)
        listening = asyncio.create_task(client.listen())
        await client.run()
        try:
            yield client
        finally:
            listening.cancel()
