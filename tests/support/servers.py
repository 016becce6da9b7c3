"""Real servers on loopback: the dashboard, and stand-ins for other people's."""

import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tests.support.locations import ROOT

STREAMLIT = [sys.executable, "-m", "streamlit", "run"]
DASHBOARD = [*STREAMLIT, str(ROOT / "app.py")]


@dataclass
class Server:
    url: str
    pid: int
    log: Path
    process: subprocess.Popen


@contextmanager
def serve(command=DASHBOARD, cwd=ROOT, port=0, **settings):
    """Run a Streamlit server on loopback, with its cache and its store in a scratch folder.

    `settings` are environment variables.
    """
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind(("127.0.0.1", port))
        port = probe.getsockname()[1]
    flags = [
        f"--server.port={port}",
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
    ]
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w") as log:
        environment = {**os.environ, "POICORE_CACHE": folder, "POICORE_DATA": folder, **settings}
        environment.pop("PYTHONPATH", None)
        process = subprocess.Popen(
            [*command, *flags], cwd=cwd, env=environment, stdout=log, stderr=log
        )
        try:
            for _ in range(6000):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert process.poll() is None, Path(log.name).read_text()
                time.sleep(0.01)
            yield Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name), process)
        finally:
            process.kill()
            process.wait()


def patched(code):
    """The command for a dashboard whose process runs this code first."""
    start = "import runpy; runpy.run_module('streamlit', run_name='__main__')"
    return [sys.executable, "-c", f"{code}\n{start}", "run", str(ROOT / "app.py")]


# A server that never solves ahead, as if it were always busy.
BUSY = "from poicore.ui import server_load; server_load._busy_until = float('inf')"


@contextmanager
def stand_in(**answer):
    """A server on loopback in place of somebody else's. It answers once its gate is open."""
    answer = {"status": 200, "length": None, "headers": {}, "requests": []} | answer
    answer |= {"gate": threading.Event(), "set": answer.update}
    answer["gate"].set()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            answer["requests"].append((self.headers, sent.decode()))
            answer["gate"].wait(60)
            self.send_response_only(answer["status"])
            headers = dict(answer["headers"])
            if answer["length"]:
                headers.setdefault("Content-Length", answer["length"])
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(answer["body"])

        def do_POST(self):
            self.do_GET()

        def log_message(self, *details):
            """Keep quiet."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        answer.update(url=f"http://127.0.0.1:{server.server_port}/data", server=server)
        yield answer
        server.shutdown()
