"""A real server and a real browser, on loopback only. Tests and the benchmark share them."""

import os
import shutil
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
from urllib.parse import parse_qsl, urlsplit

import pytest

from poicore.sandbox.link import from_link

ROOT = Path(__file__).resolve().parents[2]
STREAMLIT = [sys.executable, "-m", "streamlit", "run"]
DASHBOARD = [*STREAMLIT, str(ROOT / "app.py")]
CHARTS = "[...document.querySelectorAll('.js-plotly-plot')].map((chart) => chart.data)"


@dataclass
class Server:
    url: str
    pid: int
    log: Path
    process: subprocess.Popen


@contextmanager
def serve(command=DASHBOARD, cwd=ROOT, port=0, **settings):
    """`settings` are environment variables. The cache and the store are in a scratch folder."""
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


def chromium_path():
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    """A browser that can reach nothing but loopback."""
    from playwright.sync_api import sync_playwright

    flags = [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=flags)
        yield browser
        browser.close()


def new_page(browser, width=1366, height=768, **options):
    page = browser.new_context(viewport={"width": width, "height": height}, **options).new_page()
    page.set_default_timeout(60_000)
    return page


def settle(page):
    """Wait until the script has been idle for a moment."""
    page.wait_for_selector("h1")
    page.wait_for_function(
        """(since) => {
          const desk = window.poicoreDesk;
          const waiting = document.querySelector('.controls') && desk.serial > desk.data.applied;
          if (waiting || !document.querySelector('[data-test-script-state="notRunning"]')) {
            since.time = null;
          }
          else since.time ??= performance.now();
          return since.time && performance.now() - since.time > 400;
        }""",
        arg={},
    )


def slider(page, label):
    return page.get_by_role("slider", name=label, exact=True)


def spot(page, label, fraction):
    """The point at a fraction of a slider's track."""
    box = slider(page, label).bounding_box()
    return box["x"] + 8 + fraction * (box["width"] - 16), box["y"] + box["height"] / 2


def grab(page, label):
    """Press a slider's thumb, and keep the button down."""
    slider(page, label).scroll_into_view_if_needed()
    fraction = slider(page, label).evaluate("(s) => (s.value - s.min) / (s.max - s.min)")
    page.mouse.move(*spot(page, label, fraction))
    page.mouse.down()


def drag(page, label, fraction, release=True):
    grab(page, label)
    page.mouse.move(*spot(page, label, fraction), steps=3)
    if release:
        page.mouse.up()


def patched(code):
    """The command for a dashboard whose process runs this code first."""
    start = "import runpy; runpy.run_module('streamlit', run_name='__main__')"
    return [sys.executable, "-c", f"{code}\n{start}", "run", str(ROOT / "app.py")]


# A server that never solves ahead, as if it were always busy.
BUSY = "from poicore.ui import server_load; server_load._busy_until = float('inf')"


def ready(page):
    settle(page)
    page.wait_for_function(
        """() => !document.querySelector('[data-testid="stSkeleton"]')
          && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every((c) => c.querySelector('.main-svg'))"""
    )
    assert page.get_by_test_id("stException").count() == 0


def press(page, role, name):
    page.get_by_role(role, name=name, exact=True).first.click()
    ready(page)


def map_frame(page):
    frame = page.wait_for_selector("iframe").content_frame()
    frame.wait_for_selector("path.route", state="attached")
    return frame


def text_of(page):
    return page.get_by_test_id("stMain").inner_text().replace("\u2060", "")


def download(page, button):
    with page.expect_download() as waiting:
        button.click()
    return Path(waiting.value.path()).read_bytes()


def changes(page, before):
    page.wait_for_function(f"(before) => JSON.stringify({CHARTS}) !== before", arg=before)
    return page.evaluate(CHARTS)


def linked(page):
    return from_link(dict(parse_qsl(urlsplit(page.url).query)))[0].scenario


def snapshot(page):
    return page.evaluate(f"JSON.stringify({CHARTS})")


def sampled(cases, quick):
    """Test cases of which only the first few, or those named, run without --exhaustive."""
    cases = list(cases)
    quick = cases[:quick] if isinstance(quick, int) else quick
    return [c if c in quick else pytest.param(c, marks=pytest.mark.exhaustive) for c in cases]


def serious_faults(page, within="[data-testid=stMain], .controls"):
    """What axe-core finds in a page or a frame."""
    from axe_playwright_python.base import AXE_SCRIPT

    page.evaluate(AXE_SCRIPT)
    found = page.evaluate("(within) => axe.run(within, { iframes: false })", within)["violations"]
    serious = (fault for fault in found if fault["impact"] in ("serious", "critical"))
    return [(fault["id"], node["html"][:120]) for fault in serious for node in fault["nodes"]]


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
            length = {"Content-Length": answer["length"]} if answer["length"] else {}
            for name, value in (length | answer["headers"]).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(answer["body"])

        def do_POST(self):
            self.do_GET()

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        answer.update(url=f"http://127.0.0.1:{server.server_port}/data", server=server)
        yield answer
        server.shutdown()
