"""A real server and a real browser, on loopback only. Tests and the benchmark share them."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STREAMLIT = [sys.executable, "-m", "streamlit", "run"]
DASHBOARD = [*STREAMLIT, str(ROOT / "app.py")]


@dataclass
class Server:
    url: str
    pid: int
    log: Path


@contextmanager
def serve(command=DASHBOARD, cwd=ROOT, cache=None):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = [
        f"--server.port={port}",
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
    ]
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("w") as log:
        environment = {**os.environ, "POICORE_CACHE": str(cache or folder)}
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
            yield Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name))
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
          if (!document.querySelector('[data-test-script-state="notRunning"]')) since.time = null;
          else since.time ??= performance.now();
          return since.time && performance.now() - since.time > 700;
        }""",
        arg={},
    )


def slider(page, label):
    return page.get_by_test_id("stSlider").filter(has_text=label)


def drag(page, label, fraction, release=True):
    """Drag a slider's thumb to a fraction of its track."""
    box = slider(page, label).bounding_box()
    thumb = slider(page, label).get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 6 + fraction * (box["width"] - 12), y, steps=3)
    if release:
        page.mouse.up()
