"""Drive the dashboard in a real Chromium. Tests and the benchmark share these."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from poicore.sandbox.link import from_link

# Each chart's traces or, during a drag, what is sketched over it.
CHARTS = """[...document.querySelectorAll('.js-plotly-plot')]
  .map((chart) => chart.querySelector('.sketch')?.innerHTML ?? chart.data)"""


def chromium_path():
    """Where Chromium is, by the setting CHROMIUM or on the PATH; None if it is not found."""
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
    """A page in a browser profile of its own."""
    page = browser.new_context(viewport={"width": width, "height": height}, **options).new_page()
    page.set_default_timeout(60_000)
    return page


def settle(page):
    """Wait until the script has been idle for a moment."""
    page.wait_for_selector("h1")
    page.wait_for_function(
        """(since) => {
          const desk = window.poicoreDesk;
          const waiting = document.querySelector('.controls *') && desk.serial > desk.data.applied;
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


def point_on_track(page, label, fraction):
    """The point at a fraction of a slider's track."""
    box = slider(page, label).bounding_box()
    return box["x"] + 8 + fraction * (box["width"] - 16), box["y"] + box["height"] / 2


def grab(page, label):
    """Press a slider's thumb, and keep the button down."""
    slider(page, label).scroll_into_view_if_needed()
    fraction = slider(page, label).evaluate("(s) => (s.value - s.min) / (s.max - s.min)")
    page.mouse.move(*point_on_track(page, label, fraction))
    page.mouse.down()


def drag(page, label, fraction, release=True):
    """Drag a slider to a fraction of its track."""
    grab(page, label)
    page.mouse.move(*point_on_track(page, label, fraction), steps=3)
    if release:
        page.mouse.up()


def wait_until_drawn(page):
    """Wait until the page and its charts are drawn, and assert that it shows no exception."""
    settle(page)
    page.wait_for_function(
        """() => !document.querySelector('[data-testid="stSkeleton"]')
          && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every((c) => c.querySelector('.main-svg'))"""
    )
    assert page.get_by_test_id("stException").count() == 0


def press(page, role, name):
    """Click the first control with this role and name, and wait for the page."""
    page.get_by_role(role, name=name, exact=True).first.click()
    wait_until_drawn(page)


def map_frame(page):
    """The map's frame, once it has drawn its routes."""
    frame = page.wait_for_selector("iframe").content_frame()
    frame.wait_for_selector("path.route", state="attached")
    return frame


def text_of(page):
    """The page's visible text."""
    return page.get_by_test_id("stMain").inner_text().replace("\u2060", "")


def download(page, button):
    """The bytes that a button downloads."""
    with page.expect_download() as waiting:
        button.click()
    return Path(waiting.value.path()).read_bytes()


def wait_for_new_charts(page, before):
    """Wait until the charts differ from an earlier `charts_json`, and return their data."""
    page.wait_for_function(f"(before) => JSON.stringify({CHARTS}) !== before", arg=before)
    return page.evaluate(CHARTS)


def linked_scenario(page):
    """The scenario that the page's address holds."""
    return from_link(dict(parse_qsl(urlsplit(page.url).query)))[0].scenario


def charts_json(page):
    """The data of the page's charts, as JSON text."""
    return page.evaluate(f"JSON.stringify({CHARTS})")


def serious_faults(page, within="[data-testid=stMain], .controls"):
    """What axe-core finds in a page or a frame."""
    from axe_playwright_python.base import AXE_SCRIPT

    page.evaluate(AXE_SCRIPT)
    found = page.evaluate("(within) => axe.run(within, { iframes: false })", within)["violations"]
    serious = (fault for fault in found if fault["impact"] in ("serious", "critical"))
    return [(fault["id"], node["html"][:120]) for fault in serious for node in fault["nodes"]]
